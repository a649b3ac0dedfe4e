import { sql } from 'kysely';
import type { Database, Transaction } from '../../platform/database/database.js';
import { isOfEdition } from '../chunk-ids.js';
import type { Condition } from '../readership.js';
import type { Scores } from '../search/ranking.js';

export type Vector = ArrayLike<number>;

/** Makes the table if it can, and says whether it is there. */
export async function openVectors(db: Database): Promise<boolean> {
  const { rows } = await sql`select where open_vectors()`.execute(db);
  return rows.length > 0;
}

/** Every vector is compared, so no filter can cost recall. */
export function vectorScores(organizationId: string, model: string, vector: Vector): Scores {
  return sql`select chunk_id, -(embedding <#> ${toLiteral(vector)}::halfvec) as score from vectors
    where organization_id = ${organizationId} and model = ${model} and vector_dims(embedding) = ${vector.length}`;
}

export async function selectUnembedded(
  db: Database,
  editionId: string,
  model: string,
  { after, limit }: { after: string; limit: number },
) {
  return db
    .selectFrom('chunks')
    .select(['id', 'heading', 'text'])
    .where(isOfEdition('id', editionId))
    .where('id', '>', after)
    .where(
      sql<boolean>`not exists (select from vectors where chunk_id = chunks.id and model = ${model} offset 0)`,
    )
    .orderBy('id')
    .limit(limit)
    .execute();
}

/** Gives chunks the vectors that the organization has for the same texts, and returns the ids of those that got one. */
export async function copyVectors(
  trx: Transaction,
  organizationId: string,
  model: string,
  chunks: readonly { id: string; digest: string }[],
): Promise<Set<string>> {
  const copy = sql`(select embedding from vectors where organization_id = ${organizationId} and digest = given.digest and model = ${model} limit 1)`;
  return new Set(await upsert(trx, organizationId, model, chunks, copy));
}

export async function insertVectors(
  trx: Transaction,
  organizationId: string,
  model: string,
  chunks: readonly { id: string; digest: string; vector: Vector }[],
): Promise<void> {
  const rows = chunks.map(({ id, digest, vector }) => ({ id, digest, vector: toLiteral(vector) }));
  await upsert(trx, organizationId, model, rows, sql`(select given.vector::halfvec as embedding)`);
}

async function upsert(
  trx: Transaction,
  organizationId: string,
  model: string,
  chunks: readonly object[],
  source: unknown,
): Promise<string[]> {
  const { rows } = await sql<{ chunk_id: string }>`
    insert into vectors select id, ${organizationId}, ${model}, digest, embedding
    from json_to_recordset(${JSON.stringify(chunks)}) given (id bigint, digest uuid, vector text), lateral ${source} source
    on conflict (chunk_id) do update set model = excluded.model, digest = excluded.digest, embedding = excluded.embedding
    returning chunk_id::text`.execute(trx);
  return rows.map(({ chunk_id }) => chunk_id);
}

export async function countVectors(db: Database, editionId: string): Promise<number> {
  const { rows } = await sql<{
    count: number;
  }>`select count(*)::integer from vectors where ${isOfEdition('chunk_id', editionId)}`.execute(db);
  return rows[0]?.count ?? 0;
}

export function lacksVectorsOf(model: string): Condition {
  return sql`(edition_id is not null and embedded_with is distinct from ${model})`;
}

export async function countAwaiting(db: Database, files: Condition, model: string): Promise<number> {
  const { rows } = await sql<{
    count: number;
  }>`select count(*)::integer from files where ${files} and ${lacksVectorsOf(model)}`.execute(db);
  return rows[0]?.count ?? 0;
}

/** Of length 1, so that the inner product is the cosine, and no number is too large for 16 bits. */
function toLiteral(vector: Vector): string {
  const numbers = Array.from(vector);
  const length = Math.sqrt(numbers.reduce((sum, number) => sum + number * number, 0)) || 1;
  return `[${numbers.map((number) => Math.round((1e6 * number) / length) / 1e6).join()}]`;
}
