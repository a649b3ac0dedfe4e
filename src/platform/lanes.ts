import pLimit, { type LimitFunction } from 'p-limit';
import { serverBusy } from './errors.js';

/** A bounded queue for each key, which exists only while it has work. */
export class Lanes {
  readonly #lanes = new Map<string, { readonly limit: LimitFunction; size: number }>();

  /** @param what finishes "Too many …", for a lane that is full */
  constructor(
    private readonly concurrency: number,
    private readonly maxSize: number,
    private readonly what: string,
  ) {}

  async run<T>(key: string, work: () => Promise<T>): Promise<T> {
    const lane = this.#lanes.get(key) ?? { limit: pLimit(this.concurrency), size: 0 };
    if (lane.size >= this.maxSize) throw serverBusy(this.what);
    this.#lanes.set(key, lane);
    lane.size++;
    try {
      return await lane.limit(work);
    } finally {
      if (--lane.size === 0) this.#lanes.delete(key);
    }
  }
}
