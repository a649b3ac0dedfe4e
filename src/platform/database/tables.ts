// What PostgreSQL's catalogue says of the tables, for work that must reach them all without knowing the features.
import type { Run } from './long-transaction.js';

export interface Table {
  /** As SQL takes it. Only those of the job engine have a schema. */
  readonly name: string;
  /** Less those that are computed. */
  readonly columns: readonly { readonly name: string; readonly type: string }[];
  /** Some of its values are too large to lie in their rows. */
  readonly hasLargeValues: boolean;
}

export interface ForeignKey {
  readonly table: string;
  readonly parent: string;
  readonly name: string;
  readonly definition: string;
}

const isOurs = `relnamespace::regnamespace::text in (quote_ident(current_schema()), 'dbos')`;

export function selectTables(run: Run): Promise<Table[]> {
  return run<Table>(`
    select oid::regclass::text as name, coalesce(pg_relation_size(nullif(reltoastrelid, 0)), 0) > 0 as "hasLargeValues",
      (select coalesce(json_agg(json_build_object('name', quote_ident(attname), 'type', format_type(atttypid, atttypmod)) order by attnum), '[]')
        from pg_attribute where attrelid = pg_class.oid and attnum > 0 and not attisdropped and attgenerated = '') as columns
    from pg_class where relkind = 'r' and ${isOurs}
      and not exists (select from pg_depend where objid = pg_class.oid and deptype = 'e')
    order by 1`);
}

export function selectForeignKeys(run: Run): Promise<ForeignKey[]> {
  return run<ForeignKey>(`
    select conrelid::regclass::text as table, confrelid::regclass::text as parent, quote_ident(conname) as name,
      pg_get_constraintdef(pg_constraint.oid) as definition
    from pg_constraint join pg_class on pg_class.oid = conrelid where contype = 'f' and ${isOurs}
    order by pg_constraint.oid`);
}

export function hasColumn({ columns }: Table, name: string): boolean {
  return columns.some((column) => column.name === name);
}
