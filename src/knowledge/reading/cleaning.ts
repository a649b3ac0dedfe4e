import type { Block } from './document.js';
import { TextBudget } from './faults.js';

// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colours, in a saved log
const colours = /\x1b\[[\d;]{0,30}[mK]/g;
const lineBreaks = /\r\n?|[\v\f\x85\u2028\u2029]/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these part fields, so words must not close up
const separators = /[\x01\x1c-\x1f]/g;
const invisible = /[^\P{Cc}\t\n]|[\xad\ufeff\ufffe\uffff]/gu;

function cleanText(text: string): string {
  return text
    .replaceAll('\0', '')
    .replace(colours, '')
    .replace(lineBreaks, '\n')
    .replace(separators, ' ')
    .replace(invisible, '')
    .toWellFormed()
    .normalize('NFC');
}

export function toOneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

/** Drops the blocks that say nothing, and holds the rest to the limit on text. */
export function cleanBlocks(blocks: readonly Block[]): Block[] {
  const budget = new TextBudget();
  const clean = (text: string, gapChars: number) => {
    budget.spend(text.length + gapChars);
    return /[^ -~]/.test(text) ? cleanText(text) : text;
  };
  const cleanRow = (row: readonly string[]) => {
    const cells = row.map((cell, index) => clean(cell, index ? ' | '.length : 1));
    return cells.slice(0, cells.findLastIndex((cell) => cell.trim()) + 1);
  };
  return blocks.flatMap((block, index): Block[] => {
    if (block.kind !== 'table') {
      const text = clean(block.text, index && (block.gap?.length ?? 2)).trimEnd();
      return text ? [{ ...block, text }] : [];
    }
    const header = cleanRow(block.header ?? []);
    const rows = block.rows.map(cleanRow).filter((row) => row.length);
    return header.length || rows.length
      ? [{ ...block, header: header.length ? header : undefined, rows }]
      : [];
  });
}
