import { sql } from 'kysely';
import type { FileRow } from '../files/queries.js';
import type { Knowledge } from '../knowledge.js';
import { mayReadFile } from '../readership.js';

const channel = 'sys.files';

/** Sends a file's owner a signal, unless they may no longer read it. It never rejects. */
export async function tellOwner(
  { db, announcer, log }: Knowledge,
  file: FileRow,
  type: string,
  payload: object,
): Promise<void> {
  const { organization_id: organizationId, owner_user_id: effectiveUserId, id } = file;
  try {
    const { rows } =
      await sql`select from files where id = ${id} and ${mayReadFile({ organizationId, effectiveUserId })}`.execute(
        db,
      );
    if (rows.length > 0)
      await announcer.announce(organizationId, channel, [effectiveUserId], { type, payload });
  } catch (err) {
    log.debug({ err }, "Could not signal a file's progress");
  }
}

export function tellStatus(
  knowledge: Knowledge,
  file: FileRow,
  status: string,
  percent: number,
): Promise<void> {
  return tellOwner(knowledge, file, 'file.status', { file_id: file.id, status, percent });
}
