import type { Counters, Tally, WindowSet } from './counters.js';
import { MemoryCounters } from './memory.js';

/** Where something is counted, and for whom. */
export type Receipt = { readonly store: Counters; readonly owner: string }[];

/** The set that had no room, or else the last one. */
export interface Outcome {
  readonly set: WindowSet;
  readonly tally: Tally;
  /** Empty after a refusal. */
  readonly receipt: Receipt;
}

/**
 * Counts for the limits against abuse, which unlike a consumer's must hold while Redis is silent, and after
 * it is wiped. The node keeps its own count beside the shared one, so it alone never admits more than a limit.
 */
export class FirmCounters {
  readonly #own = new MemoryCounters();

  /** @param shared absent on a node that runs alone */
  constructor(private readonly shared: Counters | undefined) {}

  /** Adds one to every set if each has room for it, and otherwise to none. */
  async count(first: WindowSet, ...others: readonly WindowSet[]): Promise<Outcome> {
    const receipt: Receipt = [];
    let [set, tally] = [first, await this.#countOne(first, receipt)];
    for (const next of others) if (tally.admitted) [set, tally] = [next, await this.#countOne(next, receipt)];
    if (!tally.admitted) await giveBack(receipt.splice(0));
    return { set, tally, receipt };
  }

  async #countOne(set: WindowSet, receipt: Receipt): Promise<Tally> {
    const [shared, owner] = [this.shared, set.owner];
    // A count that lands late is on no receipt, so it would stay however the attempt ends.
    const ofAll = await shared?.count(set, 1, ({ admitted }) => void (admitted && shared.giveBack(owner)));
    if (shared && ofAll) {
      if (!ofAll.admitted) return ofAll;
      receipt.push({ store: shared, owner });
    }
    // A window that opens while Redis answers ends with Redis's, so that one wait serves for both.
    const own = this.#own.countNow(set, 1, ofAll?.resetsInMs);
    if (!own.admitted) return own;
    receipt.push({ store: this.#own, owner });
    return ofAll ?? own;
  }
}

/** Takes a count back from all its windows, or from the one that is named. */
export async function giveBack(receipt: Receipt, onlyWindow?: string): Promise<void> {
  await Promise.all(receipt.map(({ store, owner }) => store.giveBack(owner, onlyWindow)));
}
