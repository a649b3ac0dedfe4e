import { setImmediate } from 'node:timers/promises';
import {
  Kysely,
  type Transaction as KyselyTransaction,
  type OperationNodeSource,
  PostgresDialect,
} from 'kysely';
import type pg from 'pg';
import type { DB } from '../../../gen/database.js';
import type { Config } from '../config/config.js';
import type { DataFolder } from '../data-folder.js';
import type { Log } from '../log.js';
import { migrate } from './migrate.js';
import { sparingRoundTrips } from './round-trips.js';
import { connectToServer } from './server.js';
import { SilenceWatch } from './silence.js';
import { keepVacuuming } from './vacuum.js';

export type Database = Kysely<DB>;
/** A statement that can run by itself, or within another. */
export type Statement = OperationNodeSource & { execute(): Promise<unknown> };
export type Transaction = KyselyTransaction<DB>;

/** A way to reach PostgreSQL, embedded or not. */
export interface Connections {
  readonly pool: pg.Pool;
  close(): Promise<void>;
}

/** It changes nothing in one that exists. */
export async function connectToDatabase(
  config: Config['database'],
  folder: DataFolder,
  log: Log,
): Promise<Connections> {
  if (config.url) return connectToServer(config.url, config.poolSize, log);
  return (await import('./embedded.js')).openEmbedded(folder, log);
}

/** Opens the database and brings its schema up to date. */
export async function openDatabase(
  config: Config['database'],
  folder: DataFolder,
  log: Log,
): Promise<Connections & { db: Database; silence: SilenceWatch | undefined }> {
  const { pool, close } = await connectToDatabase(config, folder, log);
  try {
    await migrate(pool, log);
  } catch (error) {
    await close();
    throw error;
  }
  const vacuuming = config.url ? undefined : keepVacuuming(pool, log);
  const silence = config.url ? new SilenceWatch(pool, log) : undefined;
  // Embedded queries run on this thread, and back to back they would starve all else.
  const dialect = new PostgresDialect(
    silence
      ? { pool: sparingRoundTrips(pool, silence) }
      : { pool, onReserveConnection: () => setImmediate() },
  );
  return {
    db: new Kysely<DB>({ dialect }),
    pool,
    silence,
    async close() {
      await vacuuming?.close();
      await close();
      silence?.close();
    },
  };
}
