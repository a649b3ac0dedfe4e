import { isParallel, type Settings } from '../definition/settings.js';
import type { Leg } from '../engine/leg.js';
import type { StepRow } from '../runs/run.js';
import type { Observed, PatternRow } from './queries.js';

const nearShare = 0.8;
/** A loss of time that is smaller is no pattern. */
const leastLossMs = 500;
const leastRunsForUsual = 3;

type Finding = false | readonly [kind: Observed['kind'], cause: string, ms: number];

export const keyOf = ({ kind, step_key, cause }: Observed) => `${kind} ${step_key} ${cause}`;

/** What one run of a recipe shows. @param known what earlier runs have */
export function findPatterns(
  { run, record, terms, activeMs }: Leg,
  known: readonly PatternRow[],
): Observed[] {
  const { settings } = terms;
  const { failure } = run.progress;
  const steps = record.steps.filter(({ task }) => !task.isPlanned);
  const lostMs = failure || isParallel(settings) ? 0 : needlessWaitingMs(steps);
  const ofRun: Finding[] = [
    failure ? ['failure', failure.reason, record.durationMs] : ['success', 'COMPLETED', record.durationMs],
    !failure && isNear(activeMs, settings.totalTimeoutSeconds) && ['slowness', 'NEAR_TIMEOUT', activeMs],
    lostMs > Math.max(leastLossMs, activeMs / 4) && ['slowness', 'NEEDLESS_WAITING', lostMs],
  ];
  return [
    ...observe('', ofRun),
    ...steps.flatMap((step) => observe(step.key, findInStep(step, settings, known))),
  ];
}

function findInStep(
  { key, status, attempt_count, duration_ms: ms, failure }: StepRow,
  settings: Settings,
  known: readonly PatternRow[],
): Finding[] {
  const isClean = status === 'completed' && attempt_count === 1;
  const usual = known.find(({ step_key, cause }) => step_key === key && cause === 'FIRST_ATTEMPT');
  const usualMs =
    usual && usual.run_count >= leastRunsForUsual
      ? Number(usual.total_ms) / usual.run_count
      : Number.POSITIVE_INFINITY;
  return [
    isClean && ['success', 'FIRST_ATTEMPT', ms],
    failure !== null && ['failure', failure.reason, ms],
    isClean && isNear(ms, settings.perStepTimeoutSeconds) && ['slowness', 'NEAR_TIMEOUT', ms],
    isClean && ms > Math.max(2 * usualMs, usualMs + leastLossMs) && ['slowness', 'SLOWER_THAN_USUAL', ms],
  ];
}

const isNear = (ms: number, timeoutSeconds: number) => ms > nearShare * 1000 * timeoutSeconds;

function observe(step_key: string, findings: readonly Finding[]): Observed[] {
  return findings
    .filter((finding) => finding !== false)
    .map(([kind, cause, ms]) => ({ kind, step_key, cause, duration_ms: Math.round(ms) }));
}

/** How much sooner steps that ran in their order would have ended, had each waited only for those that it needs. */
function needlessWaitingMs(steps: readonly StepRow[]): number {
  const ends = new Map<string, number>();
  for (const { key, task, duration_ms } of steps)
    ends.set(key, duration_ms + Math.max(0, ...task.after.map((each) => ends.get(each) ?? 0)));
  return steps.reduce((total, { duration_ms }) => total + duration_ms, 0) - Math.max(0, ...ends.values());
}
