import { sql } from 'kysely';
import type { Knowledge } from '../knowledge.js';
import { countVectors } from '../vectors/queries.js';
import type { FileRow } from './queries.js';

export async function previewDeletion(
  { db, embedders }: Knowledge,
  { organization_id, id, edition_id, chunk_count, size_bytes }: FileRow,
) {
  const { count } = await db
    .selectFrom('consents')
    .select(sql<string>`count(*)`.as('count'))
    .where('organization_id', '=', organization_id)
    .where(sql<boolean>`${`file/${id}`} = any(resources) and state = 'accepted' and expires_at > now()`)
    .executeTakeFirstOrThrow();
  return {
    chunkCount: chunk_count,
    vectorCount: edition_id && (await embedders.hasStore()) ? await countVectors(db, edition_id) : 0,
    sizeBytes: BigInt(size_bytes),
    consentCount: Number(count),
  };
}
