import { ApiError } from './errors.js';

/** Gives `work` a signal that also aborts, with `STEP_TIMED_OUT`, when its time is up. */
export async function withDeadline<T>(
  outer: AbortSignal,
  timeoutMs: number,
  what: string,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  outer.throwIfAborted();
  const controller = new AbortController();
  const abort = () => controller.abort(outer.reason);
  const timer = setTimeout(
    () => controller.abort(new ApiError('STEP_TIMED_OUT', `${what} took more than ${timeoutMs / 1000} s.`)),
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
