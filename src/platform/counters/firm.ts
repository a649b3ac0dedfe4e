import type { Counters, Tally, WindowSet } from './counters.js';
import { MemoryCounters } from './memory.js';

/** Where something was counted, and for whom. */
export type Receipt = { readonly store: Counters; readonly owner: string }[];

/** The windows that had no room. */
export type Refusal = { readonly set: WindowSet; readonly tally: Tally };

/**
 * Counts for the limits against abuse, which unlike a consumer's must hold while Redis is silent, and after
 * it is wiped. The node keeps its own count beside the shared one, so it alone never admits more than a limit.
 */
export class FirmCounters {
  readonly #stores: readonly Counters[];

  constructor(shared: Counters) {
    this.#stores = shared.technology === 'memory' ? [shared] : [shared, new MemoryCounters()];
  }

  /** Adds one to every set if each has room for it, and otherwise to none. */
  async count(sets: readonly WindowSet[]): Promise<Receipt | Refusal> {
    const receipt: Receipt = [];
    for (const set of sets) {
      for (const store of this.#stores) {
        const tally = await store.count(set, 1);
        if (!tally) continue;
        if (!tally.admitted) {
          await giveBack(receipt);
          return { set, tally };
        }
        receipt.push({ store, owner: set.owner });
      }
    }
    return receipt;
  }
}

export function isRefusal(outcome: Receipt | Refusal): outcome is Refusal {
  return 'tally' in outcome;
}

/** Takes a count back from all its windows, or from the one that is named. */
export async function giveBack(receipt: Receipt, onlyWindow?: string): Promise<void> {
  await Promise.all(receipt.map(({ store, owner }) => store.giveBack(owner, onlyWindow)));
}
