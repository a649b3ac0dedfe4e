import type { Run } from '../store/store.js';
import type { Reply } from './tail-replies.js';

/** What a node received for a channel in one turn of the event loop. All its readers share it. */
export interface Batch extends Run {
  readonly bytes: number;
  readonly hasPrivate: boolean;
  /** How many readers have yet to finish with it. */
  holders: number;
  /** The whole batch as replies of `Tail`, made by the first reader that can use them. */
  replies: readonly Reply[] | undefined;
}

interface Holder {
  interrupt(interruption: 'overflow'): void;
}

/** The batches that one organization's readers on this node have yet to finish, each counted once. */
export class Backlog {
  #bytes = 0;
  /** Those that have gone longest without finishing a batch come first. */
  readonly #holders = new Set<Holder>();

  constructor(
    private readonly maxBytes: number,
    readonly maxReaderBytes: number,
  ) {}

  /** Drops the most stalled readers, on any channel, until a new batch fits. */
  makeRoom({ bytes }: Batch): void {
    for (const holder of this.#holders) {
      if (this.#bytes + bytes <= this.maxBytes) return;
      holder.interrupt('overflow');
    }
  }

  hold(holder: Holder, batch: Batch): void {
    this.#holders.add(holder);
    if (batch.holders++ === 0) this.#bytes += batch.bytes;
  }

  release(holder: Holder, batch: Batch, holdsMore: boolean): void {
    this.#holders.delete(holder);
    if (holdsMore) this.#holders.add(holder);
    if (--batch.holders === 0) this.#bytes -= batch.bytes;
  }
}
