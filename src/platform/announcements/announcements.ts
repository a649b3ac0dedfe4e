import type { Transaction } from '../database/database.js';

/** Gets the names (`<type>/<id>`) of what has changed, or `'all'` if anything may have. */
export type ChangeListener = (topics: readonly string[] | 'all') => void;

/** Tells every node what to drop from its caches. A committed change reaches each within a second. */
export interface Announcements {
  /** Whether this node is sure to have heard all that was announced until a second ago. */
  readonly isCurrent: boolean;

  /** Resolves once `isCurrent`, or rejects with UNAVAILABLE. */
  catchUp(): Promise<void>;

  listen(listener: ChangeListener): void;

  /**
   * Runs a transaction, and announces with it the topics that `work` has added to the list. This
   * node has heard them by the time that the promise settles.
   */
  transact<T>(work: (trx: Transaction, topics: string[]) => Promise<T>): Promise<T>;
}
