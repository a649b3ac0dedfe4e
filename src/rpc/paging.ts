import {
  create,
  type DescMessage,
  type MessageInitShape,
  type MessageShape,
  toBinary,
} from '@bufbuild/protobuf';
import { type SelectQueryBuilder, type StringReference, sql } from 'kysely';
import { invalidField } from '../platform/errors.js';
import { isUuid } from '../platform/ids.js';
import { isOpenTo, keepPermitted } from './authorization/authorize.js';
import type { Call } from './call.js';

/** Stock gRPC clients refuse a reply of more than 4 MiB. This leaves 3 MiB room for the framing. */
export const maxReplyBytes = 3 * 1024 * 1024 - 128 * 1024;
export const defaultPageSize = 50;
/** Once this many rows have been left out, a page ends short, and its token goes on from there. */
const maxHiddenRows = 2000;

export interface PageRequest {
  readonly pageSize: number;
  readonly pageToken: string;
}

/** A row that knows its place in the list, and whether its query stopped for size rather than at the end. */
export type Paged<Row> = Row & { page_key: string; is_cut_short?: boolean };

/** Runs a query for one page and one row more, by keyset on a column of UUIDs. */
export function selectPage<DB, Table extends keyof DB, Row>(
  query: SelectQueryBuilder<DB, Table, Row>,
  key: StringReference<DB, Table>,
  page: PageRequest,
  direction: 'asc' | 'desc' = 'asc',
): Promise<Paged<Row>[]> {
  return pageQuery(query, key, page, direction).execute();
}

/** The query that `selectPage` runs. */
export function pageQuery<DB, Table extends keyof DB, Row>(
  query: SelectQueryBuilder<DB, Table, Row>,
  key: StringReference<DB, Table>,
  { pageSize, pageToken }: PageRequest,
  direction: 'asc' | 'desc',
) {
  const column = sql.ref<string>(key);
  const rest = pageToken
    ? query.where(column, direction === 'asc' ? '>' : '<', readToken(pageToken, isUuid))
    : query;
  return rest
    .select(column.as('page_key'))
    .orderBy(column, direction)
    .limit((pageSize || defaultPageSize) + 1)
    .$castTo<Paged<Row>>();
}

/** How a list is read and shown. */
export interface Listing<Request, Row, Schema extends DescMessage> {
  readonly schema: Schema;
  /** Ends in `selectPage`. */
  select(page: Request): Promise<readonly Paged<Row>[]>;
  toItem(row: Row): MessageInitShape<Schema>;
  /** By default: whether the caller has what the RPC declares, on the resource with the row's id. */
  isSeen?(row: Row): boolean;
  /** How many rows one counts as when it is left out. */
  weightOf?(row: Row): number;
  /** The most rows to hold at once, for rows that can be large. */
  readonly maxBatchRows?: number;
}

/**
 * Gives a reply's items and its `next_page_token`. It reads on past the rows that the caller may not see,
 * also after a full page: or the token would tell whether one of those matches a filter.
 */
export async function listPage<
  Request extends PageRequest,
  Row extends { id: string },
  Schema extends DescMessage,
>(
  call: Call,
  request: Request,
  { schema, select, toItem, isSeen, weightOf, maxBatchRows = 1000 }: Listing<Request, Row, Schema>,
): Promise<{ items: MessageShape<Schema>[]; nextPageToken: string }> {
  const wanted = request.pageSize || defaultPageSize;
  const type = call.endpoint.access.resourceType;
  const items: MessageShape<Schema>[] = [];
  let [bytes, hidden, pageToken] = [0, 0, request.pageToken];
  for (let size = wanted; hidden < maxHiddenRows; size *= 4) {
    const pageSize = Math.min(size, maxBatchRows);
    const rows = await select({ ...request, pageSize, pageToken });
    const seen = new Set(
      await keepPermitted(call, rows, isSeen ?? (({ id }) => isOpenTo(call, { type, id }))),
    );
    for (const row of seen) {
      const item = create(schema, toItem(row));
      bytes += toBinary(schema, item).length;
      const isFull = items.length === wanted || (bytes > maxReplyBytes && items.length > 0);
      if (isFull) return { items, nextPageToken: pageToken };
      items.push(item);
      pageToken = toToken(row);
    }
    const last = rows.at(-1);
    if (!last || (rows.length <= pageSize && !last.is_cut_short)) return { items, nextPageToken: '' };
    for (const row of rows) if (!seen.has(row)) hidden += weightOf?.(row) ?? 1;
    pageToken = toToken(last);
    call.throwIfAborted();
  }
  return { items, nextPageToken: pageToken };
}

export function toToken({ page_key }: Paged<unknown>): string {
  return Buffer.from(page_key).toString('base64url');
}

/** Gives the key that a token stands for. */
export function readToken(token: string, isKey: (text: string) => boolean): string {
  const key = Buffer.from(token, 'base64url').toString();
  if (isKey(key)) return key;
  throw invalidField(
    'page_token',
    'is not the next_page_token of an earlier page. Leave it empty to start over.',
  );
}
