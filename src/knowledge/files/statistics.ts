import { sql } from 'kysely';
import { ApiError } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import type { Knowledge } from '../knowledge.js';
import { visibleFiles } from '../visibility.js';

export async function gatherStatistics({ db, embedders }: Knowledge, call: Call, collectionId: string) {
  const visible = await visibleFiles(db, call);
  const embedder = await embedders.find(call.caller.organizationId);
  const embeddingModel = embedder instanceof ApiError ? '' : embedder.name;
  const groups = await db
    .selectFrom('files')
    .select([
      'status',
      'type',
      sql<string>`count(*)`.as('files'),
      sql<string>`sum(chunk_count)`.as('chunks'),
      sql<string>`sum(size_bytes)`.as('bytes'),
      sql<string>`count(*) filter (where created_at > now() - interval '1 day')`.as('recent'),
      sql<string>`count(edition_id) filter (where embedded_with is distinct from ${embeddingModel})`.as(
        'awaiting',
      ),
    ])
    .where(visible)
    .where((eb) => eb.and({ collection_id: collectionId || undefined }))
    .groupBy(['status', 'type'])
    .execute();
  const sum = (column: keyof (typeof groups)[number], rows = groups) =>
    rows.reduce((total, row) => total + Number(row[column]), 0);
  const countsBy = (column: 'status' | 'type') =>
    Object.fromEntries(
      groups
        .filter((row) => row[column])
        .map((row) => [
          row[column],
          sum(
            'files',
            groups.filter((other) => other[column] === row[column]),
          ),
        ]),
    );
  return {
    fileCount: sum('files'),
    chunkCount: sum('chunks'),
    sizeBytes: BigInt(sum('bytes')),
    countsByStatus: countsBy('status'),
    countsByType: countsBy('type'),
    recentCount: sum('recent'),
    embeddingModel,
    awaitingVectorsCount: sum('awaiting'),
  };
}
