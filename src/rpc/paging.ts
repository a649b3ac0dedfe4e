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

/** Stock gRPC clients refuse a reply of more than 4 MiB. This leaves 3 MiB room for the framing. */
export const maxReplyBytes = 3 * 1024 * 1024 - 128 * 1024;
const defaultPageSize = 50;

export interface PageRequest {
  readonly pageSize: number;
  readonly pageToken: string;
}

/** A row that knows its place in the list. */
export type Paged<Row> = Row & { page_key: string };

/** Runs a query for one page and one row more, by keyset on a column of UUIDs. */
export function selectPage<DB, Table extends keyof DB, Row>(
  query: SelectQueryBuilder<DB, Table, Row>,
  key: StringReference<DB, Table>,
  { pageSize, pageToken }: PageRequest,
  direction: 'asc' | 'desc' = 'asc',
): Promise<Paged<Row>[]> {
  const column = sql.ref<string>(key);
  const rest = pageToken
    ? query.where(column, direction === 'asc' ? '>' : '<', parseToken(pageToken))
    : query;
  return rest
    .select(column.as('page_key'))
    .orderBy(column, direction)
    .limit((pageSize || defaultPageSize) + 1)
    .$castTo<Paged<Row>>()
    .execute();
}

/** Turns the rows of `selectPage` into a reply's items and its `next_page_token`. */
export function toPage<Row, Schema extends DescMessage>(
  rows: readonly Paged<Row>[],
  { pageSize }: PageRequest,
  schema: Schema,
  toItem: (row: Row) => MessageInitShape<Schema>,
): { items: MessageShape<Schema>[]; nextPageToken: string } {
  const items: MessageShape<Schema>[] = [];
  let bytes = 0;
  for (const row of rows.slice(0, pageSize || defaultPageSize)) {
    const item = create(schema, toItem(row));
    bytes += toBinary(schema, item).length;
    if (bytes > maxReplyBytes && items.length > 0) break;
    items.push(item);
  }
  const last = items.length < rows.length ? rows[items.length - 1] : undefined;
  return { items, nextPageToken: last ? Buffer.from(last.page_key).toString('base64url') : '' };
}

function parseToken(token: string): string {
  const key = Buffer.from(token, 'base64url').toString();
  if (isUuid(key)) return key;
  throw invalidField(
    'page_token',
    'is not the next_page_token of an earlier page. Leave it empty to start over.',
  );
}
