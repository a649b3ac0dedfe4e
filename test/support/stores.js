import { randomBytes } from 'node:crypto';
import { cpSync, existsSync, statfsSync } from 'node:fs';
import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { vector } from '@electric-sql/pglite-pgvector';
import { Redis } from 'ioredis';
import pg from 'pg';
import { makeFolder } from './programs.js';

const { DATABASE_URL, REDIS_URL } = process.env;

export const hasServers = Boolean(DATABASE_URL && REDIS_URL);

export async function query(url, text, values) {
  // Without one, the driver would try whatever listens on its default port.
  if (!url) throw new Error('This query needs the URL of a database');
  const client = new pg.Client({ connectionString: url });
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** The database of a node that has stopped. */
export async function openDatabase({ DATABASE_URL: url, MANDATE_DATA_DIR: folder }) {
  const embedded = url
    ? undefined
    : await PGlite.create(join(folder, 'database'), { extensions: { vector } });
  return {
    execute: async (text) => (embedded ? (await embedded.query(text)).rows : query(url, text)),
    close: () => embedded?.close(),
  };
}

/**
 * Empty stores for one or more nodes: a data folder and, on the servers that the environment names,
 * a database and a key prefix of their own. With `migrated`, the database has its tables already, which spares a
 * node the migrations; all else is still as before a first start.
 */
export async function createStores({ embedded = false, migrated = false, databaseOptions = '' } = {}) {
  const name = `mandate_test_${randomBytes(6).toString('hex')}`;
  const folder = makeFolder(findMemoryFolder());
  const env = { MANDATE_DATA_DIR: folder.path, MANDATE_REDIS_PREFIX: name };
  const { EMPTY_DATABASE, MIGRATED_DATABASE, MIGRATED_DATABASE_NAME } = process.env;
  const original = (migrated && MIGRATED_DATABASE) || EMPTY_DATABASE;
  if (DATABASE_URL && !embedded) {
    const template = migrated && MIGRATED_DATABASE_NAME ? `template ${MIGRATED_DATABASE_NAME}` : '';
    await query(DATABASE_URL, `create database ${name} ${template} ${databaseOptions}`);
    env.DATABASE_URL = Object.assign(new URL(DATABASE_URL), { pathname: name }).href;
    env.MANDATE_ENCRYPTION_KEYS = `test:${randomBytes(32).toString('base64')}`;
  } else if (original) {
    // Making an embedded database takes seconds.
    cpSync(original, join(folder.path, 'database'), { recursive: true });
  }
  if (REDIS_URL && !embedded) env.REDIS_URL = REDIS_URL;
  return {
    env,
    async remove() {
      folder.remove();
      if (env.DATABASE_URL) await query(DATABASE_URL, `drop database ${name} with (force)`);
      if (env.REDIS_URL) await deleteKeys(REDIS_URL, `${name}*`);
    },
  };
}

/** No test ends the machine, so none needs a disk. A benchmark does. */
function findMemoryFolder(path = '/dev/shm') {
  if (!process.env.VITEST || !existsSync(path)) return undefined;
  const { bavail, bsize } = statfsSync(path);
  return bavail * bsize > 4 * 2 ** 30 ? path : undefined;
}

async function deleteKeys(url, match) {
  const redis = new Redis(url);
  for await (const keys of redis.scanStream({ match, count: 1000 })) {
    await Promise.all(keys.map((key) => redis.unlink(key)));
  }
  redis.disconnect();
}
