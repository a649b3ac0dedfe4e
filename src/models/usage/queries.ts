import { type Selectable, sql } from 'kysely';
import type { UsageRecords } from '../../../gen/database.js';
import { type ListUsageRequest, UsageDimension } from '../../../gen/mandate/models/v1/usage_pb.js';
import type { Database } from '../../platform/database/database.js';
import { readToken, selectPage } from '../../rpc/paging.js';
import { toDate } from '../../rpc/times.js';

export type UsageRow = Selectable<UsageRecords>;

export type UsageFilter = Omit<ListUsageRequest, '$typeName'> & {
  readonly organizationId: string;
  /** What a caller without `usage:read` is confined to. */
  readonly within?: { effective_user_id: string; consent_id?: string | undefined } | undefined;
};

const ownerName = (table: string, column = 'id') =>
  sql<
    string | null
  >`(select name from ${sql.table(table)} where ${sql.ref(column)} = nullif(key, '')::uuid and organization_id = totals.organization_id)`;

/** How each dimension's key and name are found. */
const dimensions = {
  [UsageDimension.UNSPECIFIED]: [sql`''`],
  [UsageDimension.DAY]: [sql`to_char(created_at at time zone 'UTC', 'YYYY-MM-DD')`],
  [UsageDimension.MODEL]: [sql`provider || '/' || model`],
  [UsageDimension.USER]: [
    sql`effective_user_id`,
    sql`coalesce(nullif(${ownerName('memberships', 'user_id')}, ''), (select email from users where id = key::uuid))`,
  ],
  [UsageDimension.GROUP]: [sql`group_id`, ownerName('groups')],
  [UsageDimension.CONSUMER]: [sql`consumer_id`, ownerName('consumers')],
  [UsageDimension.APP]: [sql`app_id`],
} as const;

function matching(
  db: Database,
  { organizationId, within, userId, consumerId, consentId, startTime, endTime }: UsageFilter,
) {
  const [start, end] = [toDate(startTime), toDate(endTime)];
  const asked = {
    effective_user_id: userId || undefined,
    consumer_id: consumerId || undefined,
    consent_id: consentId || undefined,
  };
  let query = db
    .selectFrom('usage_records')
    .where((eb) => eb.and({ organization_id: organizationId, ...asked }));
  if (within) query = query.where((eb) => eb.and(within));
  if (start) query = query.where('created_at', '>=', start);
  return end ? query.where('created_at', '<', end) : query;
}

export function selectUsage(db: Database, filter: UsageFilter) {
  return selectPage(matching(db, filter).selectAll(), 'id', filter, 'desc');
}

export type TotalRow = Pick<
  UsageRow,
  | 'input_tokens'
  | 'cached_input_tokens'
  | 'cache_write_tokens'
  | 'output_tokens'
  | 'reasoning_tokens'
  | 'cost'
  | 'is_estimated'
> &
  Record<'key' | 'page_key' | 'attempt_count' | 'unpriced_count', string> & { name: string | null };

export async function selectTotals(
  db: Database,
  filter: UsageFilter,
  by: UsageDimension,
  limit: number,
): Promise<TotalRow[]> {
  const [key, name = sql`null`] = dimensions[by] ?? dimensions[UsageDimension.UNSPECIFIED];
  // With a mark before it, since a key can be empty.
  const after = filter.pageToken && readToken(filter.pageToken, (text) => /^>[!-~]*$/.test(text));
  const ended = matching(db, filter)
    .selectAll()
    .select(sql`coalesce((${key})::text, '') collate "C"`.as('key'))
    .where('lost_at', 'is', null);
  const { rows } = await sql<TotalRow>`
    select *, '>' || key as page_key, ${name} as name from (
      select key, organization_id, count(*) as attempt_count, count(*) filter (where cost is null) as unpriced_count,
        sum(input_tokens) as input_tokens, sum(cached_input_tokens) as cached_input_tokens, sum(cache_write_tokens) as cache_write_tokens,
        sum(output_tokens) as output_tokens, sum(reasoning_tokens) as reasoning_tokens,
        coalesce(sum(cost), 0)::numeric(30, 9) as cost, bool_or(is_estimated) as is_estimated
      from ${ended} ended where '>' || key > ${after} group by key, organization_id order by key limit ${limit}) totals
    order by key`.execute(db);
  return rows;
}
