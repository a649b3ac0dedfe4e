import { type RawBuilder, sql } from 'kysely';
import type { DB } from '../../../gen/database.js';
import type { Transaction } from '../database/database.js';
import { lockUntilCommit } from '../database/locks.js';
import type { Keyring } from './keyring.js';

/** Where a feature keeps secrets. The table has an `id`, and a `sealing_key_id` that references the column's key. */
export interface SealedColumn {
  readonly table: keyof DB;
  readonly column: string;
  /** Gives the `place` that a row's secret is bound to. */
  readonly place: RawBuilder<string>;
}

/** Seals some rows after an id again, under the first key. Gives the last id, unless no more follow. */
export async function reseal(
  trx: Transaction,
  keyring: Keyring,
  { table, column, place }: SealedColumn,
  { after, limit }: { after: string; limit: number },
) {
  const { rows } = await sql<{ id: string; sealed: string; place: string }>`
    select id::text, ${sql.ref(column)} as sealed, ${place} as place from ${sql.table(table)}
    where sealing_key_id <> ${keyring.firstKeyId} ${after ? sql`and id > ${after}` : sql``}
    order by ${sql.ref(`${table}.id`)} limit ${limit} for no key update`.execute(trx);
  const unreadable: string[] = [];
  for (const row of rows) {
    const secret = keyring.tryToOpen(row.sealed, row.place);
    if (secret === undefined) unreadable.push(row.place);
    else
      await sql`update ${sql.table(table)} set ${sql.ref(column)} = ${keyring.seal(secret, row.place)} where id = ${row.id}`.execute(
        trx,
      );
  }
  return {
    count: rows.length - unreadable.length,
    unreadable,
    last: rows.length === limit ? rows.at(-1)?.id : undefined,
  };
}

/** A key that a node has put first since this node's first was, if there is one. */
export async function findNewerKey(trx: Transaction, { firstKeyId }: Keyring): Promise<string | undefined> {
  const { rows } = await sql<{ id: string }>`
    select id from encryption_keys where created_at > coalesce((select created_at from encryption_keys where id = ${firstKeyId}), '-infinity')
    order by created_at desc limit 1`.execute(trx);
  return rows[0]?.id;
}

/** Forgets the keys that seal nothing, but the first, so that nodes can start without them. */
export async function retireKeys(trx: Transaction, keyring: Keyring, columns: readonly SealedColumn[]) {
  await lockUntilCommit(trx, 'keyring');
  const others = await trx
    .selectFrom('encryption_keys')
    .select('id')
    .where('id', '<>', keyring.firstKeyId)
    .orderBy('id')
    .forUpdate()
    .execute();
  const used = sql.join(
    columns.map(
      ({ table }) => sql`select from ${sql.table(table)} where sealing_key_id = encryption_keys.id`,
    ),
    sql` union all `,
  );
  const { rows } = await sql<{ id: string }>`
    delete from encryption_keys where id = any(${others.map(({ id }) => id)}) and not exists (${used}) returning id`.execute(
    trx,
  );
  const retired = rows.map(({ id }) => id).sort();
  return { retired, needed: others.map(({ id }) => id).filter((id) => !retired.includes(id)) };
}
