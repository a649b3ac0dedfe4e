import { sql, type UpdateObject } from 'kysely';
import type { DB } from '../../../gen/database.js';
import type { Transaction } from '../../platform/database/database.js';
import { isOutage } from '../../platform/database/faults.js';
import { ApiError } from '../../platform/errors.js';
import { type JobRun, OwnershipLost } from '../../platform/jobs/jobs.js';
import { openOriginal } from '../files/originals.js';
import { type FileRow, updateFile } from '../files/queries.js';
import { isDue, putOff } from '../files/queue.js';
import type { Knowledge } from '../knowledge.js';
import { lockLibrary, selectLibrary, updateLibrary } from '../library.js';
import { Unreadable } from '../reading/document.js';
import { backOff, embeddedWith, embedEdition, isPaused } from '../vectors/embedding.js';
import { type Edition, insertChunks, selectIsDiscarded } from './index-queries.js';
import { tellStatus } from './progress.js';
import type { Summary } from './reader-child.js';

const maxStarts = 3;
/** A long file completes after this, and gets the rest of its vectors later. */
const embeddingMs = 30_000;
const progressIntervalMs = 1000;

type Ending = Omit<UpdateObject<DB, 'files'>, 'status'>;

export const isWaiting = sql<boolean>`status in ('uploaded', 'processing') and ${isDue}`;

/** Takes the oldest file that waits, or that a node has died with, and gives it a new edition. */
export async function claimFile(
  trx: Transaction,
  organizationId: string,
  busyIds: readonly string[],
): Promise<FileRow | undefined> {
  await lockLibrary(trx, organizationId);
  const file = await trx
    .selectFrom('files')
    .selectAll()
    .where('organization_id', '=', organizationId)
    .where(isWaiting)
    .where(sql<boolean>`id <> all(${busyIds}::uuid[])`)
    .orderBy('id')
    .limit(1)
    .executeTakeFirst();
  if (!file) return undefined;
  const { id } = await trx
    .insertInto('editions')
    .values({ organization_id: organizationId })
    .returning('id')
    .executeTakeFirstOrThrow();
  return updateFile(trx, file, {
    status: 'processing',
    next_edition_id: id,
    start_count: file.start_count + 1,
  });
}

/** Reads, indexes and embeds a claimed file. It throws what is no fault of the file's. */
export async function processFile(knowledge: Knowledge, run: JobRun, file: FileRow): Promise<void> {
  const edition = { organization_id: file.organization_id, id: file.next_edition_id as string };
  /** It changes nothing if the file has been replaced, queued again or deleted meanwhile. */
  async function end(ending: Ending & { status: string }): Promise<void> {
    const { numUpdatedRows } = await run.commit(async (trx) => {
      const library = await lockLibrary(trx, file.organization_id);
      if (ending.edition_id && library.embedded_with !== (ending.embedded_with ?? null))
        await updateLibrary(trx, file.organization_id, { embedded_with: null });
      return trx
        .updateTable('files')
        .set({ ...ending, next_edition_id: null })
        .where('next_edition_id', '=', edition.id)
        .executeTakeFirst();
    });
    if (numUpdatedRows > 0n)
      await tellStatus(knowledge, file, ending.status, ending.status === 'uploaded' ? 0 : 100);
  }
  const fail = (failure_message: string) =>
    end({ status: 'failed', failure_message, processed_at: new Date() });

  if (file.start_count > maxStarts)
    return fail(
      `Its processing broke off ${maxStarts} times. The server's log may say why; or reprocess it.`,
    );
  try {
    await tellStatus(knowledge, file, 'processing', 0);
    const summary = await index(knowledge, run, file, edition);
    if (!summary) return;
    await end({
      status: 'completed',
      edition_id: edition.id,
      type: summary.type,
      chunk_count: summary.chunkCount,
      page_count: summary.pageCount,
      warnings: [...summary.warnings],
      metadata: JSON.stringify(summary.metadata),
      ...(await embed(knowledge, run, file, edition)),
      processed_at: new Date(),
    });
  } catch (error) {
    if (error instanceof OwnershipLost || isOutage(error)) throw error;
    const reason = error instanceof ApiError && error.reason;
    const unbegun = { status: 'uploaded', start_count: file.start_count - 1 };
    if (knowledge.stopping.aborted) return end(unbegun);
    if (reason === 'STORE_UNAVAILABLE') {
      knowledge.log.warn({ err: error, file: file.id }, 'A file must wait for its original');
      return end({ ...unbegun, ...putOff });
    }
    if (error instanceof Unreadable || reason === 'ORIGINAL_MISSING') return fail((error as Error).message);
    knowledge.log.error({ err: error, file: file.id }, 'Could not process a file');
    await end({ status: 'uploaded' });
  }
}

/** Gives `undefined` if the edition is no longer wanted. */
async function index(
  knowledge: Knowledge,
  run: JobRun,
  file: FileRow,
  edition: Edition,
): Promise<Summary | undefined> {
  const { db, readers, config, stopping } = knowledge;
  const collection = await db
    .selectFrom('collections')
    .select('language')
    .where('id', '=', file.collection_id)
    .executeTakeFirst();
  if (!collection) return undefined;
  const rules = await db
    .selectFrom('rules')
    .selectAll()
    .where((eb) => eb.and({ organization_id: file.organization_id, collection_id: file.collection_id }))
    .orderBy('priority', 'desc')
    .orderBy('id')
    .execute();
  // An embedded database keeps the server's thread while it writes.
  const batchWords = config.database.url ? 8000 : 400;
  return readers.read(
    () => openOriginal(knowledge, file, stopping),
    file.filename,
    rules,
    async (reading) => {
      for (let [position, toldAt] = [0, performance.now()]; position < reading.chunkCount; ) {
        const chunks = await reading.take(batchWords);
        if (chunks.length === 0) throw new Error('The reader has lost the file');
        if (position > 0 && (await selectIsDiscarded(db, edition))) return undefined;
        await run.commit((trx) => insertChunks(trx, edition, collection.language, position, chunks));
        position += chunks.length;
        if (performance.now() < toldAt + progressIntervalMs) continue;
        toldAt = performance.now();
        await tellStatus(knowledge, file, 'processing', Math.floor((99 * position) / reading.chunkCount));
      }
      return reading;
    },
  );
}

/** A file completes whether or not this succeeds. */
async function embed(knowledge: Knowledge, run: JobRun, file: FileRow, edition: Edition): Promise<Ending> {
  const embedder = await knowledge.embedders.find(file.organization_id);
  const library =
    embedder instanceof ApiError ? undefined : await selectLibrary(knowledge.db, file.organization_id);
  try {
    if (embedder instanceof ApiError || !library || isPaused(library)) return { embedded_with: null };
    const isWhole = await embedEdition(
      knowledge,
      run,
      embedder,
      file,
      edition.id,
      performance.now() + embeddingMs,
    );
    return isWhole ? embeddedWith(embedder.name) : { embedded_with: null };
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    return { embedded_with: null, ...(await backOff(knowledge, run, file, error)) };
  }
}
