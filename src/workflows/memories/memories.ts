import { findReadable } from '../../knowledge/index.js';
import type { Database } from '../../platform/database/database.js';
import { errandOf, type Origin } from '../../rpc/local.js';
import type { Material } from '../runs/run.js';
import type { Workflows } from '../workflows.js';
import { type MemoryRow, selectMemoriesOfApp } from './queries.js';

const maxRecalled = 3;

/** Says of each memory whether the caller may read all of its files now. */
export async function withReadability<Row extends Pick<MemoryRow, 'file_ids'>>(
  db: Database,
  origin: Omit<Origin, 'signal'>,
  rows: readonly Row[],
) {
  const readable = await findReadable(db, origin, [...new Set(rows.flatMap(({ file_ids }) => file_ids))]);
  return rows.map((row) => ({ ...row, isReadable: row.file_ids.every((id) => readable.has(id)) }));
}

/** The readable memories of one app and the effective user that match best. */
export async function recall(
  { db, matcher }: Workflows,
  origin: Origin,
  appId: string,
  query: string,
): Promise<Material[]> {
  const errand = await errandOf(origin);
  const all = await withReadability(db, origin, await selectMemoriesOfApp(db, errand.caller, appId));
  const memories = all.filter(({ isReadable }) => isReadable);
  if (memories.length === 0) return [];
  const scores = matcher.score(await matcher.index(errand, query, 'query'), memories);
  return memories
    .map((memory, index) => ({ ...memory, score: Number(scores[index]) }))
    .filter(({ score }) => score > 0)
    .sort((one, other) => other.score - one.score)
    .slice(0, maxRecalled)
    .map(({ id, text, file_ids, created_at }) => ({
      memoryId: id,
      title: `Your memory of ${created_at.toISOString().slice(0, 10)}`,
      text,
      fileIds: file_ids,
    }));
}
