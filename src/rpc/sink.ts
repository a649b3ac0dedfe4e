import { create, type DescMessage, type MessageInitShape, toBinary } from '@bufbuild/protobuf';
import type { Exchange } from './exchange.js';

const highWaterBytes = 64 * 1024;
const emptyMessage = new Uint8Array(0);

/** Where a streaming handler writes. It takes encoded messages, so one encoding serves many streams. */
export class Sink {
  /**
   * Called when the stream has been idle, to write something. Without it, a transport that has no pings sends an
   * empty message, since proxies close a silent connection.
   */
  onIdle: (() => void) | undefined;
  /** The stream ends by itself, so a stop waits for it as for a unary call. */
  isFinite = false;
  /** Resolves when the transport has let go of the stream, which a stalled reader can put off. */
  readonly closed: Promise<void>;

  #idleTimer: NodeJS.Timeout | undefined;
  #onClose: (() => void) | undefined;
  #withheld: Uint8Array[] | undefined;
  #isEnded = false;
  #unflushedCount = 0;
  #bytesSinceDrain = 0;
  #onDrain: (() => void) | undefined;

  constructor(
    private readonly exchange: Exchange,
    private readonly keepaliveMs: number,
  ) {
    this.closed = new Promise((resolve) => {
      this.#onClose = resolve;
    });
  }

  /** The reader is behind. Await `drained` before writing more. */
  get isFull(): boolean {
    return this.#bytesSinceDrain >= highWaterBytes;
  }

  /** Sends the response headers. The first write does so too. */
  open(): void {
    if (this.#idleTimer || this.#isEnded) return;
    this.#idleTimer = setInterval(() => this.#beat(), this.keepaliveMs);
    this.exchange.open();
  }

  write(bytes: Uint8Array): void {
    if (this.#isEnded) return;
    this.open();
    if (this.#unflushedCount++ === 0) this.#idleTimer?.refresh();
    this.#bytesSinceDrain += bytes.length;
    if (this.#withheld) this.#withheld.push(bytes);
    else this.exchange.write(bytes, this.#onFlushed);
  }

  /** Encodes and writes a message. It gives a promise if the reader is behind. */
  send<Schema extends DescMessage>(
    schema: Schema,
    message: MessageInitShape<Schema>,
  ): Promise<void> | undefined {
    this.write(toBinary(schema, create(schema, message)));
    return this.isFull ? this.drained() : undefined;
  }

  /** Resolves once all that was written has left the process, or the stream is over. */
  drained(): Promise<void> {
    return new Promise((resolve) => {
      if (this.#unflushedCount === 0 || this.#isEnded) resolve();
      else this.#onDrain = resolve;
    });
  }

  /** Resolves once nothing is kept back. A handler whose last message matters awaits this before it returns. */
  released(): Promise<void> | undefined {
    return this.#withheld && this.drained();
  }

  // What follows is for the pipeline.

  /** Keeps back what is written, as if the reader were slow. */
  pause(): void {
    this.#withheld ??= [];
  }

  resume(): void {
    for (const bytes of this.#withheld ?? []) this.exchange.write(bytes, this.#onFlushed);
    this.#withheld = undefined;
  }

  close(): void {
    this.#onClose?.();
  }

  /** Nothing more is written, and what was kept back is dropped. */
  end(): void {
    this.#withheld = undefined;
    this.#isEnded = true;
    clearInterval(this.#idleTimer);
    this.#onDrain?.();
  }

  readonly #onFlushed = (): void => {
    if (--this.#unflushedCount > 0) return;
    this.#bytesSinceDrain = 0;
    this.#onDrain?.();
    this.#onDrain = undefined;
  };

  #beat(): void {
    if (this.#unflushedCount > 0) return;
    if (this.onIdle) this.onIdle();
    else if (!this.exchange.hasPings) this.write(emptyMessage);
  }
}
