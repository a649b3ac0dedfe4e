import type { Run } from '../../platform/database/long-transaction.js';
import { applyMigrations } from '../../platform/database/migrate.js';
import { selectForeignKeys, selectTables, type Table } from '../../platform/database/tables.js';
import { StartError } from '../../platform/errors.js';
import type { Manifest } from './manifest.js';

export interface Loading {
  /** Tables of the backup that are not Mandate's. Their rows are passed over. */
  readonly strangers: readonly string[];
  add(table: string, lines: readonly string[]): Promise<void>;
  /** Checks every reference, and migrates on to this release. */
  finish(): Promise<void>;
}

/** Makes the schema that a backup was made of, with no triggers or foreign keys until its rows are in. That needs no superuser. */
export async function beginLoading(run: Run, { migrations, columns }: Manifest): Promise<Loading> {
  await applyMigrations(run, migrations.at(-1)?.version);
  if (columns.vectors && (await run('select where open_vectors()')).length === 0)
    throw new StartError(
      'The backup has vectors. Have a superuser run "create extension vector" in this database first.',
    );
  const tables = new Map(
    (await selectTables(run)).filter(({ name }) => columns[name]).map((table) => [table.name, table]),
  );
  const keys = await selectForeignKeys(run);
  for (const { table, name } of keys) await run(`alter table ${table} drop constraint ${name}`);
  for (const name of tables.keys()) {
    await run(`alter table ${name} disable trigger user`);
    // Migrations put some rows in.
    await run(`delete from ${name}`);
  }
  return {
    strangers: Object.keys(columns).filter((name) => !tables.has(name)),
    async add(name, lines) {
      const table = tables.get(name);
      if (table) await run(insertInto(table, columns[name] ?? []), [`[${lines.join()}]`]);
    },
    async finish() {
      for (const name of tables.keys()) {
        await run(`alter table ${name} enable trigger user`);
        await run(`analyze ${name}`);
      }
      for (const { table, name, definition } of keys)
        await run(`alter table ${table} add constraint ${name} ${definition}`);
      await advanceSequences(run);
      await applyMigrations(run);
    },
  };
}

/** Names and types come from the database, and so a backup's text is never SQL. */
function insertInto({ name, columns }: Table, given: readonly string[]): string {
  const known = columns.filter((column) => given.includes(column.name));
  const values = known.map((column) => `(line ->> ${given.indexOf(column.name)})::${column.type}`);
  return `insert into ${name} (${known.map((column) => column.name).join()}) overriding system value
    select ${values.join()} from jsonb_array_elements($1::text::jsonb) as line`;
}

async function advanceSequences(run: Run): Promise<void> {
  const counted = await run<{ table: string; column: string }>(
    `select attrelid::regclass::text as table, attname as column from pg_attribute join pg_class on oid = attrelid
      where attidentity <> '' and relkind = 'r' and pg_table_is_visible(oid)`,
  );
  for (const { table, column } of counted)
    await run(`select setval(pg_get_serial_sequence($1, $2), max("${column}")) from ${table}`, [
      table,
      column,
    ]);
}
