import { type Expression, type PostgresPool, type PostgresPoolClient, type RawBuilder, sql } from 'kysely';
import type pg from 'pg';
import { type BatchStatement, runBatch } from './batch.js';
import type { Transaction } from './database.js';
import { databaseSilent, endIfMute } from './faults.js';
import type { SilenceWatch } from './silence.js';

// Kysely passes a pool nothing but text and values, so a comment tells it how to send a statement.
const preparedMark = '/* prepared */';
const deferredMark = `${preparedMark} /* deferred */`;

/**
 * Has each connection parse and plan a statement only once. Its text must have few variants, since a connection
 * keeps them all, and must name its columns, since a migration that changes its result would break it.
 */
export function prepared<Row>(statement: Expression<Row>): RawBuilder<Row> {
  return sql<Row>`${sql.raw(preparedMark)} ${statement}`;
}

/** Runs a prepared statement whose result is not needed. It may travel with the next one, which then gets its error. */
export async function defer(trx: Transaction, statement: Expression<unknown>): Promise<void> {
  await sql`${sql.raw(deferredMark)} ${statement}`.execute(trx);
}

/** Honours the marks above, and sends `begin` with the statement after it. */
export function sparingRoundTrips(pool: pg.Pool, silence: SilenceWatch): PostgresPool {
  const names = new Map<string, string>();
  const parsedBy = new WeakMap<pg.PoolClient, Set<string>>();
  function nameOf(text: string): string {
    if (!text.startsWith(preparedMark)) return '';
    const name = names.get(text) ?? `s${names.size}`;
    names.set(text, name);
    return name;
  }

  async function connect(): Promise<PostgresPoolClient> {
    if (silence.isLost) throw databaseSilent();
    const client = await pool.connect();
    const parsed = parsedBy.get(client) ?? new Set();
    parsedBy.set(client, parsed);
    const waiting: BatchStatement[] = [];
    function query(text: string, values: unknown[]): Promise<unknown> {
      if (text === 'rollback') waiting.length = 0;
      const name = nameOf(text);
      const isDeferred = text === 'begin' || text.startsWith(deferredMark);
      if (!name && !isDeferred && waiting.length === 0) return client.query(text, values);
      waiting.push({ text, values, name });
      if (isDeferred) return Promise.resolve({ rows: [] });
      const result = runBatch(client, parsed, waiting.splice(0));
      result.catch((error) => endIfMute(client, error));
      return result;
    }
    return { query: query as unknown as PostgresPoolClient['query'], release: client.release };
  }

  return { connect, end: () => pool.end() };
}
