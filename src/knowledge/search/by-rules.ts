import { sql } from 'kysely';
import { SearchMode, type Understanding } from '../../../gen/mandate/knowledge/v1/search_pb.js';
import type { Database } from '../../platform/database/database.js';
import { editionIn, isOfEdition } from '../chunk-ids.js';
import { always } from '../readership.js';
import { type Classification, classify } from '../rules/classifier/classify.js';
import { type Depth, rank, type Scored } from './ranking.js';
import type { Retrieval } from './retrieval.js';
import { narrow, type Scope } from './scope.js';

const maxValues = 100_000;

export type Found = Scored & { readonly group?: string };

/** Puts the query to the rules and the values of the files in the scope, and of no others. */
export async function understand(
  db: Database,
  query: string,
  scope: Scope,
): Promise<Classification | undefined> {
  const rules = await db
    .selectFrom('rules')
    .selectAll()
    .where('organization_id', '=', scope.organizationId)
    .where(
      sql<boolean>`exists (select from files where files.collection_id = rules.collection_id and ${scope.files} offset 0)`,
    )
    .orderBy('priority', 'desc')
    .orderBy('id')
    .execute();
  if (rules.length === 0) return undefined;
  const { rows } = await sql<{ field_name: string; values: string[] }>`
    select field_name, json_agg(value) as values from (
      select distinct field_name, value from field_values join files using (organization_id, edition_id)
      where organization_id = ${scope.organizationId} and ${scope.files} limit ${maxValues}) known
    group by field_name`.execute(db);
  return classify(query, rules, new Map(rows.map(({ field_name, values }) => [field_name, new Set(values)])));
}

/** In a comparison, each side gets an equal share. */
export async function findByRules(
  db: Database,
  retrieval: Retrieval,
  whole: Scope,
  { understanding, rest, preferredCollectionIds }: Classification,
  depth: Depth,
): Promise<Found[]> {
  const { filters, groupField, orderField } = understanding;
  const scope = narrow(whole, filters);

  async function findIn(part: Scope, share: Depth): Promise<Scored[]> {
    if (orderField) return listFiles(db, part, understanding, share.count);
    const ranked = rest ? await retrieval.find(SearchMode.HYBRID, part, share, rest) : [];
    const isPreferred = sql`exists (select from files where edition_id = ${editionIn('chunks.id')}
      and collection_id = any(${preferredCollectionIds}::uuid[]) offset 0)`;
    const inOrder = sql<Scored>`select id as chunk_id, case when ${isPreferred} then 1.0 / id else -id end as score
      from chunks where organization_id = ${part.organizationId} and ${part.chunks ?? always}`;
    const others =
      ranked.length < share.count ? await rank(db, inOrder, { ...part, chunks: undefined }, share) : [];
    return [
      ...ranked,
      ...others.filter(({ chunk_id }) => !ranked.some((each) => each.chunk_id === chunk_id)),
    ].slice(0, share.count);
  }

  const sides = filters.find(({ fieldName }) => fieldName === groupField)?.values;
  const found: Found[] = sides ? [] : await findIn(scope, depth);
  for (const group of sides ?? []) {
    const share = { ...depth, count: Math.max(1, Math.floor(depth.count / (sides?.length ?? 1))) };
    for (const each of await findIn(narrow(scope, [{ fieldName: groupField, values: [group] }]), share))
      found.push({ ...each, group });
  }
  return found.map((each, index) => ({ ...each, score: 1 / (index + 1) }));
}

/** The first matching chunk of each file, in the order of a field. */
async function listFiles(
  db: Database,
  scope: Scope,
  { orderField, descending, count }: Understanding,
  limit: number,
): Promise<Scored[]> {
  const direction = sql.raw(descending ? 'desc' : 'asc');
  const { rows } = await sql<Scored>`
    select chunk_id::text, 0 as score from files, lateral (
      select id as chunk_id, metadata ->> ${orderField}::text as value from chunks
      where ${isOfEdition('chunks.id', sql.ref('files.edition_id'))} and ${scope.chunks ?? always} order by id limit 1) first
    where ${scope.files}
    order by case
      when value ~ '^\\d\\d?\\.\\d\\d?\\.\\d{4}$'
        then split_part(value, '.', 3) || '-' || lpad(split_part(value, '.', 2), 2, '0') || '-' || lpad(split_part(value, '.', 1), 2, '0')
      when value ~ '^\\d{1,30}$' then lpad(value, 30, '0')
      else value end collate "C" ${direction} nulls last, files.id ${direction}
    limit ${Math.min(count || limit, limit)}`.execute(db);
  return rows;
}
