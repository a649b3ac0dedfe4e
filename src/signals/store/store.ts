export interface Channel {
  readonly organizationId: string;
  readonly name: string;
}

/** A message on its way into a channel. */
export interface Draft {
  /** The encoded `SignalMessage`, which is all that a reader is sent. */
  readonly bytes: Uint8Array;
  readonly senderId: string;
  /** Empty for a broadcast. */
  readonly recipientId: string;
}

export interface StoredMessage extends Draft {
  readonly sequence: number;
}

/**
 * A moment in an organization's history. Every message, and every end of a channel, takes the
 * organization's next sequence number, so a channel has positions before it exists and after.
 *
 * The epoch changes when the store may have lost some of that history. It is the time of that change
 * in microseconds, and the sequence goes on from it: new messages sort after every old position.
 */
export interface Position {
  readonly epoch: number;
  readonly sequence: number;
}

/** The messages of one channel up to a position, oldest first. It may have none. */
export interface Run {
  readonly messages: readonly StoredMessage[];
  readonly position: Position;
}

export interface Page extends Run {
  /** The present. The page's position is short of it if there is more to read. */
  readonly head: Position;
  /** After the position asked for, messages were trimmed, the channel ended, or the epoch did. */
  readonly gap: boolean;
}

/** At most `limit` messages past the first `offset`, and no more than `maxBytes` hold, though at least one. */
export interface Range {
  readonly offset: number;
  readonly limit: number;
  readonly maxBytes: number;
}

/** A channel as one user sees it. */
export interface Summary {
  readonly name: string;
  readonly messageCount: number;
  readonly expiresInMs: number;
}

/** Makes an append happen once: for a time, another with the same id changes nothing, and gets this one's outcome. */
export interface Once {
  readonly id: string;
  /** Kept with the outcome. */
  readonly note: string;
}

export interface Appended {
  /** How many messages of the channel the sender could see then. */
  readonly messageCount: number;
  /** Only if an earlier append had the same id: that one's note. */
  readonly earlierNote?: string | undefined;
}

export interface Usage {
  readonly channelCount: number;
  readonly messageCount: number;
  readonly bytes: number;
}

export interface Watcher {
  /** Gets each append whole, in order. A run with no messages only says how far the channel has come. */
  receive(run: Run): void;
  /** Runs may have been missed. Nothing follows this call. */
  lost(): void;
}

/** Where channels live. Each method is one atomic step; a channel that has expired is gone for all of them. */
export interface ChannelStore {
  /**
   * Adds one sender's messages, drops the oldest past the channel's limits, and puts off its expiry.
   * Past a cap of the organization, it changes nothing.
   */
  append(channel: Channel, drafts: readonly Draft[], once: Once | undefined): Promise<Appended>;

  /** Reads what the viewer can see after a position: as much as `maxBytes` holds, and at least one message. */
  read(
    channel: Channel,
    viewerId: string,
    after: Position | 'oldest' | 'now',
    maxBytes: number,
  ): Promise<Page>;

  /** Reads by offset among what the viewer can see. */
  slice(
    channel: Channel,
    viewerId: string,
    range: Range,
  ): Promise<{ summary: Summary; messages: readonly StoredMessage[] }>;

  /** The channels that hold a broadcast, in any order. */
  list(organizationId: string, viewerId: string): Promise<Summary[]>;

  usage(organizationId: string): Promise<Usage>;

  /** Resolves to whether there was such a channel. */
  delete(channel: Channel): Promise<boolean>;

  /** From when it resolves, the watcher gets every append on any node. A channel has one watcher a node. */
  watch(channel: Channel, watcher: Watcher): Promise<void>;

  unwatch(channel: Channel): void;

  /** Sends the watchers the present position. Resolves to the soonest that the channel can expire, in ms. */
  mark(channel: Channel): Promise<number>;

  /** Says how many streams this node has open, which holds for `leaseMs`. Resolves to the other nodes' sum. */
  reportStreams(organizationId: string, count: number, leaseMs: number): Promise<number>;
}

/** How many ended channels an organization remembers. A cursor older than all of them is told of a gap. */
export const maxRememberedEnds = 20_000;

export function isVisible({ senderId, recipientId }: Draft, viewerId: string): boolean {
  return recipientId === '' || recipientId === viewerId || senderId === viewerId;
}

export function keyOf({ organizationId, name }: Channel): string {
  return `${organizationId}/${name}`;
}
