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

  listen(listener: ChangeListener): void;

  /** Runs a transaction. This node has heard what it announces by the time that the promise settles. */
  transact<T>(work: Work<T>): Promise<T>;
}
