import type { JsonObject } from '@bufbuild/protobuf';
import { type Insertable, type Selectable, sql, type Updateable } from 'kysely';
import type { Records } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import type { Caller } from '../../rpc/caller.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import type { EntityRow } from '../types/queries.js';
import type { Test } from './filters.js';

export type RecordRow = Selectable<Records>;

type Viewer = Pick<Caller, 'organizationId' | 'effectiveUserId'>;

const maxBatchRows = 1000;

/** A shared record, or a personal one of the effective user's. */
export function selectRecord(db: Database, { organizationId, effectiveUserId }: Viewer, id: string) {
  return db
    .selectFrom('records')
    .selectAll()
    .where((eb) => eb.and({ organization_id: organizationId, id }))
    .where((eb) => eb('private_to', 'is', null).or('private_to', '=', effectiveUserId))
    .executeTakeFirst();
}

export function selectRecords(
  db: Database,
  { effectiveUserId }: Viewer,
  { organization_id, id, personal }: EntityRow,
  tests: readonly Test[],
  page: PageRequest & { newestFirst: boolean },
) {
  let query = db
    .selectFrom('records')
    .selectAll()
    .where((eb) => eb.and({ organization_id, entity_id: id }));
  if (personal) query = query.where('private_to', '=', effectiveUserId);
  for (const test of tests) query = query.where(test);
  return selectPage(query, 'id', page, page.newestFirst ? 'desc' : 'asc');
}

/** Everyone's, in the order of their writing: the next few, up to about so many bytes. */
export async function selectRecordsSince(
  db: Database,
  entity: EntityRow,
  revision: string,
  maxBytes: number,
) {
  const { rows } = await sql<Pick<RecordRow, 'id' | 'data' | 'revision'> & { ahead: string }>`
    with next as (
      select id, data, revision, size_bytes from records
      where organization_id = ${entity.organization_id} and entity_id = ${entity.id} and revision > ${revision}
      order by revision limit ${maxBatchRows})
    select id, data, revision, ahead
    from (select *, sum(size_bytes) over (order by revision) - size_bytes as before, count(*) over () as ahead from next) sized
    where before < ${maxBytes} order by revision`.execute(db);
  return { rows, isLast: rows.length < maxBatchRows && rows.length === Number(rows[0]?.ahead ?? 0) };
}

export function insertRecord(trx: Transaction, record: Insertable<Records>) {
  return trx.insertInto('records').values(record).returningAll().executeTakeFirstOrThrow();
}

export function updateRecord(
  trx: Transaction,
  { organization_id, id }: RecordRow,
  changes: Updateable<Records>,
) {
  return trx
    .updateTable('records')
    .set({ ...changes, version: sql`version + 1`, updated_at: sql`now()` })
    .where((eb) => eb.and({ organization_id, id }))
    .returningAll()
    .executeTakeFirst();
}

export async function updateRecordAttributes(
  trx: Transaction,
  organization_id: string,
  id: string,
  attributes: JsonObject,
) {
  await trx
    .updateTable('records')
    .set({ attributes: JSON.stringify(attributes) })
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}

export async function deleteRecord(trx: Transaction, { organization_id, id }: RecordRow): Promise<void> {
  await trx
    .deleteFrom('records')
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}
