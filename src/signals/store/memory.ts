import type { Config } from '../../platform/config/config.js';
import { tooManyBytes, tooManyChannels } from './caps.js';
import { MemoryChannel } from './memory-channel.js';
import { MemoryReceipts } from './memory-receipts.js';
import {
  type Appended,
  type Channel,
  type ChannelStore,
  type Draft,
  isVisible,
  keyOf,
  maxRememberedEnds,
  type Once,
  type Page,
  type Position,
  type Range,
  type StoredMessage,
  type Summary,
  type Usage,
  type Watcher,
} from './store.js';

class Organization {
  readonly epoch = Date.now() * 1000;
  sequence = this.epoch;
  bytes = 0;
  receipts: MemoryReceipts | undefined;
  readonly channels = new Map<string, MemoryChannel>();
  /** When each channel that is gone ended, oldest first. */
  readonly #ends = new Map<string, number>();
  #newestForgottenEnd = 0;

  get head(): Position {
    return { epoch: this.epoch, sequence: this.sequence };
  }

  /** A channel that does not exist reads as an empty one, which knows when its last life ended. */
  find(name: string): MemoryChannel {
    return this.channels.get(name) ?? new MemoryChannel(this.#ends.get(name) ?? this.#newestForgottenEnd);
  }

  end(name: string): boolean {
    const channel = this.channels.get(name);
    if (!channel) return false;
    clearTimeout(channel.expiry);
    this.channels.delete(name);
    this.bytes -= channel.bytes;
    this.#ends.delete(name);
    this.#ends.set(name, ++this.sequence);
    for (const [oldest, sequence] of this.#ends) {
      if (this.#ends.size <= maxRememberedEnds) break;
      this.#ends.delete(oldest);
      this.#newestForgottenEnd = sequence;
    }
    return true;
  }
}

/** For a node that runs alone. A restart is a wipe. */
export class MemoryChannelStore implements ChannelStore {
  readonly #organizations = new Map<string, Organization>();
  readonly #watchers = new Map<string, Watcher>();

  constructor(private readonly config: Config['signals']) {}

  async append(channel: Channel, drafts: readonly Draft[], once: Once | undefined): Promise<Appended> {
    const {
      maxChannelMessages,
      maxChannelBytes,
      maxOrganizationChannels,
      maxOrganizationBytes,
      channelTtlMs,
    } = this.config;
    const organization = this.#organization(channel.organizationId);
    const earlier = once && this.#receiptsOf(organization).recall(once.id);
    if (earlier) return earlier;
    const kept = organization.find(channel.name);
    if (!kept.expiry && organization.channels.size >= maxOrganizationChannels) {
      throw tooManyChannels(maxOrganizationChannels);
    }
    const { dropCount, bytes } = kept.planTrim(drafts, maxChannelMessages, maxChannelBytes);
    const organizationBytes = organization.bytes - kept.bytes + bytes;
    if (organizationBytes > maxOrganizationBytes) throw tooManyBytes(organizationBytes, maxOrganizationBytes);

    const messages = drafts.map(({ bytes, senderId, recipientId }) => ({
      bytes,
      senderId,
      recipientId,
      sequence: ++organization.sequence,
    }));
    for (const message of messages) kept.push(message);
    for (let dropped = 0; dropped < dropCount; dropped++) kept.dropOldest();
    organization.bytes = organizationBytes;
    organization.channels.set(channel.name, kept);
    kept.expiresAtMs = performance.now() + channelTtlMs;
    kept.expiry = kept.expiry?.refresh() ?? this.#scheduleEnd(organization, channel.name);
    this.#notify(channel, messages);
    const messageCount = kept.countFor(drafts[0]?.senderId ?? '');
    if (once) this.#receiptsOf(organization).keep(once.id, { messageCount, earlierNote: once.note });
    return { messageCount };
  }

  async read(
    channel: Channel,
    viewerId: string,
    after: Position | 'oldest' | 'now',
    maxBytes: number,
  ): Promise<Page> {
    const organization = this.#organization(channel.organizationId);
    const { head } = organization;
    if (after === 'now') return { messages: [], position: head, head, gap: false };
    const kept = organization.find(channel.name);
    const isKnown = after !== 'oldest' && after.sequence <= head.sequence;
    const gap =
      after !== 'oldest' && (!isKnown || after.epoch !== head.epoch || after.sequence < kept.droppedThrough);
    const { messages, stoppedAt } = take(kept.after(isKnown ? after.sequence : 0), viewerId, {
      offset: 0,
      limit: Number.POSITIVE_INFINITY,
      maxBytes,
    });
    return {
      messages,
      position: stoppedAt ? { ...head, sequence: stoppedAt.sequence - 1 } : head,
      head,
      gap,
    };
  }

  async slice(channel: Channel, viewerId: string, range: Range) {
    const kept = this.#organization(channel.organizationId).find(channel.name);
    return {
      summary: summarize(channel.name, kept, viewerId),
      messages: take(kept.after(0), viewerId, range).messages,
    };
  }

  async list(organizationId: string, viewerId: string): Promise<Summary[]> {
    return [...this.#organization(organizationId).channels]
      .filter(([, kept]) => kept.hasBroadcasts)
      .map(([name, kept]) => summarize(name, kept, viewerId));
  }

  async usage(organizationId: string): Promise<Usage> {
    const { channels, bytes } = this.#organization(organizationId);
    const messageCount = [...channels.values()].reduce((sum, { messages }) => sum + messages.length, 0);
    return { channelCount: channels.size, messageCount, bytes };
  }

  async delete(channel: Channel): Promise<boolean> {
    const existed = this.#organization(channel.organizationId).end(channel.name);
    if (existed) this.#notify(channel, []);
    return existed;
  }

  async watch(channel: Channel, watcher: Watcher): Promise<void> {
    this.#watchers.set(keyOf(channel), watcher);
  }

  unwatch(channel: Channel): void {
    this.#watchers.delete(keyOf(channel));
  }

  async mark(channel: Channel): Promise<number> {
    this.#notify(channel, []);
    const kept = this.#organization(channel.organizationId).channels.get(channel.name);
    return kept ? expiresInMs(kept) : this.config.channelTtlMs;
  }

  async reportStreams(): Promise<number> {
    return 0;
  }

  #receiptsOf(organization: Organization): MemoryReceipts {
    organization.receipts ??= new MemoryReceipts(
      this.config.receiptTtlMs,
      this.config.maxOrganizationReceipts,
    );
    return organization.receipts;
  }

  #organization(id: string): Organization {
    let organization = this.#organizations.get(id);
    if (!organization) {
      organization = new Organization();
      this.#organizations.set(id, organization);
    }
    return organization;
  }

  #scheduleEnd(organization: Organization, name: string): NodeJS.Timeout {
    return setTimeout(() => organization.end(name), this.config.channelTtlMs).unref();
  }

  #notify(channel: Channel, messages: readonly StoredMessage[]): void {
    this.#watchers
      .get(keyOf(channel))
      ?.receive({ messages, position: this.#organization(channel.organizationId).head });
  }
}

/** The viewer's messages within a range, and the first that was left for want of room. */
function take(candidates: Iterable<StoredMessage>, viewerId: string, { offset, limit, maxBytes }: Range) {
  const messages: StoredMessage[] = [];
  let [skipped, bytes] = [0, 0];
  for (const message of candidates) {
    if (!isVisible(message, viewerId) || skipped++ < offset) continue;
    bytes += message.bytes.length;
    if (messages.length >= limit || (messages.length > 0 && bytes > maxBytes))
      return { messages, stoppedAt: message };
    messages.push(message);
  }
  return { messages, stoppedAt: undefined };
}

function summarize(name: string, kept: MemoryChannel, viewerId: string): Summary {
  return { name, messageCount: kept.countFor(viewerId), expiresInMs: expiresInMs(kept) };
}

function expiresInMs({ expiresAtMs }: MemoryChannel): number {
  return Math.max(Math.floor(expiresAtMs - performance.now()), 0);
}
