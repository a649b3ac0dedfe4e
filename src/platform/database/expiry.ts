import { type RawBuilder, sql } from 'kysely';
import type { DB } from '../../../gen/database.js';
import type { Log } from '../log.js';
import { repeat } from '../repeat.js';
import type { Database } from './database.js';

const intervalMs = 600_000;
const batchSize = 1000;

/** Frees the room of rows whose `expires_at` has passed, now and at intervals. Every reader checks the time for itself. */
export function keepDeletingExpired(db: Database, log: Log, tables: readonly (keyof DB)[]) {
  return repeat(`delete what has expired of ${tables.join(', ')}`, intervalMs, log, async () => {
    for (const table of tables) await deleteInBatches(db, table, sql`expires_at < now()`);
  });
}

/** So that no statement takes long. It passes over rows that are locked. */
export async function deleteInBatches(
  db: Database,
  name: string,
  condition: RawBuilder<unknown>,
): Promise<void> {
  const table = sql.table(name);
  for (let count = batchSize; count === batchSize; ) {
    const { numAffectedRows } = await sql`
      delete from ${table} where ctid = any(array(
        select ctid from ${table} where ${condition} limit ${batchSize} for update skip locked))`.execute(db);
    count = Number(numAffectedRows);
  }
}
