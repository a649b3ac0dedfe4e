import { sql } from 'kysely';
import { SearchMode, type Understanding } from '../../../gen/mandate/knowledge/v1/search_pb.js';
import type { Database } from '../../platform/database/database.js';
import { editionIn, isOfEdition } from '../chunk-ids.js';
import { always } from '../readership.js';
import { type Classification, classify } from '../rules/classifier/classify.js';
import { confirm, findNamedFiles } from './guesses.js';
import { orderKeysOf } from './order-keys.js';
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

/** Gives nothing if the filters find nothing, or the query turns out to mean something else. */
export async function findByRules(
  db: Database,
  retrieval: Retrieval,
  whole: Scope,
  classification: Classification,
  depth: Depth,
): Promise<Found[]> {
  const { understanding, preferredCollectionIds } = classification;
  const { filters, groupField, orderField } = understanding;
  const scope = await confirm(db, retrieval.query, whole, classification);
  if (!scope) return [];

  async function findIn(part: Scope, rest: string, share: Depth): Promise<Scored[]> {
    if (orderField) return listFiles(db, part, understanding, share.count);
    const ranked = rest ? await retrieval.find(SearchMode.HYBRID, part, share, rest) : [];
    return ranked.length < share.count
      ? merge(ranked, await listChunks(db, part, preferredCollectionIds, share), share)
      : ranked;
  }

  const { rest } = classification;
  const sides = filters.find(({ fieldName }) => fieldName === groupField)?.values ?? [];
  const named = sides.length > 0 || orderField ? undefined : await findNamedFiles(db, scope, rest);
  const first = named ? await findIn(named.scope, named.rest, depth) : [];
  const found: Found[] = sides.length > 0 ? [] : merge(first, await findIn(scope, rest, depth), depth);
  const share = { ...depth, count: Math.max(1, Math.floor(depth.count / sides.length)) };
  for (const group of sides) {
    const side = await findIn(narrow(scope, [{ fieldName: groupField, values: [group] }]), rest, share);
    found.push(...side.map((each) => ({ ...each, group })));
  }
  return found.map((each, index) => ({ ...each, score: 1 / (index + 1) }));
}

function merge(first: readonly Scored[], second: readonly Scored[], { count }: Depth): Scored[] {
  const taken = new Set(first.map(({ chunk_id }) => chunk_id));
  return [...first, ...second.filter(({ chunk_id }) => !taken.has(chunk_id))].slice(0, count);
}

/** In the order of their files' text, those of some collections first. */
function listChunks(
  db: Database,
  scope: Scope,
  preferredIds: readonly string[],
  depth: Depth,
): Promise<Scored[]> {
  const isPreferred = sql`exists (select from files where edition_id = ${editionIn('chunks.id')}
    and collection_id = any(${preferredIds}::uuid[]) offset 0)`;
  const inOrder = sql<Scored>`select id as chunk_id, case when ${isPreferred} then 1.0 / id else -id end as score
    from chunks where organization_id = ${scope.organizationId} and ${scope.chunks ?? always}`;
  return rank(db, inOrder, { ...scope, chunks: undefined }, depth);
}

/** The first matching chunk of each file, in the order of a field. Files that lack it come last. */
async function listFiles(
  db: Database,
  scope: Scope,
  { orderField, descending, count }: Understanding,
  limit: number,
): Promise<Scored[]> {
  const { rows } = await sql<{ chunk_id: string; value: string | null }>`
    select chunk_id::text, value from files, lateral (
      select id as chunk_id, metadata ->> ${orderField}::text as value from chunks
      where ${isOfEdition('chunks.id', sql.ref('files.edition_id'))} and ${scope.chunks ?? always} order by id limit 1) first
    where ${scope.files} order by value is null, files.id desc limit ${maxValues}`.execute(db);
  const keys = orderKeysOf(rows.flatMap(({ value }) => value ?? []));
  const sorted = keys
    .map((key, index) => ({ key, index }))
    .sort((a, b) => (a.key === b.key ? 0 : a.key < b.key === descending ? 1 : -1));
  return [...sorted.flatMap(({ index }) => rows[index] ?? []), ...rows.slice(keys.length)]
    .slice(0, Math.min(count || limit, limit))
    .map(({ chunk_id }) => ({ chunk_id, score: 0 }));
}
