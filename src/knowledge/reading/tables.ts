import { toOneLine } from './cleaning.js';
import type { Block } from './document.js';
import type { TextBudget } from './faults.js';

type Row = readonly string[];

export interface Cell {
  readonly text: string;
  readonly columns: number;
  readonly rows: number;
}

const maxTitleRows = 20;
const maxSpannedColumns = 100;

const countFilled = (row: Row) => row.filter(Boolean).length;

/** A table whose first row is its header, unless that holds only numbers. */
export function toTable(rows: readonly Row[]): Block {
  const filled = rows.filter(countFilled);
  const [first = []] = filled;
  const isHeader = first.some((cell) => /\p{L}/u.test(cell));
  return isHeader ? { kind: 'table', header: first, rows: filled.slice(1) } : { kind: 'table', rows: filled };
}

/** The rows of a sheet, in which a title and notes may stand above the header. */
export function toTitledTable(rows: readonly Row[]): Block[] {
  const filled = rows.filter(countFilled);
  const counts = filled.slice(0, maxTitleRows).map(countFilled);
  const width = Math.max(...counts);
  const start = counts.findIndex((count) => count > width / 2);
  const titles = filled.slice(0, start).map((row) => row.filter(Boolean).join(' | '));
  return [{ kind: 'paragraph', text: titles.join('\n') }, toTable(filled.slice(start))];
}

/** Puts cells under their columns. A cell that spans rows is in each, so that a row can be read alone. */
export function spreadCells(rows: readonly (readonly Cell[])[], budget: TextBudget): string[][] {
  const above: (Cell & { lastRow: number })[] = [];
  return rows.map((cells, rowIndex) => {
    const row: string[] = [];
    const place = ({ text, columns }: Cell) => {
      const blanks = Math.min(columns, maxSpannedColumns) - 1;
      budget.spend(text.length + blanks);
      row.push(toOneLine(text));
      for (let blank = 0; blank < blanks; blank++) row.push('');
    };
    const placeSpanning = () => {
      for (let cell = above[row.length]; cell && cell.lastRow >= rowIndex; cell = above[row.length])
        place(cell);
    };
    for (const cell of cells) {
      placeSpanning();
      if (cell.rows > 1) above[row.length] = { ...cell, lastRow: rowIndex + cell.rows - 1 };
      place(cell);
    }
    placeSpanning();
    return row;
  });
}

export function toSpan(attribute: string | undefined): number {
  return Math.max(1, Number.parseInt(attribute ?? '', 10) || 1);
}

/** What blocks say, for a cell that holds them. */
export function textOf(blocks: readonly Block[]): string {
  return blocks
    .flatMap((block) => (block.kind === 'table' ? [block.header ?? [], ...block.rows].flat() : block.text))
    .join(' ');
}

/** A table that only arranges a page holds headings or long prose, or has a single column. */
export function isForLayout(rows: readonly (readonly { blocks: readonly Block[] }[])[]): boolean {
  const isProse = ({ blocks }: { blocks: readonly Block[] }) =>
    blocks.length > 1 && (blocks.some(({ kind }) => kind === 'heading') || textOf(blocks).length > 2000);
  return rows.every((cells) => cells.length < 2) || rows.some((cells) => cells.some(isProse));
}
