import Denque from 'denque';
import type { Run } from '../store/store.js';

/** What a node received for a channel in one turn of the event loop. All its readers share it. */
export interface Batch extends Run {
  readonly bytes: number;
  readonly hasPrivate: boolean;
  /** How many inboxes it waits in. */
  holders: number;
  /** The whole batch as replies of `Tail`, made by the first reader that can use them. */
  replies: readonly Uint8Array[] | undefined;
}

/** Why an inbox gets no more: its reader fell too far behind, the node lost its feed, or the call ended. */
export type Interruption = 'overflow' | 'lost' | 'closed';

/** The bytes that wait for an organization's slow readers on this node, each batch counted once. */
export interface Backlog {
  bytes: number;
  readonly maxBytes: number;
  readonly maxReaderBytes: number;
}

/** The bounded queue between a feed, which never waits, and one reader, who may. */
export class Inbox {
  readonly #batches = new Denque<Batch>();
  #bytes = 0;
  #interruption: Interruption | undefined;
  #wake: ((next: Batch | Interruption) => void) | undefined;

  constructor(
    private readonly backlog: Backlog,
    private readonly onInterrupt: () => void,
  ) {}

  get interruption(): Interruption | undefined {
    return this.#interruption;
  }

  next(): Promise<Batch | Interruption> {
    return new Promise((resolve) => {
      const next = this.#shift() ?? this.#interruption;
      if (next) resolve(next);
      else this.#wake = resolve;
    });
  }

  push(batch: Batch): void {
    if (this.#handOver(batch)) return;
    const { backlog } = this;
    // One batch can always wait, so a reader that keeps up does not suffer for those that do not.
    const isFull = this.#bytes + batch.bytes > backlog.maxReaderBytes || backlog.bytes > backlog.maxBytes;
    if (isFull && !this.#batches.isEmpty()) {
      this.interrupt('overflow');
      return;
    }
    this.#batches.push(batch);
    this.#bytes += batch.bytes;
    if (batch.holders++ === 0) backlog.bytes += batch.bytes;
  }

  /** Leaves the feed, and drops what waits. */
  interrupt(interruption: Interruption): void {
    if (this.#interruption) return;
    this.#interruption = interruption;
    while (this.#shift());
    this.onInterrupt();
    this.#handOver(interruption);
  }

  #handOver(next: Batch | Interruption): boolean {
    const wake = this.#wake;
    this.#wake = undefined;
    wake?.(next);
    return wake !== undefined;
  }

  #shift(): Batch | undefined {
    const batch = this.#batches.shift();
    if (!batch) return undefined;
    this.#bytes -= batch.bytes;
    if (--batch.holders === 0) this.backlog.bytes -= batch.bytes;
    return batch;
  }
}
