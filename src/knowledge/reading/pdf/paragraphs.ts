import type { Block } from '../document.js';
import { closeUp, type Run } from './lines.js';

const minHeadingScale = 1.14;
const maxHeadingChars = 200;
const maxHeadingLevel = 6;

export interface Paragraph {
  readonly lines: readonly string[];
  /** Of its letters. 0 where that is not known. */
  readonly size: number;
  /** A short line in a font of its own, such as bold, above prose. */
  readonly standsOut?: boolean;
}

/** A paragraph ends where the size changes, or the next line is further off than lines usually are. */
export function toParagraphs(lines: readonly Run[]): Paragraph[] {
  const stepTo = (line: Run, index: number) =>
    (line.baseline - (lines[index - 1]?.baseline ?? 0)) / line.size;
  const steps = lines.map(stepTo).filter((step) => step > 0.8 && step < 2.6);
  const usualStep = steps.sort((one, other) => one - other)[Math.floor(steps.length / 4)] ?? 1.2;
  const bodyFont = findBodyFont(lines);
  const paragraphs: (Paragraph & { lines: string[] })[] = [];
  for (const [index, line] of lines.entries()) {
    const [before, paragraph] = [lines[index - 1], paragraphs.at(-1)];
    const size = Math.round(line.size * 2) / 2;
    const isTitle = standsOut(line, lines[index + 1], bodyFont);
    const isAfterEnd = paragraph?.standsOut || (isTitle && /[.!?\]]$/.test(before?.text ?? ''));
    if (before && paragraph && !isAfterEnd && Math.abs(size - paragraph.size) <= size * 0.07) {
      const step = stepTo(line, index);
      const indent = (line.left - before.left) / line.size;
      const isIndented = indent > 0.8 && indent < 8 && /[.!?:。]["”’)]?$/.test(before.text);
      const goesOnInNextColumn = step < 0 && /[\p{Ll},-]$/u.test(before.text) && /^\p{Ll}/u.test(line.text);
      if (goesOnInNextColumn || (step > 0 && step < Math.max(usualStep * 1.25, 1.35) && !isIndented)) {
        paragraph.lines.push(line.text);
        continue;
      }
    }
    paragraphs.push({ lines: [line.text], size, standsOut: isTitle });
  }
  return paragraphs;
}

function findBodyFont(lines: readonly Run[]): string {
  const chars = new Map<string, number>();
  for (const { font, text } of lines) if (font) chars.set(font, (chars.get(font) ?? 0) + text.length);
  return [...chars].sort(([, one], [, other]) => other - one)[0]?.[0] ?? '';
}

function standsOut(line: Run, next: Run | undefined, bodyFont: string): boolean {
  if (!next || !line.font || line.font === bodyFont || (next.font && next.font !== bodyFont)) return false;
  const isTitle = /^[\p{Lu}\d§].{2,80}$/u.test(line.text) && !/(?:\p{L}\.|[,;-])$/u.test(line.text);
  const isAboveProse = next.text.length >= 50 && /^\P{Ll}.*(?: \p{Ll}+){3}/u.test(next.text);
  return (
    isTitle && isAboveProse && next.baseline > line.baseline && next.baseline - line.baseline < line.size * 4
  );
}

/** Short paragraphs in larger letters than most of the document's, or that stand out, are its headings. */
export function toBlocks(pages: readonly (readonly Paragraph[])[]): Block[] {
  const paragraphs = pages.flat();
  const bodySize = findBodySize(paragraphs);
  const isHeading = ({ lines, size, standsOut }: Paragraph) =>
    size >= bodySize * (standsOut ? 1 : minHeadingScale) &&
    lines.length <= 3 &&
    lines.join(' ').length <= maxHeadingChars &&
    /\p{L}.*[\p{L}\p{N}]/u.test(lines.join(' '));
  const sizes = [...new Set(paragraphs.filter(isHeading).map(({ size }) => size))].sort(
    (one, other) => other - one,
  );
  const compounds = findCompounds(paragraphs);
  return pages.flatMap((own, index) =>
    own.map((paragraph): Block => {
      const [text, page] = [joinLines(paragraph.lines, compounds), index + 1];
      if (!isHeading(paragraph)) return { kind: 'paragraph', text, page };
      const level = Math.min(sizes.indexOf(paragraph.size) + 1, maxHeadingLevel);
      return { kind: 'heading', level, text, page };
    }),
  );
}

/** Footnotes and tables may have the most text, so it is the largest size that has a good share. */
function findBodySize(paragraphs: readonly Paragraph[]): number {
  const chars = new Map<number, number>();
  for (const { lines, size } of paragraphs)
    if (size) chars.set(size, (chars.get(size) ?? 0) + lines.join('').length);
  const most = [...chars.values()].reduce((one, other) => Math.max(one, other), 0);
  const common = [...chars].filter(
    ([, count]) => count === most || (count > most / 2 && count > maxHeadingChars * 2),
  );
  return common.reduce((largest, [size]) => Math.max(largest, size), 0) || Number.POSITIVE_INFINITY;
}

/** The words that the document writes with a hyphen in the middle of a line. */
function findCompounds(paragraphs: readonly Paragraph[]): Set<string> {
  const words = paragraphs.flatMap(({ lines }) =>
    lines.flatMap((line) => line.match(/(?<!\p{L})\p{L}+-\p{L}+/gu) ?? []),
  );
  return new Set(words.map((word) => word.toLowerCase()));
}

/** Only a line that plainly goes on is joined to the one before. Patterns rely on the other line breaks. */
function joinLines(lines: readonly string[], compounds: ReadonlySet<string>): string {
  const joined = lines.map((line, index) => {
    const next = lines[index + 1];
    if (next === undefined) return line;
    const [, stem, hyphen] = /(\p{L}+)([-‐\xad])$/u.exec(line.slice(-40)) ?? [];
    const [rest] = /^\p{Ll}+/u.exec(next) ?? [];
    if (stem && rest) {
      if (/^(?:and|or|und|oder)$/.test(rest)) return `${line} `;
      return hyphen !== '\xad' && compounds.has(`${stem}-${rest}`.toLowerCase()) ? line : line.slice(0, -1);
    }
    if (
      /[\p{L}\p{N}]-$/u.test(line) ||
      (line.length >= 12 && closeUp(line, next) && !/[。！？：]$/.test(line))
    )
      return line;
    const goesOn = line.length >= 25 && /^[\p{Ll}\p{Lo}](?![.)])/u.test(next) && !/^\S+:/.test(next);
    return goesOn ? `${line} ` : `${line}\n`;
  });
  return joined.join('');
}
