import { areRelated, type Field } from './fields.js';
import { covers, type Mention, type Range } from './mention.js';
import {
  commonWords,
  fileNouns,
  newestWords,
  numberWords,
  oldestWords,
  pluralFileNouns,
  timeUnits,
} from './vocabulary.js';
import { phraseOf, type Question } from './words.js';

/** "the last 3" */
export interface Order {
  readonly descending: boolean;
  /** 0 for all. */
  readonly count: number;
  readonly span: Range;
}

/** How far its noun can be from "last": "last 3 signed lab reports". */
const maxNounDistance = 3;

/** It must be about files: "last name", "first aid" and "the last 3 months" ask for no order. */
export function findOrder(question: Question, mentions: readonly Mention[]): Order | undefined {
  const textAt = (index: number) => question.words[index]?.text ?? '';
  const countAt = (index: number) => {
    if (mentions.some(({ at, ground }) => covers(at, index) && ground !== 'hint')) return undefined;
    return /^[1-9]\d{0,2}$/.test(textAt(index)) ? Number(textAt(index)) : numberWords.get(textAt(index));
  };
  for (const [index, { text }] of question.words.entries()) {
    const descending = newestWords.has(text);
    if (!descending && !oldestWords.has(text)) continue;
    const from = textAt(index - 1) === 'most' ? index - 1 : index;
    const [after, before] = [countAt(index + 1), countAt(from - 1)];
    const span: Range = [before && !after ? from - 1 : from, index + (after ? 2 : 1)];
    if (timeUnits.has(textAt(span[1]))) continue;
    const noun = findNoun(question, span[1], mentions);
    const count = after ?? before;
    const standsAlone = span[1] === question.words.length || commonWords.has(textAt(span[1]));
    const isAboutFiles = mentions.some(({ field, ground }) => field.isOfFiles && ground !== 'hint');
    if (noun || (isAboutFiles && (count || (standsAlone && !/^(first|last|erst)/.test(text)))))
      return { descending, count: count ?? (noun === 'one' && text !== 'recent' ? 1 : 0), span };
  }
  return undefined;
}

/** The date of the file itself, among the fields that go with the filters. */
export function chooseOrderField(fields: readonly Field[], mentions: readonly Mention[]): Field | undefined {
  const meritOf = ({ name, kind, isOfFiles }: Field) =>
    Number(!/birth|geburt|dob|due|fällig|expir|ablauf/i.test(name)) * 4 +
    Number(isOfFiles) * 2 +
    Number(kind === 'date');
  return fields
    .filter(({ kind, keywords }) => kind === 'date' || keywords.has('year'))
    .filter((field) => mentions.every((mention) => areRelated(field, mention.field)))
    .sort((a, b) => meritOf(b) - meritOf(a))[0];
}

function findNoun(
  question: Question,
  from: number,
  mentions: readonly Mention[],
): 'one' | 'many' | undefined {
  for (const [offset, { text }] of question.words.slice(from, from + maxNounDistance).entries()) {
    if (commonWords.has(text)) break;
    const type = mentions.find(({ field, at }) => field.kind === 'type' && at[0] === from + offset);
    if (type) return phraseOf(question, ...type.at).length > (type.values[0]?.length ?? 0) ? 'many' : 'one';
    const next = question.words[from + offset + 1]?.text ?? '';
    if (pluralFileNouns.has(text) || /.{3}(berichte|befunde)n?$/.test(text)) return 'many';
    if (fileNouns.has(text) || /.{3}(bericht|befund)$/.test(text))
      return pluralFileNouns.has(next) ? 'many' : 'one';
  }
  return undefined;
}
