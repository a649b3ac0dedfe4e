import { type Insertable, type Selectable, sql, type Updateable } from 'kysely';
import type { Collections } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import type { Condition } from '../readership.js';

export type CollectionRow = Selectable<Collections>;

function collections(db: Database, organizationId: string, condition: Condition) {
  return db
    .selectFrom('collections')
    .selectAll()
    .where('organization_id', '=', organizationId)
    .where(condition);
}

/** @param id empty for the default one */
export function selectCollection(db: Database, organizationId: string, id: string, condition: Condition) {
  return collections(db, organizationId, condition)
    .where((eb) => eb.and(id ? { id } : { is_default: true }))
    .executeTakeFirst();
}

export function selectCollections(
  db: Database,
  organizationId: string,
  condition: Condition,
  page: PageRequest,
) {
  return selectPage(collections(db, organizationId, condition), 'id', page);
}

/** It adds no second default one. */
export function insertCollection(db: Database, values: Insertable<Collections>) {
  return db
    .insertInto('collections')
    .values(values)
    .onConflict((conflict) => conflict.doNothing())
    .returningAll()
    .executeTakeFirst();
}

export function updateCollection(
  trx: Transaction,
  { organization_id, id }: CollectionRow,
  changes: Updateable<Collections>,
) {
  return trx
    .updateTable('collections')
    .set(changes)
    .where((eb) => eb.and({ organization_id, id }))
    .returningAll()
    .executeTakeFirstOrThrow();
}

export async function deleteCollection(
  trx: Transaction,
  { organization_id, id }: CollectionRow,
): Promise<void> {
  await trx
    .deleteFrom('collections')
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}

export async function deleteCollectionIfEmpty(
  trx: Transaction,
  organizationId: string,
  id: string,
): Promise<void> {
  await sql`delete from collections where organization_id = ${organizationId} and id = ${id}
    and not exists (select from files where collection_id = ${id})`.execute(trx);
}
