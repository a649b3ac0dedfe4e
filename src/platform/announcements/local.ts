import type { Database } from '../database/database.js';
import type { Announcements, ChangeListener, Work } from './announcements.js';
import { Followers } from './followers.js';

/** For a node that runs alone. */
export class LocalAnnouncements implements Announcements {
  readonly isCurrent = true;
  readonly #listeners: ChangeListener[] = [];
  readonly #followers = new Followers();

  constructor(private readonly db: Database) {}

  async catchUp(): Promise<void> {}

  listen(listener: ChangeListener): void {
    this.#listeners.push(listener);
  }

  follow(prefix: string, listener: ChangeListener): void {
    this.#followers.add(prefix, listener);
  }

  async transact<T>(work: Work<T>): Promise<T> {
    const topics: string[] = [];
    const result = await this.db
      .transaction()
      .execute((trx) => work(trx, (topic) => topics.push(topic)))
      // On failure too: a commit whose answer was lost may have gone through.
      .finally(() => topics.length > 0 && this.notify(topics));
    if (topics.length > 0) this.#followers.notify(topics);
    return result;
  }

  notify(topics: readonly string[] | 'all'): void {
    for (const listener of this.#listeners) listener(topics);
  }
}
