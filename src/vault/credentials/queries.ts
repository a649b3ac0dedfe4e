import { type Insertable, type Selectable, sql, type Updateable } from 'kysely';
import type { Credentials } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';

export type CredentialRow = Selectable<Credentials>;

/** An organization's id, or null for the platform. */
export type Owner = string | null;

function credentials(db: Database, owners: readonly Owner[]) {
  return db
    .selectFrom('credentials')
    .selectAll()
    .where((eb) => eb.or(owners.map((owner) => eb('organization_id', owner ? '=' : 'is', owner))));
}

export function insertCredential(trx: Transaction, values: Insertable<Credentials>) {
  return trx.insertInto('credentials').values(values).returningAll().executeTakeFirstOrThrow();
}

export function selectCredential(db: Database, owners: readonly Owner[], id: string) {
  return credentials(db, owners).where('id', '=', id).executeTakeFirst();
}

export function selectCredentialForUpdate(trx: Transaction, owners: readonly Owner[], id: string) {
  return credentials(trx, owners).where('id', '=', id).forUpdate().executeTakeFirst();
}

export function selectCredentials(
  db: Database,
  owners: readonly Owner[],
  filter: PageRequest & Record<'name' | 'type' | 'environment' | 'tag', string>,
) {
  let query = credentials(db, owners);
  for (const column of ['name', 'type', 'environment'] as const)
    if (filter[column]) query = query.where(column, '=', filter[column]);
  if (filter.tag) query = query.where(sql<boolean>`${filter.tag} = any(tags)`);
  return selectPage(query, 'id', filter);
}

/** Those of a built-in type, oldest first. */
export function selectOfType(db: Database, owner: Owner, type: string) {
  return credentials(db, [owner])
    .clearSelect()
    .select(['id', 'name', 'environment', 'disabled', 'expires_at'])
    .where('type', '=', type)
    .where('type_id', 'is', null)
    .orderBy('id')
    .execute();
}

export function updateCredential(trx: Transaction, { id }: CredentialRow, changes: Updateable<Credentials>) {
  return trx
    .updateTable('credentials')
    .set(changes)
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirstOrThrow();
}

export async function deleteCredential(trx: Transaction, { id }: CredentialRow): Promise<void> {
  await trx.deleteFrom('credentials').where('id', '=', id).execute();
}
