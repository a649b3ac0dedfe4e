import { toOneLine } from './cleaning.js';
import { cutToLength } from './cuts.js';
import type { Block, Document } from './document.js';

const maxRepeatedChars = 500;
const maxTitleChars = 200;

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Heading extends Span {
  readonly level: number;
  readonly title: string;
  /** It follows another heading, with nothing between. */
  readonly isSubheading: boolean;
}

export interface Table extends Span {
  readonly headerEnd: number;
  readonly repeated: string;
}

export interface PageStart {
  readonly start: number;
  readonly number: number;
  readonly followsHeading: boolean;
}

/** A document's text, and where its parts lie in it. */
export interface Outline {
  readonly text: string;
  readonly headings: readonly Heading[];
  readonly tables: readonly Table[];
  readonly pages: readonly PageStart[];
}

export function toOutline({ blocks, type }: Document): Outline {
  const parts: string[] = [];
  const headings: Heading[] = [];
  const tables: Table[] = [];
  const pages: PageStart[] = [];
  let end = 0;
  for (const [index, block] of blocks.entries()) {
    const gap = index ? (block.gap ?? '\n\n') : '';
    const text = render(block);
    const start = end + gap.length;
    end = start + text.length;
    parts.push(gap, text);
    const followsHeading = blocks[index - 1]?.kind === 'heading';
    if (block.page && block.page !== pages.at(-1)?.number)
      pages.push({ start, number: block.page, followsHeading });
    if (block.kind === 'heading') {
      const title = cutToLength(toOneLine(type === 'markdown' ? withoutMarks(text) : text), maxTitleChars);
      headings.push({ start, end, level: block.level, title, isSubheading: followsHeading });
    } else if (block.kind === 'table') {
      const header = block.header?.join(' | ') ?? '';
      const repeated = header && `${cutToLength(header, maxRepeatedChars - 1)}\n`;
      tables.push({ start, end, headerEnd: start + header.length, repeated });
    }
  }
  return { text: parts.join(''), headings, tables, pages };
}

function render(block: Block): string {
  if (block.kind !== 'table') return block.text;
  const rows = block.header ? [block.header, ...block.rows] : block.rows;
  return rows.map((row) => row.join(' | ')).join('\n');
}

function withoutMarks(heading: string): string {
  return heading.replace(/^ *#+\s|\s#+$|\n *(?:=+|-+)$/g, '');
}

/** The index of the last item that starts at the offset or before it, or -1. */
export function findLastAt(items: readonly { readonly start: number }[], offset: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((items[middle]?.start ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function findAround<Item extends Span>(items: readonly Item[], offset: number): Item | undefined {
  const item = items[findLastAt(items, offset)];
  return item && offset <= item.end ? item : undefined;
}
