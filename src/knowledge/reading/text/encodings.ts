import { isUtf8 } from 'node:buffer';

const sampleBytes = 16_384;
const maxControlShare = 0.03;
const byteOrderMarks = [
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
] as const;
// biome-ignore lint/suspicious/noControlCharactersInRegex: those that no text has a use for
const controls = /[\x02-\x08\x0e-\x19\x7f\ufffd]/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: ISO-2022-JP switches to kanji by an escape
const kanjiEscape = /\x1b\$[B@]/;

/** Whether it has bytes that text has only by accident. */
export function hasControlBytes(bytes: Buffer): boolean {
  return bytes.subarray(0, sampleBytes).some((byte) => byte < 9) && !findWideEncoding(bytes);
}

/** The text, with a space for a NUL between words, and `\n` for every line break. Undefined for binary data. */
export async function decode(bytes: Buffer): Promise<string | undefined> {
  const text = (await decodeAny(bytes))
    ?.replace(/(?<=[^\s\0])\0+(?=[^\s\0])/g, ' ')
    .replace(/[\0\ufeff]+/g, '')
    .replace(/\r\r\n|\r\n?/g, '\n');
  if (text === undefined) return undefined;
  const controlCount = text.length - text.replace(controls, '').length;
  return controlCount > Math.max(1, text.length * maxControlShare) ? undefined : text;
}

async function decodeAny(bytes: Buffer): Promise<string | undefined> {
  const wide = findWideEncoding(bytes);
  if (wide) return (await import('iconv-lite')).default.decode(bytes, wide).toWellFormed();
  if (!isUtf8(bytes)) return (await import('./legacy-encodings.js')).decodeLegacy(bytes);
  const text = bytes.toString();
  return kanjiEscape.test(text) && text.length === bytes.length
    ? new TextDecoder('iso-2022-jp').decode(bytes)
    : text;
}

/** Without a mark, UTF-16 shows in every other byte: small for an alphabet, and 0x30 for kana. */
function findWideEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 4);
  const marked = byteOrderMarks.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const sample = bytes.subarray(0, sampleBytes);
  if (bytes.length < 6 || !sample.some((byte) => byte < 9)) return undefined;
  let [little, big, units] = [0, 0, 0];
  for (let index = 0; index + 1 < sample.length; index += 2) {
    const unit = sample.readUInt16LE(index);
    if (!unit) continue;
    units++;
    if (isHighByte(unit >> 8, unit & 0xff)) little++;
    if (isHighByte(unit & 0xff, unit >> 8)) big++;
  }
  if (Math.abs(little - big) <= Math.max(1, units * 0.4)) return undefined;
  return little > big ? 'utf-16le' : 'utf-16be';
}

function isHighByte(byte: number, other: number): boolean {
  return other > 0 && (byte <= 9 || byte === 0x0e || (byte === 0x30 && other > 0x40));
}
