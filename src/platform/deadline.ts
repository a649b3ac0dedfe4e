import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError } from './errors.js';

/** Gives `work` a signal that also aborts when its time is up. `AbortSignal.any` would leave a trace in `outer` on Node 20. */
export async function withDeadline<T>(
  outer: AbortSignal,
  timeoutMs: number,
  what: string,
  work: (signal: AbortSignal) => Promise<T>,
  toError = (message: string): Error => new ApiError('STEP_TIMED_OUT', message),
): Promise<T> {
  outer.throwIfAborted();
  const controller = new AbortController();
  const abort = () => controller.abort(outer.reason);
  const timer = setTimeout(
    () => controller.abort(toError(`${what} took more than ${timeoutMs / 1000} s.`)),
    timeoutMs,
  );
  outer.addEventListener('abort', abort);
  try {
    return await work(controller.signal);
  } catch (error) {
    throw controller.signal.aborted ? controller.signal.reason : error;
  } finally {
    clearTimeout(timer);
    outer.removeEventListener('abort', abort);
  }
}

export function settlesWithin(promise: Promise<unknown>, timeoutMs: number): Promise<boolean> {
  return Promise.race([promise.then(() => true), sleep(timeoutMs, false, { ref: false })]);
}
