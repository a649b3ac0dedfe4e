import { isRightToLeft, type Run } from './lines.js';

const minRows = 4;
const minLineChars = 22;
const minGutterEms = 0.9;

interface Gutter {
  readonly left: number;
  readonly right: number;
}

/** Some programs draw a page line by line across its columns. This puts each column's lines together. */
export function separateColumns(rows: readonly Run[][]): Run[][] {
  const ordered: Run[][][] = [];
  for (let index = 0; index < rows.length; ) {
    const stretches = gapsOf(rows[index] ?? []).map((gap) => follow(rows, index, gap));
    const found = stretches.find(({ sides }) => sides.every(isProse));
    if (!found) {
      // A table is passed whole, or each of its rows would be followed to its end.
      const end = stretches.reduce(
        (least, each) => Math.min(least, each.end),
        stretches[0]?.end ?? index + 1,
      );
      const next = end - index > 50 ? end : index + 1;
      ordered.push(rows.slice(index, next));
      index = next;
      continue;
    }
    const columns = found.sides.map(separateColumns);
    ordered.push(...(isRightToLeft(textOf(found.sides.flat(2))) ? columns.reverse() : columns));
    index = found.end;
  }
  return ordered.flat();
}

function textOf(runs: readonly Run[]): string {
  return runs.map(({ text }) => text).join(' ');
}

function gapsOf(row: readonly Run[]): Gutter[] {
  const gaps = row.flatMap((run, index) => {
    const left = row[index - 1]?.right ?? run.left;
    return run.left - left > run.size * minGutterEms ? { left, right: run.left } : [];
  });
  return gaps.length > 4 ? [] : gaps;
}

/** The rows from here on that leave the gap open, parted at it. */
function follow(rows: readonly Run[][], start: number, gap: Gutter): { end: number; sides: Run[][][] } {
  const [before, after]: [Run[][], Run[][]] = [[], []];
  let { left, right } = gap;
  let end = start;
  for (let row = rows[end]; row; row = rows[++end]) {
    const first = row.filter((run) => run.left < left);
    const second = row.filter((run) => run.left >= left);
    left = Math.max(left, first.at(-1)?.right ?? left);
    right = Math.min(right, second[0]?.left ?? right);
    if (right - left < (row[0]?.size ?? 0) * minGutterEms) break;
    if (first.length) before.push(first);
    if (second.length) after.push(second);
  }
  return { end, sides: [before, after] };
}

/** Unlike a table's cells, a column's lines are long, and many go on from the line before. */
function isProse(rows: readonly Run[][]): boolean {
  const texts = rows.map(textOf);
  const isLong = (text: string) => text.length >= minLineChars || /\p{sc=Han}.{10}/u.test(text);
  const goOn = texts.filter((text) => /^[\p{Ll}\p{Lo}]/u.test(text));
  return (
    rows.length >= minRows &&
    texts.filter(isLong).length >= rows.length * 0.6 &&
    goOn.length >= rows.length * 0.3
  );
}
