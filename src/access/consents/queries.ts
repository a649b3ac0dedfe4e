import { type Insertable, sql, type Updateable } from 'kysely';
import type { Consents, ConsentTokens } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import type { Total } from './money.js';

export type ConsentRow = NonNullable<Awaited<ReturnType<typeof selectConsent>>>;
export type Status = 'requested' | 'accepted' | 'rejected' | 'revoked' | 'expired';

/** A user and a consumer of one organization. */
export type Pair = Pick<ConsentRow, 'organization_id' | 'user_id' | 'consumer_id'>;

/** By this node's clock, which also ends calls. */
function status() {
  return sql<Status>`case when ended_at is null and expires_at <= ${new Date()} then 'expired' else state end`;
}

function isOpen() {
  return sql<boolean>`(ended_at is null and expires_at > ${new Date()})`;
}

function consents(db: Database, organizationId: string) {
  const totals = sql<{ currency: string; amount: string; used: string }[]>`(
    select coalesce(json_agg(json_build_object('currency', currency, 'amount', amount::text, 'used', used::text) order by currency), '[]')
    from consent_totals where consent_id = consents.id)`;
  return db
    .selectFrom('consents')
    .selectAll()
    .select([status().as('status'), totals.as('totals')])
    .where('organization_id', '=', organizationId);
}

export async function insertConsent(
  trx: Transaction,
  consent: Omit<Insertable<Consents>, 'consumer_name'>,
  totals: readonly Total[],
): Promise<void> {
  const consumer_name = trx
    .selectFrom('consumers')
    .select('name')
    .where('organization_id', '=', consent.organization_id)
    .where('id', '=', consent.consumer_id);
  await trx
    .insertInto('consents')
    .values({ ...consent, consumer_name })
    .execute();
  const { organization_id, id: consent_id } = consent;
  // Nothing, with as many decimals as the total has.
  const rows = totals.map((total) => ({
    organization_id,
    consent_id,
    ...total,
    used: sql<string>`0 * ${total.amount}::numeric`,
  }));
  if (rows.length > 0) await trx.insertInto('consent_totals').values(rows).execute();
}

export function selectConsent(db: Database, organizationId: string, id: string) {
  return consents(db, organizationId).where('id', '=', id).executeTakeFirst();
}

export function selectConsentForUpdate(trx: Transaction, organizationId: string, id: string) {
  return consents(trx, organizationId).where('id', '=', id).forNoKeyUpdate().executeTakeFirst();
}

export interface ConsentFilter extends PageRequest {
  readonly userId: string;
  readonly consumerId: string;
  readonly status: Status | undefined;
  /** Only those of this user, together with those of this consumer. */
  readonly onlyOf:
    | { readonly userId: string | undefined; readonly consumerId: string | undefined }
    | undefined;
}

export function selectConsents(db: Database, organizationId: string, filter: ConsentFilter) {
  const { userId, consumerId, onlyOf } = filter;
  let query = consents(db, organizationId);
  if (userId) query = query.where('user_id', '=', userId);
  if (consumerId) query = query.where('consumer_id', '=', consumerId);
  if (filter.status) query = query.where(status(), '=', filter.status);
  if (onlyOf)
    query = query.where(
      sql<boolean>`(user_id = ${onlyOf.userId ?? null} or consumer_id = ${onlyOf.consumerId ?? null})`,
    );
  return selectPage(query, 'id', filter, 'desc');
}

/** Those of one source that are in one state, and have not expired. */
export async function countOpenConsents(
  db: Database,
  like: Pair & { source: string; state: string },
): Promise<number> {
  const { organization_id, user_id, consumer_id, source, state } = like;
  const { count } = await db
    .selectFrom('consents')
    .select((eb) => eb.fn.countAll().as('count'))
    .where((eb) => eb.and({ organization_id, user_id, consumer_id, source, state }))
    .where(isOpen())
    .executeTakeFirstOrThrow();
  return Number(count);
}

export async function updateConsent(
  trx: Transaction,
  { organization_id, id }: ConsentRow,
  changes: Updateable<Consents>,
) {
  await trx
    .updateTable('consents')
    .set(changes)
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}

/** Announce the user afterwards. */
export async function revokeDelegatedConsents(trx: Transaction, pair: Pair): Promise<void> {
  await trx
    .updateTable('consents')
    .set({ state: 'revoked', ended_at: sql`now()` })
    .where((eb) => eb.and({ ...pair, source: 'delegation' }))
    .where(isOpen())
    .execute();
}

/** Keeps only the newest of its key's tokens for its consent, and says whether any had to go. */
export async function insertToken(
  trx: Transaction,
  token: Insertable<ConsentTokens>,
  maxKept: number,
): Promise<boolean> {
  const { organization_id, consent_id, api_key_id } = token;
  await trx.insertInto('consent_tokens').values(token).execute();
  const surplus = trx
    .selectFrom('consent_tokens')
    .select('id')
    .where((eb) => eb.and({ organization_id, consent_id, api_key_id }))
    .orderBy('id', 'desc')
    .offset(maxKept);
  return (
    (await trx.deleteFrom('consent_tokens').where('id', 'in', surplus).executeTakeFirst()).numDeletedRows > 0n
  );
}

/** It is what finds the organization, so it names none. */
export function selectToken(db: Database, secretHash: string) {
  return db
    .selectFrom('consent_tokens')
    .select(['organization_id as organizationId', 'api_key_id as keyId', 'consent_id as consentId'])
    .where('secret_hash', '=', secretHash)
    .executeTakeFirst();
}
