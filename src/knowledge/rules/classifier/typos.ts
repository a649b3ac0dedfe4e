import type { Field } from './fields.js';
import { isOneEditApart } from './resolver.js';
import { commonWords, comparingWords, newestWords, numberMarks, oldestWords } from './vocabulary.js';
import { hasDigit, type Question } from './words.js';

/** Shorter words are too often one letter away from other words. */
const minKeywordLength = 6;
const maxSuspects = 10;

/** Gives the question with its misspelt keywords corrected. Only a word before a number can be one. */
export function correctTypos({ text, words }: Question, fields: readonly Field[]): string {
  const suspects = words.filter((word, index) => {
    const next = words[index + (numberMarks.has(words[index + 1]?.text ?? '') ? 2 : 1)];
    return /^\p{L}{5,}$/u.test(word.text) && !commonWords.has(word.text) && hasDigit(next?.text ?? '');
  });
  if (suspects.length === 0) return text;
  const keywords = new Set([...newestWords, ...oldestWords, ...comparingWords]);
  for (const field of fields) for (const keyword of field.keywords) keywords.add(keyword);

  let corrected = text;
  for (const { text: typo, start, end } of suspects.slice(0, maxSuspects).reverse()) {
    if (keywords.has(typo) || fields.some(({ values }) => values.has(typo))) continue;
    // By its first letter, since a particle is no article.
    const meant = [...keywords].find(
      (keyword) =>
        keyword.length >= minKeywordLength && keyword[0] === typo[0] && isOneEditApart(keyword, typo),
    );
    if (meant) corrected = corrected.slice(0, start + 1) + meant.slice(1) + corrected.slice(end);
  }
  return corrected;
}
