import type { Transaction } from '../database/database.js';

/** Gets the names (`<type>/<id>`) of what has changed, or `'all'` if anything may have. */
export type ChangeListener = (topics: readonly string[] | 'all') => void;

/** Makes every node drop what it has cached under a name, once the transaction commits. */
export type Announce = (topic: string) => void;

export type Work<T> = (trx: Transaction, announce: Announce) => Promise<T>;

/** Tells every node what to drop from its caches. A committed change reaches each within a second. */
export interface Announcements {
  /** Whether this node is sure to have heard all that was announced until a second ago. */
  readonly isCurrent: boolean;

  /** Resolves once `isCurrent`, or rejects with UNAVAILABLE. */
  catchUp(): Promise<void>;

  /** The listener may hear of a change more than once, and out of turn. */
  listen(listener: ChangeListener): void;

  /** For orders: the listener hears each topic with the prefix once and in turn, or `'all'` if it may have missed some. */
  follow(prefix: string, listener: ChangeListener): void;

  /**
   * Runs a transaction. This node's listeners have heard what it announces by the time that the promise settles.
   * So have its followers, unless the database has stalled.
   */
  transact<T>(work: Work<T>): Promise<T>;
}
