import type { Counters, Tally, WindowSet } from './counters.js';

interface OpenWindow {
  count: number;
  endsAtMs: number;
}

/** Addresses are owners too, and there is no end to those. Past this, the idle ones are forgotten. */
const maxOwnersPerGeneration = 100_000;
const sweepIntervalMs = 60_000;

export class MemoryCounters implements Counters {
  readonly technology = 'memory';
  // Two generations make a least-recently-used cache that costs one lookup on a hit.
  #recent = new Map<string, Map<string, OpenWindow>>();
  #older = new Map<string, Map<string, OpenWindow>>();
  #nextSweep: NodeJS.Timeout | undefined;

  async count(set: WindowSet, amount: number): Promise<Tally> {
    return this.countNow(set, amount);
  }

  /** @param lengthsMs for the windows that open now, in place of their own */
  countNow({ owner, windows }: WindowSet, amount: number, lengthsMs?: readonly number[]): Tally {
    const now = Date.now();
    const owned = this.#windowsOf(owner);
    let admitted = true;
    const states = windows.map(({ name, limit }) => {
      let state = owned.get(name);
      if (!state || state.endsAtMs <= now) {
        state = { count: 0, endsAtMs: now };
        owned.set(name, state);
      }
      if (state.count + amount > limit) admitted = false;
      return state;
    });
    if (admitted && amount > 0) {
      for (const [index, state] of states.entries()) {
        if (state.endsAtMs === now)
          state.endsAtMs = now + (lengthsMs?.[index] ?? windows[index]?.lengthMs ?? 0);
        state.count += amount;
      }
    }
    return {
      admitted,
      counts: states.map(({ count }) => count),
      resetsInMs: states.map(({ endsAtMs }) => endsAtMs - now),
    };
  }

  async giveBack(owner: string, onlyWindow?: string): Promise<void> {
    for (const [name, state] of this.#recent.get(owner) ?? this.#older.get(owner) ?? []) {
      if (name === (onlyWindow ?? name)) state.count = Math.max(state.count - 1, 0);
    }
  }

  async reset(owner: string): Promise<void> {
    this.#recent.delete(owner);
    this.#older.delete(owner);
  }

  #windowsOf(owner: string): Map<string, OpenWindow> {
    let owned = this.#recent.get(owner);
    if (owned) return owned;
    owned = this.#older.get(owner) ?? new Map();
    if (this.#recent.size >= maxOwnersPerGeneration) {
      this.#older = this.#recent;
      this.#recent = new Map();
    }
    this.#recent.set(owner, owned);
    this.#sweepLater();
    return owned;
  }

  #sweepLater(): void {
    this.#nextSweep ??= setTimeout(() => this.#sweep(), sweepIntervalMs).unref();
  }

  /** Forgets the owners whose windows have all ended. */
  #sweep(): void {
    const now = Date.now();
    for (const generation of [this.#recent, this.#older]) {
      for (const [owner, owned] of generation)
        if ([...owned.values()].every(({ endsAtMs }) => endsAtMs <= now)) generation.delete(owner);
    }
    this.#nextSweep = undefined;
    if (this.#recent.size + this.#older.size > 0) this.#sweepLater();
  }
}
