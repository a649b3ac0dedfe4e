import { type Insertable, sql } from 'kysely';
import type { StoredResponses } from '../../../../gen/database.js';
import type { Database, Transaction } from '../../../platform/database/database.js';
import { prepared } from '../../../platform/database/round-trips.js';
import type { Actor } from '../../../rpc/errand.js';

/** Under a consent, only what was made under it. */
function isOf({ organizationId, effectiveUserId, consentId }: Actor) {
  return sql<boolean>`organization_id = ${organizationId} and user_id = ${effectiveUserId} and expires_at > now()
    ${consentId ? sql`and consent_id = ${consentId}` : sql``}`;
}

export function selectStored<Column extends 'input' | 'response'>(
  db: Database,
  actor: Actor,
  id: string,
  columns: Column[],
) {
  return db
    .selectFrom('stored_responses')
    .select(columns)
    .where(isOf(actor))
    .where('id', '=', id)
    .executeTakeFirst();
}

/** The responses that have any of the items, the latest first, as long as together they are no larger than `maxBytes`. */
export async function selectWithItems(
  db: Database,
  actor: Actor,
  itemIds: readonly string[],
  maxBytes: number,
) {
  const { rows } = await sql<{ response: string }>`
    select response from (
      select response, sum(octet_length(response)) over (order by id desc) as total
      from stored_responses where ${isOf(actor)} and item_ids && ${itemIds}::text[]) as found
    where total <= ${maxBytes}`.execute(db);
  return rows;
}

export type NewStored = Required<Insertable<StoredResponses>>;

export async function insertStored(db: Database, rows: readonly NewStored[]): Promise<void> {
  const values = rows.map(
    (
      row,
    ) => sql`(${row.organization_id}, ${row.id}, ${row.user_id}, ${row.consent_id}, ${row.input}, ${row.response},
      ${row.item_ids}, ${row.size_bytes}, ${row.expires_at})`,
  );
  await prepared(sql`
    insert into stored_responses (organization_id, id, user_id, consent_id, input, response, item_ids, size_bytes, expires_at)
    values ${sql.join(values)}`).execute(db);
}

export async function deleteStored(trx: Transaction, actor: Actor, id: string): Promise<boolean> {
  const { numDeletedRows } = await trx
    .deleteFrom('stored_responses')
    .where(isOf(actor))
    .where('id', '=', id)
    .executeTakeFirst();
  return numDeletedRows > 0n;
}

/** Deletes an organization's oldest, until the rest fit. */
export async function deleteOldest(db: Database, organizationId: string, maxBytes: number): Promise<void> {
  await sql`
    delete from stored_responses where organization_id = ${organizationId} and id <= (
      select id from (
        select id, sum(size_bytes) over (order by id desc) as total
        from stored_responses where organization_id = ${organizationId}) as sized
      where total > ${maxBytes} order by id desc limit 1)`.execute(db);
}
