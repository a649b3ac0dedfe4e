import type { JsonObject } from '@bufbuild/protobuf';
import type { Insertable, Selectable, Updateable } from 'kysely';
import type { Policies } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';

export type PolicyRow = Selectable<Policies>;

function policies(db: Database, organizationId: string) {
  return db.selectFrom('policies').selectAll().where('organization_id', '=', organizationId);
}

export function insertPolicy(trx: Transaction, policy: Insertable<Policies>) {
  return trx.insertInto('policies').values(policy).returningAll().executeTakeFirstOrThrow();
}

export function selectPolicy(db: Database, organizationId: string, id: string) {
  return policies(db, organizationId).where('id', '=', id).executeTakeFirst();
}

export function selectPolicyForUpdate(trx: Transaction, organizationId: string, id: string) {
  return policies(trx, organizationId).where('id', '=', id).forUpdate().executeTakeFirst();
}

export function selectPolicies(db: Database, organizationId: string | undefined, page: PageRequest) {
  return selectPage(
    organizationId ? policies(db, organizationId) : db.selectFrom('policies').selectAll(),
    'id',
    page,
  );
}

/** Oldest first. */
export function selectEnabledPolicies(db: Database, organizationId: string) {
  return policies(db, organizationId).where('disabled', '=', false).orderBy('id').execute();
}

export async function updatePolicy(
  trx: Transaction,
  { organization_id, id }: PolicyRow,
  changes: Updateable<Policies>,
) {
  await trx
    .updateTable('policies')
    .set(changes)
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}

export async function deletePolicy(trx: Transaction, { organization_id, id }: PolicyRow): Promise<void> {
  await trx
    .deleteFrom('policies')
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}

/** By channel: all that have any, or only the one named. */
export async function selectChannelAttributes(db: Database, organizationId: string, name?: string) {
  const query = db.selectFrom('channel_attributes').selectAll().where('organization_id', '=', organizationId);
  const rows = await (name ? query.where('channel_name', '=', name) : query).execute();
  return new Map(rows.map((row) => [row.channel_name, row.attributes as JsonObject]));
}

export async function replaceChannelAttributes(
  trx: Transaction,
  organization_id: string,
  channel_name: string,
  json: JsonObject,
): Promise<void> {
  const attributes = JSON.stringify(json);
  if (attributes === '{}') {
    await trx
      .deleteFrom('channel_attributes')
      .where((eb) => eb.and({ organization_id, channel_name }))
      .execute();
    return;
  }
  await trx
    .insertInto('channel_attributes')
    .values({ organization_id, channel_name, attributes })
    .onConflict((conflict) =>
      conflict.columns(['organization_id', 'channel_name']).doUpdateSet({ attributes }),
    )
    .execute();
}
