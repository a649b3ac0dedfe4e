import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from '../database/database.js';
import { settlesWithin } from '../deadline.js';
import { storeUnavailable } from '../errors.js';
import type { Log } from '../log.js';
import type { RedisConnections } from '../redis/redis.js';
import type { Announcements, ChangeListener, Work } from './announcements.js';
import { Followers } from './followers.js';
import { LocalAnnouncements } from './local.js';
import { insertAnnouncement, type Position, selectSince } from './queries.js';

const checkIntervalMs = 300;
const maxAgeMs = 900;
const catchUpTimeoutMs = 1000;

/** Every node that runs listens to it. */
export function topicOf(prefix: string): string {
  return `${prefix}:announcements`;
}

/**
 * For nodes that share a database. Redis carries an announcement at once; PostgreSQL is polled all
 * the same, since a node can die between its commit and its publish, and no listener could know.
 * Either store alone keeps a node current. Followers hear only from the poll, which has each once and in turn.
 */
export class SharedAnnouncements implements Announcements {
  readonly #local: LocalAnnouncements;
  readonly #followers = new Followers();
  readonly #topic: string;
  readonly #running = new Set<string>();
  #timer: NodeJS.Timeout | undefined;
  #position: Position | undefined;
  #lastPoll = Promise.resolve();
  #waitingPoll: Promise<void> | undefined;
  /** All that was announced before this moment has been heard. */
  #heardUntil = Number.NEGATIVE_INFINITY;
  #subscribedAt: number | undefined;
  #catchingUp: Promise<void> | undefined;

  private constructor(
    private readonly db: Database,
    private readonly redis: RedisConnections,
    private readonly log: Log,
  ) {
    this.#local = new LocalAnnouncements(db);
    this.#topic = topicOf(redis.prefix);
  }

  static async start(db: Database, redis: RedisConnections, log: Log): Promise<SharedAnnouncements> {
    const announcements = new SharedAnnouncements(db, redis, log);
    await announcements.#checkRedis();
    await announcements.#pollDatabase();
    announcements.#timer = setInterval(() => announcements.#check(), checkIntervalMs);
    return announcements;
  }

  get isCurrent(): boolean {
    return performance.now() - this.#heardUntil < maxAgeMs;
  }

  /** A failed wait stands until a store answers again, so that later calls are refused at once. */
  catchUp(): Promise<void> {
    this.#catchingUp ??= this.#waitUntilCurrent();
    return this.#catchingUp;
  }

  listen(listener: ChangeListener): void {
    this.#local.listen(listener);
  }

  follow(prefix: string, listener: ChangeListener): void {
    this.#followers.add(prefix, listener);
  }

  async transact<T>(work: Work<T>): Promise<T> {
    const topics: string[] = [];
    const result = await this.#local.transact(async (trx, announce) => {
      const value = await work(trx, (topic) => {
        topics.push(topic);
        announce(topic);
      });
      if (topics.length > 0) await insertAnnouncement(trx, topics);
      return value;
    });
    // If this fails, the others' polls find it.
    if (topics.length > 0) this.redis.publish(this.#topic, topics.join('\n')).catch(() => {});
    // The change is made, so its caller does not wait long for this: a later poll will do.
    if (this.#followers.wantAny(topics))
      await settlesWithin(this.#pollDatabase(), catchUpTimeoutMs).catch(() => {});
    return result;
  }

  /** How many nodes listen on this Redis. */
  countListeners(): Promise<number> {
    return this.redis.countListeners(this.#topic);
  }

  close(): void {
    clearInterval(this.#timer);
  }

  #check(): void {
    this.#runAlone('PostgreSQL', () => this.#pollDatabase());
    this.#runAlone('Redis', () => this.#checkRedis());
  }

  #runAlone(store: string, check: () => Promise<void>): void {
    if (this.#running.has(store)) return;
    this.#running.add(store);
    check()
      .catch((err) => this.log.debug({ err, store }, 'Could not check for announcements'))
      .finally(() => this.#running.delete(store));
  }

  /** One at a time, since each goes on from the last. All who ask meanwhile share the next. */
  #pollDatabase(): Promise<void> {
    const poll = async () => {
      this.#waitingPoll = undefined;
      const startedAt = performance.now();
      const { position, topics } = await selectSince(this.db, this.#position);
      this.#position = position;
      if (topics === 'all' || topics.length > 0) {
        this.#local.notify(topics);
        this.#followers.notify(topics);
      }
      this.#confirm(startedAt);
    };
    this.#waitingPoll ??= this.#lastPoll.then(poll, poll);
    this.#lastPoll = this.#waitingPoll;
    return this.#lastPoll;
  }

  async #checkRedis(): Promise<void> {
    if (this.#subscribedAt === undefined) {
      await this.redis.subscriber.subscribe(this.#topic, {
        message: (payload) => this.#local.notify(payload.toString().split('\n')),
        lost: () => {
          this.#subscribedAt = undefined;
        },
      });
      this.#subscribedAt = performance.now();
    }
    const startedAt = performance.now();
    await this.redis.subscriber.ping(this.#topic);
    // A subscription vouches only for its own time. What came before it takes a poll.
    if (this.#subscribedAt <= this.#heardUntil) this.#confirm(startedAt);
  }

  #confirm(heardUntil: number): void {
    this.#heardUntil = Math.max(this.#heardUntil, heardUntil);
    if (this.isCurrent) this.#catchingUp = undefined;
  }

  async #waitUntilCurrent(): Promise<void> {
    // Counted in turns rather than by the clock, so that a stall of this process is no outage.
    const turnMs = 20;
    for (let turn = 0; turn < catchUpTimeoutMs / turnMs; turn++) {
      this.#check();
      await sleep(turnMs);
      if (this.isCurrent) return;
    }
    this.log.warn('Cut off from PostgreSQL and Redis; refusing calls until one is back');
    throw storeUnavailable('PostgreSQL');
  }
}
