/** Text with its place, measured along its own direction: `left` grows as it runs, and `baseline` from line to line. */
export interface Run {
  readonly text: string;
  readonly left: number;
  readonly right: number;
  readonly baseline: number;
  readonly size: number;
  /** Empty for a line that has several. */
  readonly font: string;
  /** In quarter turns. */
  readonly direction: number;
}

export interface TextItem {
  readonly str: string;
  readonly dir: string;
  readonly fontName: string;
  readonly transform: readonly number[];
  readonly width: number;
  readonly height: number;
}

const rightToLeft = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}]/gu;
const leftToRight = /[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}]/gu;
const unspaced = /^[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}\u3000-\u303f\uff00-\uffef]{2}$/u;
/** TeX draws an accent, and then its letter under it. */
const accents = new Map(
  [...'´¨ˆ˜ˇ˘˚˙¯˝'].map((accent, index) => [
    accent,
    '\u0301\u0308\u0302\u0303\u030c\u0306\u030a\u0307\u0304\u030b'[index],
  ]),
);

export function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** Whether these meet in writing that has no spaces. */
export function closeUp(before: string, after: string): boolean {
  return unspaced.test(before.slice(-1) + after.charAt(0));
}

export function isRightToLeft(text: string): boolean {
  const letters = count(text, rightToLeft);
  return letters > 0 && letters * 2 > count(text, leftToRight);
}

export function toRun({ str, dir, fontName: font, transform, width, height }: TextItem): Run {
  const [a = 1, b = 0, c = 0, d = 1, x = 0, y = 0] = transform;
  const isVertical = dir === 'ttb';
  const direction = (Math.round(Math.atan2(b, a) / (Math.PI / 2)) + (isVertical ? 3 : 4)) % 4;
  const [left = 0, baseline = 0] =
    [
      [x, -y],
      [y, x],
      [-x, y],
      [-y, -x],
    ][direction] ?? [];
  const length = Math.abs(isVertical ? height : width);
  return { text: str, left, right: left + length, baseline, size: Math.hypot(c, d) || 1, font, direction };
}

/** The runs of each line, in the order in which the page draws its lines. That is mostly the reading order. */
export function toRows(runs: readonly Run[]): Run[][] {
  const rows: Run[][] = [];
  let anchor: Run | undefined;
  for (const run of runs) {
    if (!run.text.trim()) continue;
    if (anchor && sharesLine(anchor, run)) {
      rows.at(-1)?.push(run);
      // Not a superscript or a subscript, and not a large initial.
      if (run.text.length > 1 && (run.size >= anchor.size || anchor.text.length === 1)) anchor = run;
    } else {
      rows.push([run]);
      anchor = run;
    }
  }
  return rows.map(inOrder);
}

function sharesLine(one: Run, other: Run): boolean {
  const reach = Math.min(Math.max(one.size, other.size) * 0.55, Math.min(one.size, other.size) * 0.9);
  return one.direction === other.direction && Math.abs(one.baseline - other.baseline) < reach;
}

/** From the left, and without the copies that are drawn to make text look bold. */
function inOrder(row: Run[]): Run[] {
  const isCopy = (run: Run, other: Run | undefined) =>
    run.text === other?.text && run.left - other.left < (run.right - run.left) * 0.3;
  const runsBack = row.some((run, index) => run.left < (row[index - 1]?.left ?? run.left) - run.size);
  const sorted =
    runsBack || isRightToLeft(row.map(({ text }) => text).join(''))
      ? row.toSorted((one, other) => one.left - other.left)
      : row;
  return sorted.filter((run, index) => !isCopy(run, sorted[index - 1]));
}

/** One run for a whole line, with the size of most of its text. */
export function toLine(row: readonly Run[]): Run {
  const main = row.reduce((one, other) => (other.text.length > one.text.length ? other : one));
  const pieces = row.flatMap((run, index) => {
    const before = row[index - 1];
    if (!before) return run.text;
    const gap = (run.left - before.right) / Math.min(run.size, before.size);
    return gap > (closeUp(before.text, run.text) ? 0.7 : 0.12) ? [' ', run.text] : run.text;
  });
  const text = (isRightToLeft(pieces.join('')) ? fromTheRight(pieces) : pieces)
    .join('')
    .replace(/([´¨ˆ˜ˇ˘˚˙¯˝])([aeiouycnszrgı])/gi, (found, accent: string, letter: string) =>
      accent === '´' && /[sr]/.test(letter) ? found : letter.replace('ı', 'i') + accents.get(accent),
    )
    // The space between the two directions is often drawn on the wrong side.
    .replace(/(?<=[a-z])(?=[\u05d0-\u05ea\u0621-\u064a])/gi, ' ')
    .replace(/ (?=\p{Mn})/gu, '')
    // The bullets of symbol fonts.
    .replace(/^\p{Co}(?= )/u, '•')
    .replace(/\s+/g, ' ')
    .trim();
  const right = row.reduce((most, run) => Math.max(most, run.right), main.right);
  const font = row.every((run) => run.font === main.font || !/\p{L}/u.test(run.text)) ? main.font : '';
  return { ...main, text, font, left: row[0]?.left ?? main.left, right };
}

/** pdf.js orders the letters within a run. Latin words and numbers keep their order among themselves. */
function fromTheRight(pieces: readonly string[]): string[] {
  const groups: string[] = [];
  let neutrals: string[] = [];
  let isInLatin = false;
  for (const piece of pieces) {
    const isOwn = /\p{L}/u.test(piece) && count(piece, rightToLeft) > 0;
    if (!isOwn && !/[\p{L}\p{N}]/u.test(piece)) {
      neutrals.push(piece);
      continue;
    }
    if (isInLatin && !isOwn) groups.push(`${groups.pop()}${neutrals.join('')}${piece}`);
    else groups.push(...neutrals, piece);
    [neutrals, isInLatin] = [[], !isOwn];
  }
  return [...groups, ...neutrals].reverse();
}
