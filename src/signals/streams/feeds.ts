import type { Config } from '../../platform/config/config.js';
import { type Channel, type ChannelStore, keyOf } from '../store/store.js';
import { Backlog } from './backlog.js';
import { Feed } from './feed.js';
import { Inbox } from './inbox.js';

/** The feeds of the channels that have a reader on this node. */
export class Feeds {
  readonly #feeds = new Map<string, Feed>();
  readonly #backlogs = new Map<string, Backlog>();

  constructor(
    private readonly store: ChannelStore,
    private readonly config: Config['signals'],
  ) {}

  /** Runs `read` with an inbox that gets all that is published from then on, until it is interrupted. */
  async follow<T>(channel: Channel, signal: AbortSignal, read: (inbox: Inbox) => Promise<T>): Promise<T> {
    signal.throwIfAborted();
    const key = keyOf(channel);
    const backlog = this.#backlogOf(channel.organizationId);
    const feed = this.#feeds.get(key) ?? new Feed(this.store, channel, backlog);
    this.#feeds.set(key, feed);
    const inbox = new Inbox(backlog, () => {
      feed.inboxes.delete(inbox);
      if (feed.inboxes.size > 0) return;
      this.#feeds.delete(key);
      feed.close();
    });
    feed.inboxes.add(inbox);
    const close = () => inbox.interrupt('closed');
    signal.addEventListener('abort', close);
    try {
      await feed.ready;
      return await read(inbox);
    } finally {
      signal.removeEventListener('abort', close);
      close();
    }
  }

  #backlogOf(organizationId: string): Backlog {
    const { maxOrganizationBytes, maxBacklogBytes } = this.config;
    const backlog = this.#backlogs.get(organizationId) ?? new Backlog(maxOrganizationBytes, maxBacklogBytes);
    this.#backlogs.set(organizationId, backlog);
    return backlog;
  }
}
