import { sql } from 'kysely';
import type { Transaction } from './database.js';

/** Every advisory lock. Nodes of different releases share them, so a number never changes. */
export const lockIds = {
  migrations: 1_296_974_001,
  adminKey: 1_296_974_002,
  nodes: 1_296_974_003,
} as const;

export async function lockUntilCommit(trx: Transaction, name: keyof typeof lockIds): Promise<void> {
  await sql`select pg_advisory_xact_lock(${lockIds[name]})`.execute(trx);
}
