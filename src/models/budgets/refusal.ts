import { showDollars } from '../../platform/dollars.js';
import { ApiError, quote } from '../../platform/errors.js';

export interface Named {
  readonly id: string;
  readonly name: string;
  readonly scope: string;
}

/** What `begin_attempt` says of a budget that has no room. */
export interface Shortfall
  extends Named,
    Record<'period_id' | 'limit' | 'spent' | 'held' | 'needed', string> {
  readonly resets_at: string | null;
  readonly is_only_held: boolean;
  readonly needs_alert: boolean;
}

export function nameBudget({ id, name, scope }: Named): string {
  if (scope === 'run') return "run's spend limit";
  return `${scope === 'each_user' ? 'user' : scope}'s budget ${name ? quote(name) : id}`;
}

export function priceUnknown(budget: Named, model: string): ApiError {
  return new ApiError(
    'PRICE_UNKNOWN',
    `The ${nameBudget(budget)} applies, and the cost of ${quote(model)} is unknown or has no bound. Ask an admin to set its price with SetPrice; it may be 0.`,
    { metadata: { resource: `budget/${budget.id}`, model } },
  );
}

export function budgetExceeded(shortfall: Shortfall): ApiError {
  const { id, limit, spent, held, needed, resets_at, is_only_held } = shortfall;
  const resetTime = resets_at ? new Date(resets_at).toISOString() : '';
  const figures = `of ${showDollars(limit)}, ${showDollars(spent)} is spent and ${showDollars(held)} is held, and this call needs up to ${showDollars(needed)}`;
  const cure = is_only_held
    ? 'Only calls that are under way stand in its way: retry shortly.'
    : shortfall.scope === 'run'
      ? 'ResumeRun takes a higher spend_limit_usd.'
      : `Ask for ${Number(spent) < Number(limit) ? 'fewer tokens, or for ' : ''}a higher limit.`;
  return new ApiError(
    'BUDGET_EXCEEDED',
    `The ${nameBudget(shortfall)} has no room: ${figures}. ${resetTime ? `It resets at ${resetTime}.` : 'It never resets.'} ${cure}`,
    {
      retryAfterMs: is_only_held ? 1000 : undefined,
      metadata: {
        resource: `budget/${id}`,
        limit_usd: limit,
        spent_usd: spent,
        held_usd: held,
        needed_usd: needed,
        reset_time: resetTime,
      },
    },
  );
}
