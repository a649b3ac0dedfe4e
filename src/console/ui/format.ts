const locale = 'en';
const counts = new Intl.NumberFormat(locale);
const relative = new Intl.RelativeTimeFormat(locale, { numeric: 'auto' });
const lists = new Intl.ListFormat(locale);

const units = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
  ['second', 1],
] as const;

/** `api_key` and `IN_REVIEW` become "API key" and "In review". */
export function inWords(name: string): string {
  return name
    .toLowerCase()
    .replaceAll('_', ' ')
    .replace(/\b(api|url|json|oidc|jwt)\b/g, (word) => word.toUpperCase())
    .replace(/^./, (first) => first.toUpperCase());
}

export const formatCount = (count: number | bigint) => counts.format(count);

export const formatList = (items: readonly string[]) => lists.format(items);

export function counted(count: number | bigint, noun: string, plural = `${noun}s`): string {
  return `${formatCount(count)} ${Number(count) === 1 ? noun : plural}`;
}

/** Cents, or for less than a dollar as many digits as it takes to show something. */
export function formatDollars(amount: string | number): string {
  if (amount === '') return 'Unpriced';
  const dollars = Number(amount);
  const maximumFractionDigits =
    dollars > 0 && dollars < 1 ? Math.min(9, Math.max(4, 1 - Math.floor(Math.log10(dollars)))) : 2;
  return dollars.toLocaleString(locale, { style: 'currency', currency: 'USD', maximumFractionDigits });
}

/** An amount of the ledger, which a float would round. */
export function formatAmount(amount: string, currency = ''): string {
  return `${amount.replace(/\d+/, (whole) => formatCount(BigInt(whole)))} ${currency}`.trim();
}

export function formatBytes(bytes: number | bigint): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(1, Number(bytes))) / 10));
  return `${formatCount(Number((Number(bytes) / 1024 ** power).toFixed(1)))} ${['B', 'KiB', 'MiB', 'GiB'][power]}`;
}

export function formatMs(milliseconds: number): string {
  if (milliseconds < 1000) return `${Number(milliseconds.toPrecision(3))} ms`;
  const seconds = milliseconds / 1000;
  return seconds < 120 ? `${seconds.toFixed(1)} s` : `${Math.round(seconds / 60)} min`;
}

/** Exactly, such as "1 hour and 30 minutes". */
export function formatSeconds(seconds: number): string {
  const parts = units.flatMap(([unit, size], index) => {
    const count = Math.floor((seconds % (units[index - 1]?.[1] ?? Number.POSITIVE_INFINITY)) / size);
    return count > 0 ? [counted(count, unit)] : [];
  });
  return formatList(parts) || '0 seconds';
}

export function formatTime(time: Date): string {
  return time.toLocaleString(locale, { dateStyle: 'medium', timeStyle: 'short' });
}

/** From now if that is near, and otherwise as a date. */
export function formatNearTime(time: Date): string {
  const seconds = (time.getTime() - Date.now()) / 1000;
  if (Math.abs(seconds) > 7 * 86_400) return time.toLocaleDateString(locale, { dateStyle: 'medium' });
  const [unit, size] = units.find(([, length]) => Math.abs(seconds) >= length * 0.99) ?? units[3];
  if (unit === 'second') return seconds > 5 ? 'within a minute' : 'just now';
  return relative.format(Math.round(seconds / size), unit);
}

/** Ids begin with their time, so it is their ends that differ. */
export const shortenIds = (text: string) =>
  text.replace(/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{4}(?=[\da-f]{8})/g, '…');

/** For an excerpt, in which Markdown's marks would be noise. */
export const withoutMarks = (text: string) => text.replace(/^#{1,6} |\*\*/gm, '').replace(/\n\s*\n/g, '\n');

export const formatPercent = (share: number) => `${Math.round(share * 100)}%`;

/** Laid out if it is JSON and no number would change by it, and otherwise as it is. */
export function formatJson(text: string): string {
  try {
    return /\d{16}/.test(text) ? text : JSON.stringify(JSON.parse(text), null, 2);
  } catch {
    return text;
  }
}
