import { settlesWithin } from './deadline.js';
import { type Log, throttledWarning } from './log.js';

/** A chore can have hours of work, or wait for a store for ever, as DBOS does. */
const patienceMs = 2000;

/**
 * Runs a chore now and at intervals, never twice at once. A failure is logged, and the next turn comes all the same.
 * Closing waits only briefly for it, so it must bear being cut short, as by a crash.
 */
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
      if (running && !(await settlesWithin(running, patienceMs))) log.info(`No longer waiting to ${name}`);
    },
  };
}
