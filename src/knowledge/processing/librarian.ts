import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { ApiError } from '../../platform/errors.js';
import type { JobRun } from '../../platform/jobs/jobs.js';
import type { Knowledge } from '../knowledge.js';
import { lockLibrary, selectLibrary, updateLibrary, wakeLibrary } from '../library.js';
import { fillInVectors, findDueEmbedder } from '../vectors/embedding.js';
import { deleteChunks, selectDiscarded } from './index-queries.js';
import { claimFile, isWaiting, processFile } from './processing.js';

// One job does all of an organization's work on its files. A job for each file would cost more than reading a small
// one, and this way nothing else writes the organization's index.

const filesAtOnce = 2;
/** For each kind of work, before other organizations get their turn. */
const turnMs = 10_000;

/** How often a free place looks for a new file while a long one is being read. */
const lookMs = 500;

const hasWork = sql<boolean>`(exists (select from files where organization_id = libraries.organization_id and ${isWaiting})
  or exists (select from editions where organization_id = libraries.organization_id and is_discarded))`;

/** One turn. It queues the next if work is left. */
export async function tendLibrary(knowledge: Knowledge, run: JobRun, organizationId: string): Promise<void> {
  await run.step('tend', async () => {
    // It has queued the next turn already, and runs again only because its end was not stored.
    if ((await selectLibrary(knowledge.db, organizationId))?.job_id !== run.id) return;
    try {
      await processFiles(knowledge, run, organizationId);
      await deleteDiscarded(knowledge, run, organizationId);
      await fillInVectors(knowledge, run, organizationId, performance.now() + turnMs);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      // The node stops, or a store is away. `wakeNeglected` takes it from here.
      if (!knowledge.stopping.aborted) knowledge.log.warn({ err: error }, 'Files must wait');
      return;
    }
    const library = await run.commit((trx) => lockLibrary(trx, organizationId));
    const needsVectors = await findDueEmbedder(knowledge, library);
    await run.commit(async (trx) => {
      if ((await lockLibrary(trx, organizationId)).job_id !== run.id) return;
      const { rows } =
        await sql`select from libraries where organization_id = ${organizationId} and ${hasWork}`.execute(
          trx,
        );
      const job_id = rows.length > 0 || needsVectors ? await knowledge.enqueue(trx, organizationId) : null;
      await updateLibrary(trx, organizationId, { job_id });
    });
  });
}

/** Queues a job for each library that has work and none: its model has changed or is back, or its job has given up. */
export async function wakeNeglected(knowledge: Knowledge): Promise<void> {
  const { db } = knowledge;
  for (const library of await db
    .selectFrom('libraries')
    .selectAll()
    .select(hasWork.as('has_work'))
    .where('job_id', 'is', null)
    .execute()) {
    if (knowledge.stopping.aborted) return;
    if (!library.has_work && !(await findDueEmbedder(knowledge, library))) continue;
    await db
      .transaction()
      .execute(async (trx) => wakeLibrary(knowledge, trx, await lockLibrary(trx, library.organization_id)))
      // Its own cap on jobs is no reason to neglect the others.
      .catch((error) => error instanceof ApiError || Promise.reject(error));
  }
}

async function processFiles(knowledge: Knowledge, run: JobRun, organizationId: string): Promise<void> {
  const until = performance.now() + turnMs;
  const running = new Map<string, { done: Promise<void>; isOfTurn: boolean }>();
  const all = () => [...running.values()];
  const failures: unknown[] = [];
  try {
    // A long file keeps the turn going, and those behind it need not wait for it.
    while (failures.length === 0 && (performance.now() < until || all().some(({ isOfTurn }) => isOfTurn))) {
      knowledge.stopping.throwIfAborted();
      const busyIds = [...running.keys()];
      const file =
        busyIds.length < filesAtOnce && (await run.commit((trx) => claimFile(trx, organizationId, busyIds)));
      if (file) {
        const done = processFile(knowledge, run, file)
          .catch((error) => void failures.push(error))
          .finally(() => running.delete(file.id));
        running.set(file.id, { done, isOfTurn: performance.now() < until });
      } else if (busyIds.length === 0) break;
      else if (running.size === busyIds.length)
        await Promise.race([sleep(lookMs), ...all().map(({ done }) => done)]);
    }
  } finally {
    await Promise.all(all().map(({ done }) => done));
  }
  if (failures.length > 0) throw failures[0];
}

async function deleteDiscarded(
  { db, config, stopping }: Knowledge,
  run: JobRun,
  organizationId: string,
): Promise<void> {
  const batchSize = config.database.url ? 100 : 5;
  for (const until = performance.now() + turnMs; performance.now() < until; ) {
    stopping.throwIfAborted();
    const edition = await selectDiscarded(db, organizationId);
    if (!edition) return;
    await run.commit((trx) => deleteChunks(trx, edition, batchSize));
  }
}
