/** A limit on a count within a span of time that opens with the first thing counted. */
export interface Window {
  /** Tells it from its owner's other windows. */
  readonly name: string;
  readonly limit: number;
  readonly lengthMs: number;
}

/** Windows that are checked and counted together. Make it once and use it for many calls. */
export class WindowSet<W extends Window = Window> {
  #spec: string | undefined;

  constructor(
    readonly owner: string,
    readonly windows: readonly W[],
  ) {}

  /** The windows as count.lua reads them. */
  get spec(): string {
    this.#spec ??= JSON.stringify(
      this.windows.flatMap(({ name, limit, lengthMs }) => [name, limit, lengthMs]),
    );
    return this.#spec;
  }
}

/** The state of a set's windows, in their order. A window that is not open has zeros. */
export interface Tally {
  readonly admitted: boolean;
  readonly counts: readonly number[];
  readonly resetsInMs: readonly number[];
}

export interface Counters {
  readonly technology: 'memory' | 'redis';

  /**
   * Adds `amount` to every window if each has room for it, and otherwise to none, in one step. An
   * amount of 0 only reads. Resolves to `undefined`, within 100 ms, if the store does not answer.
   * @param onLate gets the answer if it still comes after that
   */
  count(set: WindowSet, amount: number, onLate?: (tally: Tally) => void): Promise<Tally | undefined>;

  /** Takes one off an owner's windows, or off the one that is named. If the store is down, it stays. */
  giveBack(owner: string, onlyWindow?: string): Promise<void>;

  /** Closes all of an owner's windows. */
  reset(owner: string): Promise<void>;
}
