import type { Announcements } from '../../platform/announcements/announcements.js';
import { Cache } from '../../platform/announcements/cache.js';
import type { Database } from '../../platform/database/database.js';
import { notFound } from '../../platform/errors.js';
import { selectIsPresent } from './queries.js';

const maxCachedUsers = 100_000;

/** Knows who is in an organization, without a query on the hot path. */
export class Directory {
  readonly #isPresent: Cache<boolean>;

  constructor(
    private readonly db: Database,
    announcements: Announcements,
  ) {
    this.#isPresent = new Cache(announcements, maxCachedUsers);
  }

  /** Refuses a user who cannot act in the organization. */
  async requireUser(organizationId: string, userId: string): Promise<void> {
    const key = organizationId + userId;
    const isPresent =
      this.#isPresent.get(key) ??
      (await this.#isPresent.load(key, async () => ({
        value: await selectIsPresent(this.db, organizationId, userId),
        topics: [`user/${userId}`],
      })));
    if (!isPresent) throw notFound('user', userId);
  }
}
