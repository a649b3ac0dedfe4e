import type { Transaction } from '../../platform/database/database.js';
import type { Knowledge } from '../knowledge.js';
import { lockLibrary, wakeLibrary } from '../library.js';

/** Puts a file in the queue, and ends any processing of it that is under way. What search sees of it stays. */
export const queued = { status: 'uploaded', failure_message: '', start_count: 0, next_edition_id: null };

export async function requeueCollection(
  knowledge: Knowledge,
  trx: Transaction,
  organization_id: string,
  collection_id: string,
): Promise<void> {
  const library = await lockLibrary(trx, organization_id);
  await trx
    .updateTable('files')
    .set(queued)
    .where((eb) => eb.and({ organization_id, collection_id }))
    .where('status', '<>', 'uploaded')
    .execute();
  await wakeLibrary(knowledge, trx, library);
}
