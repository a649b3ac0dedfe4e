import { type Log, throttledWarning } from './log.js';

/** Runs a chore now and at intervals, never twice at once. A failure is logged, and the next turn comes all the same. */
export function repeat(name: string, intervalMs: number, log: Log, chore: () => Promise<unknown>) {
  const warn = throttledWarning(log, `Could not ${name}`);
  let running: Promise<unknown> | undefined;
  const run = () => {
    running ??= chore()
      .catch(warn)
      .finally(() => {
        running = undefined;
      });
  };
  const timer = setInterval(run, intervalMs);
  run();
  return {
    async close(): Promise<void> {
      clearInterval(timer);
      await running;
    },
  };
}
