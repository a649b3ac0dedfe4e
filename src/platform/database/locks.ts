import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import type pg from 'pg';
import type { Transaction } from './database.js';

/** Every advisory lock. Nodes of different releases share them, so a number never changes. */
export const lockIds = {
  migrations: 1_296_974_001,
  adminKey: 1_296_974_002,
  nodes: 1_296_974_003,
  keyring: 1_296_974_004,
  jobs: 1_296_974_005,
  signingKeys: 1_296_974_006,
} as const;

export async function lockUntilCommit(trx: Transaction, name: keyof typeof lockIds): Promise<void> {
  await sql`select pg_advisory_xact_lock(${lockIds[name]})`.execute(trx);
}

/** Locks a name that may have no row yet. An organization's are taken in this order: its members, its groups, its admins. */
export async function lockName(trx: Transaction, name: string): Promise<void> {
  await sql`select pg_advisory_xact_lock(hashtextextended(${name}, 0))`.execute(trx);
}

/** For work that cannot be one transaction. It takes a connection of its own, so not for the embedded database. */
export async function whileLocked(pool: pg.Pool, name: keyof typeof lockIds, work: () => Promise<void>) {
  const client = await pool.connect();
  try {
    // A statement that waited for the lock would deadlock with its holder's CREATE INDEX CONCURRENTLY.
    while (!(await client.query('select where pg_try_advisory_lock($1)', [lockIds[name]])).rowCount)
      await sleep(100);
    await work();
  } finally {
    client.release(true);
  }
}
