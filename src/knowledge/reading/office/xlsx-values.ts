import { format } from 'numfmt';
import { attribute, child, descendants, type Element } from './xml.js';

const daysFrom1900To1904 = 1462;
const daysFrom1900To1970 = 25_569;
const msPerDay = 86_400_000;

/** Those that have no code in the file. The short date follows the reader's computer, so it is ISO 8601 here. */
const builtInFormats: Readonly<Record<string, string>> = {
  1: '0',
  2: '0.00',
  3: '#,##0',
  4: '#,##0.00',
  5: '$#,##0;($#,##0)',
  6: '$#,##0;($#,##0)',
  7: '$#,##0.00;($#,##0.00)',
  8: '$#,##0.00;($#,##0.00)',
  9: '0%',
  10: '0.00%',
  11: '0.00E+00',
  12: '# ?/?',
  13: '# ??/??',
  15: 'd-mmm-yy',
  16: 'd-mmm',
  17: 'mmm-yy',
  18: 'h:mm AM/PM',
  19: 'h:mm:ss AM/PM',
  20: 'h:mm',
  21: 'h:mm:ss',
  22: 'yyyy-mm-dd h:mm',
  32: 'h:mm',
  33: 'h:mm:ss',
  37: '#,##0;(#,##0)',
  38: '#,##0;(#,##0)',
  39: '#,##0.00;(#,##0.00)',
  40: '#,##0.00;(#,##0.00)',
  41: '#,##0;(#,##0)',
  42: '$#,##0;($#,##0)',
  43: '#,##0.00;(#,##0.00)',
  44: '$#,##0.00;($#,##0.00)',
  45: 'mm:ss',
  46: '[h]:mm:ss',
  47: 'mm:ss.0',
  48: '##0.0E+0',
  ...Object.fromEntries(
    [14, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58].map((id) => [id, 'yyyy-mm-dd']),
  ),
};

export interface NumberFormat {
  readonly code: string;
  readonly isDate: boolean;
}

export interface Workbook {
  readonly strings: readonly string[];
  /** By a cell's style. Undefined for General. */
  readonly formats: readonly (NumberFormat | undefined)[];
  readonly countsFrom1904: boolean;
}

/** From the `numFmts` and `cellXfs` of the styles. */
export function toFormats(lists: readonly Element[]): Workbook['formats'] {
  const itemsOf = (name: string) => lists.find((list) => list.name === name)?.children ?? [];
  const own = new Map(
    itemsOf('numFmts').map((each) => [attribute(each, 'numFmtId'), attribute(each, 'formatCode')]),
  );
  return itemsOf('cellXfs').map((style) => {
    const id = attribute(style, 'numFmtId') ?? '0';
    const code = own.get(id) ?? builtInFormats[Number(id)];
    if (!code || /^(?:general|@)$/i.test(code)) return undefined;
    return { code, isDate: /[dy]|mmm/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '')) };
  });
}

/** Without the phonetic guide that Japanese cells carry. */
export function readString(item: Element | undefined): string {
  return (item?.children ?? [])
    .flatMap((each) => (each.name === 'r' ? descendants(each, 't') : each.name === 't' ? each : []))
    .map(({ text }) => withoutEscapes(text))
    .join('');
}

function withoutEscapes(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** A cell's value as Excel shows it. */
export function showCell(cell: Element, { strings, formats, countsFrom1904 }: Workbook): string {
  const { t: type = 'n', s: style = 0 } = cell.attributes;
  if (type === 'inlineStr') return readString(child(cell, 'is'));
  const value = child(cell, 'v')?.text;
  // A program that writes formulas may leave it to Excel to work them out.
  if (!value) return type !== 'str' && child(cell, 'f')?.text ? `=${child(cell, 'f')?.text}` : '';
  if (type === 's') return strings[Number(value)] ?? '';
  if (type === 'b') return value === '1' || value === 'true' ? 'TRUE' : 'FALSE';
  const shown = formats[Number(style)];
  if (type === 'd') return showNumber(value, toSerial(value), shown?.code);
  if (type !== 'n') return withoutEscapes(value);
  const number = Number(value) + (countsFrom1904 && shown?.isDate ? daysFrom1900To1904 : 0);
  return showNumber(toGeneral(value), number, shown?.code);
}

/** A value that a chart keeps, with the format that it has there. */
export function showValue(value: string, code: string | undefined): string {
  return (
    value && showNumber(toGeneral(value), Number(value), /^general$/i.test(code ?? '') ? undefined : code)
  );
}

/** Excel keeps 15 digits. A long whole number stays whole, since it may be an identifier. */
function toGeneral(value: string): string {
  const number = Number(value);
  return /^-?\d+$/.test(value) || Number.isNaN(number) ? value : String(Number(number.toPrecision(15)));
}

function toSerial(date: string): number {
  return Date.parse(/T[\d:.]+$/.test(date) ? `${date}Z` : date) / msPerDay + daysFrom1900To1970;
}

function showNumber(general: string, number: number, code: string | undefined): string {
  if (!code || !Number.isFinite(number)) return general;
  const text = format(code, number, { throws: false, invalid: '######' });
  return text === '######' ? general : text;
}
