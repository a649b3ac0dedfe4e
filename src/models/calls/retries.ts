import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError } from '../../platform/errors.js';
import type { Errand } from '../../rpc/errand.js';
import type { Choice, Target } from '../choosing/choice.js';
import type { Models } from '../models.js';
import { Failure } from './failures.js';
import { runAttempt, type Work } from './metered.js';

const maxAttemptsPerModel = 3;
const firstBackoffMs = 250;
/** A provider that asks for a longer wait counts as down. */
const maxWaitMs = 20_000;

/**
 * Tries the model, again if that may help, and then its fallback likewise.
 * @param workFor it throws for a model that cannot take the work, for which nothing is then held
 */
export async function withRetries<Result>(
  models: Models,
  call: Errand,
  choice: Choice,
  workFor: (target: Target) => Work<Result>,
) {
  async function tryModel(target: Target, failedModel: string) {
    const work = workFor(target);
    for (let count = 1; ; count++) {
      try {
        return await runAttempt(models, call, choice, target, work, failedModel);
      } catch (failure) {
        if (!(failure instanceof Failure)) throw failure;
        const waitMs = failure.retryAfterMs ?? firstBackoffMs * 2 ** (count - 1) * (1 + Math.random());
        if (failure.next !== 'retry' || count === maxAttemptsPerModel || waitMs > maxWaitMs) return failure;
        await sleep(waitMs, undefined, { signal: call.signal }).catch(() => call.throwIfAborted());
      }
    }
  }

  call.keepWatch?.();
  const first = await tryModel(choice.target, '');
  if (!(first instanceof Failure)) return first;
  if (first.next === 'stop') throw first.error;
  const second = await choice
    .findFallback()
    .then((fallback) => fallback && tryModel(fallback, choice.target.model))
    .catch((error) =>
      error instanceof ApiError && !call.signal.aborted
        ? new Failure(error, 'stop', false)
        : Promise.reject(error),
    );
  if (!second) throw first.error;
  if (!(second instanceof Failure)) return second;
  // A budget's refusal is what the caller can act on. Otherwise it is the model that was asked for.
  const { reason, details } = second.error.reason === 'BUDGET_EXCEEDED' ? second.error : first.error;
  throw new ApiError(
    reason,
    `${first.error.message} Its fallback failed too. ${second.error.message}`,
    details,
  );
}
