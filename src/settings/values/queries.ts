import { sql } from 'kysely';
import type { Database, Transaction } from '../../platform/database/database.js';

/** An organization's id, or null for the global values. */
export type Owner = string | null;

export type Kind = 'setting' | 'property';

const isProperty = sql<boolean>`starts_with(name, 'webui_')`;

function ownedBy(owner: Owner) {
  return owner ? sql<boolean>`organization_id = ${owner}` : sql<boolean>`organization_id is null`;
}

/** The global values, and after them the organization's. */
export function selectValues(db: Database, kind: Kind, organizationId: Owner) {
  return db
    .selectFrom('settings')
    .selectAll()
    .where(isProperty, '=', kind === 'property')
    .where((eb) => eb.or([ownedBy(null), ownedBy(organizationId)]))
    .orderBy(sql`organization_id nulls first`)
    .execute();
}

export async function upsertValue(
  trx: Transaction,
  owner: Owner,
  name: string,
  value: string,
): Promise<void> {
  await trx
    .insertInto('settings')
    .values({ organization_id: owner, name, value })
    .onConflict((conflict) => conflict.columns(['organization_id', 'name']).doUpdateSet({ value }))
    .execute();
}

/** Says whether there was one. */
export async function deleteValue(trx: Transaction, owner: Owner, name: string): Promise<boolean> {
  const query = trx.deleteFrom('settings').where(ownedBy(owner)).where('name', '=', name);
  return (await query.executeTakeFirst()).numDeletedRows > 0n;
}
