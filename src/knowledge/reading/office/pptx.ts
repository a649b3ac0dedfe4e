import { toOneLine } from '../cleaning.js';
import type { Block, Document } from '../document.js';
import { TextBudget } from '../faults.js';
import { textOf, toTable } from '../tables.js';
import { type Archive, partsOf } from './archive.js';
import { formatNumber } from './numbering.js';
import { showValue } from './xlsx-values.js';
import { attribute, child, childrenOf, descendants, type Element } from './xml.js';

const titles = new Set(['title', 'ctrTitle']);
const furniture = new Set(['sldNum', 'dt', 'sldImg', 'hdr']);
const numberFormats = new Map([
  ['alphaLc', 'lowerLetter'],
  ['alphaUc', 'upperLetter'],
  ['romanLc', 'lowerRoman'],
  ['romanUc', 'upperRoman'],
]);

export async function readPptx(archive: Archive, main: string): Promise<Document> {
  const relationships = await archive.relationshipsOf(main);
  const ids = await archive.collect(main, 'sldId');
  // Sections list the slides again, by another kind of id.
  const parts = new Set(ids.flatMap((id) => relationships.get(attribute(id, 'id') ?? '')?.part ?? []));
  const budget = new TextBudget();
  const blocks: Block[] = [];
  for (const [index, part] of [...parts].entries()) {
    if (!archive.has(part)) throw new Error(`The part ${part} is missing.`);
    const slide = await readSlide(archive, part);
    budget.spend(textOf(slide).length);
    for (const block of slide) blocks.push({ ...block, page: index + 1 });
  }
  return { type: 'pptx', blocks, pageCount: parts.size, warnings: [] };
}

/** The title, the other shapes, diagrams and charts, and then the notes. */
async function readSlide(archive: Archive, part: string): Promise<Block[]> {
  const relationships = await archive.relationshipsOf(part);
  const collect = async (type: string, name: string) => {
    const found: Element[][] = [];
    for (const each of partsOf(relationships, type)) found.push(await archive.collect(each, name));
    return found.flat();
  };
  const shapes = (await archive.collect(part, 'spTree')).flatMap(readShape);
  return [
    ...shapes.filter(({ kind }) => kind === 'heading'),
    ...shapes.filter(({ kind }) => kind !== 'heading'),
    { kind: 'paragraph', text: readParagraphs(await collect('diagramData', 'p')) },
    ...(await collect('chart', 'chart')).flatMap(readChart),
    ...(await collect('notesSlide', 'spTree')).flatMap(readShape),
  ];
}

function readShape(shape: Element): Block[] {
  if (shape.name === 'tbl') return [readTable(shape)];
  if (shape.name !== 'sp') return childrenOf(shape).flatMap(readShape);
  const role = attribute(child(shape, 'nvSpPr', 'nvPr', 'ph'), 'type') ?? '';
  if (furniture.has(role)) return [];
  const text = readParagraphs(descendants(shape, 'p'));
  return [
    titles.has(role) ? { kind: 'heading', level: 1, text: toOneLine(text) } : { kind: 'paragraph', text },
  ];
}

function readTable(table: Element): Block {
  const rows: string[][] = [];
  for (const row of descendants(table, 'tr')) {
    const above = rows.at(-1) ?? [];
    const read = (cell: Element, column: number) =>
      ['1', 'true'].includes(attribute(cell, 'vMerge') ?? '')
        ? (above[column] ?? '')
        : toOneLine(readParagraphs(descendants(cell, 'p')));
    rows.push(descendants(row, 'tc').map(read));
  }
  return toTable(rows);
}

/** Its titles, and a row for each category from the values that the chart keeps. */
function readChart(chart: Element): Block[] {
  const valuesOf = (series: Element | undefined, name: string) => {
    const code = descendants(child(series, name), 'formatCode')[0]?.text;
    // Categories in several levels list the innermost first.
    const [list = child(series, name)] = descendants(child(series, name), 'lvl');
    const show = (text = '') => toOneLine(code ? showValue(text, code) : text);
    return new Map(
      descendants(list, 'pt').map((point) => [attribute(point, 'idx'), show(child(point, 'v')?.text)]),
    );
  };
  const series = descendants(chart, 'ser');
  const columns = series.map((each) => valuesOf(each, 'val'));
  const rows = [...valuesOf(series[0], 'cat')].map(([index, category]) => [
    category,
    ...columns.map((values) => values.get(index) ?? ''),
  ]);
  const header = ['', ...series.map((each) => [...valuesOf(each, 'tx').values()].join(' '))];
  return [
    { kind: 'paragraph', text: readParagraphs(descendants(chart, 'p')) },
    { kind: 'table', header, rows },
  ];
}

function readParagraphs(paragraphs: readonly Element[]): string {
  const counts = new Map<string | undefined, number>();
  const lines = paragraphs.flatMap((paragraph) => {
    const text = readRuns(paragraph).trim();
    if (!text) return [];
    const level = attribute(child(paragraph, 'pPr'), 'lvl');
    const numbered = child(paragraph, 'pPr', 'buAutoNum');
    if (!numbered) {
      counts.delete(level);
      return text;
    }
    const number = counts.get(level) ?? Number(attribute(numbered, 'startAt') ?? 1);
    counts.set(level, number + 1);
    return `${formatNumber(number, numberFormats.get(attribute(numbered, 'type')?.slice(0, 7) ?? ''))}. ${text}`;
  });
  return lines.join('\n');
}

function readRuns(element: Element): string {
  if (element.name === 't') return element.text;
  return element.name === 'br' ? '\n' : childrenOf(element).map(readRuns).join('');
}
