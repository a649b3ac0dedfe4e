import { Match } from '../../../../gen/mandate/knowledge/v1/search_pb.js';
import type { Field } from './fields.js';
import { hasDigit, isDate, isNumber } from './words.js';

export interface Resolved {
  readonly values: readonly string[];
  readonly match: Match;
}

/** The fuzzy matches, from the surest. */
const guesses = [Match.PREFIX, Match.EDIT_DISTANCE, Match.DIGIT_COUNT, Match.EDIT_DISTANCE] as const;
const [prefixed, lookAlike, digitCount, oneEdit, unlike] = [0, 1, 2, 3, 4];
/** With more that are equally near, a guess says nothing. */
const maxGuessedValues = 3;
const maxComparisons = 200_000;
const digitsByLookAlike = new Map(Object.entries({ o: '0', i: '1', l: '1', z: '2', s: '5', b: '8' }));

/** Finds the values that the texts in one question stand for. */
export class Resolver {
  readonly #guessed = new Map<string, Resolved | undefined>();
  #comparisons = 0;

  exact({ values }: Field, text: string): Resolved | undefined {
    const known = spellingsOf(text).filter((spelling) => values.has(spelling));
    return known.length > 0 ? { values: known, match: Match.EXACT } : undefined;
  }

  /** Only identifiers are guessed: the neighbour of a date or of a small number is something else. */
  fuzzy(field: Field, text: string): Resolved | undefined {
    if (!hasDigit(text) || isDate(text) || field.kind === 'date') return undefined;
    const key = `${field.name} ${text}`;
    if (!this.#guessed.has(key) && this.#comparisons + field.values.size <= maxComparisons) {
      this.#comparisons += field.values.size;
      this.#guessed.set(key, guess(field.values, text));
    }
    return this.#guessed.get(key);
  }
}

/** Whether one character is wrong, missing or too many, or two are swapped. */
export function isOneEditApart(one: string, other: string): boolean {
  const excess = one.length - other.length;
  if (excess < 0) return isOneEditApart(other, one);
  if (excess > 1) return false;
  const at = sharedStart(one, other);
  let end = one.length - 1;
  while (end > at && one.charCodeAt(end) === other.charCodeAt(end - excess)) end--;
  if (end === at) return true;
  return excess === 0 && end === at + 1 && one[at] === other[end] && one[end] === other[at];
}

/** A pattern such as `(\S+)` stores the punctuation after a value too. */
function spellingsOf(text: string): string[] {
  if (!isDate(text)) return [text, `${text}.`, `${text},`];
  const parts = text.split(/[-./]/).map((part) => part.padStart(2, '0'));
  const other = text.includes('.') ? parts.reverse().join('-') : parts.reverse().join('.');
  return [text, other];
}

function guess(values: ReadonlySet<string>, text: string): Resolved | undefined {
  const isBare = isNumber(text);
  const mayHaveTypo = text.length >= (/\p{L}/u.test(text) ? 4 : 5);
  let [best, nearest] = [unlike, [] as string[]];
  for (const value of values) {
    let distance = unlike;
    if (isBare && value.endsWith(text) && /\p{L}.*\D0*$|\p{L}0*$/u.test(value.slice(0, -text.length)))
      distance = prefixed;
    else if (mayHaveTypo && value.length >= 4) distance = measure(text, value);
    if (distance < best) [best, nearest] = [distance, []];
    if (distance === best && distance < unlike) nearest.push(value);
  }
  const match = guesses[best];
  return match && nearest.length <= maxGuessedValues ? { values: nearest, match } : undefined;
}

function measure(text: string, value: string): number {
  const excess = text.length - value.length;
  if (excess === 0 && looksAlike(text, value)) return lookAlike;
  if (!isOneEditApart(text, value)) return unlike;
  const differing = (excess > 0 ? text : value).charAt(sharedStart(text, value));
  return excess !== 0 && hasDigit(differing) ? digitCount : oneEdit;
}

function looksAlike(text: string, value: string): boolean {
  for (let at = sharedStart(text, value); at < text.length; at++) {
    const [one, other] = [text.charAt(at), value.charAt(at)];
    if (one === other) continue;
    if (one <= '9' === other <= '9') return false;
    if (digitsByLookAlike.get(one) !== other && digitsByLookAlike.get(other) !== one) return false;
  }
  return true;
}

function sharedStart(one: string, other: string): number {
  let at = 0;
  while (at < one.length && one.charCodeAt(at) === other.charCodeAt(at)) at++;
  return at;
}
