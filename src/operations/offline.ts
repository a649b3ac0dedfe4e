// What the operator's commands do on the stores themselves, with a node's settings and no node.
import { existsSync } from 'node:fs';
import { openBlobs } from '../platform/blobs/open-blobs.js';
import { Cleanup } from '../platform/cleanup.js';
import { type Config, loadConfig } from '../platform/config/config.js';
import { encryptionKeys, fileText } from '../platform/config/parsers.js';
import { DataFolder, FolderInUse, writePrivately } from '../platform/data-folder.js';
import { connectToDatabase } from '../platform/database/database.js';
import { ApiError, messageOf, StartError } from '../platform/errors.js';
import { createLog } from '../platform/log.js';
import { gatherKeys, keysAsText } from '../platform/secrets/open-keyring.js';
import { backUp, type Stores } from './backups/backup.js';
import { inspect, restore, verify } from './backups/restore.js';

export { diagnose } from './doctor/doctor.js';
export { StartError };

/** Gives `undefined` if an embedded node has the database open. */
export async function backUpTo(variables: NodeJS.ProcessEnv, path: string) {
  const { config } = loadConfig(variables);
  const folder = new DataFolder(config.dataDir);
  if (!config.database.url && !existsSync(folder.databasePath))
    throw new StartError(
      `There is no database in ${folder.path}. Give this command the node's MANDATE_DATA_DIR or DATABASE_URL.`,
    );
  return withStores(config, (stores) => backUp(stores, path)).catch((error) =>
    error instanceof FolderInUse ? undefined : Promise.reject(error),
  );
}

export function exportKeys(variables: NodeJS.ProcessEnv, ids: readonly string[], path: string): void {
  const { config } = loadConfig(variables);
  const keys = gatherKeys(config, new DataFolder(config.dataDir));
  const lacking = ids.find((id) => !keys.some((key) => key.id === id));
  if (lacking)
    throw new StartError(
      `The backup is written, but its key "${lacking}" is not in this command's MANDATE_ENCRYPTION_KEYS.`,
    );
  try {
    writePrivately(path, `${keysAsText(keys)}\n`);
  } catch (error) {
    throw new StartError(`The backup is written, but its keys are not: ${messageOf(error)}.`);
  }
}

export async function restoreFrom(
  variables: NodeJS.ProcessEnv,
  path: string,
  { keysPath, isDryRun }: { keysPath: string | undefined; isDryRun: boolean },
) {
  const { config } = loadConfig(variables);
  const [folder, isEmbedded] = [new DataFolder(config.dataDir), !config.database.url];
  const given = keysPath ? readKeys(keysPath) : [];
  const manifest = await inspect(path, [...given, ...gatherKeys(config, folder)]);
  const { createTime, live } = manifest;
  const described = { createTime, keyIds: manifest.keys.map(({ id }) => id), live, isEmbedded };
  // First, so that a file that is damaged writes no blob.
  const totals = await verify(path);
  if (isDryRun) return { ...described, ...totals, strangers: [] };
  folder.create();
  const keepKeys = () => {
    if (isEmbedded && given.length > 0) folder.writeEncryptionKeys(keysAsText(given));
  };
  return {
    ...described,
    ...(await withStores(config, (stores) => restore(stores, path, manifest, keepKeys))),
  };
}

function readKeys(path: string) {
  try {
    return encryptionKeys(fileText(path));
  } catch (error) {
    throw new StartError(`--keys ${messageOf(error)}`);
  }
}

async function withStores<T>(config: Config, work: (stores: Stores) => Promise<T>): Promise<T> {
  const [cleanup, folder, log] = [new Cleanup(), new DataFolder(config.dataDir), createLog('warn')];
  try {
    const { pool } = cleanup.add(await connectToDatabase(config.database, folder, log));
    return await work({ databasePool: pool, log, blobs: await openBlobs(config, folder, cleanup) });
  } catch (error) {
    if (error instanceof StartError) throw error;
    throw new StartError(
      `A store has failed: ${messageOf(error instanceof ApiError ? (error.cause ?? error) : error)}.`,
    );
  } finally {
    await cleanup.close();
  }
}
