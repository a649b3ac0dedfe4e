import { type Insertable, type Selectable, sql, type Updateable } from 'kysely';
import type { Consumers } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { newId } from '../../platform/ids.js';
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

export function selectConsumerForKeyShare(trx: Transaction, organizationId: string, id: string) {
  return consumer(trx, organizationId, id).forKeyShare().executeTakeFirst();
}

/** One that any member may speak through. It is what finds the organization, so this names none. */
export function selectOpenConsumer(db: Database, id: string) {
  return db
    .selectFrom('consumers')
    .selectAll()
    .where('id', '=', id)
    .where('restricted', '=', false)
    .executeTakeFirst();
}

/** Gives the id of the consumer that an organization's logins belong to, and makes it for the first. */
export async function ensureBuiltInConsumer(db: Database, organizationId: string): Promise<string> {
  const { id } = await db
    .insertInto('consumers')
    .values({
      id: newId(),
      organization_id: organizationId,
      name: 'Logins',
      restricted: true,
      built_in: true,
    })
    .onConflict((conflict) =>
      conflict.column('organization_id').where(sql<boolean>`built_in`).doUpdateSet({ built_in: true }),
    )
    .returning('id')
    .executeTakeFirstOrThrow();
  return id;
}

export function selectGatewayConsumer(db: Database, app: { organization_id: string; gateway_app: string }) {
  return db
    .selectFrom('consumers')
    .select('id')
    .where((eb) => eb.and(app))
    .executeTakeFirst();
}

/** Gives its id, or that of the one that another call has just made for the same application. */
export async function insertGatewayConsumer(
  trx: Transaction,
  values: Insertable<Consumers>,
): Promise<string> {
  const { id } = await trx
    .insertInto('consumers')
    .values(values)
    .onConflict((conflict) =>
      conflict.columns(['organization_id', 'gateway_app']).doUpdateSet({ gateway_app: values.gateway_app }),
    )
    .returning('id')
    .executeTakeFirstOrThrow();
  return id;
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
