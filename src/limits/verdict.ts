import type { Tally, WindowSet } from '../platform/counters/counters.js';
import { ApiError, formatCount } from '../platform/errors.js';
import type { Call } from '../rpc/call.js';
import type { LimitWindow } from './allowance.js';

export interface Reading {
  readonly window: LimitWindow;
  readonly count: number;
  readonly remaining: number;
  readonly resetsInMs: number;
}

export function readingsOf({ windows }: WindowSet<LimitWindow>, tally: Tally): Reading[] {
  return windows.map((window, index) => {
    const count = tally.counts[index] ?? 0;
    return {
      window,
      count,
      remaining: Math.max(window.limit - count, 0),
      resetsInMs: tally.resetsInMs[index] ?? 0,
    };
  });
}

export function hasRoom(set: WindowSet<LimitWindow>, tally: Tally): boolean {
  return readingsOf(set, tally).every(({ remaining }) => remaining > 0);
}

/** Tells the caller of the shortest period, and within it of the scope with the least room. */
export function reportAdmission(call: Call, set: WindowSet<LimitWindow>, tally: Tally): void {
  const tightest = readingsOf(set, tally).reduce((best, reading) =>
    reading.window.period === best.window.period && reading.remaining < best.remaining ? reading : best,
  );
  setHeaders(call, tightest);
}

/**
 * The error for a call that did not fit. It names the shortest period that is exceeded, and tells
 * the caller to wait until every exceeded one has opened again.
 *
 * @param subject finishes "The limit for …"
 */
export function refuse(
  call: Call,
  set: WindowSet<LimitWindow>,
  tally: Tally,
  weight: number,
  subject: string,
): ApiError {
  const exceeded = readingsOf(set, tally).filter(({ remaining }) => remaining < weight);
  const retryAfterMs = Math.max(...exceeded.map(({ window, resetsInMs }) => resetsInMs || window.lengthMs));
  const smallest = Math.min(...exceeded.map(({ window }) => window.limit));
  const [shortest] = exceeded as [Reading];
  const { limit, period, scope } = shortest.window;
  setHeaders(call, shortest);
  const rule = `The limit for ${subject}${scope && ` on ${scope}`} is ${formatCount(limit)} per ${period.name}.`;
  const cure =
    weight > smallest
      ? `Each message counts as a call, so send at most ${formatCount(smallest)} in a batch.`
      : `Try again in ${formatCount(toSeconds(retryAfterMs))} s.`;
  return new ApiError('RATE_LIMITED', `Too many requests. ${rule} ${cure}`, {
    retryAfterMs: weight > smallest ? undefined : retryAfterMs,
    metadata: { limit: String(limit), period: period.name, scope },
  });
}

export function toSeconds(milliseconds: number): number {
  return Math.ceil(milliseconds / 1000);
}

function setHeaders(call: Call, { window, remaining, resetsInMs }: Reading): void {
  call.setHeader('x-rate-limit-limit', String(window.limit));
  call.setHeader('x-rate-limit-remaining', String(remaining));
  call.setHeader('x-rate-limit-reset', String(toSeconds(resetsInMs)));
}
