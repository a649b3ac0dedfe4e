import type pg from 'pg';
import { messageOf } from '../errors.js';
import type { Database } from './database.js';

/** SQLSTATEs: the connection failed, or the server ran out of something, gave up waiting, broke a deadlock, or is shutting down. */
const outageStates = /^((08|53|57)\w{3}|25P03|40P01)$/;
const networkCodes =
  /^(ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN)$/;
/** The driver gives its own connection errors no code. */
const poolTimeout = 'timeout exceeded when trying to connect';
const queryTimeout = 'Query read timeout';
const driverMessages = new RegExp(`^(Connection terminated|${poolTimeout}|${queryTimeout})|not queryable$`);

/** Whether a query failed because the database was out of reach, so that trying again may work. */
export function isOutage(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const code = 'code' in error ? String(error.code) : '';
  return outageStates.test(code) || networkCodes.test(code) || driverMessages.test(error.message);
}

/** As the pool says it. */
export function connectionTimedOut(): Error {
  return new Error(poolTimeout);
}

/** Whether a query has waited too long for a connection. To a job, that is an outage. */
export function isConnectionTimeout(error: unknown): boolean {
  return messageOf(error) === poolTimeout;
}

/** The driver would keep a connection whose query has timed out, and all later ones would wait behind that. */
export function endIfMute(client: pg.Client, error: unknown): void {
  if (messageOf(error) === queryTimeout) void client.end();
}

export function databaseSilent(): Error {
  return Object.assign(new Error('The database is silent'), { code: 'ETIMEDOUT' });
}

/** For `.catch`: turns the breach of a named constraint into the error that the caller should get. */
export function onViolation(errors: Record<string, () => Error>): (error: unknown) => never {
  return (error) => {
    const { code = '', constraint = '' }: { code?: string; constraint?: string } = Object(error);
    // An entry that is too large for an index names that index too.
    throw (String(code).startsWith('23') && errors[constraint]?.()) || error;
  };
}

export function isForeignKeyViolation(error: unknown): boolean {
  return Object(error).code === '23503';
}

/** Writes rows that were gathered in memory, less those whose organization has been deleted meanwhile. */
export async function writeUnlessOrphaned<Row extends { organization_id: string | null }>(
  db: Database,
  rows: readonly Row[],
  write: (rows: readonly Row[]) => Promise<unknown>,
): Promise<void> {
  try {
    await write(rows);
  } catch (error) {
    if (!isForeignKeyViolation(error)) throw error;
    const ids = rows.flatMap(({ organization_id }) => organization_id ?? []);
    const found = await db.selectFrom('organizations').select('id').where('id', 'in', ids).execute();
    const living = new Set([null, ...found.map(({ id }) => id)]);
    const kept = rows.filter(({ organization_id }) => living.has(organization_id));
    if (kept.length > 0) await write(kept);
  }
}
