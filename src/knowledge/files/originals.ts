import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Database, Transaction } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Platform } from '../../platform/platform.js';
import type { FileRow } from './queries.js';

const batchSize = 200;
const hashStepBytes = 4 * 1024 * 1024;

/** In steps, so that other calls get their turns. */
export async function hashOriginal(bytes: Uint8Array): Promise<string> {
  const sha256 = createHash('sha256');
  for (let at = 0; at < bytes.length; at += hashStepBytes) {
    if (at > 0) await setImmediate();
    sha256.update(bytes.subarray(at, at + hashStepBytes));
  }
  return sha256.digest('hex');
}

/** Stores bytes and gives their key. They are deleted again in an hour, unless `keepOriginal` commits. */
export async function storeOriginal(
  { db, blobs }: Platform,
  organizationId: string,
  bytes: Uint8Array,
  signal: AbortSignal,
): Promise<string> {
  const key = `${organizationId}/${newId()}`;
  await db
    .insertInto('discarded_blobs')
    .values({ key, discard_at: sql`now() + interval '1 hour'` })
    .execute();
  await blobs.put(key, bytes, signal);
  return key;
}

export async function keepOriginal(trx: Transaction, key: string): Promise<void> {
  await trx.deleteFrom('discarded_blobs').where('key', '=', key).execute();
}

/** For an upload that has come to nothing. It has no effect once `keepOriginal` has committed. */
export async function discardOriginal(db: Database, key: string): Promise<void> {
  await db.updateTable('discarded_blobs').set({ discard_at: sql`now()` }).where('key', '=', key).execute();
}

export async function openOriginal(
  { blobs }: Platform,
  { blob_key }: FileRow,
  signal: AbortSignal,
): Promise<AsyncIterable<Uint8Array>> {
  const parts = await blobs.open(blob_key, signal);
  if (parts) return parts;
  throw new ApiError(
    'ORIGINAL_MISSING',
    "The file's original is not in this node's store. All nodes need the same data folder or bucket; or delete the file, and upload it again.",
  );
}

export async function deleteDiscardedBlobs({ db, blobs }: Platform): Promise<void> {
  const due = await db
    .selectFrom('discarded_blobs')
    .select('key')
    .where('discard_at', '<', sql<Date>`now()`)
    .where(sql<boolean>`not exists (select from backups_under_way where expires_at > now())`)
    .limit(batchSize)
    .execute();
  for (const { key } of due) {
    // First, so that one that cannot be deleted holds up no other.
    await db
      .updateTable('discarded_blobs')
      .set({ discard_at: sql`now() + interval '1 minute'` })
      .where('key', '=', key)
      .execute();
    await blobs.delete(key);
    await db.deleteFrom('discarded_blobs').where('key', '=', key).execute();
  }
}
