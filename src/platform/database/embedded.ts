import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { PGlite } from '@electric-sql/pglite';
import { vector } from '@electric-sql/pglite-pgvector';
import { tryLock } from 'fs-native-extensions';
import { type DataFolder, FolderInUse } from '../data-folder.js';
import { messageOf, StartError } from '../errors.js';
import type { Log } from '../log.js';
import type { Connections } from './database.js';
import { createPool } from './embedded-pool.js';

const fileFaults: Record<number, string> = {
  2: 'this user may not use its files',
  19: "this user's disk quota is used up",
  51: 'the disk is full',
  69: 'the disk is read-only',
};

/** Opens PGlite in the data folder, which no other process may then open. */
export async function openEmbedded(folder: DataFolder, log: Log): Promise<Connections> {
  // PGlite has no lock of its own. The kernel holds this one, so it dies with the process.
  const lock = openSync(folder.lockPath, 'a', 0o600);
  if (!tryLock(lock)) {
    closeSync(lock);
    throw new FolderInUse(folder);
  }
  let pglite: PGlite;
  try {
    if (!existsSync(folder.databasePath)) await initialize(folder.databasePath, log);
    pglite = await optimizingLate(() => openDurably(folder.databasePath));
  } catch (error) {
    closeSync(lock);
    throw new StartError(`The database in ${folder.databasePath} cannot be opened: ${causeOf(error)}.`);
  }
  const pool = createPool(pglite);
  return {
    pool,
    async close() {
      await pool.end();
      await pglite.close();
      closeSync(lock);
    },
  };
}

/** V8 would optimize much of PostgreSQL as it starts, for a third of a start's CPU. Plugins' sandboxes need Node 20's default. */
async function optimizingLate<T>(load: () => Promise<T>): Promise<T> {
  setFlagsFromString('--wasm-tiering-budget=200000000');
  try {
    return await load();
  } finally {
    setFlagsFromString('--wasm-tiering-budget=1800000');
  }
}

/** PGlite's file layer throws no `Error`, only one of WASI's numbers. */
function causeOf(error: unknown): string {
  const { name, errno } = Object(error);
  if (name !== 'ErrnoError') return messageOf(error);
  return fileFaults[errno] ?? `a file operation failed, with WASI's error ${errno}`;
}

/** Builds the database aside, so that a first start that is cut short leaves no half of one. */
async function initialize(path: string, log: Log): Promise<void> {
  log.info('Creating the embedded database');
  const draft = `${path}.new`;
  rmSync(draft, { recursive: true, force: true });
  await (await PGlite.create(draft)).close();
  renameSync(draft, path);
}

interface NodeFileSystem {
  stream_ops: { fsync?(stream: { nfd?: number }): number };
}

/** PGlite turns fsync off (-F), and its file layer would drop the calls anyway. This undoes both. */
async function openDurably(path: string): Promise<PGlite> {
  const pglite = await PGlite.create(path, {
    extensions: { vector },
    startParams: [
      ...PGlite.defaultStartParams.filter((flag) => flag !== '-F'),
      '-c',
      'wal_sync_method=fsync',
    ],
  });
  const { NODEFS } = pglite.Module as unknown as { NODEFS: NodeFileSystem };
  NODEFS.stream_ops.fsync = ({ nfd }) => {
    if (nfd !== undefined) fsyncSync(nfd);
    return 0;
  };
  return pglite;
}
