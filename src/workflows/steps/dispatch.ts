import { setMaxListeners } from 'node:events';
import { ApiError, quote } from '../../platform/errors.js';
import { isParallel } from '../definition/settings.js';
import { isFinal } from '../engine/failures.js';
import type { Leg } from '../engine/leg.js';
import type { RunRecord } from '../engine/record.js';
import type { StepRow } from '../runs/run.js';
import { runStep } from './step.js';
import { Waits } from './waits.js';

const isOver = ({ status }: StepRow) => status === 'completed' || status === 'skipped';

/** Runs the steps that are left, by their order or their dependencies. It throws what the first has failed with. */
export async function runSteps(leg: Leg): Promise<void> {
  const { record, terms } = leg;
  const limit = isParallel(terms.settings) ? terms.settings.parallelLimit : 1;
  const waits = new Waits(leg);
  const active = new Set<StepRow>();
  const faults: unknown[] = [];
  const doom = new AbortController();
  setMaxListeners(0, doom.signal);
  const findFailed = () => record.steps.find(({ status }) => status === 'failed');
  function start(step: StepRow): void {
    active.add(step);
    runStep(leg, step, doom.signal)
      .catch((fault) => faults.push(fault))
      .finally(() => {
        active.delete(step);
        leg.bell.ring();
      });
  }

  // These were under way when the leg before this one ended.
  for (const step of record.steps) if (step.status === 'running') record.change(step, { status: 'pending' });
  try {
    for (;;) {
      await waits.takeDecisions();
      if (findFailed()) doom.abort();
      const mayBegin = !leg.hindrance && !doom.signal.aborted && faults.length === 0;
      const ready = mayBegin ? findReady(leg).filter((step) => !active.has(step)) : [];
      for (const step of ready.slice(0, limit - active.size)) start(step);
      if (active.size > 0) {
        // One that has just ended may have started none.
        if (record.hasUnsavedEvents) await record.save();
        await leg.bell.wait();
      } else if (mayBegin && waits.steps.length > 0) await waits.park();
      else break;
    }
  } catch (fault) {
    faults.unshift(fault);
    if (active.size > 0) leg.abort(fault as Error);
    while (active.size > 0) await leg.bell.wait();
  } finally {
    waits.close();
  }
  if (faults.length > 0) throw faults[0];
  // A refusal goes first, since no strategy may get around it.
  const failed =
    record.steps.find(({ status, failure }) => status === 'failed' && failure && isFinal(failure)) ??
    findFailed();
  if (failed) throw toError(failed);
  if (!record.liveSteps.every(isOver)) throw leg.hindrance;
  const last = record.liveSteps.findLast(({ status }) => status === 'skipped');
  if (last && !record.steps.some(({ status }) => status === 'completed')) throw toError(last);
}

/** After a failure or a cancel: has the steps that did not complete begin again. What their tools have done stays known. */
export function reopenSteps(record: RunRecord): void {
  const hasResult = record.steps.some(({ status }) => status === 'completed');
  for (const step of record.steps) {
    if (step.status === 'failed' || step.status === 'cancelled' || (step.status === 'skipped' && !hasResult))
      record.change(step, { status: 'pending', retry_count: 0, is_learned: false, ended_at: null });
  }
}

/** For an execution that has failed: no approval can be decided any more. */
export function closeSteps(record: RunRecord): void {
  for (const step of record.steps)
    if (step.status === 'waiting')
      record.change(step, { status: 'cancelled', approval_id: null, ended_at: new Date() });
}

function findReady({ record, terms }: Leg): StepRow[] {
  const left = record.liveSteps.filter((step) => !isOver(step));
  return (isParallel(terms.settings) ? left : left.slice(0, 1)).filter(
    ({ status, task }) => status === 'pending' && task.after.every((key) => isOver(record.stepOf(key))),
  );
}

function toError({ key, failure }: StepRow): ApiError {
  return new ApiError(
    failure?.reason ?? 'INTERNAL',
    `The step ${quote(key)} has failed. ${failure?.message}`,
  );
}
