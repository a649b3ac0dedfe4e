const months = [
  'ja[nä]|jän',
  'feb',
  'mar|mär|mrz',
  'apr',
  'ma[iy]',
  'jun',
  'jul',
  'aug',
  'sep',
  'o[ck]t',
  'nov',
  'de[cz]',
].map((start) => new RegExp(`(?<!\\p{L})(${start})`, 'u'));
const numeric = /^(\d\d?)([./-])(\d\d?)\2(\d{4})(.*)/;

/** Gives each value of a field a text that sorts as the value does, be it a number or a date as people write it. */
export function orderKeysOf(values: readonly string[]): string[] {
  // With slashes the month comes first, unless one of the values shows otherwise.
  const isDayFirst = values.some((value) => Number(/^(\d\d)\//.exec(value)?.[1]) > 12);
  return values.map((value) => {
    const [, first, mark, second, year, time] = numeric.exec(value) ?? [];
    if (year)
      return mark === '/' && !isDayFirst
        ? toKey(year, first, second, time)
        : toKey(year, second, first, time);
    const month = months.findIndex((name) => name.test(value)) + 1;
    const [namedYear] = /\b\d{4}\b/.exec(value) ?? [];
    if (month > 0 && namedYear) return toKey(namedYear, String(month), /\b\d\d?(?![\d:])/.exec(value)?.[0]);
    return padded(value.replace(/^(\d{4})[./](\d\d?)[./]/, '$1-$2-'));
  });
}

function toKey(year: string, month = '', day = '', time = ''): string {
  return padded(`${year}-${month}-${day}${time}`);
}

function padded(text: string): string {
  return text.replace(/\d+/g, (digits) => digits.padStart(20, '0'));
}
