import { lazily } from '../../platform/memo.js';

// What is stored depends on all of this. A change needs every file to be processed again.

const maxWordLength = 64;
/** Those that are written without spaces, or whose words carry their particles. */
const cjk = '\\p{scx=Han}\\p{scx=Hiragana}\\p{scx=Katakana}\\p{sc=Hangul}';
const southeastAsian = '\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}';
const letter = `(?:(?![${cjk}${southeastAsian}])[\\p{L}\\p{N}\\p{M}])`;
const runs = new RegExp(
  `((?:(?=[\\p{L}\\p{N}])[${cjk}])+)|([${southeastAsian}]+)|${letter}+(?:[-_./]${letter}+)*`,
  'gu',
);
const accents =
  /(?<=[\p{sc=Latin}\p{sc=Greek}\p{sc=Arabic}\p{sc=Hebrew}е])\p{M}+|[\u00ad\u0640\u200c-\u200f\u2060]/gu;
const plainLetters: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  ς: 'σ',
};
const segmenter = lazily(() => new Intl.Segmenter('th', { granularity: 'word' }));

/**
 * The words of a text as they are indexed, before stemming: in small letters and without accents. Chinese, Japanese and
 * Korean go in pairs of characters, which no dictionary can cut wrongly.
 */
export function wordsOf(text: string, use: 'index' | 'query'): string[] {
  // Besides, what may be an acronym stays as it is, or WHO and IT would be stop words.
  const words: string[] = [...(text.match(/\b[A-Z]{2,4}\b/g) ?? [])];
  for (const [run, ideographs, unspaced] of fold(text).matchAll(runs)) {
    if (ideographs) words.push(...pairsOf([...ideographs], use));
    else if (unspaced) for (const { segment } of segmenter().segment(run)) words.push(segment);
    else {
      const parts = run.split(/[-_./]/);
      words.push(...parts);
      // So that P-1234 is found as a whole, and as P1234.
      if (parts.length > 1 && /[\d_]/.test(run)) words.push(parts.join(''));
    }
  }
  return words.map((word) =>
    word.length > maxWordLength ? word.slice(0, maxWordLength).toWellFormed() : word,
  );
}

function fold(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(accents, '')
    .replace(/[ßæœøłđıς]/g, (special) => plainLetters[special] ?? special)
    .replace(/[\u2010-\u2013\u2212]/g, '-')
    .replace(/(?<=\p{L})['’]s\b/gu, '')
    .normalize('NFC');
}

function pairsOf(characters: readonly string[], use: 'index' | 'query'): readonly string[] {
  if (characters.length === 1) return characters;
  const pairs = characters.slice(1).map((second, index) => characters[index] + second);
  // One character can be a word, and is then all that a query has.
  return use === 'index'
    ? [...pairs, ...characters.filter((each) => /[\p{sc=Han}\p{sc=Hangul}]/u.test(each))]
    : pairs;
}
