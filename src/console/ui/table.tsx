import { Button, Center, VisuallyHidden } from '@mantine/core';
import type { MouseEvent, ReactNode } from 'react';
import type { Listing } from '../api/paging.js';
import { type Actions, Buttons } from './actions.js';
import { Empty, Loaded } from './states.js';

interface TableProps<Row> {
  /** Cells by their column's title. */
  readonly columns: Readonly<Record<string, false | ((row: Row) => ReactNode)>>;
  /** The titles of the columns that hold figures. */
  readonly figures?: readonly string[];
  readonly buttons?: (row: Row) => Actions;
  readonly menu?: (row: Row) => Actions;
}

/** At a phone's width, each row becomes a card. */
export function Table<Row extends object>({
  rows,
  columns,
  figures = [],
  buttons,
  menu,
}: TableProps<Row> & { rows: readonly Row[] }) {
  const shown = Object.entries(columns).flatMap(([title, cell]) =>
    cell ? [{ title, cell, className: figures.includes(title) ? 'figure' : undefined }] : [],
  );
  const hasActions = Boolean(buttons ?? menu);
  return (
    <div className="table">
      <table>
        <thead>
          <tr>
            {shown.map(({ title, className }) => (
              <th key={title} scope="col" className={className}>
                {title}
              </th>
            ))}
            {hasActions && (
              <th scope="col">
                <VisuallyHidden>Actions</VisuallyHidden>
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={('id' in row && String(row.id)) || index} onClick={followRow}>
              {shown.map(({ title, cell, className }) => (
                <td key={title} data-title={title} className={className}>
                  <div>{cell(row)}</div>
                </td>
              ))}
              {hasActions && (
                <td className="row-actions">
                  <Buttons actions={buttons?.(row) ?? []} more={menu?.(row)} size="xs" />
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** A click beside a row's link and buttons follows its link. Keyboards have the link itself. */
function followRow({ target, currentTarget: row }: MouseEvent<HTMLElement>): void {
  // What a row's menu holds is outside of it, though its events come here.
  const isBeside =
    target instanceof Element && row.contains(target) && !target.closest('a, button, input, label, summary');
  if (isBeside && getSelection()?.isCollapsed !== false)
    row.querySelector<HTMLElement>('td:first-child a')?.click();
}

interface PagedProps<Row> {
  readonly of: Listing<Row>;
  /** What to say when there is nothing, and what to do about that. */
  readonly empty: string | readonly [title: string, advice: ReactNode];
}

/** A listing in all its states, and the button for its next page. */
export function Paged<Row>({
  of,
  empty,
  children,
}: PagedProps<Row> & { children(rows: readonly Row[]): ReactNode }) {
  const [title, advice] = typeof empty === 'string' ? [empty] : empty;
  return (
    <Loaded from={of}>
      {(rows) => (
        <>
          {rows.length > 0 ? children(rows) : !of.more && <Empty title={title}>{advice}</Empty>}
          {of.more && (
            <Center>
              <Button variant="default" size="xs" loading={of.more.isLoading} onClick={of.more.load}>
                Show more
              </Button>
            </Center>
          )}
        </>
      )}
    </Loaded>
  );
}

export function List<Row extends object>({ of, empty, ...table }: PagedProps<Row> & TableProps<Row>) {
  return (
    <Paged of={of} empty={empty}>
      {(rows) => <Table rows={rows} {...table} />}
    </Paged>
  );
}
