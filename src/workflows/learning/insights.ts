import { PatternKind } from '../../../gen/mandate/workflows/v1/recipe_pb.js';
import type { Database } from '../../platform/database/database.js';
import { formatCount, quote } from '../../platform/errors.js';
import type { Settings } from '../definition/settings.js';
import { definitionOf, type RecipeRow } from '../recipes/recipe.js';
import { type PatternRow, selectPatterns } from './queries.js';

const kinds = { success: PatternKind.SUCCESS, failure: PatternKind.FAILURE, slowness: PatternKind.SLOWNESS };

export async function getInsights(db: Database, recipe: RecipeRow) {
  const { settings } = definitionOf(recipe);
  const patterns = await selectPatterns(db, recipe);
  const suggestions = patterns.flatMap((pattern) => {
    const finding = suggest(pattern, settings);
    const subject = pattern.step_key ? `the step ${quote(pattern.step_key)}` : 'the run';
    const text = `In ${formatCount(pattern.run_count)} of ${formatCount(recipe.learned_count)} runs, ${subject} ${finding}`;
    return finding ? [{ text, evidence: toPattern(pattern) }] : [];
  });
  return { runCount: recipe.learned_count, patterns: patterns.map(toPattern), suggestions };
}

/** What has happened, and what may help. */
function suggest(
  { kind, step_key, cause, total_ms, max_ms, run_count }: PatternRow,
  settings: Settings,
): string | undefined {
  const seconds = (ms: number) => `${(ms / 1000).toFixed(1)} s`;
  const timeout = step_key
    ? `per_step_timeout_seconds, now ${settings.perStepTimeoutSeconds}`
    : `total_timeout_seconds, now ${settings.totalTimeoutSeconds}`;
  if (cause === 'NEAR_TIMEOUT')
    return `came near its timeout, with up to ${seconds(max_ms)}. Raise ${timeout}.`;
  if (cause === 'SLOWER_THAN_USUAL')
    return `took over twice its usual time, and up to ${seconds(max_ms)}. Compare its prompt in those runs with that in others.`;
  if (cause === 'NEEDLESS_WAITING')
    return `lost ${seconds(Number(total_ms) / run_count)} on average, as steps waited for others that they do not need. Use parallel mode.`;
  if (cause === (step_key ? 'STEP_TIMED_OUT' : 'RUN_TIMED_OUT'))
    return `timed out. Raise ${timeout}, or ask for less.`;
  // A run's other failures are those of its steps.
  if (kind !== 'failure' || !step_key || cause === 'RUN_TIMED_OUT') return undefined;
  return `failed with ${cause}. ${cures[cause] ?? 'Its failure in those runs names the cure. If the run can do without it, set on_failure to SKIP.'}`;
}

const cures: Record<string, string> = {
  OUTPUT_INVALID:
    'Show the form of the answer in its prompt, loosen its output schema, or give its app a stronger model.',
  MODEL_UNAVAILABLE: "Give its app's model config a fallback model, or raise max_retries.",
  MODEL_RATE_LIMITED: 'Lower parallel_limit, or raise retry_delay_ms.',
  MODEL_INPUT_TOO_LONG: 'Have earlier steps write less, or fill fewer outputs into its prompt.',
  BUDGET_EXCEEDED: 'Raise the spend limit or the budget, or give its app a cheaper model.',
  APPROVAL_EXPIRED: 'Name more approvers.',
  APPROVAL_DENIED: 'Ask its approvers what the steps before it should do differently.',
};

function toPattern({ kind, step_key, cause, run_count, run_ids, total_ms, max_ms }: PatternRow) {
  return {
    kind: kinds[kind],
    stepKey: step_key,
    cause,
    runCount: run_count,
    runIds: run_ids,
    meanDurationMs: Math.round(Number(total_ms) / run_count),
    maxDurationMs: max_ms,
  };
}
