import type { Channel, ChannelStore, Position, Run, StoredMessage, Watcher } from '../store/store.js';
import type { Backlog, Batch } from './backlog.js';
import type { Inbox } from './inbox.js';

/** What a waiting batch costs besides its messages, so that empty ones add up too. */
const batchOverheadBytes = 256;
const markDelayMs = 10;
const markRetryMs = 1000;

/** One channel's live messages on this node: one watch on the store, shared by all its readers. */
export class Feed implements Watcher {
  readonly inboxes = new Set<Inbox>();
  /** Resolves once the feed misses nothing. */
  readonly ready: Promise<void>;

  #messages: StoredMessage[] = [];
  #position: Position | undefined;
  #markTimer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(
    private readonly store: ChannelStore,
    private readonly channel: Channel,
    private readonly backlog: Backlog,
  ) {
    this.ready = store.watch(channel, this);
    this.#mark();
  }

  receive({ messages, position }: Run): void {
    if (this.#position && this.#position.epoch !== position.epoch) this.#flush();
    // Whatever else arrives in this turn of the event loop goes out in the same write.
    if (!this.#position) setImmediate(() => this.#flush());
    this.#position = position;
    for (const message of messages) this.#messages.push(message);
  }

  lost(): void {
    for (const inbox of this.inboxes) inbox.interrupt('lost');
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#markTimer);
    this.store.unwatch(this.channel);
  }

  #flush(): void {
    const [messages, position] = [this.#messages, this.#position];
    if (!position) return;
    this.#messages = [];
    this.#position = undefined;
    const batch: Batch = {
      messages,
      position,
      bytes: messages.reduce((sum, { bytes }) => sum + bytes.length, batchOverheadBytes),
      hasPrivate: messages.some(({ recipientId }) => recipientId !== ''),
      holders: 0,
      replies: undefined,
    };
    this.backlog.makeRoom(batch);
    for (const inbox of this.inboxes) inbox.push(batch);
  }

  /**
   * Has the position sent just after the channel expires. A reader who is connected then has missed
   * nothing, and needs a cursor from after the expiry to prove it.
   */
  async #mark(): Promise<void> {
    const delayMs = await this.store.mark(this.channel).catch(() => markRetryMs);
    if (!this.#isClosed) this.#markTimer = setTimeout(() => this.#mark(), delayMs + markDelayMs);
  }
}
