import type { DescMessage, MessageShape } from '@bufbuild/protobuf';
import { type Timestamp, timestampDate } from '@bufbuild/protobuf/wkt';
import { isId } from './arguments.js';
import { asJson, Mistake, print, printable } from './output.js';

type Page<Item> = readonly [items: readonly Item[], nextPageToken: string];
type Column<Item> = readonly [heading: string, width: number, show: (item: Item) => string];

export async function* everyItem<Item>(
  list: (page: { pageSize: number; pageToken: string }) => Promise<Page<Item>>,
): AsyncGenerator<Item> {
  let pageToken = '';
  do {
    const [items, nextPageToken] = await list({ pageSize: 1000, pageToken });
    yield* items;
    pageToken = nextPageToken;
  } while (pageToken);
}

/** Prints a table as its rows come, or JSON, one object a line. */
export async function printList<Schema extends DescMessage>(
  items: AsyncIterable<MessageShape<Schema>> | Iterable<MessageShape<Schema>>,
  json: boolean,
  schema: Schema,
  columns: readonly Column<MessageShape<Schema>>[],
): Promise<void> {
  const line = (cells: string[]) =>
    cells
      .map((cell, index) => `${printable(cell)} `.padEnd(columns[index]?.[1] ?? 0))
      .join('')
      .trimEnd();
  // Not before the first answer, which may be a refusal.
  let heading = json ? '' : line(columns.map(([text]) => text));
  for await (const item of items) {
    if (heading) await print(heading);
    heading = '';
    await print(json ? asJson(schema, item) : line(columns.map(([, , show]) => show(item))));
  }
  if (heading) await print(heading);
}

/** Gives the id of what is named by its id, or by a name that only it has. */
export async function idOf(
  kind: string,
  given: string,
  items: AsyncIterable<{ id: string; name: string }>,
): Promise<string> {
  if (isId(given)) return given;
  const ids: string[] = [];
  for await (const { id, name } of items) if (name.normalize() === given.normalize()) ids.push(id);
  if (ids[0] !== undefined && ids.length === 1) return ids[0];
  const name = JSON.stringify(given);
  throw new Mistake(
    ids.length === 0
      ? `No ${kind} is named ${name}. Check the name, or give the id.`
      : `More than one ${kind} is named ${name}. Give its id: ${ids.join(', ')}.`,
  );
}

export function formatTime(time: Timestamp | undefined): string {
  return time ? `${timestampDate(time).toISOString().slice(0, 16)}Z` : '';
}
