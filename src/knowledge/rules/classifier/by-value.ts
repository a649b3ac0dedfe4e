import { Match } from '../../../../gen/mandate/knowledge/v1/search_pb.js';
import { type Field, looksLikeValue } from './fields.js';
import { type Mention, type Range, unknownValue } from './mention.js';
import { isOneEditApart, type Resolver } from './resolver.js';
import { baseFormsOf, commonWords } from './vocabulary.js';
import {
  hasDigit,
  isAcronym,
  isCommon,
  isDate,
  isNumber,
  phraseOf,
  type Question,
  type Word,
} from './words.js';

interface Phrase {
  readonly at: Range;
  readonly isInflected: boolean;
}

const maxPhraseWords = 8;
const maxPhrases = 2000;
const maxIdentifiers = 8;
/** Of all fields together: how many values are taken apart, and compared with long words. */
const maxNames = 2000;
const longWordLength = 10;

/** Where the question spells a value that exists, with nothing to announce it. */
export function findByValue(question: Question, fields: readonly Field[]): Mention[] {
  const phrases = listPhrases(question);
  const longWords = [...question.words.entries()].filter(([, { text }]) => isLongWord(text)).slice(0, 8);
  const mentions: Mention[] = [];
  let names = 0;
  for (const field of fields) {
    const add = (value: string, { at, isInflected }: Phrase, match = Match.EXACT) => {
      const ground = judge(question, field, at, isInflected);
      if (ground) mentions.push({ field, values: [value], match, ground, at, span: at });
    };
    const { values } = field;
    if (field.kind === 'date' || names + values.size > maxNames) {
      for (const text of values.size < phrases.size ? values : phrases.keys()) {
        const phrase = values.has(text) && phrases.get(text);
        if (phrase) add(text, phrase);
      }
      continue;
    }
    names += values.size;
    for (const value of values)
      for (const name of namesIn(value)) {
        const phrase = phrases.get(name);
        if (phrase) add(value, phrase);
        else if (field.kind === 'name' && name.length >= longWordLength)
          for (const [index, { text }] of longWords)
            if (isOneEditApart(text, name))
              add(value, { at: [index, index + 1], isInflected: false }, Match.EDIT_DISTANCE);
      }
  }
  return mentions;
}

/** Where a word with digits is, or nearly is, one of a field's identifiers. */
export function findIdentifiers(question: Question, fields: readonly Field[], resolver: Resolver): Mention[] {
  const identifiers = [...question.words.entries()].filter(
    ([, { text }]) => text.length >= 4 && hasDigit(text),
  );
  return identifiers.slice(0, maxIdentifiers).flatMap(([index, { text }]) => {
    const at: Range = [index, index + 1];
    const isBare = isNumber(text);
    const ground = isBare && text.length < 5 ? 'hint' : 'value';
    const inFields = (resolve: (field: Field) => Pick<Mention, 'values' | 'match'> | undefined) =>
      fields.flatMap((field): Mention[] => {
        const resolved = resolve(field);
        return resolved ? [{ ...resolved, field, ground, at, span: at }] : [];
      });
    const exact = inFields((field) => resolver.exact(field, text));
    if (exact.length > 0 || /^(19|20)\d\d$/.test(text)) return exact;
    return inFields((field) => {
      const guessed = resolver.fuzzy(field, text);
      // Any amount is one digit away from some number.
      if (isBare) return guessed?.match === Match.PREFIX ? guessed : undefined;
      const isTelling = isDate(text) || /\p{L}/u.test(text);
      return guessed ?? (isTelling && looksLikeValue(field, text) ? unknownValue(text) : undefined);
    });
  });
}

/** Short ones first, since a long question has more than are looked up. */
function listPhrases(question: Question): Map<string, Phrase> {
  const phrases = new Map<string, Phrase>();
  const add = (text: string, phrase: Phrase) => {
    if (!phrases.has(text) || (phrases.get(text)?.isInflected && !phrase.isInflected))
      phrases.set(text, phrase);
  };
  for (let length = 1; length <= maxPhraseWords; length++)
    for (let from = 0; from + length <= question.words.length && phrases.size < maxPhrases; from++) {
      const at: Range = [from, from + length];
      if (question.words.slice(...at).every((word) => isCommon(word, question))) continue;
      const text = phraseOf(question, ...at);
      add(text, { at, isInflected: false });
      if (length <= 3) for (const base of baseFormsOf(text)) add(base, { at, isInflected: true });
    }
  return phrases;
}

/** A law's title can give both of its names, "Urheberrechtsgesetz, URG", and a filename has no spaces. */
function namesIn(value: string): string[] {
  if (!/[,;(_-]/.test(value) || hasDigit(value)) return [value];
  const parts = value.split(/[,;()]/).map((part) => part.replace(/[_-]/g, ' ').trim());
  return [...new Set([value, ...parts])];
}

function judge(
  question: Question,
  field: Field,
  at: Range,
  isInflected: boolean,
): Mention['ground'] | undefined {
  const word = question.words[at[0]] as Word;
  if (at[1] - at[0] > 1) return 'value';
  if (word.text.length < 2 || /^[\d.,/-]+$/.test(word.text)) return undefined;
  if (hasDigit(word.text) || isAcronym(word, question)) return 'value';
  if (field.kind === 'type') return isInflected ? 'value' : 'hint';
  if (isInflected && !isLongWord(word.text)) return 'hint';
  const isProperName = at[0] > 0 && word.written !== word.text;
  return isProperName || (field.kind === 'name' && !commonWords.has(word.text)) ? 'value' : 'hint';
}

function isLongWord(text: string): boolean {
  return text.length >= longWordLength && !hasDigit(text);
}
