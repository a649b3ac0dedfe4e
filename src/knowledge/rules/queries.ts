import { type Insertable, type RawBuilder, type SqlBool, sql, type Updateable } from 'kysely';
import type { Rules } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import type { RuleRow } from './rule.js';

/** The files of an organization that a condition on the table `files` holds for, in one collection or in all. */
export interface FileSet {
  readonly organizationId: string;
  readonly collectionId: string;
  readonly condition: RawBuilder<SqlBool>;
}

/** An empty bound is none. */
export interface ValueRange extends Record<'fieldName' | 'min' | 'max' | 'after', string> {
  readonly limit: number;
}

function rulesOf(db: Database, organizationId: string) {
  return db.selectFrom('rules').selectAll().where('organization_id', '=', organizationId);
}

export function selectRule(db: Database, organizationId: string, id: string) {
  return rulesOf(db, organizationId).where('id', '=', id).executeTakeFirst();
}

export function lockRule(trx: Transaction, organizationId: string, id: string) {
  return rulesOf(trx, organizationId).where('id', '=', id).forUpdate().executeTakeFirst();
}

export function selectRulePage(
  db: Database,
  organizationId: string,
  collectionId: string,
  page: PageRequest,
) {
  return selectPage(rulesOf(db, organizationId).where('collection_id', '=', collectionId), 'id', page);
}

export function countRules(db: Database, organizationId: string, collectionId: string) {
  return db
    .selectFrom('rules')
    .select([
      sql<number>`count(*)::int`.as('organization'),
      sql<number>`(count(*) filter (where collection_id = ${collectionId}))::int`.as('collection'),
    ])
    .where('organization_id', '=', organizationId)
    .executeTakeFirstOrThrow();
}

export function insertRule(trx: Transaction, rule: Insertable<Rules>) {
  return trx.insertInto('rules').values(rule).returningAll().executeTakeFirstOrThrow();
}

export function updateRule(trx: Transaction, { organization_id, id }: RuleRow, changes: Updateable<Rules>) {
  return trx
    .updateTable('rules')
    .set(changes)
    .where((eb) => eb.and({ organization_id, id }))
    .returningAll()
    .executeTakeFirstOrThrow();
}

export async function deleteRule(trx: Transaction, { organization_id, id }: RuleRow): Promise<void> {
  await trx
    .deleteFrom('rules')
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}

function filesIn(db: Database, { organizationId, collectionId, condition }: FileSet) {
  const files = db.selectFrom('files').where('files.organization_id', '=', organizationId).where(condition);
  return collectionId ? files.where('files.collection_id', '=', collectionId) : files;
}

export async function countFiles(db: Database, files: FileSet): Promise<number> {
  const counted = filesIn(db, files).select(sql<number>`count(*)::int`.as('count'));
  return (await counted.executeTakeFirstOrThrow()).count;
}

export function selectValueCounts(
  db: Database,
  files: FileSet,
  { fieldName, min, max, after, limit }: ValueRange,
) {
  return filesIn(db, files)
    .innerJoin('field_values', 'field_values.edition_id', 'files.edition_id')
    .select(['value', sql<number>`count(*)::int`.as('fileCount')])
    .where('field_values.organization_id', '=', files.organizationId)
    .where('field_name', '=', fieldName)
    .where('value', '>', after)
    .where('value', '>=', min)
    .$if(max !== '', (query) => query.where('value', '<=', max))
    .groupBy('value')
    .orderBy('value')
    .limit(limit)
    .execute();
}

/** Of all that extraction reads of a collection's rules. Empty if it has none. */
export async function selectRulesDigest(
  db: Database,
  organizationId: string,
  collectionId: string,
): Promise<string> {
  const { digest } = await db
    .selectFrom('rules')
    .select(
      sql<string>`coalesce(md5(string_agg((field_name, pattern, scope, level, priority, chunk_boundary)::text, '' order by id)), '')`.as(
        'digest',
      ),
    )
    .where((eb) => eb.and({ organization_id: organizationId, collection_id: collectionId }))
    .executeTakeFirstOrThrow();
  return digest;
}
