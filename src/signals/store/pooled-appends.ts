import { ApiError } from '../../platform/errors.js';
import { type Appended, type Channel, type Draft, keyOf, type Once } from './store.js';

/** Redis serves nobody else while it runs a script. */
const maxPoolMessages = 1000;
const maxPoolBytes = 2 ** 18;

export interface Counted extends Appended {
  /** How many messages of the channel the sender could see before. */
  readonly countBefore: number;
}

type Append = (channel: Channel, drafts: readonly Draft[], once: Once | undefined) => Promise<Counted>;

interface Request {
  readonly drafts: readonly Draft[];
  readonly resolve: (appended: Appended | Promise<Appended>) => void;
  readonly reject: (error: unknown) => void;
}

interface Pool {
  readonly channel: Channel;
  readonly senderId: string | undefined;
  readonly requests: Request[];
  messageCount: number;
  bytes: number;
}

/**
 * Makes one append of those that a sender makes to a channel at the same moment, in their order, so that a busy
 * sender costs the shared store little. If together they pass a cap, each is tried alone.
 */
export class PooledAppends {
  readonly #pools = new Map<string, Pool>();

  constructor(private readonly appendNow: Append) {}

  append(channel: Channel, drafts: readonly Draft[], once: Once | undefined): Promise<Appended> {
    const key = keyOf(channel);
    const senderId = drafts[0]?.senderId;
    const bytes = drafts.reduce((sum, draft) => sum + draft.bytes.length, 0);
    const waiting = this.#pools.get(key);
    const canJoin =
      !once &&
      waiting &&
      waiting.senderId === senderId &&
      waiting.messageCount + drafts.length <= maxPoolMessages &&
      waiting.bytes + bytes <= maxPoolBytes;
    if (!canJoin) this.#send(key);
    if (once) return this.appendNow(channel, drafts, once);

    const pool = canJoin ? waiting : this.#open(key, channel, senderId);
    pool.messageCount += drafts.length;
    pool.bytes += bytes;
    return new Promise((resolve, reject) => pool.requests.push({ drafts, resolve, reject }));
  }

  #open(key: string, channel: Channel, senderId: string | undefined): Pool {
    const pool = { channel, senderId, requests: [], messageCount: 0, bytes: 0 };
    this.#pools.set(key, pool);
    // The calls that the rate limiter admits together all arrive before this, so nobody waits for a later turn.
    process.nextTick(() => this.#send(key));
    return pool;
  }

  #send(key: string): void {
    const pool = this.#pools.get(key);
    this.#pools.delete(key);
    if (pool) void this.#appendTogether(pool);
  }

  async #appendTogether({ channel, requests }: Pool): Promise<void> {
    try {
      const all = requests.flatMap(({ drafts }) => drafts);
      const { countBefore, messageCount } = await this.appendNow(channel, all, undefined);
      let count = countBefore;
      for (const { drafts, resolve } of requests) {
        count += drafts.length;
        resolve({ messageCount: Math.min(count, messageCount) });
      }
    } catch (error) {
      const someMayFit = requests.length > 1 && error instanceof ApiError && error.reason === 'CAP_REACHED';
      for (const { drafts, resolve, reject } of requests) {
        if (someMayFit) resolve(this.appendNow(channel, drafts, undefined));
        else reject(error);
      }
    }
  }
}
