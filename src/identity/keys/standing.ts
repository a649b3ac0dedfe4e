import type { Loaded } from '../../platform/announcements/cache.js';
import type { Database } from '../../platform/database/database.js';
import { ApiError, notFound } from '../../platform/errors.js';
import { loadStanding, refusal, type Standing } from '../credentials/standing.js';
import { limitOf } from './narrowing.js';
import { type KeyRow, selectKey, selectKeyByHash } from './queries.js';

/** Short, since another node may be about to make that secret the admin's key. */
const unknownForMs = 500;

/** Finds what API keys stand for. */
export class KeyStandings {
  /** Spares the database a caller who retries a wrong key. Apart from the cache, so that those push no right one out. */
  readonly #unknownHashes = new Set<string>();

  constructor(private readonly db: Database) {}

  async load(hash: string): Promise<Loaded<Standing>> {
    const key = !this.#unknownHashes.has(hash) && (await selectKeyByHash(this.db, hash));
    if (!key) {
      if (this.#unknownHashes.size === 0) setTimeout(() => this.#unknownHashes.clear(), unknownForMs).unref();
      this.#unknownHashes.add(hash);
      throw new ApiError('CREDENTIAL_INVALID', 'The API key is not known. Check that it was copied whole.');
    }
    return loadKeyStanding(this.db, key);
  }
}

export async function loadKeyStandingById(db: Database, organizationId: string, id: string) {
  const key = await selectKey(db, organizationId, id);
  if (!key) throw notFound('api_key', id);
  return loadKeyStanding(db, key);
}

async function loadKeyStanding(db: Database, key: KeyRow): Promise<Loaded<Standing>> {
  const topics = [`api_key/${key.id}`, `user/${key.user_id}`];
  if (key.revoked_at)
    return refusal(new ApiError('CREDENTIAL_REVOKED', 'The API key was revoked. Ask for a new one.'), topics);
  const grant = {
    userId: key.user_id,
    organizationId: key.organization_id,
    isConfined: key.confined,
    consumerId: key.consumer_id,
    key: { id: key.id, usesConsents: key.uses_consents, needsAdmin: key.needs_admin },
    limit: limitOf(key),
    expiresAtMs: key.expires_at?.getTime() ?? Number.POSITIVE_INFINITY,
  };
  return loadStanding(db, grant, 'Ask for a new API key.', topics);
}
