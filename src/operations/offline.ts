// What the operator's commands do on the stores themselves, with a node's settings and no node.
import { existsSync } from 'node:fs';
import { openBlobs } from '../platform/blobs/open-blobs.js';
import { Cleanup } from '../platform/cleanup.js';
import { type Config, loadConfig } from '../platform/config/config.js';
import { DataFolder, FolderInUse } from '../platform/data-folder.js';
import { connectToDatabase } from '../platform/database/database.js';
import { ApiError, messageOf, StartError } from '../platform/errors.js';
import { createLog } from '../platform/log.js';
import { addToKeyFile, readKeyFile } from '../platform/secrets/key-files.js';
import { gatherKeys } from '../platform/secrets/open-keyring.js';
import { backUp, type Stores } from './backups/backup.js';
import { findKeyFaultOf, inspect, restore, verify } from './backups/restore.js';

export { diagnose } from './doctor/doctor.js';
export { StartError };

/** Gives `undefined` if an embedded node has the database open. */
export async function backUpTo(variables: NodeJS.ProcessEnv, path: string, signal: AbortSignal) {
  const { config } = loadConfig(variables);
  const folder = new DataFolder(config.dataDir);
  if (!config.database.url && !existsSync(folder.databasePath))
    throw new StartError(
      `There is no database in ${folder.path}. Give this command the node's MANDATE_DATA_DIR or DATABASE_URL.`,
    );
  return withStores(config, (stores) => backUp(stores, path, signal)).catch((error) =>
    error instanceof FolderInUse ? undefined : Promise.reject(error),
  );
}

/** Only keys that open the backup. */
export async function exportKeys(
  variables: NodeJS.ProcessEnv,
  backupPath: string,
  path: string,
): Promise<void> {
  const { config } = loadConfig(variables);
  const keys = gatherKeys(config, new DataFolder(config.dataDir));
  const fault = findKeyFaultOf(await inspect(backupPath), keys);
  if (fault)
    throw new StartError(
      `The backup is written, but not its keys. Its secrets are ${fault}. Give this command the nodes' MANDATE_ENCRYPTION_KEYS.`,
    );
  if (keys.length > 0) addToKeyFile(path, keys);
}

export async function restoreFrom(
  variables: NodeJS.ProcessEnv,
  path: string,
  { keysPath, isDryRun }: { keysPath: string | undefined; isDryRun: boolean },
) {
  const { config } = loadConfig(variables);
  const [folder, isEmbedded] = [new DataFolder(config.dataDir), !config.database.url];
  const given = keysPath ? readKeyFile(keysPath) : [];
  const manifest = await inspect(path);
  const fault = findKeyFaultOf(manifest, [...given, ...gatherKeys(config, folder)]);
  if (fault)
    throw new StartError(
      `The backup's secrets are ${fault}. Give it with --keys, or in MANDATE_ENCRYPTION_KEYS.`,
    );
  const { createTime, live } = manifest;
  const described = { createTime, keyIds: manifest.keys.map(({ id }) => id), live, isEmbedded };
  // First, so that a file that is damaged writes no blob.
  const totals = await verify(path);
  if (isDryRun) return { ...described, ...totals, strangers: [] };
  folder.create();
  const keepKeys = () => {
    if (isEmbedded && given.length > 0) addToKeyFile(folder.encryptionKeysPath, given);
  };
  return {
    ...described,
    ...(await withStores(config, (stores) => restore(stores, path, manifest, keepKeys))),
  };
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
