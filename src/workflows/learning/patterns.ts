import { isParallel } from '../definition/settings.js';
import type { Leg } from '../engine/leg.js';
import type { StepRow } from '../runs/run.js';
import type { Observed, PatternRow } from './queries.js';

const nearShare = 0.8;
/** A loss of time that is smaller is no pattern. */
const leastLossMs = 500;
const leastRunsForUsual = 3;

export const keyOf = ({ kind, step_key, cause }: Observed) => `${kind} ${step_key} ${cause}`;

/** What one run of a recipe shows. @param known what earlier runs have */
export function findPatterns(
  { run, record, terms, activeMs }: Leg,
  known: readonly PatternRow[],
): Observed[] {
  const { settings } = terms;
  const { failure } = run.progress;
  const steps = record.steps.filter(({ task }) => !task.isPlanned);
  const found: Observed[] = [];
  const observe = (
    isSo: unknown,
    kind: Observed['kind'],
    step_key: string,
    cause: string,
    duration_ms: number,
  ) => isSo && found.push({ kind, step_key, cause, duration_ms: Math.round(duration_ms) });

  observe(true, failure ? 'failure' : 'success', '', failure?.reason ?? 'COMPLETED', record.durationMs);
  observe(
    !failure && activeMs > nearShare * 1000 * settings.totalTimeoutSeconds,
    'slowness',
    '',
    'NEAR_TIMEOUT',
    activeMs,
  );
  const lostMs = failure || isParallel(settings) ? 0 : needlessWaitingMs(steps);
  observe(lostMs > Math.max(leastLossMs, activeMs / 4), 'slowness', '', 'NEEDLESS_WAITING', lostMs);

  for (const { key, status, attempt_count, duration_ms, failure: last } of steps) {
    const isClean = status === 'completed' && attempt_count === 1;
    const usual = known.find(({ step_key, cause }) => step_key === key && cause === 'FIRST_ATTEMPT');
    const usualMs =
      usual && usual.run_count >= leastRunsForUsual
        ? Number(usual.total_ms) / usual.run_count
        : Number.POSITIVE_INFINITY;
    observe(isClean, 'success', key, 'FIRST_ATTEMPT', duration_ms);
    observe(last, 'failure', key, String(last?.reason), duration_ms);
    observe(
      isClean && duration_ms > nearShare * 1000 * settings.perStepTimeoutSeconds,
      'slowness',
      key,
      'NEAR_TIMEOUT',
      duration_ms,
    );
    observe(
      isClean && duration_ms > Math.max(2 * usualMs, usualMs + leastLossMs),
      'slowness',
      key,
      'SLOWER_THAN_USUAL',
      duration_ms,
    );
  }
  return found;
}

/** How much sooner steps that ran in their order would have ended, had each waited only for those that it needs. */
function needlessWaitingMs(steps: readonly StepRow[]): number {
  const ends = new Map<string, number>();
  for (const { key, task, duration_ms } of steps)
    ends.set(key, duration_ms + Math.max(0, ...task.after.map((each) => ends.get(each) ?? 0)));
  return steps.reduce((total, { duration_ms }) => total + duration_ms, 0) - Math.max(0, ...ends.values());
}
