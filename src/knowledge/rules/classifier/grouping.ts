import { areRelated, type Field } from './fields.js';
import type { Mention } from './mention.js';
import { comparingWords, groupingWords } from './vocabulary.js';
import type { Question } from './words.js';

/** The field whose values the question sets side by side. */
export function chooseGroupField(
  { words }: Question,
  fields: readonly Field[],
  mentions: readonly Mention[],
  isOrdered: boolean,
): Field | undefined {
  const isComparison = words.some(({ text }) => comparingWords.has(text));
  const timesNamed = (field: Field) =>
    new Set(mentions.filter((mention) => mention.field === field).map(({ values }) => values[0])).size;
  const repeated = [...new Set(mentions.map(({ field }) => field))].filter((field) => timesNamed(field) > 1);
  if (repeated.length > 0 && (isComparison || !isOrdered))
    return repeated.find(({ isOfFiles }) => isOfFiles) ?? repeated[0];

  const open = fields.filter(
    (field) => timesNamed(field) === 0 && mentions.every((mention) => areRelated(field, mention.field)),
  );
  // "across all laws", "grouped by patient"
  const index = words.findIndex(({ text }) => groupingWords.has(text));
  const following = index < 0 ? [] : words.slice(index + 1, index + 4);
  const named = open.find(({ keywords }) => following.some(({ text }) => keywords.has(text)));
  if (named || !isComparison || mentions.some(({ field }) => field.isOfFiles)) return named;
  return open.find(({ kind, isOfFiles, values }) => kind === 'name' && isOfFiles && values.size > 1);
}
