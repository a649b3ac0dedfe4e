import { type RawBuilder, sql } from 'kysely';
import type { Database } from '../../platform/database/database.js';
import { editionIn, editionOf } from '../chunk-ids.js';
import type { Scope } from './scope.js';

export interface Scored {
  readonly chunk_id: string;
  readonly score: number;
}

/** A query that gives every candidate of an organization its score. */
export type Scores = RawBuilder<Scored>;

export interface Depth {
  readonly count: number;
  /** How many of them may be one file's. */
  readonly perFile?: number | undefined;
}

const shortlistSize = 1000;

/** The best chunks within the scope. */
export async function rank(
  db: Database,
  scores: Scores,
  scope: Scope,
  { count, perFile }: Depth,
): Promise<Scored[]> {
  const capped = (source: RawBuilder<unknown>) =>
    perFile === undefined
      ? source
      : sql`select * from (select *, row_number() over (partition by ${editionIn('chunk_id')} order by score desc, chunk_id) as place
          from (${source}) scored) placed where place <= ${perFile}`;
  const matches = scope.chunks
    ? sql`and exists (select from chunks where chunks.id = chunk_id and ${scope.chunks})`
    : sql``;

  // Most callers may read most files, so asking about the best few is cheaper than a join with all.
  if (!scope.isNarrow) {
    const { rows } = await sql<Scored & { listed: number }>`
      with shortlist as materialized (select * from (${scores}) scored order by score desc, chunk_id limit ${shortlistSize})
      select chunk_id::text, score, (select count(*)::integer from shortlist) as listed
      from (${capped(sql`select * from shortlist`)} order by score desc, chunk_id offset 0) best
      where exists (select from files where files.edition_id = ${editionIn('chunk_id')} and ${scope.files} offset 0) ${matches}
      order by score desc, best.chunk_id limit ${count}`.execute(db);
    if (rows.length === count || (rows[0] && rows[0].listed < shortlistSize)) return rows;
  }
  const within = sql`select * from (${scores}) scored
    where ${editionIn('chunk_id')} in (select edition_id from files where ${scope.files}) ${matches}`;
  const { rows } = await sql<Scored>`
    select chunk_id::text, score from (${capped(within)}) best order by score desc, best.chunk_id limit ${count}`.execute(
    db,
  );
  return rows;
}

/**
 * Gives each ranking half of the say. Its scores are first stretched from 0 to 1, which keeps how far ahead its
 * best are; ranks alone would lose that.
 */
export function fuse(byKeywords: readonly Scored[], byVectors: readonly Scored[], depth: Depth): Scored[] {
  const sums = new Map<string, number>();
  // A chunk with none of the keywords scores 0, whereas no two texts are wholly unlike.
  const floors = [byKeywords.length < depth.count ? 0 : undefined, undefined];
  for (const [index, ranking] of [byKeywords, byVectors].entries()) {
    const [best = 0, floor = 0] = [ranking[0]?.score, floors[index] ?? ranking.at(-1)?.score];
    for (const { chunk_id, score } of ranking)
      sums.set(
        chunk_id,
        (sums.get(chunk_id) ?? 0) + (best > floor ? (score - floor) / (best - floor) : 1) / 2,
      );
  }
  return [...sums].map(([chunk_id, score]) => ({ chunk_id, score })).sort((a, b) => b.score - a.score);
}

/** In the order of each file's best chunk. */
export function groupByFile<Item extends Scored>(ranking: readonly Item[]): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of ranking)
    groups.set(editionOf(item.chunk_id), [...(groups.get(editionOf(item.chunk_id)) ?? []), item]);
  return [...groups.values()];
}
