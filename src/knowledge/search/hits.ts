import { create } from '@bufbuild/protobuf';
import { sql } from 'kysely';
import { type Hit, HitSchema } from '../../../gen/mandate/knowledge/v1/search_pb.js';
import type { Database } from '../../platform/database/database.js';
import { editionIn } from '../chunk-ids.js';
import { toOrigin } from '../files/origin.js';
import type { Fields } from '../rules/rule.js';
import type { Found } from './by-rules.js';
import type { Scope } from './scope.js';

/** One hit for each group: its first, with the rest as `others`. A file that has left the scope meanwhile is left out. */
export async function loadHits(
  db: Database,
  scope: Scope,
  groups: readonly (readonly Found[])[],
  neighbourCount: number,
): Promise<Hit[]> {
  if (groups.length === 0) return [];
  const offsets = Array.from({ length: neighbourCount }, (_, index) => index + 1);
  const [before, after] = [offsets.map((offset) => -offset).reverse(), offsets];
  const beside = (id: string, steps: readonly number[]) =>
    steps.map((step) => String(BigInt(id) + BigInt(step)));
  const ids = groups.flatMap((group) =>
    group.flatMap(({ chunk_id }, index) => beside(chunk_id, index === 0 ? [...before, 0, ...after] : [0])),
  );
  const rows = await db
    .selectFrom('chunks')
    .innerJoinLateral(
      sql<
        { file_id: string } & Record<
          'filename' | 'collection_id' | 'origin_type' | 'origin_id' | 'origin_version',
          string
        >
      >`(
        select id as file_id, filename, collection_id, origin_type, origin_id, origin_version from files
        where edition_id = ${editionIn('chunks.id')} and ${scope.files} offset 0)`.as('file'),
      (join) => join.onTrue(),
    )
    .select(['id', 'text', 'gap', 'repeated_length', 'page', 'heading', 'metadata'])
    .selectAll('file')
    .where(sql<boolean>`chunks.id = any(${ids}::bigint[])`)
    .execute();
  const byId = new Map(rows.map((row) => [row.id, row]));

  function toHit({ chunk_id, score, group }: Found): Hit | undefined {
    const row = byId.get(chunk_id);
    if (!row) return undefined;
    const { text, filename, page, heading } = row;
    const file = { fileId: row.file_id, filename, collectionId: row.collection_id, origin: toOrigin(row) };
    return create(HitSchema, {
      ...file,
      chunkId: chunk_id,
      text,
      score,
      group,
      page,
      heading,
      metadata: row.metadata as Fields,
    });
  }
  const textOf = (id: string, steps: readonly number[]) =>
    beside(id, steps)
      .flatMap((each) => byId.get(each) ?? [])
      .map(({ gap, text, repeated_length }) => gap + text.slice(repeated_length))
      .join('')
      .trimStart();

  return groups.flatMap((group) => {
    const [hit, ...others] = group.flatMap((found) => toHit(found) ?? []);
    return hit
      ? { ...hit, others, textBefore: textOf(hit.chunkId, before), textAfter: textOf(hit.chunkId, after) }
      : [];
  });
}
