import { findCut, maxChunkChars, type Structure, toCharacterStart } from './cuts.js';
import type { Chunk, Document } from './document.js';
import { findAround, findLastAt, type Heading, type Outline, type Span, toOutline } from './outline.js';

/** A part of a section this short does not become a chunk only because the page turns. */
const maxOverhangChars = 300;
const maxIndentChars = 100;

/** `findBoundaries` gives the sorted offsets in the document's text at which a chunk must begin. */
export function chunk(
  document: Document,
  findBoundaries: (text: string) => number[],
): { text: string; chunks: Chunk[] } {
  const outline = toOutline(document);
  const { text, headings, tables, pages } = outline;
  const sections = sorted([
    0,
    ...headings.filter(({ isSubheading }) => !isSubheading).map(({ start }) => start),
    ...toStarts(text, findBoundaries(text)),
  ]);
  const turns = document.type === 'pptx' ? pages.map(({ start }) => start) : findPageTurns(outline, sections);
  const starts = sorted([...sections, ...turns]);

  const chunks: Chunk[] = [];
  let above: Heading[] = [];
  let next = 0;
  for (const { start, end } of cutSections(outline, starts)) {
    const page = pages[findLastAt(pages, start)];
    if (document.type === 'pptx' && page?.number !== chunks.at(-1)?.page) above = [];
    for (let heading = headings[next]; heading && heading.start < end; heading = headings[++next])
      above = [...above.filter(({ level }) => level < heading.level), heading];
    const table = findAround(tables, start);
    chunks.push({
      start,
      end,
      repeated: table && start >= table.headerEnd ? table.repeated : '',
      page: page?.number ?? 0,
      heading: above.map(({ title }) => title).join(' > '),
    });
  }
  return { text, chunks };
}

function sorted(offsets: number[]): number[] {
  return [...new Set(offsets)].sort((one, other) => one - other);
}

/** A boundary after a line's heading marks or indent moves to the start of the line. */
function toStarts(text: string, boundaries: readonly number[]): number[] {
  let previous = 0;
  return boundaries.map((boundary) => {
    const offset = toCharacterStart(text, Math.min(Math.max(boundary, 0), text.length));
    let start = offset;
    while (start > previous && /#|[^\S\n]/.test(text.charAt(start - 1))) start--;
    previous = offset;
    return start === 0 || text[start - 1] === '\n' ? start : offset;
  });
}

/** A new page begins a chunk, unless that would cut off the first or the last few lines of a section. */
function findPageTurns({ text, pages }: Outline, starts: readonly number[]): number[] {
  const sections = starts.map((start) => ({ start }));
  return pages.flatMap(({ start, followsHeading }, index) => {
    const section = findLastAt(sections, start);
    const [from = 0, to = text.length] = [starts[section], starts[section + 1]];
    const isShortStart = from > (pages[index - 1]?.start ?? 0) && start - from < maxOverhangChars;
    const isShortEnd = to < (pages[index + 1]?.start ?? text.length) && to - start < maxOverhangChars;
    return followsHeading || isShortStart || isShortEnd ? [] : start;
  });
}

function* cutSections({ text, headings, tables }: Outline, starts: readonly number[]): Generator<Span> {
  const structure: Structure = {
    isInTable: (offset) => findAround(tables, offset) !== undefined,
    isInLead: (offset) =>
      findAround(headings, offset - 1) !== undefined ||
      offset <= (findAround(tables, offset)?.headerEnd ?? -1),
  };
  for (const [index, from] of starts.entries()) {
    const end = trimEnd(text, from, starts[index + 1] ?? text.length);
    for (let start = trimStart(text, from, end); start < end; ) {
      const cut = end - start > maxChunkChars ? findCut(text, start, end, structure) : end;
      yield { start, end: trimEnd(text, start, cut) };
      start = trimStart(text, cut, end);
    }
  }
}

function trimEnd(text: string, start: number, end: number): number {
  return start + text.slice(start, end).trimEnd().length;
}

/** Keeps the indent of the first line. */
function trimStart(text: string, start: number, end: number): number {
  const first = end - text.slice(start, end).trimStart().length;
  if (first === end) return end;
  const from = Math.max(start - 1, first - maxIndentChars, 0);
  const lineBreak = text.slice(from, first).lastIndexOf('\n');
  return lineBreak >= 0 || from === 0 ? Math.max(start, from + lineBreak + 1) : first;
}
