import { type Log, throttledWarning } from './log.js';

/** Runs a chore again and again, never twice at once. A failure is logged, and the next turn comes all the same. */
export function repeat(name: string, intervalMs: number, log: Log, chore: () => Promise<unknown>) {
  const warn = throttledWarning(log, `Could not ${name}`);
  let running: Promise<unknown> | undefined;
  const timer = setInterval(() => {
    running ??= chore()
      .catch(warn)
      .finally(() => {
        running = undefined;
      });
  }, intervalMs);
  return {
    async close(): Promise<void> {
      clearInterval(timer);
      await running;
    },
  };
}
