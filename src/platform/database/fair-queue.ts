import type pg from 'pg';
import { connectionTimedOut } from './faults.js';

const maxPoolsPerLane = 4;

type Ask = () => void;

/** One organization's transactions that have not begun. */
interface Lane {
  /** Oldest first. */
  readonly held: Set<Ask>;
  /** Those that have asked the pool. */
  readonly asking: Set<Ask>;
}

/**
 * The pool serves whoever asked first, so a flood of one organization's transactions would delay everybody. Only a few
 * of them ask it at a time, and the rest are held here. Both waits together last no longer than the pool's own.
 */
export class FairQueue {
  readonly #lanes = new Map<string, Lane>();
  #askingCount = 0;

  constructor(private readonly pool: pg.Pool) {}

  /** @param transact must call `onBegun` before it changes anything. That throws if it has been given up on. */
  run<T>(organizationId: string, transact: (onBegun: () => void) => Promise<T>): Promise<T> {
    const lane = this.#lanes.get(organizationId) ?? { held: new Set(), asking: new Set() };
    this.#lanes.set(organizationId, lane);
    return new Promise((resolve, reject) => {
      let isLate = false;
      const timer = setTimeout(() => {
        isLate = true;
        lane.held.delete(ask);
        reject(connectionTimedOut());
      }, this.pool.options.connectionTimeoutMillis);
      const leave = () => {
        if (!lane.asking.delete(ask)) return;
        clearTimeout(timer);
        this.#askingCount--;
        this.#advance(organizationId, lane);
      };
      const onBegun = () => {
        if (isLate) throw connectionTimedOut();
        leave();
      };
      const ask = () => void transact(onBegun).then(resolve, reject).then(leave);
      lane.held.add(ask);
      this.#advance(organizationId, lane);
    });
  }

  #advance(organizationId: string, { held, asking }: Lane): void {
    // A lane gets as many places as all other queries have, or a flood of reads would starve it. But those may be its own.
    const { max } = this.pool.options;
    const room = Math.min(Math.max(max, this.pool.waitingCount - this.#askingCount), maxPoolsPerLane * max);
    for (const ask of held) {
      if (asking.size >= room) break;
      held.delete(ask);
      asking.add(ask);
      this.#askingCount++;
      ask();
    }
    if (asking.size === 0) this.#lanes.delete(organizationId);
  }
}
