import type pg from 'pg';
import type { Log } from '../log.js';
import { repeat } from '../repeat.js';

const intervalMs = 60_000;

/** PGlite has no autovacuum, so it would never reuse the room of deleted rows or learn its tables' sizes. These are autovacuum's rules. */
export function keepVacuuming(pool: pg.Pool, log: Log) {
  return repeat('vacuum the embedded database', intervalMs, log, async () => {
    const { rows } = await pool.query<{ name: string; needs_vacuum: boolean }>(`
      select * from (
        select relid::regclass::text as name,
          n_dead_tup > 50 + 0.2 * reltuples or age(relfrozenxid) > 200000000 as needs_vacuum,
          n_mod_since_analyze > 50 + 0.1 * reltuples as needs_analyze
        from pg_stat_user_tables join pg_class on pg_class.oid = relid) tables
      where needs_vacuum or needs_analyze`);
    for (const { name, needs_vacuum } of rows)
      await pool.query(`${needs_vacuum ? 'vacuum (analyze)' : 'analyze'} ${name}`);
  });
}
