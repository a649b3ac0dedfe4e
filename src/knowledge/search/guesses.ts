import { sql } from 'kysely';
import { Match } from '../../../gen/mandate/knowledge/v1/search_pb.js';
import type { Database } from '../../platform/database/database.js';
import { editionIn, editionOf } from '../chunk-ids.js';
import type { Condition } from '../readership.js';
import type { Classification } from '../rules/classifier/classify.js';
import { keywordScores } from './keywords.js';
import { rank } from './ranking.js';
import { narrow, type Scope } from './scope.js';
import { wordsOf } from './words.js';

// The classifier sees only rules and values. These put what it has understood to the files themselves.

const maxFilesOnTopic = 5000;
const maxNamedFiles = 500;

/** Gives where to look, or `undefined` if the files show that the query meant something else. */
export async function confirm(
  db: Database,
  query: string,
  whole: Scope,
  { understanding, rest, isLoose }: Classification,
): Promise<Scope | undefined> {
  const { filters, orderField } = understanding;
  const find = (words: string, scope: Scope, count: number) =>
    rank(db, keywordScores(whole.organizationId, words), scope, { count, perFile: 1 });

  if (filters.some(({ match }) => match === Match.EDIT_DISTANCE || match === Match.DIGIT_COUNT)) {
    const known = new Set(
      filters.flatMap(({ values }) => values.flatMap((value) => wordsOf(value, 'query'))),
    );
    const typed = wordsOf(query, 'query').filter(
      (word) => /\d/.test(word) && /\D/.test(word) && !known.has(word),
    );
    // What a file has as it was typed is no typo.
    if (typed.length > 0 && (await find(typed.join(' '), whole, 1)).length > 0) return undefined;
  }

  const scope = narrow(whole, filters);
  if (!isLoose || !rest) return scope;
  const ordered = orderField
    ? within(
        scope,
        sql`exists (select from field_values where edition_id = files.edition_id and field_name = ${orderField})`,
      )
    : scope;
  const onTopic = await find(rest, ordered, orderField ? maxFilesOnTopic : 1);
  if (onTopic.length === 0) return undefined;
  return orderField
    ? within(
        scope,
        sql`files.edition_id = any(${onTopic.map(({ chunk_id }) => editionOf(chunk_id))}::bigint[])`,
      )
    : scope;
}

/** In "Art. 17 GDPR", the last word may be the name of a file or a collection. Gives those files, and the other words. */
export async function findNamedFiles(
  db: Database,
  scope: Scope,
  rest: string,
): Promise<{ scope: Scope; rest: string } | undefined> {
  if (!rest || !scope.chunks) return undefined;
  const { rows } = await sql<{ id: string; name: string }>`
    select id, filename || ' ' || (select name from collections where id = collection_id) as name from files
    where ${scope.files} and edition_id in (select ${editionIn('id')} from chunks where organization_id = ${scope.organizationId} and ${scope.chunks})
    limit ${maxNamedFiles}`.execute(db);
  const asked = wordsOf(rest, 'query').filter(({ length }) => length > 2);
  const named = rows.map(({ id, name }) => ({
    id,
    words: wordsOf(name, 'query').filter((word) => asked.includes(word)),
  }));
  const most = Math.max(0, ...named.map(({ words }) => new Set(words).size));
  const best = named.filter(({ words }) => new Set(words).size === most);
  if (most === 0 || rows.length === maxNamedFiles) return undefined;
  return {
    scope: within(scope, sql`files.id = any(${best.map(({ id }) => id)}::uuid[])`),
    rest: asked.filter((word) => !best[0]?.words.includes(word)).join(' '),
  };
}

function within(scope: Scope, files: Condition): Scope {
  return { ...scope, files: sql`(${scope.files} and ${files})`, isNarrow: true };
}
