import { type Insertable, type Selectable, sql, type Updateable } from 'kysely';
import type { Plugins } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import type { Owner } from '../../vault/index.js';

export type PluginRow = Selectable<Plugins>;
export type NewVersion = Insertable<Plugins> & { readonly organization_id: Owner };

function plugins(db: Database, owners: readonly Owner[]) {
  return db
    .selectFrom('plugins')
    .where((eb) => eb.or(owners.map((owner) => eb('organization_id', owner ? '=' : 'is', owner))));
}

export function selectVersion(db: Database, owners: readonly Owner[], id: string) {
  return plugins(db, owners).selectAll().where('id', '=', id).executeTakeFirst();
}

export function selectNamedVersion(db: Database, owner: Owner, pid: string, version: string) {
  return plugins(db, [owner])
    .selectAll()
    .where((eb) => eb.and({ pid, version }))
    .executeTakeFirst();
}

/** An organization's goes before the system's. */
export function selectServing(db: Database, owners: readonly Owner[], pid: string) {
  return plugins(db, owners)
    .selectAll()
    .where((eb) => eb.and({ pid, disabled: false }))
    .orderBy('organization_id', (order) => order.asc().nullsLast())
    .orderBy('id', 'desc')
    .limit(1)
    .executeTakeFirst();
}

export function selectVersions(db: Database, owners: readonly Owner[], page: PageRequest & { pid: string }) {
  return selectPage(plugins(db, owners).selectAll().where('pid', '=', page.pid), 'id', page, 'desc');
}

/** For each pid and owner, the last enabled version, or else the last. */
export function selectLatest(
  db: Database,
  owners: readonly Owner[],
  { tag, after, limit }: { tag: string; after: string; limit: number },
) {
  const latest = plugins(db, owners)
    .select('id')
    .distinctOn(['pid', 'organization_id'])
    .orderBy('pid')
    .orderBy('organization_id')
    .orderBy('disabled')
    .orderBy('id', 'desc');
  const key = sql<string>`pid || case when organization_id is null then ' system' else ' own' end`;
  return db
    .selectFrom('plugins')
    .selectAll()
    .select(key.as('page_key'))
    .where('id', 'in', latest)
    .where(key, '>', after)
    .$if(tag !== '', (query) => query.where(sql<boolean>`${tag} = any(tags)`))
    .orderBy(key)
    .limit(limit)
    .execute();
}

export function selectTotals(db: Database, owner: Owner) {
  return plugins(db, [owner])
    .select([
      sql<number>`count(*)::int`.as('count'),
      sql<number>`coalesce(sum(size_bytes), 0)::float8`.as('bytes'),
    ])
    .executeTakeFirstOrThrow();
}

export function insertVersion(trx: Transaction, values: NewVersion): Promise<PluginRow> {
  return trx.insertInto('plugins').values(values).returningAll().executeTakeFirstOrThrow();
}

export function updateVersion(
  trx: Transaction,
  { id }: Pick<PluginRow, 'id'>,
  changes: Updateable<Plugins>,
): Promise<PluginRow> {
  return trx
    .updateTable('plugins')
    .set(changes)
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirstOrThrow();
}

export async function disableVersions(trx: Transaction, owner: Owner, pid: string): Promise<void> {
  await trx
    .updateTable('plugins')
    .set({ disabled: true })
    .where('id', 'in', plugins(trx, [owner]).select('id').where('pid', '=', pid))
    .execute();
}

export async function deleteVersion(trx: Transaction, { id }: Pick<PluginRow, 'id'>): Promise<void> {
  await trx.deleteFrom('plugins').where('id', '=', id).execute();
}
