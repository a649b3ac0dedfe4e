import { EventType } from '../../../gen/mandate/workflows/v1/event_pb.js';
import { Complexity, ErrorStrategy } from '../../../gen/mandate/workflows/v1/run_pb.js';
import { backoffMs } from '../definition/settings.js';
import { isFinal, Suspension, toFailure } from '../engine/failures.js';
import type { Leg } from '../engine/leg.js';
import { gather } from '../runs/results.js';
import type { Event, Failure, StageProgress } from '../runs/run.js';
import { endingNow } from '../runs/transitions.js';
import { courseOf, findNextStage, rewind } from './course.js';
import type { Stage } from './stage.js';
import { decomposition } from './stages/decomposition.js';
import { execution } from './stages/execution.js';

const maxReplans = 2;

/** Takes a run from where it stands to its end, which the caller stores. */
export async function runPipeline(leg: Leg): Promise<void> {
  const { run } = leg;
  for (let stage = findNextStage(run); stage; stage = findNextStage(run)) {
    if (leg.hindrance instanceof Suspension) throw leg.hindrance;
    enterPhase(leg, stage.phase);
    await runStage(leg, stage);
  }
  enterPhase(leg, '');
  finish(leg);
}

function enterPhase({ run, record }: Leg, phase: string): void {
  const open = run.progress.phase;
  if (open?.name === phase) return;
  if (open)
    record.emit({
      type: EventType.PHASE_ENDED,
      phase: open.name,
      durationMs: record.durationMs - open.fromMs,
    });
  run.progress.phase = phase ? { name: phase, fromMs: record.durationMs } : undefined;
  if (!phase) return;
  const course = courseOf(run).filter((stage) => stage.phase);
  const phases: string[] = [...new Set(course.map((stage) => stage.phase))];
  const stages = course.filter((stage) => stage.phase === phase).map(({ name }) => name);
  record.emit({
    type: EventType.PHASE_STARTED,
    phase,
    phaseNumber: phases.indexOf(phase) + 1,
    phaseCount: phases.length,
    stages,
  });
}

async function runStage(leg: Leg, stage: Stage): Promise<void> {
  const { run, record } = leg;
  const state = run.progress.stages[stage.name] ?? unreached();
  run.progress.stages[stage.name] = state;
  if (state.status === 'pending') state.fromMs = record.durationMs;
  const emit = (event: Event) =>
    record.emit({ ...event, phase: stage.phase, stage: stage.name, stageNumber: stage.number });
  const end = (outcome: Partial<StageProgress>) =>
    Object.assign(state, {
      durationMs: state.durationMs + record.durationMs - state.fromMs,
      replies: {},
      ...outcome,
    });

  async function attempt(): Promise<Pick<StageProgress, 'status' | 'detail'>> {
    if (!stage.outlastsAbort) leg.signal.throwIfAborted();
    if (state.status === 'pending') {
      const idleness = await stage.findIdleness?.(leg);
      if (idleness) return { status: 'skipped', detail: idleness };
      state.status = 'running';
      stage.reset?.(leg);
      emit({ type: EventType.STAGE_STARTED, attempt: state.failureCount + 1 });
    }
    return { status: 'completed', detail: await stage.run(leg) };
  }

  try {
    const { status, detail, durationMs } = end(await leg.outlastCongestion(attempt));
    emit({
      type: status === 'skipped' ? EventType.STAGE_SKIPPED : EventType.STAGE_COMPLETED,
      detail,
      durationMs,
    });
  } catch (thrown) {
    const failure = leg.toFailure(thrown);
    // Another try must not get the same answers. After a refusal they are still good, and paid for.
    const replies = isFinal(failure) ? state.replies : {};
    end({ status: 'failed', detail: failure.message, failureCount: state.failureCount + 1, replies });
    await followStrategy(leg, stage, state, failure, emit);
  }
}

function unreached(): StageProgress {
  return {
    status: 'pending',
    detail: '',
    failureCount: 0,
    retryCount: 0,
    durationMs: 0,
    fromMs: 0,
    replies: {},
  };
}

async function followStrategy(
  leg: Leg,
  stage: Stage,
  state: StageProgress,
  failure: Failure,
  emit: (event: Event) => void,
): Promise<void> {
  const { record, terms } = leg;
  const { progress } = leg.run;
  const strategy =
    isFinal(failure) || progress.failure?.aborts ? ErrorStrategy.ABORT : terms.options.errorStrategy;
  const told = { reason: failure.reason, detail: failure.message, attempt: state.failureCount };
  if (strategy === ErrorStrategy.RETRY && state.retryCount < terms.settings.maxRetries) {
    const retryDelayMs = backoffMs(terms.settings, state.retryCount++);
    state.status = 'pending';
    emit({ ...told, type: EventType.STAGE_RETRYING, retryDelayMs });
    await record.save();
    // The next stage meets what has ended the wait.
    return leg.wait(retryDelayMs).catch(() => {});
  }
  emit({ ...told, type: EventType.STAGE_FAILED, durationMs: state.durationMs });
  if (strategy === ErrorStrategy.REPLAN && progress.replanCount < maxReplans) {
    enterPhase(leg, '');
    rewind(progress, decomposition.name);
    Object.assign(progress, {
      complexity: Complexity.COMPLEX,
      setback: failure,
      remarks: {},
      replanCount: progress.replanCount + 1,
    });
    record.emit({ ...told, type: EventType.RUN_REPLANNED, attempt: progress.replanCount });
  } else if (strategy !== ErrorStrategy.SKIP || stage === execution) {
    progress.failure = {
      ...failure,
      stage: stage.name,
      ...progress.failure,
      aborts: strategy !== ErrorStrategy.SKIP,
    };
  }
}

function finish({ run, record, workflows }: Leg): void {
  const { failure, stages } = run.progress;
  if (stages.response?.status !== 'completed') run.output = gather(record);
  Object.assign(run, {
    status: failure ? 'failed' : 'completed',
    failure: failure ? toFailure(failure) : null,
    ...endingNow(workflows),
  });
  const type = failure ? EventType.RUN_FAILED : EventType.RUN_COMPLETED;
  record.emit({ type, reason: failure?.reason, detail: failure?.message, durationMs: record.durationMs });
}
