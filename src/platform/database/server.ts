import pg from 'pg';
import { messageOf, StartError } from '../errors.js';
import type { Log } from '../log.js';
import type { Connections } from './database.js';
import { endIfMute } from './faults.js';

const oldestVersion = 16;

export function connectionOptions(url: string): pg.ClientConfig {
  return {
    connectionString: needsTls(url) ? `${url}${url.includes('?') ? '&' : '?'}sslmode=verify-full` : url,
    application_name: 'mandate',
    connectionTimeoutMillis: 5000,
    query_timeout: 15_000,
    // The server's own limits, so that a node that freezes in a transaction does not keep its locks.
    statement_timeout: 14_000,
    idle_in_transaction_session_timeout: 10_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
}

/** Unless the URL or the environment says how to connect, only a server on this machine is reached without. */
function needsTls(text: string): boolean {
  const { hostname, searchParams } = new URL(text.replace('@/', '@localhost/'));
  const host = searchParams.get('host') || decodeURIComponent(hostname) || process.env.PGHOST || 'localhost';
  const isLocal = /^(localhost|127(\.\d+){3}|\[?::1\]?|\/.*)$/i.test(host);
  const isDecided =
    searchParams.get('sslmode') ||
    /^(0|disable|no-verify)$/.test(searchParams.get('ssl') || process.env.PGSSLMODE || '');
  return !isLocal && !isDecided;
}

/** For all who use the pool, DBOS too. */
class Client extends pg.Client {
  override query(...args: unknown[]): never {
    const result: unknown = Reflect.apply(super.query, this, args);
    if (result instanceof Promise) result.catch((error) => endIfMute(this, error));
    // No other type fits all the overloads.
    return result as never;
  }
}

/** Connects to a PostgreSQL server, and refuses one that Mandate cannot run on. */
export async function connectToServer(url: string, poolSize: number, log: Log): Promise<Connections> {
  // A new connection has to read the catalogue and plan its statements again.
  const pool = new pg.Pool({ ...connectionOptions(url), Client, max: poolSize, idleTimeoutMillis: 30_000 });
  // A connection can break while idle or between queries, and an unheard error ends the process.
  pool.on('connect', (client) =>
    client.on('error', (err) => log.warn({ err }, 'A database connection broke')),
  );
  pool.on('error', () => {});
  try {
    const faults = await findFaults(pool);
    if (faults.length > 0) throw new Error(faults.join('; '));
  } catch (error) {
    await pool.end();
    const cure = /SSL|certificate/.test(messageOf(error))
      ? ' One on another machine needs TLS. Name its CA in the URL, with sslmode=verify-full&sslrootcert=<file>, or do without, by sslmode=disable.'
      : '';
    throw new StartError(`The database in DATABASE_URL cannot be used: ${messageOf(error)}.${cure}`);
  }
  return { pool, close: () => pool.end() };
}

async function findFaults(pool: pg.Pool): Promise<string[]> {
  const { rows } = await pool.query<{
    version: number;
    encoding: string;
    vector: boolean;
    read_only: boolean;
  }>(`
    select current_setting('server_version_num')::int / 10000 as version,
      current_setting('server_encoding') as encoding,
      exists (select from pg_available_extensions where name = 'vector') as vector,
      current_setting('transaction_read_only')::boolean as read_only`);
  return rows
    .flatMap(({ version, encoding, vector, read_only }) => [
      version < oldestVersion && `it runs PostgreSQL ${version}, and Mandate needs ${oldestVersion} or later`,
      encoding !== 'UTF8' && `its encoding is ${encoding}, and Mandate needs UTF8`,
      !vector && 'its server lacks the pgvector extension, which you must install there',
      read_only && 'it is read-only, and Mandate needs the primary',
    ])
    .filter((fault) => fault !== false);
}
