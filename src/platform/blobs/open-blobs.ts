import type { Cleanup } from '../cleanup.js';
import type { Config } from '../config/config.js';
import type { DataFolder } from '../data-folder.js';
import type { Database } from '../database/database.js';
import { messageOf, StartError } from '../errors.js';
import type { Log } from '../log.js';
import type { Blobs } from './blobs.js';
import { FolderBlobs } from './folder.js';

const cure = 'Give all nodes the same MANDATE_S3_BUCKET and MANDATE_S3_PREFIX, and copy the originals there';

export async function openBlobs({ s3 }: Config, folder: DataFolder, cleanup: Cleanup): Promise<Blobs> {
  if (!s3) return new FolderBlobs(folder.blobsPath);
  const { S3Blobs } = await import('./s3.js');
  const blobs = cleanup.add(new S3Blobs(s3));
  await blobs.requireBucket();
  return blobs;
}

/**
 * Refuses to run beside nodes that keep the files elsewhere. A node that is alone only warns: its store may be
 * lost for good, and all but the originals still works.
 */
export async function requireSameBlobs(
  blobs: Blobs,
  db: Database,
  hasPeers: boolean,
  log: Log,
): Promise<void> {
  const key = await findNewestKey(db);
  if (!key) {
    if (hasPeers && blobs instanceof FolderBlobs)
      log.warn('Unless all nodes share the data folder, set MANDATE_S3_BUCKET before files are uploaded');
    return;
  }
  const isThere = await blobs.has(key).catch((error) => {
    throw new StartError(`The files in ${blobs.place} cannot be read: ${messageOf(error.cause ?? error)}.`);
  });
  // Another node may have deleted or replaced that file meanwhile.
  if (isThere || key !== (await findNewestKey(db))) return;
  const finding = `the newest file's original, ${key}, is not in ${blobs.place}`;
  if (hasPeers) throw new StartError(`Another node runs on this database, and ${finding}. ${cure}.`);
  log.warn(`Files may not download or be processed again: ${finding}. Copy the originals there`);
}

async function findNewestKey(db: Database): Promise<string | undefined> {
  const newest = await db
    .selectFrom('files')
    .select('blob_key')
    .orderBy('id', 'desc')
    .limit(1)
    .executeTakeFirst();
  return newest?.blob_key;
}
