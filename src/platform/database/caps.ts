import { sql } from 'kysely';
import type { DB } from '../../../gen/database.js';
import { ApiError, formatCount } from '../errors.js';
import type { Transaction } from './database.js';
import { lockName } from './locks.js';

/** Refuses an organization more than so many rows of a table. Call it after adding one. */
export async function requireWithinCap(
  trx: Transaction,
  table: keyof DB,
  organizationId: string,
  maxRows: number,
) {
  await lockName(trx, `${table} of ${organizationId}`);
  const { rows } = await sql`
    select from ${sql.table(table)} where organization_id = ${organizationId} offset ${maxRows} limit 1`.execute(
    trx,
  );
  if (rows.length === 0) return;
  const what = table.replaceAll('_', ' ');
  throw new ApiError('CAP_REACHED', `An organization can have ${formatCount(maxRows)} ${what}. Delete some.`);
}
