import { lazily } from '../../../platform/memo.js';
import type { Rule } from '../rule.js';
import { commonWords, numberMarks, synonyms } from './vocabulary.js';
import { hasDigit, isDate } from './words.js';

/** Without its collection, a rule counts as being in one with all others. */
export type PlacedRule = Rule & { readonly collection_id?: string };

/** What the rules of one name, and the values that they have found, say about a field. */
export interface Field {
  readonly name: string;
  readonly rules: readonly PlacedRule[];
  readonly collections: ReadonlySet<string | undefined>;
  readonly values: ReadonlySet<string>;
  /** The words that announce a value, as the field's patterns spell them. */
  readonly labels: ReadonlySet<string>;
  /** Those, the words of its name, and their synonyms. */
  readonly keywords: ReadonlySet<string>;
  /** What it holds: the name of one thing such as a law, a type of file, or a date. */
  readonly kind: 'name' | 'type' | 'date' | 'other';
  readonly isOfFiles: boolean;
  shapes(): ReadonlySet<string>;
}

const maxLabelsOfRule = 8;
const nameWords =
  /(^|_)(law|act|statute|regulation|gesetz\w*|erlass|verordnung|kurz\w*|short|abbr\w*|name)(_|$)/;
const typeWords = /typ|kind|categor|kategorie|(dokument|beleg)art/;

/** Leaves out the fields that have no value, since nothing could be found by them. */
export function describeFields(
  rules: readonly PlacedRule[],
  valuesByField: ReadonlyMap<string, ReadonlySet<string>>,
): Field[] {
  const rulesByField = new Map<string, PlacedRule[]>();
  for (const rule of rules) {
    const others = rulesByField.get(rule.field_name);
    if (others) others.push(rule);
    else rulesByField.set(rule.field_name, [rule]);
  }
  return [...rulesByField].flatMap(([name, own]) => {
    const values = valuesByField.get(name);
    return values?.size ? [describe(name, own, values)] : [];
  });
}

export function areRelated(one: Field, other: Field): boolean {
  for (const collection of one.collections) if (other.collections.has(collection)) return true;
  return false;
}

/** The collections whose rule for the field announces its values with this very word. */
export function collectionsSpelling({ rules }: Field, word: string): string[] {
  const spelling = rules.filter((rule) => labelsOf(rule).includes(word));
  return spelling.flatMap(({ collection_id }) => collection_id ?? []);
}

/** Whether a text is built as the field's values are, but for its digits. */
export function looksLikeValue({ shapes }: Field, text: string): boolean {
  return hasDigit(text) && shapes().has(shapeOf(text));
}

function describe(name: string, rules: readonly PlacedRule[], values: ReadonlySet<string>): Field {
  const nameParts = wordsIn(name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2'));
  const labels = new Set(rules.flatMap(labelsOf));
  const own = [...labels, ...nameParts];
  const related = synonyms.filter((group) => own.some((word) => group.has(word)));
  return {
    name,
    rules,
    collections: new Set(rules.map(({ collection_id }) => collection_id)),
    values,
    labels,
    keywords: new Set([...own, ...related.flatMap((group) => [...group])]),
    kind: kindOf(nameParts.join('_'), values),
    isOfFiles: rules.some(({ level }) => level === 'document'),
    shapes: lazily(() => new Set(sampleOf(values, 20).map(shapeOf))),
  };
}

function kindOf(name: string, values: ReadonlySet<string>): Field['kind'] {
  const sample = sampleOf(values, 3);
  if (/(^|_)date|datum/.test(name) || sample.filter(isDate).length * 2 > sample.length) return 'date';
  if (typeWords.test(name)) return 'type';
  return nameWords.test(name) ? 'name' : 'other';
}

function labelsOf(rule: Rule): string[] {
  return [rule.query_pattern, rule.pattern].flatMap(labelsIn);
}

/** The words that a pattern spells out before its value. */
function labelsIn(pattern: string): string[] {
  const literal = pattern
    .slice(0, 200)
    .replace(/\\[pPx]\{[^}]*\}|\\[pP]?.|\[[^\]]*\]|\(\?[a-zU-]*[:)]/g, ' ');
  return wordsIn(literal.split('(', 1)[0] ?? '').slice(0, maxLabelsOfRule);
}

function wordsIn(text: string): string[] {
  const words = text.toLowerCase().match(/\p{L}{3,}|§/gu) ?? [];
  return words.filter((word) => !commonWords.has(word) && !numberMarks.has(word));
}

function sampleOf(values: ReadonlySet<string>, size: number): string[] {
  const sample: string[] = [];
  for (const value of values) if (sample.push(value) === size) break;
  return sample;
}

function shapeOf(value: string): string {
  return value.replace(/\d+/g, '0');
}
