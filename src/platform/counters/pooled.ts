import type { Counters, Tally, WindowSet } from './counters.js';

interface Request {
  readonly amount: number;
  readonly resolve: (tally: Tally | undefined | Promise<Tally | undefined>) => void;
}

/**
 * Counts the calls that one owner makes in one turn of the event loop as one, so that a busy consumer
 * costs the shared store little. If their sum does not fit, each is tried alone.
 */
export class PooledCounters implements Counters {
  readonly technology;
  #thisTurn = new Map<WindowSet, Request[]>();

  constructor(private readonly store: Counters) {
    this.technology = store.technology;
  }

  count(set: WindowSet, amount: number, onLate?: (tally: Tally) => void): Promise<Tally | undefined> {
    if (amount === 0 || onLate) return this.store.count(set, amount, onLate);
    if (this.#thisTurn.size === 0) setImmediate(() => this.#flush());
    const requests = this.#thisTurn.get(set) ?? [];
    this.#thisTurn.set(set, requests);
    return new Promise((resolve) => requests.push({ amount, resolve }));
  }

  giveBack(owner: string, onlyWindow?: string): Promise<void> {
    return this.store.giveBack(owner, onlyWindow);
  }

  reset(owner: string): Promise<void> {
    return this.store.reset(owner);
  }

  #flush(): void {
    for (const [set, requests] of this.#thisTurn) this.#countTogether(set, requests);
    this.#thisTurn = new Map();
  }

  async #countTogether(set: WindowSet, requests: readonly Request[]): Promise<void> {
    let later = requests.reduce((sum, { amount }) => sum + amount, 0);
    const tally = await this.store.count(set, later);
    for (const { amount, resolve } of requests) {
      later -= amount;
      if (tally?.admitted) resolve({ ...tally, counts: tally.counts.map((count) => count - later) });
      else resolve(tally && requests.length > 1 ? this.store.count(set, amount) : tally);
    }
  }
}
