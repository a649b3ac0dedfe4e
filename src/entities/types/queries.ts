import { type Insertable, type Selectable, sql, type Updateable } from 'kysely';
import type { Entities } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';

export type EntityRow = Selectable<Entities>;

function entity(db: Database, organization_id: string, id: string) {
  return db
    .selectFrom('entities')
    .selectAll()
    .where((eb) => eb.and({ organization_id, id }));
}

export function insertEntity(trx: Transaction, values: Insertable<Entities>) {
  return trx.insertInto('entities').values(values).returningAll().executeTakeFirstOrThrow();
}

export function selectEntity(db: Database, organizationId: string, id: string) {
  return entity(db, organizationId, id).executeTakeFirst();
}

/** No record of it is written until the commit. */
export function selectEntityForUpdate(trx: Transaction, organizationId: string, id: string) {
  return entity(trx, organizationId, id).forNoKeyUpdate().executeTakeFirst();
}

export function selectEntities(
  db: Database,
  organizationId: string | undefined,
  filter: PageRequest & { name: string },
) {
  let query = db.selectFrom('entities').selectAll();
  if (organizationId) query = query.where('organization_id', '=', organizationId);
  if (filter.name) query = query.where('name', '=', filter.name);
  return selectPage(query, 'id', filter);
}

export function updateEntity(
  trx: Transaction,
  organization_id: string,
  id: string,
  changes: Updateable<Entities>,
) {
  return trx
    .updateTable('entities')
    .set(changes)
    .where((eb) => eb.and({ organization_id, id }))
    .returningAll()
    .executeTakeFirst();
}

/** Locks the entity for a write of one of its records, and gives it with that write's revision. */
export function takeRevision(trx: Transaction, { organization_id, id }: EntityRow) {
  return trx
    .updateTable('entities')
    .set({ revision: sql`revision + 1` })
    .where((eb) => eb.and({ organization_id, id }))
    .returningAll()
    .returning(sql<boolean | null>`paused_until > clock_timestamp()`.as('is_paused'))
    .executeTakeFirst();
}

export async function pauseWrites(
  db: Database,
  { organization_id, id }: EntityRow,
  seconds: number,
): Promise<void> {
  await db
    .updateTable('entities')
    .set({ paused_until: sql`now() + make_interval(secs => ${seconds})` })
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}

export async function deleteEntity(trx: Transaction, { organization_id, id }: EntityRow): Promise<void> {
  await trx
    .deleteFrom('entities')
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}

export async function sumRecordBytes(db: Database, organizationId: string): Promise<number> {
  const query = db.selectFrom('entities').select((eb) => eb.fn.sum('record_bytes').as('bytes'));
  return Number((await query.where('organization_id', '=', organizationId).executeTakeFirstOrThrow()).bytes);
}
