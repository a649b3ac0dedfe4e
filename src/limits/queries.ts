import type { Insertable, Selectable, Updateable } from 'kysely';
import type { RateLimits } from '../../gen/database.js';
import type { Database, Transaction } from '../platform/database/database.js';
import { type PageRequest, selectPage } from '../rpc/paging.js';

export type RecordRow = Selectable<RateLimits>;
export type RecordChanges = Updateable<RateLimits>;

function records(db: Database, organizationId: string | undefined) {
  const query = db.selectFrom('rate_limits').selectAll();
  return organizationId ? query.where('organization_id', '=', organizationId) : query;
}

export function insertRecord(trx: Transaction, record: Insertable<RateLimits>) {
  return trx.insertInto('rate_limits').values(record).returningAll().executeTakeFirstOrThrow();
}

export function selectRecord(db: Database, organizationId: string, id: string) {
  return records(db, organizationId).where('id', '=', id).executeTakeFirst();
}

export function selectRecords(
  db: Database,
  organizationId: string | undefined,
  filter: PageRequest & { consumerId: string },
) {
  const query = records(db, organizationId);
  return selectPage(
    filter.consumerId ? query.where('consumer_id', '=', filter.consumerId) : query,
    'id',
    filter,
  );
}

export function selectConsumerRecords(db: Database, organizationId: string, consumerId: string) {
  return records(db, organizationId).where('consumer_id', '=', consumerId).orderBy('id').execute();
}

export async function countConsumerRecords(db: Database, organizationId: string, consumerId: string) {
  const { count } = await records(db, organizationId)
    .clearSelect()
    .select((eb) => eb.fn.countAll().as('count'))
    .where('consumer_id', '=', consumerId)
    .executeTakeFirstOrThrow();
  return Number(count);
}

export function updateRecord(trx: Transaction, organizationId: string, id: string, changes: RecordChanges) {
  return trx
    .updateTable('rate_limits')
    .set(changes)
    .where('organization_id', '=', organizationId)
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirst();
}

export function deleteRecord(trx: Transaction, organizationId: string, id: string) {
  return trx
    .deleteFrom('rate_limits')
    .where('organization_id', '=', organizationId)
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirst();
}
