import type { Block } from '../document.js';

/** By level. Plain text has no other sure sign of a heading than such a word and a number, alone on a line. */
const divisions = [
  'part|title|annex|appendix|teil|titel|anhang',
  'chapter|kapitel',
  'section|abschnitt',
  'article|artikel|art\\.|§',
];
const heading = new RegExp(
  `(?:^|(\\n{2,100}))((?:${divisions.map((words) => `(${words})`).join('|')})[ \\u00a0](?:\\d{1,4}[a-z]?|[IVX]{1,6})\\.?)(?=\\n)`,
  'gi',
);

export function readPlainText(source: string): Block[] {
  const text = source.replace(/^\s*\n/, '');
  const blocks: Block[] = [];
  let taken = 0;
  function takeUntil(end: number): void {
    const own = text.slice(taken, end);
    const [gap = ''] = /^\n*/.exec(own) ?? [];
    if (own.trim()) blocks.push({ kind: 'paragraph', text: own.slice(gap.length), gap });
  }
  for (const found of text.matchAll(heading)) {
    const [whole, gap = '', title = '', ...words] = found;
    takeUntil(found.index);
    blocks.push({ kind: 'heading', level: words.findIndex(Boolean) + 1, text: title, gap });
    taken = found.index + whole.length;
  }
  takeUntil(text.length);
  return blocks;
}
