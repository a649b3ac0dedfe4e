import { type Insertable, type Selectable, sql } from 'kysely';
import type { ApiKeys } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';

export type KeyRow = Selectable<ApiKeys>;

export interface KeyFilter extends PageRequest {
  readonly consumerId: string;
  readonly userId: string;
}

/** A narrowed key's has one byte more. A release that knows no narrowing then does not find it, rather than give it all. */
export function storedHash(secretHash: string, isNarrowed: boolean): Buffer {
  return Buffer.concat([Buffer.from(secretHash, 'base64'), Buffer.alloc(isNarrowed ? 1 : 0)]);
}

export function insertKey(trx: Transaction, key: Insertable<ApiKeys>) {
  return trx.insertInto('api_keys').values(key).returningAll().executeTakeFirstOrThrow();
}

/** It is what finds the organization, so it names none. */
export function selectKeyByHash(db: Database, secretHash: string) {
  return keyByHash(db, secretHash).executeTakeFirst();
}

export function selectLiveKeyByHash(db: Database, secretHash: string) {
  return keyByHash(db, secretHash).where(isLive()).executeTakeFirst();
}

export function selectKey(db: Database, organizationId: string, id: string) {
  return db
    .selectFrom('api_keys')
    .innerJoin('users', 'users.id', 'api_keys.user_id')
    .selectAll('api_keys')
    .select('is_system_admin')
    .where('organization_id', '=', organizationId)
    .where('api_keys.id', '=', id)
    .executeTakeFirst();
}

export function selectKeys(db: Database, organizationId: string | undefined, filter: KeyFilter) {
  let query = db.selectFrom('api_keys').selectAll();
  if (organizationId) query = query.where('organization_id', '=', organizationId);
  if (filter.consumerId) query = query.where('consumer_id', '=', filter.consumerId);
  if (filter.userId) query = query.where('user_id', '=', filter.userId);
  return selectPage(query, 'id', filter);
}

/** A key that its consumer must outlive: a live one, or an admin key, whose revocation has to be remembered. */
export function selectKeyInUse(db: Database, organizationId: string, consumerId: string) {
  return db
    .selectFrom('api_keys')
    .select(['id', 'is_admin_key'])
    .where('organization_id', '=', organizationId)
    .where('consumer_id', '=', consumerId)
    .where(sql<boolean>`(is_admin_key or ${isLive()})`)
    .orderBy('is_admin_key', 'desc')
    .limit(1)
    .executeTakeFirst();
}

/** The oldest live key that speaks for a consumer. */
export function selectKeyForConsents(db: Database, organization_id: string, consumer_id: string) {
  return db
    .selectFrom('api_keys')
    .select('id')
    .where((eb) => eb.and({ organization_id, consumer_id, uses_consents: true }))
    .where(isLive())
    .orderBy('id')
    .executeTakeFirst();
}

/** Oldest first. At most one is not revoked. */
export function selectAdminKeys(db: Database) {
  return db.selectFrom('api_keys').selectAll().where('is_admin_key', '=', true).orderBy('id').execute();
}

export function markRevoked(trx: Transaction, organizationId: string, id: string) {
  return trx
    .updateTable('api_keys')
    .set({ revoked_at: sql`coalesce(revoked_at, now())` })
    .where('organization_id', '=', organizationId)
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirst();
}

/** Announce the user afterwards. */
export async function revokeKeysOf(trx: Transaction, organizationId: string, userId: string): Promise<void> {
  await trx
    .updateTable('api_keys')
    .set({ revoked_at: sql`now()` })
    .where('organization_id', '=', organizationId)
    .where('user_id', '=', userId)
    .where('revoked_at', 'is', null)
    .execute();
}

/** Announce the user afterwards. */
export async function confineKeysOf(trx: Transaction, userId: string): Promise<void> {
  await trx.updateTable('api_keys').set({ confined: true }).where('user_id', '=', userId).execute();
}

export async function countLiveKeys(db: Database, organizationId: string, userId: string): Promise<number> {
  const { count } = await db
    .selectFrom('api_keys')
    .select((eb) => eb.fn.countAll().as('count'))
    .where('organization_id', '=', organizationId)
    .where('user_id', '=', userId)
    .where(isLive())
    .executeTakeFirstOrThrow();
  return Number(count);
}

function keyByHash(db: Database, secretHash: string) {
  const forms = [storedHash(secretHash, false), storedHash(secretHash, true)];
  return db.selectFrom('api_keys').selectAll().where('secret_hash', 'in', forms);
}

function isLive() {
  return sql<boolean>`(revoked_at is null and coalesce(expires_at > ${new Date()}, true))`;
}
