import { toOneLine } from '../cleaning.js';
import type { Block, Document } from '../document.js';
import { TextBudget } from '../faults.js';
import { toTitledTable } from '../tables.js';
import { type Archive, partsOf } from './archive.js';
import { readString, showCell, toFormats, type Workbook } from './xlsx-values.js';
import { attribute } from './xml.js';

export async function readXlsx(archive: Archive, main: string): Promise<Document> {
  const relationships = await archive.relationshipsOf(main);
  const elements = await archive.collect(main, 'workbookPr', 'sheet');
  const strings: string[] = [];
  const [stringsPart = 'xl/sharedStrings.xml'] = partsOf(relationships, 'sharedStrings');
  if (archive.has(stringsPart))
    await archive.scan(
      stringsPart,
      (name) => name === 'si',
      (item) => strings.push(readString(item)),
    );
  const [stylesPart = 'xl/styles.xml'] = partsOf(relationships, 'styles');
  const workbook: Workbook = {
    strings,
    formats: toFormats(await archive.collect(stylesPart, 'numFmts', 'cellXfs')),
    countsFrom1904: elements.some((each) => ['1', 'true'].includes(attribute(each, 'date1904') ?? '')),
  };

  const budget = new TextBudget();
  const unread = new Set(partsOf(relationships, 'worksheet'));
  const blocks: Block[] = [];
  for (const sheet of elements) {
    const part = relationships.get(attribute(sheet, 'id') ?? '')?.part;
    if (!part || !unread.delete(part)) continue;
    const rows = await readRows(archive, part, workbook, budget);
    if (rows.length)
      blocks.push(
        { kind: 'heading', level: 1, text: attribute(sheet, 'name') ?? '' },
        ...toTitledTable(rows),
      );
  }
  return { type: 'xlsx', blocks, pageCount: 0, warnings: [] };
}

/** Without the rows and the columns that are empty throughout. */
async function readRows(
  archive: Archive,
  part: string,
  workbook: Workbook,
  budget: TextBudget,
): Promise<string[][]> {
  const rows: { columns: number[]; texts: string[] }[] = [];
  const used = new Set<number>();
  await archive.scan(
    part,
    (name) => name === 'row',
    ({ children }) => {
      const row: (typeof rows)[number] = { columns: [], texts: [] };
      let column = 0;
      for (const cell of children) {
        column = columnOf(cell.attributes.r) || column + 1;
        const text = toOneLine(showCell(cell, workbook));
        if (!text) continue;
        budget.spend(text.length + 1);
        used.add(column);
        row.columns.push(column);
        row.texts.push(text);
      }
      if (row.texts.length) rows.push(row);
    },
  );
  const places = new Map([...used].sort((one, other) => one - other).map((column, place) => [column, place]));
  return rows.map(({ columns, texts }) => {
    const cells: string[] = [];
    for (const [index, column] of columns.entries()) cells[places.get(column) ?? 0] = texts[index] ?? '';
    budget.spend(Math.max(0, cells.length - texts.length));
    return Array.from(cells, (text) => text ?? '');
  });
}

/** 1 for `A7`, and 0 for a cell that does not say where it is. */
function columnOf(reference = ''): number {
  const [letters = ''] = /^[A-Z]{1,3}/.exec(reference.toUpperCase()) ?? [];
  return [...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0);
}
