import Denque from 'denque';
import type { Backlog, Batch } from './backlog.js';

/** Why an inbox gets no more: its reader fell too far behind, the node lost its feed, or the call ended. */
export type Interruption = 'overflow' | 'lost' | 'closed';

/** The bounded queue between a feed, which never waits, and one reader, who may. */
export class Inbox {
  /** The first is the one being read: it counts until the reader asks for the next. */
  readonly #batches = new Denque<Batch>();
  #isReading = false;
  #bytes = 0;
  #interruption: Interruption | undefined;
  #onBatch: (() => void) | undefined;
  #onInterrupt: (() => void) | undefined;

  constructor(
    private readonly backlog: Backlog,
    private readonly leaveFeed: () => void,
  ) {}

  get interruption(): Interruption | undefined {
    return this.#interruption;
  }

  /** Resolves to `undefined` once the inbox is interrupted. */
  async next(): Promise<Batch | undefined> {
    if (this.#isReading) this.#dropFirst();
    if (this.#batches.isEmpty() && !this.#interruption) {
      await new Promise<void>((resolve) => {
        this.#onBatch = this.#onInterrupt = resolve;
      });
    }
    this.#isReading = true;
    return this.#batches.peekFront();
  }

  /** Waits for a slow transport. Resolves to false, at once, if the reader has to let go of its batch. */
  async outlasts(drained: Promise<void>): Promise<boolean> {
    await new Promise<void>((resolve) => {
      this.#onInterrupt = resolve;
      if (this.#interruption) resolve();
      else drained.then(resolve);
    });
    return !this.#interruption;
  }

  push(batch: Batch): void {
    // Behind the batch being read, one of any size can wait: a reader who keeps up is never dropped.
    const waitingBytes = this.#bytes - (this.#batches.peekFront()?.bytes ?? 0);
    if (waitingBytes > 0 && waitingBytes + batch.bytes > this.backlog.maxReaderBytes) {
      this.interrupt('overflow');
      return;
    }
    this.#batches.push(batch);
    this.#bytes += batch.bytes;
    this.backlog.hold(this, batch);
    this.#onBatch?.();
  }

  /** Leaves the feed, and drops what waits. */
  interrupt(interruption: Interruption): void {
    if (this.#interruption) return;
    this.#interruption = interruption;
    while (!this.#batches.isEmpty()) this.#dropFirst();
    this.leaveFeed();
    this.#onInterrupt?.();
  }

  #dropFirst(): void {
    const batch = this.#batches.shift();
    if (!batch) return;
    this.#bytes -= batch.bytes;
    this.backlog.release(this, batch, !this.#batches.isEmpty());
  }
}
