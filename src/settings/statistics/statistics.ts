import type { Database } from '../../platform/database/database.js';
import { writeUnlessOrphaned } from '../../platform/database/faults.js';
import type { ApiError } from '../../platform/errors.js';
import { type Flusher, startFlusher } from '../../platform/flusher.js';
import type { Platform } from '../../platform/platform.js';
import type { Call } from '../../rpc/call.js';
import { addToStatistics, type Increment, recentCalls } from './queries.js';

const intervalMs = 10_000;
const batchSize = 200;

interface Tally {
  calls: number;
  errors: number;
  totalMs: number;
  maxMs: number;
  lastAtMs: number;
  /** A ring, whose next place is `calls` modulo its size. */
  readonly recentMs: number[];
}

/** Counts calls by organization and method, and adds that to the figures of all nodes at intervals. */
export class CallStatistics {
  readonly db: Database;
  readonly flush: Flusher['flush'];
  readonly close: Flusher['close'];
  readonly #tallies = new Map<string | null, Map<string, Tally>>();

  constructor({ db, log }: Platform) {
    this.db = db;
    ({ flush: this.flush, close: this.close } = startFlusher('write call statistics', intervalMs, log, () =>
      this.#write(),
    ));
  }

  count({ identified, endpoint }: Call, durationMs: number, error: ApiError | undefined): void {
    const tally = this.#tallyOf(identified?.organizationId ?? null, endpoint.name);
    tally.recentMs[tally.calls++ % recentCalls] = durationMs;
    if (error && error.reason !== 'CANCELLED') tally.errors++;
    tally.totalMs += durationMs;
    tally.maxMs = Math.max(tally.maxMs, durationMs);
    tally.lastAtMs = Date.now();
  }

  #tallyOf(organizationId: string | null, method: string): Tally {
    let methods = this.#tallies.get(organizationId);
    if (!methods) {
      methods = new Map();
      this.#tallies.set(organizationId, methods);
    }
    let tally = methods.get(method);
    if (!tally) {
      tally = { calls: 0, errors: 0, totalMs: 0, maxMs: 0, lastAtMs: 0, recentMs: [] };
      methods.set(method, tally);
    }
    return tally;
  }

  /** What a failed write held is dropped: it may have been added all the same. */
  async #write(): Promise<void> {
    const increments = [...this.#tallies].flatMap(([organizationId, methods]) =>
      [...methods].map(([method, tally]) => toIncrement(organizationId, method, tally)),
    );
    this.#tallies.clear();
    // In one order, or two nodes could deadlock.
    increments.sort((a, b) => (a.organization_id + a.method < b.organization_id + b.method ? -1 : 1));
    while (increments.length > 0)
      await writeUnlessOrphaned(this.db, increments.splice(0, batchSize), (batch) =>
        addToStatistics(this.db, batch),
      );
  }
}

function toIncrement(organizationId: string | null, method: string, tally: Tally) {
  const oldest = tally.calls % recentCalls;
  return {
    organization_id: organizationId,
    method,
    call_count: tally.calls,
    error_count: tally.errors,
    total_ms: tally.totalMs,
    max_ms: tally.maxMs,
    recent_ms: [...tally.recentMs.slice(oldest), ...tally.recentMs.slice(0, oldest)].reverse(),
    last_called_at: new Date(tally.lastAtMs),
  } satisfies Increment;
}
