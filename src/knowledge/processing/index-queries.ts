import { sql } from 'kysely';
import type { Database, Transaction } from '../../platform/database/database.js';
import { chunkIdOf, isOfEdition } from '../chunk-ids.js';
import { stemsOf } from '../search/languages.js';
import type { Prepared } from './reader-child.js';

export interface Edition {
  readonly organization_id: string;
  readonly id: string;
}

/** Stores chunks from a position on, with their postings and values. */
export async function insertChunks(
  trx: Transaction,
  { organization_id, id }: Edition,
  language: string,
  from: number,
  chunks: readonly Prepared[],
): Promise<void> {
  const rows = chunks.map(({ words, ...chunk }, index) => ({
    ...chunk,
    id: chunkIdOf(id, from + index),
    words: [...words.keys()],
    counts: [...words.values()],
  }));
  const { rows: added } = await sql<Counts>`
    with given as materialized (
      select * from json_to_recordset(${JSON.stringify(rows)}) given (id bigint, text text, gap text, repeated_length integer, page integer,
        heading text, metadata jsonb, words text[], counts integer[]),
      lateral (
        select coalesce(array_agg(term), '{}') as terms, array_agg(frequency) as frequencies, coalesce(sum(frequency), 0) as term_count from (
          select term collate "C", sum(count) as frequency
          from unnest(words, counts) counted (word, count), unnest(${stemsOf(sql`${language}::text`, sql`word`)}) term group by 1) stemmed) indexed),
    new_chunks as (
      insert into chunks select id, ${organization_id}, text, gap, repeated_length, page, heading, metadata, terms, term_count from given),
    new_postings as (
      insert into postings select ${organization_id}, id, least(frequency, 32767), least(term_count, 32767), term
      from given, unnest(terms, frequencies) posted (term, frequency)),
    new_values as (
      insert into field_values select distinct ${organization_id}::uuid, ${id}::bigint, key, value from given, jsonb_each_text(metadata)
      on conflict do nothing)
    select count(*) as chunk_count, sum(term_count) as term_count from given`.execute(trx);
  await addToStatistics(trx, organization_id, added[0] as Counts);
  if (from === 0)
    await sql`update libraries set languages = languages || ${language}::text
      where organization_id = ${organization_id} and ${language} <> all(languages)`.execute(trx);
}

/** Deletes some of an edition's chunks, and the edition with the last. */
export async function deleteChunks(
  trx: Transaction,
  { organization_id, id }: Edition,
  limit: number,
): Promise<void> {
  const { rows } = await sql<Counts>`
    with gone as (
      delete from chunks where id = any(array(select id from chunks where ${isOfEdition('id', id)} order by id limit ${limit}))
      returning id, terms, term_count),
    gone_postings as (
      delete from postings where ctid = any(array(
        select (select ctid from postings where organization_id = ${organization_id} and term = posted.term and chunk_id = gone.id)
        from gone, unnest(terms) posted (term))))
    select -count(*) as chunk_count, -coalesce(sum(term_count), 0) as term_count from gone`.execute(trx);
  const counts = rows[0] as Counts;
  await addToStatistics(trx, organization_id, counts);
  if (-Number(counts.chunk_count) < limit) await trx.deleteFrom('editions').where('id', '=', id).execute();
}

export function selectDiscarded(db: Database, organizationId: string): Promise<Edition | undefined> {
  return db
    .selectFrom('editions')
    .select(['organization_id', 'id'])
    .where('organization_id', '=', organizationId)
    .where(sql<boolean>`is_discarded`)
    .limit(1)
    .executeTakeFirst();
}

export async function selectIsDiscarded(db: Database, { id }: Edition): Promise<boolean> {
  return (
    await db.selectFrom('editions').select('is_discarded').where('id', '=', id).executeTakeFirstOrThrow()
  ).is_discarded;
}

type Counts = Record<'chunk_count' | 'term_count', string>;

/** A statement of its own, so that uploads wait for the library's row only as long as the commit takes. */
async function addToStatistics(
  trx: Transaction,
  organizationId: string,
  { chunk_count, term_count }: Counts,
): Promise<void> {
  await sql`update libraries set chunk_count = chunk_count + ${chunk_count}, term_count = term_count + ${term_count}
    where organization_id = ${organizationId}`.execute(trx);
}
