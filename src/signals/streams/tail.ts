import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import type { Sink } from '../../rpc/sink.js';
import { Cursors } from '../cursor.js';
import { type Channel, type ChannelStore, isVisible, type Position } from '../store/store.js';
import type { Batch } from './backlog.js';
import type { Feeds } from './feeds.js';
import type { Inbox } from './inbox.js';
import { encodeReply, maxTailReplyBytes, type Reply, splitRun } from './tail-replies.js';

const retryMs = 200;
/** About 10 s without Redis. Then the reader is better off trying another node. */
const maxRetries = 50;
/** How soon a reader gets a cursor that has moved past nothing that they can see. */
const cursorDelayMs = 100;

/**
 * One reader of `Tail`. It joins the live feed, catches up from the store to the moment of joining,
 * and goes on from the feed. Whenever the feed drops it, it does the same again.
 */
export class Tail {
  readonly #cursors: Cursors;
  readonly #viewerId: string;
  #start: Position | 'oldest' | 'now';
  /** All before this has been written. Empty until the first reply. */
  #position: Position | undefined;
  #cursorTimer: NodeJS.Timeout | undefined;
  #failures = 0;

  constructor(
    private readonly store: ChannelStore,
    private readonly channel: Channel,
    { cursor, fromOldest }: { cursor: string; fromOldest: boolean },
    private readonly call: Call,
    private readonly sink: Sink,
  ) {
    this.#cursors = new Cursors(channel);
    this.#viewerId = call.caller.effectiveUserId;
    this.#start = fromOldest ? 'oldest' : 'now';
    if (cursor) this.#start = this.#cursors.parse(cursor);
  }

  async run(feeds: Feeds): Promise<void> {
    const { signal } = this.call;
    this.sink.onIdle = () => this.#writeCursor();
    while (!signal.aborted) {
      try {
        await this.sink.drained();
        await feeds.follow(this.channel, signal, async (inbox) => {
          await this.#catchUp();
          while (await this.#forwardNext(inbox));
        });
      } catch (error) {
        const isOutage = error instanceof ApiError && error.reason === 'STORE_UNAVAILABLE';
        if (!isOutage || !this.#position || ++this.#failures > maxRetries) throw error;
        await sleep(retryMs);
      }
    }
  }

  /** Writes what the store has, up to the moment of the call. */
  async #catchUp(): Promise<void> {
    let goal: Position | undefined;
    for (;;) {
      const page = await this.store.read(
        this.channel,
        this.#viewerId,
        this.#position ?? this.#start,
        maxTailReplyBytes,
      );
      this.#failures = 0;
      if (!this.#position || page.gap || page.messages.length > 0)
        this.#write(encodeReply(page, this.#cursors, page.gap));
      else this.#skipTo(page.position);
      if (this.sink.isFull) await this.sink.drained();
      this.call.throwIfAborted();
      goal ??= page.head;
      if (page.position.sequence >= goal.sequence || page.position.epoch !== goal.epoch) return;
    }
  }

  /** Writes the feed's next batch. Resolves to false if the store must be asked again. */
  async #forwardNext(inbox: Inbox): Promise<boolean> {
    const batch = await inbox.next();
    const reached = this.#position;
    if (!batch || !reached) return false;
    // An old batch was read from the store already. If it is of another epoch, only the store knows what is left.
    if (batch.position.sequence <= reached.sequence) return batch.position.epoch === reached.epoch;
    for (const reply of this.#repliesFor(batch, reached)) {
      this.#write(reply);
      if (this.sink.isFull && !(await inbox.outlasts(this.sink.drained()))) return false;
    }
    this.#skipTo(batch.position);
    return true;
  }

  *#repliesFor(batch: Batch, reached: Position): Iterable<Reply> {
    const [oldest] = batch.messages;
    if (oldest && oldest.sequence > reached.sequence && !batch.hasPrivate) {
      batch.replies ??= splitRun(batch).map((run) => encodeReply(run, this.#cursors));
      return yield* batch.replies;
    }
    const messages = batch.messages.filter(
      (message) => message.sequence > reached.sequence && isVisible(message, this.#viewerId),
    );
    if (messages.length === 0) return;
    // One at a time, since these are this reader's alone.
    for (const run of splitRun({ messages, position: batch.position })) yield encodeReply(run, this.#cursors);
  }

  #write({ bytes, position }: Reply): void {
    this.sink.write(bytes);
    this.#position = position;
  }

  /** The reader needs the new cursor: theirs would be told of a gap once the messages it skips are trimmed. */
  #skipTo(position: Position): void {
    if (position.sequence === this.#position?.sequence) return;
    this.#position = position;
    this.#cursorTimer ??= setTimeout(() => {
      this.#cursorTimer = undefined;
      this.#writeCursor();
    }, cursorDelayMs);
  }

  #writeCursor(): void {
    if (!this.#position || this.sink.isFull) return;
    this.#write(encodeReply({ messages: [], position: this.#position }, this.#cursors));
  }
}
