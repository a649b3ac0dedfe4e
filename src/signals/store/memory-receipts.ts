import { tooManyReceipts } from './caps.js';
import type { Appended } from './store.js';

/** One organization's publishes that had an idempotency key, for as long as they are remembered. */
export class MemoryReceipts {
  /** Oldest first. */
  readonly #kept = new Map<string, Appended & { readonly expiresAtMs: number }>();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly keepMs: number,
    private readonly maxCount: number,
  ) {}

  /** Gives an earlier publish's outcome, or refuses a new one that there is no room to remember. */
  recall(id: string): Appended | undefined {
    this.#prune();
    const earlier = this.#kept.get(id);
    if (!earlier && this.#kept.size >= this.maxCount) throw tooManyReceipts(this.maxCount);
    return earlier;
  }

  keep(id: string, outcome: Appended): void {
    this.#kept.set(id, { ...outcome, expiresAtMs: performance.now() + this.keepMs });
    this.#timer = this.#timer?.refresh() ?? setTimeout(() => this.#kept.clear(), this.keepMs).unref();
  }

  #prune(): void {
    for (const [id, { expiresAtMs }] of this.#kept) {
      if (expiresAtMs > performance.now()) return;
      this.#kept.delete(id);
    }
  }
}
