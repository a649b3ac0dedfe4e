import type { Database } from '../../platform/database/database.js';
import { type HoldRow, selectHolds } from './queries.js';

const maxRemembered = 20_000;

/** What a hold is made with, and keeps. */
export type HoldTerms = Omit<HoldRow, 'captured' | 'released' | 'remaining'>;

/** Finds holds, and without a query the latest that this node has made. */
export class HoldDirectory {
  /** A hold is soon captured or never, so the older half goes at once. */
  #newer = new Map<string, HoldTerms>();
  #older = new Map<string, HoldTerms>();

  constructor(private readonly db: Database) {}

  remember(organizationId: string, hold: HoldTerms): void {
    if (this.#newer.size >= maxRemembered / 2) [this.#older, this.#newer] = [this.#newer, new Map()];
    this.#newer.set(organizationId + hold.id, hold);
  }

  /** Those of these that exist, in any order. */
  async find(organizationId: string, ids: readonly string[]): Promise<HoldTerms[]> {
    const known = ids.flatMap(
      (id) => this.#newer.get(organizationId + id) ?? this.#older.get(organizationId + id) ?? [],
    );
    return known.length === ids.length ? known : selectHolds(this.db, organizationId, ids);
  }
}
