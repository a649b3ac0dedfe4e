import { type Selectable, sql } from 'kysely';
import type { Entries } from '../../../gen/database.js';
import type { Database } from '../../platform/database/database.js';
import type { Purpose } from './posting.js';

/** An entry as one account's statement has it. */
export type LineRow = Omit<Selectable<Entries>, 'purpose'> & {
  purpose: Purpose;
  line: string;
  available: string;
  held: string;
  available_change: string;
  held_change: string;
};

export interface LineRange {
  /** Neither end is included. */
  readonly after: string;
  readonly before: string;
  readonly limit: number;
  readonly isDescending?: boolean;
}

/** An account's lines, from each of the two indexes that lead to them. */
export function linesOf(
  organizationId: string,
  accountId: string,
  { after, before, limit, isDescending }: LineRange,
) {
  const order = sql`order by line ${sql.raw(isDescending ? 'desc' : 'asc')} limit ${limit}`;
  return sql<LineRow>`
    (select *, from_line as line, from_available as available, from_held as held,
        case when purpose in ('release', 'expiry') then amount when purpose = 'capture' then 0 else -amount end as available_change,
        case when purpose = 'hold' then amount when hold_id is null then 0 else -amount end as held_change
      from entries where organization_id = ${organizationId} and from_account_id = ${accountId}
        and from_line > ${after} and from_line < ${before} ${order})
    union all
    (select *, to_line as line, to_available, to_held, amount, 0
      from entries where organization_id = ${organizationId} and to_account_id = ${accountId}
        and to_line > ${after} and to_line < ${before} ${order})
    ${order}`;
}

export async function selectLines(
  db: Database,
  organizationId: string,
  accountId: string,
  range: LineRange,
): Promise<LineRow[]> {
  return (await linesOf(organizationId, accountId, range).execute(db)).rows;
}
