import Denque from 'denque';
import type { Draft, StoredMessage } from './store.js';

/** The messages that one channel keeps in memory, and who can see how many. */
export class MemoryChannel {
  readonly messages = new Denque<StoredMessage>();
  bytes = 0;
  expiresAtMs = 0;
  expiry: NodeJS.Timeout | undefined;
  /** By user, and under '' the broadcasts. */
  readonly #counts = new Map<string, number>();

  /** @param droppedThrough a reader before this sequence number has missed something */
  constructor(public droppedThrough: number) {}

  get hasBroadcasts(): boolean {
    return this.#counts.has('');
  }

  countFor(viewerId: string): number {
    return (this.#counts.get('') ?? 0) + (this.#counts.get(viewerId) ?? 0);
  }

  /** How many messages would go to make room for these, and how many bytes would stay. The newest always stays. */
  planTrim(
    drafts: readonly Draft[],
    maxMessages: number,
    maxBytes: number,
  ): { dropCount: number; bytes: number } {
    const keptCount = this.messages.length;
    const total = keptCount + drafts.length;
    let bytes = drafts.reduce((sum, draft) => sum + draft.bytes.length, this.bytes);
    let dropCount = 0;
    for (; dropCount < total - 1 && (total - dropCount > maxMessages || bytes > maxBytes); dropCount++) {
      const oldest = dropCount < keptCount ? this.messages.peekAt(dropCount) : drafts[dropCount - keptCount];
      bytes -= oldest?.bytes.length ?? 0;
    }
    return { dropCount, bytes };
  }

  push(message: StoredMessage): void {
    this.messages.push(message);
    this.#account(message, 1);
  }

  dropOldest(): void {
    const message = this.messages.shift();
    if (!message) return;
    this.droppedThrough = message.sequence;
    this.#account(message, -1);
  }

  /** The messages past a sequence number, oldest first. */
  *after(sequence: number): Generator<StoredMessage> {
    let [low, high] = [0, this.messages.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.messages.peekAt(middle)?.sequence ?? 0) <= sequence) low = middle + 1;
      else high = middle;
    }
    for (let message = this.messages.peekAt(low); message; message = this.messages.peekAt(++low))
      yield message;
  }

  #account({ bytes, senderId, recipientId }: StoredMessage, sign: 1 | -1): void {
    this.bytes += sign * bytes.length;
    this.#count(recipientId, sign);
    if (recipientId !== '' && recipientId !== senderId) this.#count(senderId, sign);
  }

  #count(audience: string, change: number): void {
    const count = (this.#counts.get(audience) ?? 0) + change;
    if (count > 0) this.#counts.set(audience, count);
    else this.#counts.delete(audience);
  }
}
