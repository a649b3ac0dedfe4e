import type { Block } from '../document.js';

const fenceMark = /^\s*(`{3,}(?!.*`)|~{3,})/;
const headingMark = /^ {0,3}(#{1,6})[ \t]+\S/;
const underline = /^ {0,3}(?:(=+)|-{2,})[ \t]*$/;
const frontMatter = /^---\n[\w"'-][^\n]*:.*?\n(?:---|\.\.\.)(?=\n|$)/s;
const embeddedData = /(?<=;base64,)[\w+/=]{100}[\w+/=]*/g;

/** Finds the headings and the tables, and keeps the text as it is written, but for embedded images. */
export function readMarkdown(source: string): Block[] {
  const text = source.replace(embeddedData, '…');
  const lines = text.split('\n');
  const blocks: Block[] = [];
  let taken = 0;
  let gap = '\n';

  function take(end: number, toBlock: (own: string[]) => Block): void {
    const own = lines.slice(taken, end);
    taken = end;
    const first = own.findIndex((line) => line.trim());
    const last = own.findLastIndex((line) => line.trim());
    gap += '\n'.repeat(first < 0 ? own.length : first);
    if (first < 0) return;
    blocks.push({ ...toBlock(own.slice(first, last + 1)), gap });
    gap = '\n'.repeat(own.length - last);
  }

  let fence = '';
  for (let index = frontMatter.exec(text)?.[0].split('\n').length ?? 0; index < lines.length; index++) {
    const line = lines[index] ?? '';
    const mark = fenceMark.exec(line)?.[1];
    if (fence || mark) {
      if (!fence) fence = mark ?? '';
      else if (mark?.startsWith(fence) && line.trim() === mark) fence = '';
      continue;
    }
    const found = findHeading(lines, index, index === taken) ?? findTable(lines, index);
    if (!found) continue;
    take(index, toParagraph);
    take(found.end, found.toBlock);
    index = found.end - 1;
  }
  take(lines.length, toParagraph);
  return blocks;
}

interface Found {
  readonly end: number;
  toBlock(lines: string[]): Block;
}

function toParagraph(lines: string[]): Block {
  return { kind: 'paragraph', text: lines.join('\n') };
}

function findHeading(lines: readonly string[], index: number, beginsBlock: boolean): Found | undefined {
  const line = lines[index] ?? '';
  const found = (level: number, end: number): Found => ({
    end,
    toBlock: (own) => ({ kind: 'heading', level, text: own.join('\n') }),
  });
  const marks = headingMark.exec(line)?.[1];
  if (marks) return found(marks.length, index + 1);
  const under = underline.exec(lines[index + 1] ?? '');
  const standsAlone = beginsBlock || !lines[index - 1]?.trim();
  return under && standsAlone && /^ {0,3}(?![-*+>] |---)\S/.test(line)
    ? found(under[1] ? 1 : 2, index + 2)
    : undefined;
}

/** Each line is one cell, so that it stays as it is written. */
function findTable(lines: readonly string[], index: number): Found | undefined {
  const rule = lines[index + 1] ?? '';
  if (!lines[index]?.includes('|') || !rule.includes('|') || !rule.includes('-') || /[^\s|:-]/.test(rule))
    return undefined;
  let end = index + 2;
  while (lines[end]?.includes('|') && !headingMark.test(lines[end] ?? '')) end++;
  return {
    end,
    toBlock: (own) => ({
      kind: 'table',
      header: [own.slice(0, 2).join('\n')],
      rows: own.slice(2).map((row) => [row]),
    }),
  };
}
