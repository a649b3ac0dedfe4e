import pLimit from 'p-limit';
import type { Log } from './log.js';
import { repeat } from './repeat.js';

export interface Flusher {
  /** Resolves once all that was gathered before the call has been written. */
  flush(): Promise<void>;
  close(): Promise<void>;
}

/** Writes what is gathered in memory: at intervals, on demand and at the stop, and never twice at once. */
export function startFlusher(
  name: string,
  intervalMs: number,
  log: Log,
  write: () => Promise<void>,
): Flusher {
  const inTurn = pLimit(1);
  const flush = () => inTurn(write);
  const timer = repeat(name, intervalMs, log, flush);
  return {
    flush,
    async close() {
      await timer.close();
      await flush().catch((err) => log.warn({ err }, `Could not ${name} before stopping`));
    },
  };
}
