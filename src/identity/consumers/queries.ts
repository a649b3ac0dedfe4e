import type { Insertable, Selectable, Updateable } from 'kysely';
import type { Consumers } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';

export type ConsumerRow = Selectable<Consumers>;

function consumer(db: Database, organizationId: string, id: string) {
  return db
    .selectFrom('consumers')
    .selectAll()
    .where('organization_id', '=', organizationId)
    .where('id', '=', id);
}

export function insertConsumer(trx: Transaction, values: Insertable<Consumers>) {
  return trx.insertInto('consumers').values(values).returningAll().executeTakeFirstOrThrow();
}

export function selectConsumer(db: Database, organizationId: string, id: string) {
  return consumer(db, organizationId, id).executeTakeFirst();
}

export function selectConsumerForUpdate(trx: Transaction, organizationId: string, id: string) {
  return consumer(trx, organizationId, id).forUpdate().executeTakeFirst();
}

export function selectConsumers(
  db: Database,
  organizationId: string | undefined,
  filter: PageRequest & { name: string },
) {
  let query = db.selectFrom('consumers').selectAll();
  if (organizationId) query = query.where('organization_id', '=', organizationId);
  if (filter.name) query = query.where('name', '=', filter.name);
  return selectPage(query, 'id', filter);
}

export function updateConsumer(
  trx: Transaction,
  organizationId: string,
  id: string,
  changes: Updateable<Consumers>,
) {
  return trx
    .updateTable('consumers')
    .set(changes)
    .where('organization_id', '=', organizationId)
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirst();
}

export async function deleteConsumer(trx: Transaction, organizationId: string, id: string): Promise<void> {
  await trx
    .deleteFrom('consumers')
    .where('organization_id', '=', organizationId)
    .where('id', '=', id)
    .execute();
}
