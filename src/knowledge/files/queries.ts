import { type Insertable, type Selectable, sql, type Updateable } from 'kysely';
import type { Files } from '../../../gen/database.js';
import { FileStatus, type ListFilesRequest } from '../../../gen/mandate/knowledge/v1/file_pb.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { selectPage } from '../../rpc/paging.js';
import { always, type Condition } from '../readership.js';
import { checkType } from './types.js';

export type FileRow = Selectable<Files>;
/** What policies read of a file. */
export type FileFacts = Awaited<ReturnType<typeof selectFileFacts>>[number];

const collectionAttributes = sql`(select attributes from collections where id = files.collection_id)`.as(
  'collection_attributes',
);

function files(db: Database, organizationId: string, condition: Condition) {
  return db
    .selectFrom('files')
    .select(collectionAttributes)
    .where('organization_id', '=', organizationId)
    .where(condition);
}

export function selectFile(db: Database, organizationId: string, condition: Condition) {
  return files(db, organizationId, condition).selectAll().orderBy('id').limit(1).executeTakeFirst();
}

export function selectFileFacts(db: Database, organizationId: string, condition: Condition, limit: number) {
  return files(db, organizationId, condition)
    .select(['id', 'collection_id', 'owner_user_id', 'filename', 'attributes', 'origin_type', 'origin_id'])
    .orderBy('id')
    .limit(limit)
    .execute();
}

export function selectFiles(
  db: Database,
  organizationId: string,
  condition: Condition,
  request: ListFilesRequest,
) {
  const { collectionId, status, type, externalId, query } = request;
  const asked = {
    collection_id: collectionId || undefined,
    status: status ? FileStatus[status]?.toLowerCase() : undefined,
    type: type ? checkType(type, 'type') : undefined,
  };
  const found = files(db, organizationId, condition)
    .selectAll()
    .where((eb) => eb.and(asked))
    .where(externalId ? hasExternalId(externalId) : always);
  // A pattern, since the database's locale may know the case of ASCII alone.
  const pattern = [...query.normalize()].map(inEitherCase).join('');
  const named = sql<boolean>`normalize(filename || e'\n' || description) ~ ${pattern}`;
  return selectPage(query ? found.where(named) : found, 'id', request, 'desc');
}

export function hasExternalId(externalId: string): Condition {
  return sql`external_id is not null and md5(external_id) = md5(${externalId}) and external_id = ${externalId}`;
}

function inEitherCase(character: string): string {
  const forms = new Set([character, character.toLowerCase(), character.toUpperCase()]);
  return `(?:${[...forms].map((form) => form.replace(/[!-/:-@[-`{-~]/g, '\\$&')).join('|')})`;
}

/** For the plan, which counts documents by themselves. */
export async function countFiles(db: Database, organizationId: string): Promise<number> {
  const { count } = await db
    .selectFrom('files')
    .select((eb) => eb.fn.countAll().as('count'))
    .where('organization_id', '=', organizationId)
    .where('origin_type', '<>', 'document')
    .executeTakeFirstOrThrow();
  return Number(count);
}

export function insertFile(trx: Transaction, values: Insertable<Files>): Promise<FileRow> {
  return trx.insertInto('files').values(values).returningAll().executeTakeFirstOrThrow();
}

export function updateFile(
  trx: Transaction,
  { organization_id, id }: FileRow,
  changes: Updateable<Files>,
): Promise<FileRow> {
  return trx
    .updateTable('files')
    .set(changes)
    .where((eb) => eb.and({ organization_id, id }))
    .returningAll()
    .executeTakeFirstOrThrow();
}

export async function deleteFile(trx: Transaction, { organization_id, id }: FileRow): Promise<void> {
  await trx
    .deleteFrom('files')
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}

export function deleteFiles(trx: Transaction, organizationId: string, ids: readonly string[]) {
  return trx
    .deleteFrom('files')
    .where('organization_id', '=', organizationId)
    .where(sql<boolean>`id = any(${ids}::uuid[])`)
    .returning('size_bytes')
    .execute();
}
