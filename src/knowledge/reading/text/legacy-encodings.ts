import { analyse } from 'chardet';
import iconv from 'iconv-lite';

const sampleBytes = 8192;

/** Each with chardet's names for it. Of two that fit alike, the earlier wins. */
const candidates: readonly (readonly [string, ...string[]])[] = [
  ['windows-1252', 'ISO-8859-1'],
  ['windows-1250', 'ISO-8859-2'],
  ['ISO-8859-2', 'windows-1250'],
  ['windows-1254', 'ISO-8859-9'],
  ['windows-1251'],
  ['Shift_JIS'],
  ['EUC-KR'],
  ['GB18030'],
  ['EUC-JP'],
  ['Big5'],
  ['KOI8-R'],
  ['windows-1253', 'ISO-8859-7'],
  ['ISO-8859-7', 'windows-1253'],
  ['windows-1255', 'ISO-8859-8'],
  ['windows-1256'],
  ['ISO-8859-6'],
  ['ISO-8859-5'],
  ['windows-1257'],
  ['windows-874'],
  ['macintosh'],
  ['cp850'],
  ['cp866'],
  ['utf-16le'],
  ['utf-16be'],
];

/** For each of the encodings of Chinese, Japanese and Korean, the first bytes of its everyday characters. */
const everydayLeads = new Map<string, (lead: number, trail: number) => boolean>([
  ['Shift_JIS', (lead) => (lead >= 0x81 && lead <= 0x83) || (lead >= 0x88 && lead <= 0x98)],
  [
    'EUC-KR',
    (lead, trail) => trail > 0xa0 && lead > 0xa0 && (lead <= 0xa3 || (lead >= 0xb0 && lead <= 0xc8)),
  ],
  [
    'GB18030',
    (lead, trail) => trail > 0xa0 && lead > 0xa0 && (lead <= 0xa3 || (lead >= 0xb0 && lead <= 0xd7)),
  ],
  ['EUC-JP', (lead) => lead > 0xa0 && (lead <= 0xa5 || (lead >= 0xb0 && lead <= 0xcf))],
  ['Big5', (lead) => lead > 0xa0 && lead <= 0xc6],
]);

/** What writing seldom has, and text in the wrong encoding often has. */
const oddities = [
  /[\ufffd\x80-\x9f\p{Co}\p{Cn}¤¦¨¯¸ƒˆ˜˘˙˛˝ˇ\u2500-\u259f]/gu,
  /(?<=[a-z])[^\p{ASCII}\p{sc=Latin}\P{L}]|[^\p{ASCII}\p{sc=Latin}\P{L}](?=[a-z])/giu,
  /(?<=\p{L})[^\p{ASCII}\p{L}\p{M}\s’´–—…·\u3000-\u30ff\uff00-\uff65،](?=\p{L})/gu,
  /[\p{S}\p{No}‚„†‡‰¶§](?<!\p{ASCII})(?=\p{Ll})|(?<=\p{Ll})[¹¼½¾±¿¡‚„†‡‰¶§]/gu,
  /(?<=\p{Ll})[^\p{ASCII}\P{Lu}]|(?<=[^\p{ASCII}\P{Ll}])(?<!ß)\p{Lu}/gu,
  /(?<=[^\p{ASCII}\P{sc=Latin}]{2})[^\p{ASCII}\P{sc=Latin}]/gu,
  /(?<![\p{L}\p{M}])\p{M}|[ךםןףץς](?=\p{L})|(?<!\p{L})[ьыъЬЫЪ]/gu,
  /(?<=[A-Z])[^\p{ASCII}\P{Lu}](?=[a-z]{2})/gu,
  // Central European letters read as Western ones, and Czech ones as Polish or Slovak.
  /(?<!\p{L})è(?=\p{L})|è(?=[aiouíá])|[ìù](?=\p{L})|ø(?=[íáìé])|õ(?!\p{L})/gu,
  /ľ(?=.{0,200}[ěřů])|ą(?=.{0,200}[ěřůčýáí])/gs,
];

const utf8Character = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/;
const utf8OrStray = new RegExp(`(${utf8Character.source})|[\\x80-\\xff]`, 'g');

/** For bytes that are not valid UTF-8. Undefined if they read as writing in no encoding. */
export function decodeLegacy(bytes: Buffer): string | undefined {
  const sample = sampleOf(bytes);
  if (isMostlyUtf8(sample)) return decodeMixed(bytes);
  const declared = findDeclared(bytes);
  const confidences = new Map(analyse(sample).map(({ name, confidence }) => [name as string, confidence]));
  const highBytes = sample.filter((byte) => byte > 0x7f).length;
  // chardet needs a few sentences, and names the wrong alphabet for a short list of names.
  const trust = highBytes / (highBytes + 12);
  const ranked = candidates.map((names, index) => {
    const [name] = names;
    const oddness = oddnessOf(sample, name) / highBytes;
    const confidence = Math.max(...names.map((each) => confidences.get(each) ?? 0)) / 100;
    return { name, oddness, score: confidence * trust - oddness * 2 - index * 0.002 + (index ? 0 : 0.06) };
  });
  const best = ranked.reduce((one, other) => (other.score > one.score ? other : one));
  if (declared && oddnessOf(sample, declared) / highBytes <= best.oddness + 0.1)
    return iconv.decode(bytes, declared);
  if (best.oddness > 0.4 && highBytes > sample.length / 3) return undefined;
  return iconv.decode(bytes, best.name);
}

/** The parts that are not ASCII, with their surroundings: a long file may have few. */
function sampleOf(bytes: Buffer): Buffer {
  if (bytes.length <= sampleBytes) return bytes;
  const parts: Buffer[] = [];
  for (let [index, size] = [0, 0]; index < bytes.length && size < sampleBytes; index++) {
    if ((bytes[index] ?? 0) < 0x80) continue;
    // Even offsets, for UTF-16; and an end in ASCII, so as not to halve a character.
    const start = Math.max(0, index - 40) & ~1;
    let plain = 0;
    for (; index < bytes.length && index - start < sampleBytes && (plain < 80 || index % 2); index++)
      plain = (bytes[index] ?? 0) < 0x80 ? plain + 1 : 0;
    const end = plain < 80 ? index : index - 40;
    parts.push(bytes.subarray(start, end));
    size += end - start;
    index--;
  }
  return Buffer.concat(parts);
}

function isMostlyUtf8(sample: Buffer): boolean {
  const matches = [...sample.toString('latin1').matchAll(utf8OrStray)];
  return matches.filter(([, valid]) => valid).length >= matches.length * 0.6;
}

/** UTF-8 to which another program has added lines in Windows-1252. */
function decodeMixed(bytes: Buffer): string {
  const mended = bytes
    .toString('latin1')
    .replace(
      utf8OrStray,
      (found, valid?: string) =>
        valid ?? Buffer.from(iconv.decode(Buffer.from(found, 'latin1'), 'windows-1252')).toString('latin1'),
    );
  return Buffer.from(mended, 'latin1').toString();
}

function findDeclared(bytes: Buffer): string | undefined {
  const [, label] =
    /<(?:meta|\?xml)\s[^<>]*(?:charset|encoding)\s*=\s*["']?([\w-]+)/i.exec(
      bytes.toString('latin1', 0, 4096),
    ) ?? [];
  if (!label || /^utf/i.test(label)) return undefined;
  // Browsers read these as Windows-1252, so pages rely on it.
  if (/^(?:iso-?8859-1|latin-?1|(?:us-)?ascii)$/i.test(label)) return 'windows-1252';
  return iconv.encodingExists(label) ? label : undefined;
}

/** About how many of the bytes look wrong in this encoding. */
function oddnessOf(sample: Buffer, encoding: string): number {
  const text = iconv.decode(sample, encoding);
  const isWide = encoding.startsWith('utf-16');
  const sets = [...everydayLeads.keys()].filter((name) => isWide || name === encoding);
  const odd = oddities.reduce((sum, pattern) => sum + (text.match(pattern)?.length ?? 0), 0);
  if (!sets.length) return odd;
  const rare = Math.min(...sets.map((name) => countRare(text, name)));
  return isWide ? (odd + rare) * 2 : odd + rare;
}

function countRare(text: string, encoding: string): number {
  const isEveryday = everydayLeads.get(encoding);
  const foreign = text.replace(/\p{ASCII}+/gu, '');
  const bytes = iconv.encode(foreign, encoding);
  let everyday = 0;
  for (let index = 0; index < bytes.length; index++) {
    const lead = bytes[index] ?? 0;
    const isSingle = lead < 0x80 || (encoding === 'Shift_JIS' && lead >= 0xa0 && lead < 0xe0);
    if (!isSingle && isEveryday?.(lead, bytes[++index] ?? 0)) everyday++;
  }
  return foreign.length - everyday;
}
