import type pg from 'pg';
import type { Log } from '../log.js';
import { repeat } from '../repeat.js';

const intervalMs = 60_000;

/** Autovacuum's rules. PGlite's counts end with its process, so a table of some size is counted anew after a start. */
const chores = {
  analyze: `n_mod_since_analyze > 50 + 0.1 * reltuples or (last_analyze is null and pg_relation_size(relid) > 100000)`,
  vacuum: 'n_dead_tup > 50 + 0.2 * reltuples or age(relfrozenxid) > 200000000',
};

/** PGlite has no autovacuum, so it would never reuse the room of deleted rows or learn its tables' sizes. */
export function keepVacuuming(pool: pg.Pool, log: Log) {
  return repeat('vacuum the embedded database', intervalMs, log, async () => {
    for (const [chore, isDue] of Object.entries(chores)) {
      const { rows } = await pool.query<{ name: string }>(
        `select relid::regclass::text as name from pg_stat_user_tables join pg_class on pg_class.oid = relid where ${isDue}`,
      );
      for (const { name } of rows) await pool.query(`${chore} ${name}`);
    }
  });
}
