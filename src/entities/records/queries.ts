import type { JsonObject } from '@bufbuild/protobuf';
import { type Expression, type Insertable, type Selectable, sql, type Updateable } from 'kysely';
import type { Records } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import type { Caller } from '../../rpc/caller.js';
import { type PageRequest, pageQuery } from '../../rpc/paging.js';
import type { EntityRow } from '../types/queries.js';

export type RecordRow = Selectable<Records>;

type Viewer = Pick<Caller, 'organizationId' | 'effectiveUserId'>;

const maxBatchRows = 1000;
const batchBytes = 512 * 1024;

/** A shared record, or a personal one of the effective user's. */
export function selectRecord(db: Database, { organizationId, effectiveUserId }: Viewer, id: string) {
  return db
    .selectFrom('records')
    .selectAll()
    .where((eb) => eb.and({ organization_id: organizationId, id }))
    .where((eb) => eb('private_to', 'is', null).or('private_to', '=', effectiveUserId))
    .executeTakeFirst();
}

/** Like `selectPage`, but it stops at about `batchBytes`. */
export function selectRecords(
  db: Database,
  { effectiveUserId }: Viewer,
  entity: EntityRow,
  page: PageRequest & { newestFirst: boolean },
) {
  const all = recordsOf(db, entity);
  const query = entity.personal ? all.where('private_to', '=', effectiveUserId) : all;
  const direction = page.newestFirst ? 'desc' : 'asc';
  return selectBatch(db, pageQuery(query, 'id', page, direction), sql`id ${sql.raw(direction)}`);
}

/** Everyone's, in the order of their writing: the next few after a revision. */
export async function selectRecordsSince(db: Database, entity: EntityRow, revision: string) {
  const query = recordsOf(db, entity)
    .where('revision', '>', revision)
    .orderBy('revision')
    .limit(maxBatchRows);
  const rows = await selectBatch(db, query, sql`revision`);
  return { rows, isLast: rows.length < maxBatchRows && !rows.at(-1)?.is_cut_short };
}

export async function selectIsWrittenSince(
  db: Database,
  entity: EntityRow,
  revision: string,
): Promise<boolean> {
  const query = recordsOf(db, entity).clearSelect().select('id').where('revision', '>', revision).limit(1);
  return (await query.executeTakeFirst()) !== undefined;
}

function recordsOf(db: Database, { organization_id, id }: EntityRow) {
  return db
    .selectFrom('records')
    .selectAll()
    .where((eb) => eb.and({ organization_id, entity_id: id }));
}

/** The first rows of a query, up to about `batchBytes`. The data of the others is never read. */
async function selectBatch<Row>(db: Database, query: Expression<Row>, order: Expression<unknown>) {
  const { rows } = await sql<Row & { is_cut_short: boolean }>`
    select * from (
      select *, sum(size_bytes) over (order by ${order}) - size_bytes as bytes_before,
        sum(size_bytes) over () >= ${batchBytes} as is_cut_short
      from ${query} next) sized
    where bytes_before < ${batchBytes} order by ${order}`.execute(db);
  return rows;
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
  // The entity first, as every write of a record has it.
  await sql`select from entities where id = (select entity_id from records where organization_id = ${organization_id} and id = ${id})
    for no key update`.execute(trx);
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
