import { query } from './stores.js';

/**
 * Copies the newest of the rows that fit `where` until there are `total`. The copies are older than it by their ids.
 * @param changes SQL by column, in which `n` numbers the copies
 */
export async function fillWithCopies(url, table, where, total, changes = {}) {
  const stored = await query(
    url,
    "select column_name as name from information_schema.columns where table_name = $1 and is_generated = 'NEVER'",
    [table],
  );
  const given = { id: "(left(id::text, 19) || '0000-' || lpad(to_hex(n), 12, '0'))::uuid", ...changes };
  const [names, own] = [stored.map(({ name }) => name), `${table} where ${where}`];
  await query(
    url,
    `insert into ${table} (${names.map((name) => `"${name}"`)})
      select ${names.map((name) => given[name] ?? `"${name}"`)}
      from (select * from ${own} order by ctid desc limit 1) as last,
        generate_series(1, ${total} - (select count(*) from ${own})) as n`,
  );
}
