import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import type pg from 'pg';
import { messageOf, StartError } from '../errors.js';
import type { Log } from '../log.js';
import { lockIds } from './locks.js';
import { hasTable, inLongTransaction, type Run } from './long-transaction.js';

export interface Migration {
  readonly version: number;
  readonly name: string;
  readonly checksum: string;
  /** Code whose newest migration is older than this cannot run once this one has. */
  readonly needs_version: number;
}

const folder = new URL('./migrations/', import.meta.url);

/**
 * Applies the missing migrations in one transaction, under a lock, so that nodes may start at once.
 * Kysely's migrator is not used because it refuses any migration that it does not know, and the
 * release before has to keep starting while nodes are upgraded one by one.
 */
export async function migrate(pool: pg.Pool, log: Log): Promise<void> {
  const migrations = await inLongTransaction(pool, applyMigrations);
  if (migrations.length > 0) log.info({ migrations }, 'Migrated the database');
}

/** Gives the names of those that were missing. */
export async function applyMigrations(run: Run, lastVersion = Number.POSITIVE_INFINITY): Promise<string[]> {
  let step = 'prepare its schema';
  try {
    await run('select pg_advisory_xact_lock($1)', [lockIds.migrations]);
    await run(`create table if not exists mandate_migrations (
      version integer primary key,
      name text not null,
      checksum text not null,
      needs_version integer not null,
      applied_at timestamptz not null default now())`);
    const missing = findMissing(await selectApplied(run)).filter(({ version }) => version <= lastVersion);
    for (const { version, name, checksum, needs_version, sql } of missing) {
      step = `apply the migration ${name}`;
      await run(sql);
      await run('insert into mandate_migrations values ($1, $2, $3, $4)', [
        version,
        name,
        checksum,
        needs_version,
      ]);
    }
    return missing.map(({ name }) => name);
  } catch (error) {
    if (error instanceof StartError) throw error;
    throw new StartError(
      `Mandate could not ${step}, and changed nothing: ${messageOf(error)}. It needs a database of its own, in which it may create tables.`,
    );
  }
}

/** None, for a database that Mandate has never run on. */
export async function selectApplied(run: Run): Promise<Migration[]> {
  if (!(await hasTable(run, 'mandate_migrations'))) return [];
  return run<Migration>(
    'select version, name, checksum, needs_version from mandate_migrations order by version',
  );
}

/** It throws for a history that this build cannot go on from. */
export function findMissing(applied: readonly Migration[]) {
  const known = readMigrations();
  checkHistory(applied, known);
  return known.filter(({ version }) => !applied.some((other) => other.version === version));
}

function checkHistory(applied: readonly Migration[], known: readonly Migration[]): void {
  const newest = Math.max(...known.map(({ version }) => version));
  for (const { version, name, checksum, needs_version } of applied) {
    if (needs_version > newest) {
      throw new StartError(
        `A newer Mandate has changed this database (${name}) in a way that this one cannot use. Upgrade this node.`,
      );
    }
    if (version <= newest && known.find((other) => other.version === version)?.checksum !== checksum) {
      throw new StartError(
        `This database had a migration ${name} that differs from this build's. Run the build that made it, or restore a backup.`,
      );
    }
  }
}

export function readMigrations(): (Migration & { sql: string })[] {
  return readdirSync(folder)
    .sort()
    .map((name) => {
      const sql = readFileSync(new URL(name, folder), 'utf8').replaceAll('\r\n', '\n');
      return {
        version: Number.parseInt(name, 10),
        name,
        sql,
        checksum: createHash('sha256').update(sql).digest('hex'),
        needs_version: Number(/^-- needs version (\d+)$/m.exec(sql)?.[1] ?? 0),
      };
    });
}
