import { type Expression, sql } from 'kysely';
import { invalidField, quote } from '../../platform/errors.js';

export const defaultLanguage = 'english';

/** Those that PostgreSQL has a Snowball stemmer for. */
const languages =
  `simple arabic armenian basque catalan danish dutch english finnish french german greek hindi hungarian
  indonesian irish italian lithuanian nepali norwegian portuguese romanian russian serbian spanish swedish tamil turkish yiddish`.split(
    /\s+/,
  );
const withoutStems = ['chinese', 'japanese', 'korean', 'thai'];
const names = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });

/** It takes a code such as `de` too. */
export function checkLanguage(given: string): string {
  const name = (
    /^[a-z]{2}$/i.test(given) ? (names.of(given) ?? given) : given || defaultLanguage
  ).toLowerCase();
  if (languages.includes(name)) return name;
  if (withoutStems.includes(name)) return 'simple';
  throw invalidField('language', `is ${quote(given)}; it must be one of ${languages.join(', ')}.`);
}

/** An array of the word's stem, which is empty for a stop word. A word in capitals is the reverse: it counts only if it is a stop word. */
export function stemsOf(language: Expression<unknown>, word: Expression<unknown>) {
  const dictionary = sql`replace('pg_catalog.' || ${language} || '_stem', 'simple_stem', 'simple')::regdictionary`;
  const stems = sql`ts_lexize(${dictionary}, ${word})`;
  return sql<
    string[]
  >`case when ascii(${word}) not between 65 and 90 then ${stems} when ${stems} = '{}' then array[${word}] end`;
}
