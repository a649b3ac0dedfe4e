import { hash } from 'node:crypto';
import { sql } from 'kysely';
import { ApiError } from '../../platform/errors.js';
import type { JobRun } from '../../platform/jobs/jobs.js';
import { type Actor, errandFor } from '../../rpc/errand.js';
import type { FileRow } from '../files/queries.js';
import { isDue, putOff } from '../files/queue.js';
import type { Knowledge } from '../knowledge.js';
import { type LibraryRow, selectLibrary, updateLibrary } from '../library.js';
import { withHeading } from '../processing/passage.js';
import { tellOwner } from '../processing/progress.js';
import type { Embedder } from './embedders.js';
import { copyVectors, insertVectors, lacksVectorsOf, selectUnembedded } from './queries.js';

const batchSize = 32;
const pauseSeconds = 20;
/** These are no one file's, and each would meet them. */
const embeddersFaults: readonly string[] = [
  'MODEL_UNAVAILABLE',
  'MODEL_RATE_LIMITED',
  'MODEL_KEY_REFUSED',
  'MODEL_NOT_FOUND',
];

/** Gives an edition's chunks their vectors until the time is up, and says whether all have one. It throws an `ApiError` if the embedder fails. */
export async function embedEdition(
  knowledge: Knowledge,
  run: JobRun,
  embedder: Embedder,
  file: FileRow,
  editionId: string,
  until: number,
): Promise<boolean> {
  const [{ db, stopping }, { organization_id }, { name }] = [knowledge, file, embedder];
  const errand = errandFor(file.payer as Actor, stopping);
  const onDownload = (percent: number) => void tellOwner(knowledge, file, 'embedder.download', { percent });
  for (let after = '0'; ; ) {
    const chunks = (await selectUnembedded(db, editionId, name, { after, limit: batchSize })).map(
      ({ id, heading, text }) => {
        const passage = withHeading(heading, text);
        return { id, passage, digest: hash('sha256', passage).slice(0, 32) };
      },
    );
    if (chunks.length === 0) return true;
    const copied = await run.commit((trx) =>
      copyVectors(
        trx,
        organization_id,
        name,
        chunks.map(({ id, digest }) => ({ id, digest })),
      ),
    );
    const rest = chunks.filter(({ id }) => !copied.has(id));
    if (rest.length > 0) {
      const vectors = await run.callOutside(() =>
        embedder.embedChunks(
          errand,
          rest.map(({ passage }) => passage),
          onDownload,
        ),
      );
      await run.commit((trx) =>
        insertVectors(
          trx,
          organization_id,
          name,
          rest.map((chunk, index) => ({ ...chunk, vector: vectors[index] ?? [] })),
        ),
      );
    }
    if (chunks.length < batchSize) return true;
    if (rest.length > 0 && performance.now() > until) return false;
    after = chunks.at(-1)?.id ?? after;
  }
}

/** The embedder whose vectors some of the library's files may lack, unless it is to be left alone for now. */
export async function findDueEmbedder(
  { db, embedders }: Knowledge,
  library: LibraryRow,
): Promise<Embedder | undefined> {
  const embedder = await embedders.find(library.organization_id);
  if (embedder instanceof ApiError || embedder.name === library.embedded_with || isPaused(library))
    return undefined;
  const { rows: arePutOff } = await sql`
    select from files where organization_id = ${library.organization_id} and ${lacksVectorsOf(embedder.name)}
    having not bool_or(${isDue})`.execute(db);
  return arePutOff.length > 0 ? undefined : embedder;
}

export function isPaused({ embed_after }: LibraryRow): boolean {
  return embed_after !== null && embed_after.getTime() > Date.now();
}

/** Fills in the vectors that completed files lack, until the time is up. */
export async function fillInVectors(
  knowledge: Knowledge,
  run: JobRun,
  organizationId: string,
  until: number,
): Promise<void> {
  const { db } = knowledge;
  const library = await selectLibrary(db, organizationId);
  const embedder = library && (await findDueEmbedder(knowledge, library));
  if (!embedder) return;
  const { name } = embedder;
  // Files are about to lose the vectors of whatever model they all had.
  await run.commit((trx) => updateLibrary(trx, organizationId, { embedded_with: null }));
  const files = await db
    .selectFrom('files')
    .selectAll()
    .where('organization_id', '=', organizationId)
    .where(lacksVectorsOf(name))
    .orderBy(sql`retry_at nulls first`)
    .limit(500)
    .execute();
  if (files.length === 0)
    return run.commit((trx) => updateLibrary(trx, organizationId, { embedded_with: name }));

  for (const file of files) {
    if (performance.now() > until || (file.retry_at && file.retry_at > new Date())) return;
    const { id, edition_id } = file;
    const mark = (changes: object) =>
      run.commit((trx) =>
        trx
          .updateTable('files')
          .set(changes)
          .where((eb) => eb.and({ id, edition_id }))
          .execute(),
      );
    try {
      if (file.embedded_with) await mark({ embedded_with: null });
      if (await embedEdition(knowledge, run, embedder, file, edition_id ?? '', until))
        await mark(embeddedWith(name));
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      const changes = await backOff(knowledge, run, file, error);
      if (!changes) return;
      await mark(changes);
    }
  }
}

/** After a failure to embed: pauses the library, or gives the changes that put off this file alone. */
export async function backOff(
  { log, stopping }: Knowledge,
  run: JobRun,
  file: FileRow,
  { reason, message }: ApiError,
) {
  if (stopping.aborted) return undefined;
  if (!file.retry_at) log.warn({ file: file.id, reason, cause: message }, 'Could not embed a file yet');
  if (!embeddersFaults.includes(reason)) return putOff;
  const embed_after = new Date(Date.now() + 1000 * pauseSeconds);
  await run.commit((trx) => updateLibrary(trx, file.organization_id, { embed_after }));
  return undefined;
}

/** A later change of the model is the organization's doing, and no consent's to pay for. */
export function embeddedWith(name: string) {
  return { embedded_with: name, payer: sql<string>`payer - 'consentId'` };
}
