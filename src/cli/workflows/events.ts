import { EventType, type RunEvent } from '../../../gen/mandate/workflows/v1/event_pb.js';
import { printable } from '../output.js';
import { formatDuration } from './words.js';

/** Lines of progress. There are none for what the next event or the summary says. */
export function describeEvent(runId: string, event: RunEvent): string | undefined {
  const { type, stage, stageNumber, stepKey, detail, reason, approvalId } = event;
  const headline = headlineOf(event);
  if (!headline) return undefined;
  const stageName = `${stageNumber} ${stage.replaceAll('_', ' ')}`.trim();
  const isOfStage = EventType[type]?.startsWith('STAGE_');
  const subject = stepKey ? `    ${stepKey}: ` : isOfStage ? `  ${stageName}: ` : '';
  const line = printable(`${subject}${headline}${detail && `. ${detail}`}${reason && ` (${reason})`}`);
  if (type !== EventType.STEP_WAITING) return line;
  return [
    line,
    `      To read it: mandate runs approvals --run ${runId}`,
    `      To decide:  mandate runs approve ${approvalId} (or deny)`,
  ].join('\n');
}

function headlineOf(event: RunEvent): string | undefined {
  const { type, phase, phaseNumber, phaseCount, attempt, durationMs, retryDelayMs } = event;
  switch (type) {
    case EventType.PHASE_STARTED:
      return `${phase.toUpperCase()} (${phaseNumber} of ${phaseCount})`;
    case EventType.STAGE_STARTED:
    case EventType.STEP_STARTED:
      return attempt > 1 ? `started, attempt ${attempt}` : 'started';
    case EventType.STAGE_COMPLETED:
    case EventType.STEP_COMPLETED:
      return `done in ${formatDuration(durationMs)}`;
    case EventType.STAGE_RETRYING:
    case EventType.STEP_RETRYING:
      return `failed, trying again in ${formatDuration(retryDelayMs)}`;
    case EventType.STAGE_FAILED:
    case EventType.STEP_FAILED:
      return 'failed';
    case EventType.STAGE_SKIPPED:
      return 'left out';
    case EventType.STEP_SKIPPED:
      return 'failed, and the run goes on';
    case EventType.STEP_WAITING:
      return 'waits for approval';
    case EventType.STEP_APPROVED:
      return 'approved';
    case EventType.STEP_DENIED:
      return 'denied';
    case EventType.RUN_RESUMED:
      return 'The run is resumed';
    case EventType.RUN_REPLANNED:
      return 'Planning again';
    case EventType.QUALITY_LOW:
      return 'Low quality';
    default:
      return undefined;
  }
}
