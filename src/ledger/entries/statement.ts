import type { Timestamp } from '@bufbuild/protobuf/wkt';
import { stringify } from 'csv-stringify/sync';
import type { Database } from '../../platform/database/database.js';
import { type Paged, type PageRequest, readToken } from '../../rpc/paging.js';
import { toDate } from '../../rpc/times.js';
import type { AccountRow } from '../accounts/queries.js';
import { formatAmount } from '../amounts.js';
import { type LineRow, selectLines } from './queries.js';

export interface Period {
  readonly startTime?: Timestamp | undefined;
  readonly endTime?: Timestamp | undefined;
}

/** One page of an account's lines and one more, as `listPage` takes them. */
export async function selectStatement(
  db: Database,
  account: AccountRow,
  { pageSize, pageToken, startTime, endTime, newestFirst }: PageRequest & Period & { newestFirst?: boolean },
): Promise<Paged<LineRow>[]> {
  const [start, end] = [toDate(startTime), toDate(endTime)];
  const last = pageToken && readToken(pageToken, (key) => /^\d{1,18}$/.test(key));
  const after = (!newestFirst && last) || String(start ? await countLinesBefore(db, account, start) : 0);
  const before =
    (newestFirst && last) ||
    String((end ? await countLinesBefore(db, account, end) : BigInt(account.line_count)) + 1n);
  const rows = await selectLines(db, account.organization_id, account.id, {
    after,
    before,
    limit: pageSize + 1,
    isDescending: newestFirst,
  });
  return rows.map((row) => ({ ...row, page_key: row.line }));
}

/** An entry is dated while its accounts are locked, so their lines are in the order of time, and can be bisected. */
async function countLinesBefore(
  db: Database,
  { organization_id, id, line_count }: AccountRow,
  time: Date,
): Promise<bigint> {
  let [low, high] = [0n, BigInt(line_count)];
  while (low < high) {
    const middle = (low + high) / 2n;
    const [next] = await selectLines(db, organization_id, id, {
      after: String(middle),
      before: String(middle + 2n),
      limit: 1,
    });
    if (next && next.created_at < time) low = middle + 1n;
    else high = middle;
  }
  return low;
}

const columns = [
  'line',
  'time',
  'purpose',
  'currency',
  'available_change',
  'held_change',
  'available',
  'held',
  'other_account_id',
  'description',
  'hold_id',
  'settlement_id',
  'entry_id',
  'actor_user_id',
  'effective_user_id',
  'consent_id',
];

/** With a byte-order mark before the heading, without which Excel does not read UTF-8. */
export function toCsv(account: AccountRow, lines: readonly LineRow[], isFirst: boolean): string {
  const records = lines.map((line) => ({
    ...line,
    ...balancesOf(account, line),
    time: line.created_at.toISOString(),
    currency: account.currency,
    other_account_id: [line.from_account_id, line.to_account_id].find((id) => id !== account.id),
    // A spreadsheet would run it as a formula.
    description: /^[\s]*[=+\-@＝＋－＠]|^[\t\r]/.test(line.description)
      ? `'${line.description}`
      : line.description,
    entry_id: line.id,
  }));
  const csv = stringify(records, {
    columns,
    header: isFirst,
    record_delimiter: 'windows',
    quoted_match: /[\r\n;\t]/,
  });
  return isFirst ? `\uFEFF${csv}` : csv;
}

export function balancesOf(account: AccountRow, line: LineRow) {
  return {
    available_change: formatAmount(line.available_change, account),
    held_change: formatAmount(line.held_change, account),
    available: formatAmount(line.available, account),
    held: formatAmount(line.held, account),
  };
}
