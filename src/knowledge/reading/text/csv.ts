import { CsvError, parse } from 'csv-parse/sync';
import { withoutStacks } from '../../../platform/stacks.js';
import { toOneLine } from '../cleaning.js';
import type { Block } from '../document.js';
import { TextBudget } from '../faults.js';
import { toTitledTable } from '../tables.js';

// The comma comes after those that are chosen because the values have commas.
const usualDelimiters = ['\t', ';', '|', ',', '\x1f', '\x01'];
const rareDelimiters = [':', '^', '~'];
const sampleChars = 65_536;

export function readCsv(source: string): Block[] {
  const [declaration = '', declared] = /^"?sep=(.)"?[,;\t]*\n/i.exec(source) ?? [];
  const text = source.slice(declaration.length);
  // Before the cells take many times its memory.
  new TextBudget().spend(text.replaceAll('"', '').length);
  const delimiter = declared ?? findDelimiter(text);
  return toTitledTable(parseRows(text, delimiter).map((row) => row.map(toOneLine)));
}

function parseRows(text: string, delimiter: string): string[][] {
  const options = {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
  };
  // From the strictest reading to one that cannot fail: padded fields, backslashes, a quote never closed.
  for (const more of [
    { trim: delimiter !== '\t', relax_quotes: false },
    { escape: '\\', relax_quotes: false },
    {},
  ]) {
    try {
      // csv-parse makes an error for every row that is not as long as the first, which under a title is all.
      return withoutStacks(() => parse(text, { ...options, ...more }));
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
    }
  }
  return text.split('\n').flatMap((line) => {
    const quotes = line.split('"').length - 1;
    return quotes > 0 && quotes % 2 === 0 && line !== text
      ? parseRows(line, delimiter)
      : [line.split(delimiter)];
  });
}

/** The one that parts the most lines into the same number of fields. */
function findDelimiter(text: string): string {
  const lines = text
    .slice(0, sampleChars)
    .replace(/(?<![\p{L}\p{N}])"[^"]*(?:""[^"]*)*"/gu, '_')
    .split('\n')
    .filter((line) => line.trim());
  const scoreOf = (delimiter: string) => {
    const counts = new Map<number, number>();
    for (const line of lines) {
      const fields = line.split(delimiter).length;
      if (fields > 1) counts.set(fields, (counts.get(fields) ?? 0) + 1);
    }
    const found = [...counts.values()];
    return (Math.max(0, ...found) + found.reduce((sum, count) => sum + count, 0)) / (2 * lines.length);
  };
  const scores = usualDelimiters.map(scoreOf);
  const best = Math.max(...scores);
  const rare =
    best < 0.5 && lines.length > 1 ? rareDelimiters.find((each) => scoreOf(each) === 1) : undefined;
  return rare ?? (best > 0 ? usualDelimiters[scores.indexOf(best)] : undefined) ?? ',';
}
