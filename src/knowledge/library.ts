import { type Selectable, sql, type Updateable } from 'kysely';
import type { Libraries } from '../../gen/database.js';
import type { Database, Transaction } from '../platform/database/database.js';
import { ApiError, formatCount } from '../platform/errors.js';
import type { Knowledge } from './knowledge.js';

export type LibraryRow = Selectable<Libraries>;

/** The first lock of whatever changes an organization's files. */
export function lockLibrary(trx: Transaction, organization_id: string): Promise<LibraryRow> {
  return trx
    .insertInto('libraries')
    .values({ organization_id })
    .onConflict((conflict) =>
      conflict.column('organization_id').doUpdateSet({ stored_bytes: sql`libraries.stored_bytes` }),
    )
    .returningAll()
    .executeTakeFirstOrThrow();
}

export function selectLibrary(db: Database, organizationId: string): Promise<LibraryRow | undefined> {
  return db
    .selectFrom('libraries')
    .selectAll()
    .where('organization_id', '=', organizationId)
    .executeTakeFirst();
}

export async function updateLibrary(
  db: Database,
  organizationId: string,
  changes: Updateable<Libraries>,
): Promise<void> {
  await db.updateTable('libraries').set(changes).where('organization_id', '=', organizationId).execute();
}

/** Sees to it that the job runs. Give it the locked row, and by how many bytes the files have grown. */
export async function wakeLibrary(
  knowledge: Knowledge,
  trx: Transaction,
  library: LibraryRow,
  addedBytes = 0,
): Promise<void> {
  const { organization_id, job_id } = library;
  const [stored_bytes, { maxOrganizationBytes }] = [
    Number(library.stored_bytes) + addedBytes,
    knowledge.config.knowledge,
  ];
  if (addedBytes > 0 && stored_bytes > maxOrganizationBytes)
    throw new ApiError(
      'CAP_REACHED',
      `The organization's files would have ${formatCount(stored_bytes)} bytes; the limit is ${formatCount(maxOrganizationBytes)}. Delete some.`,
    );
  if (job_id && addedBytes === 0) return;
  await updateLibrary(trx, organization_id, {
    stored_bytes,
    job_id: job_id ?? (await knowledge.enqueue(trx, organization_id)),
  });
}
