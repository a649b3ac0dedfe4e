import { EventType } from '../../../gen/mandate/workflows/v1/event_pb.js';
import type { RunRecord } from '../engine/record.js';
import type { Failure, StepRow } from '../runs/run.js';

export function complete(
  record: RunRecord,
  step: StepRow,
  result: Pick<StepRow, 'output' | 'citations' | 'file_ids'>,
): void {
  record.change(step, { ...result, status: 'completed', journal: '[]', ended_at: new Date() });
  record.emit({
    type: EventType.STEP_COMPLETED,
    stepKey: step.key,
    attempt: step.attempt_count,
    durationMs: step.duration_ms,
  });
}

export function giveUp(record: RunRecord, step: StepRow, failure: Failure, isSkipped: boolean): void {
  record.change(step, { status: isSkipped ? 'skipped' : 'failed', failure, ended_at: new Date() });
  record.emit({
    type: isSkipped ? EventType.STEP_SKIPPED : EventType.STEP_FAILED,
    stepKey: step.key,
    reason: failure.reason,
    detail: failure.message,
    attempt: step.attempt_count,
    durationMs: step.duration_ms,
  });
}

/** For one that would go on, had the run not failed. */
export function cancel(record: RunRecord, step: StepRow): void {
  record.change(step, { status: 'cancelled', ended_at: new Date() });
}
