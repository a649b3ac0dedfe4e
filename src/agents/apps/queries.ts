import { type Insertable, type Selectable, sql, type Updateable } from 'kysely';
import type { Apps } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';

export type AppRow = Selectable<Apps>;

function apps(db: Database, organizationId: string) {
  return db.selectFrom('apps').where('organization_id', '=', organizationId);
}

/** In a transaction, it is locked. With no id, the default one. */
export function selectApp(db: Database, organizationId: string, id: string): Promise<AppRow | undefined> {
  const all = apps(db, organizationId).selectAll();
  const one = id
    ? all.where('id', '=', id)
    : all.where('is_default', '=', true).where('status', '<>', 'deleted');
  return (db.isTransaction ? one.forNoKeyUpdate() : one).executeTakeFirst();
}

export function selectApps(
  db: Database,
  organizationId: string,
  request: PageRequest & { deleted: boolean },
) {
  return selectPage(
    apps(db, organizationId)
      .selectAll()
      .where('status', request.deleted ? '=' : '<>', 'deleted'),
    'id',
    request,
  );
}

/** Those that can take any task, oldest first. */
export function selectGeneralApps(db: Database, organizationId: string) {
  return apps(db, organizationId)
    .select('id')
    .where('status', '=', 'active')
    .where('mode', '<>', 'grounded')
    .orderBy('id')
    .execute();
}

export function selectHotApps(db: Database) {
  return db
    .selectFrom('apps')
    .select(['organization_id', 'id'])
    .where((eb) => eb.and({ tier: 'hot', status: 'active' }))
    .execute();
}

/** But for the deleted ones. */
export async function countApps(
  db: Database,
  organizationId: string,
  kind: { is_default: false } | { tier: 'hot' },
): Promise<number> {
  const counted = apps(db, organizationId)
    .where('status', '<>', 'deleted')
    .where((eb) => eb.and(kind));
  return (await counted.select(sql<number>`count(*)::int`.as('count')).executeTakeFirstOrThrow()).count;
}

/** It adds no second default one. */
export async function insertApp(db: Database, values: Insertable<Apps>): Promise<void> {
  await db
    .insertInto('apps')
    .values(values)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export function updateApp(
  trx: Transaction,
  { organization_id, id }: AppRow,
  changes: Updateable<Apps>,
): Promise<AppRow> {
  return trx
    .updateTable('apps')
    .set({ ...changes, updated_at: sql`now()` })
    .where((eb) => eb.and({ organization_id, id }))
    .returningAll()
    .executeTakeFirstOrThrow();
}

export async function replaceAppModels(
  trx: Transaction,
  { organization_id, id: app_id }: AppRow,
  modelConfigIds: readonly string[],
): Promise<void> {
  await trx
    .deleteFrom('app_models')
    .where((eb) => eb.and({ organization_id, app_id }))
    .execute();
  // An app that comes back may name one that has gone meanwhile. It is then broken, and can be mended.
  await sql`
    insert into app_models (organization_id, app_id, model_config_id)
    select organization_id, ${app_id}, id from model_configs
    where organization_id = ${organization_id} and id = any(${modelConfigIds.filter(Boolean)}::uuid[])`.execute(
    trx,
  );
}

export async function deleteApp(trx: Transaction, { organization_id, id }: AppRow): Promise<void> {
  await trx
    .deleteFrom('apps')
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}
