import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import type { Sink } from '../../rpc/sink.js';
import { Cursors } from '../cursor.js';
import { type Channel, type ChannelStore, isVisible, type Position, type Run } from '../store/store.js';
import type { Feeds } from './feeds.js';
import type { Batch, Inbox } from './inbox.js';
import { encodeReplies, encodeReply, maxTailReplyBytes } from './tail-replies.js';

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
  #isWriting = false;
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
        await feeds.follow(this.channel, signal, async (inbox) =>
          this.#followLive(inbox, await this.#catchUp()),
        );
      } catch (error) {
        const isOutage = error instanceof ApiError && error.reason === 'STORE_UNAVAILABLE';
        if (!isOutage || !this.#position || ++this.#failures > maxRetries) throw error;
        await sleep(retryMs);
      }
    }
  }

  /** Writes what the store has up to the present, and gives the position reached. */
  async #catchUp(): Promise<Position> {
    let goal: Position | undefined;
    for (;;) {
      const isFirst = !this.#position;
      const page = await this.store.read(
        this.channel,
        this.#viewerId,
        this.#position ?? this.#start,
        maxTailReplyBytes,
      );
      this.#failures = 0;
      if (isFirst || page.gap || page.messages.length > 0) {
        await this.#write(encodeReplies(page, this.#cursors, page.gap), page.position);
      } else {
        this.#skipTo(page.position);
      }
      goal ??= page.head;
      if (page.position.sequence >= goal.sequence || page.position.epoch !== goal.epoch) return page.position;
      this.call.throwIfAborted();
    }
  }

  async #followLive(inbox: Inbox, caughtUp: Position): Promise<void> {
    let reached = caughtUp;
    for (let batch = await inbox.next(); typeof batch !== 'string'; batch = await inbox.next()) {
      const { position } = batch;
      if (position.sequence <= reached.sequence) {
        if (position.epoch === reached.epoch) continue;
        // A wipe has come between the feed and the store. Only the store knows what is left.
        return;
      }
      const replies = this.#repliesFor(batch, reached);
      if (replies) await this.#write(replies, position);
      else this.#skipTo(position);
      reached = position;
    }
  }

  /** Gives `undefined` if the batch has nothing for this reader. */
  #repliesFor(batch: Batch, reached: Position): readonly Uint8Array[] | undefined {
    const [oldest] = batch.messages;
    if (oldest && oldest.sequence > reached.sequence && !batch.hasPrivate) {
      batch.replies ??= encodeReplies(batch, this.#cursors, false);
      return batch.replies;
    }
    const messages = batch.messages.filter(
      (message) => message.sequence > reached.sequence && isVisible(message, this.#viewerId),
    );
    const run: Run = { messages, position: batch.position };
    return messages.length > 0 ? encodeReplies(run, this.#cursors, false) : undefined;
  }

  async #write(replies: readonly Uint8Array[], position: Position): Promise<void> {
    // Midway the position is behind the last reply's cursor, and must not be sent.
    this.#isWriting = true;
    for (const reply of replies) {
      this.sink.write(reply);
      if (this.sink.isFull) await this.sink.drained();
    }
    this.#position = position;
    this.#isWriting = false;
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
    if (!this.#position || this.#isWriting || this.sink.isFull) return;
    this.sink.write(encodeReply([], this.#cursors.format(this.#position), false));
  }
}
