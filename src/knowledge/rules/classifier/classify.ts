import { create } from '@bufbuild/protobuf';
import {
  Match,
  type Understanding,
  UnderstandingSchema,
} from '../../../../gen/mandate/knowledge/v1/search_pb.js';
import { withPlainSpaces } from '../patterns.js';
import { findByKeyword } from './by-keyword.js';
import { findByPattern } from './by-pattern.js';
import { findByValue, findIdentifiers } from './by-value.js';
import { collectionsSpelling, describeFields, type Field, type PlacedRule } from './fields.js';
import { chooseGroupField } from './grouping.js';
import { chooseMentions, covers, type Mention, type Range } from './mention.js';
import { chooseOrderField, findOrder } from './order.js';
import { Resolver } from './resolver.js';
import { correctTypos } from './typos.js';
import {
  boundWords,
  commonWords,
  comparingWords,
  exceptingWords,
  fileNouns,
  groupingWords,
  numberMarks,
  pluralFileNouns,
} from './vocabulary.js';
import { isNumber, type Question, readQuestion } from './words.js';

export interface Classification {
  readonly understanding: Understanding;
  /** What else the question is about: its content words, or nothing. */
  readonly rest: string;
  /** It rests only on a date, a type of file or an order, which ordinary questions have too. */
  readonly isLoose: boolean;
  /** Those that write a field as the question does, "Article 17" and not "Art. 17". Their hits should lead. */
  readonly preferredCollectionIds: readonly string[];
}

const [exactConfidence, fuzzyConfidence] = [0.85, 0.65];
const maxSides = 10;
const framingWords = [commonWords, comparingWords, groupingWords, numberMarks, fileNouns, pluralFileNouns];

/**
 * Turns a question into filters, an order, a count and a grouping. An ordinary question gives nothing.
 * @param values those of each field, in the files that the caller may read
 */
export function classify(
  text: string,
  rules: readonly PlacedRule[],
  values: ReadonlyMap<string, ReadonlySet<string>>,
): Classification | undefined {
  const fields = describeFields(rules, values);
  if (fields.length === 0) return undefined;
  const asked = readQuestion(withPlainSpaces(text).normalize().replace(/\s+/g, ' ').trim());
  const corrected = correctTypos(asked, fields);
  const question = corrected === asked.text ? asked : readQuestion(corrected);

  const candidates = findMentions(question, fields);
  // Filters cannot say "all but".
  const isExcepted = ({ span: [start] }: Mention) =>
    question.words.slice(Math.max(0, start - 3), start).some(({ text }) => exceptingWords.has(text));
  if (candidates.some(isExcepted)) return undefined;
  const askedOrder = findOrder(question, candidates);
  const mentions = settleHints(question, candidates, askedOrder?.span);
  const orderField = askedOrder && chooseOrderField(fields, mentions);
  if (mentions.length === 0 && !orderField) return undefined;
  const order = orderField && askedOrder;
  const groupField = chooseGroupField(question, fields, mentions, order !== undefined);

  const filters = toFilters(mentions);
  // A comparison that names no sides has all of them, if they are few.
  if (groupField && groupField.values.size <= maxSides && !mentions.some(({ field }) => field === groupField))
    filters.push({ fieldName: groupField.name, values: [...groupField.values].sort(), match: Match.EXACT });
  const understanding = create(UnderstandingSchema, {
    filters,
    orderField: orderField?.name ?? '',
    descending: order?.descending ?? false,
    count: order?.count ?? 0,
    groupField: groupField?.name ?? '',
    confidence: filters.every(({ match }) => match === Match.EXACT) ? exactConfidence : fuzzyConfidence,
    correctedQuery: question === asked ? '' : corrected,
  });
  return {
    understanding,
    rest: restOf(question, mentions, askedOrder?.span, groupField),
    isLoose: mentions.every(({ field }) => field.kind === 'date' || field.kind === 'type'),
    preferredCollectionIds: preferCollections(question, mentions),
  };
}

function preferCollections({ words }: Question, mentions: readonly Mention[]): string[] {
  const announced = mentions.find(({ field, at, span }) => at !== span && field.collections.size > 1);
  const label = announced && /^\D+?(?=\.?\d|$)/.exec(words[announced.span[0]]?.text ?? '')?.[0];
  return announced && label ? [...new Set(collectionsSpelling(announced.field, label))] : [];
}

function findMentions(question: Question, fields: readonly Field[]): Mention[] {
  const resolver = new Resolver();
  const found = [
    ...findByPattern(question, fields, resolver),
    ...findByKeyword(question, fields, resolver),
    ...findByValue(question, fields),
    ...findIdentifiers(question, fields, resolver),
  ];
  const isBound = ({ field, at }: Mention) =>
    field.kind === 'date' && question.words.slice(0, at[0]).some(({ text }) => boundWords.has(text));
  return chooseMentions(found.filter((mention) => !isBound(mention)));
}

/** A hint counts if the question is about nothing else. A type of file also counts beside other signs. */
function settleHints(question: Question, mentions: readonly Mention[], order: Range | undefined): Mention[] {
  if (restOf(question, mentions, order) === '') return [...mentions];
  const isAboutFiles = order || mentions.some(({ ground, field }) => ground !== 'hint' && field.isOfFiles);
  return mentions.filter(({ ground, field }) => ground !== 'hint' || (isAboutFiles && field.kind === 'type'));
}

function toFilters(mentions: readonly Mention[]) {
  return [...new Set(mentions.map(({ field }) => field))].map((field) => {
    const own = mentions.filter((mention) => mention.field === field);
    return {
      fieldName: field.name,
      values: [...new Set(own.flatMap(({ values }) => values))],
      match: Math.max(...own.map(({ match }) => match)),
    };
  });
}

function restOf({ words }: Question, mentions: readonly Mention[], order?: Range, group?: Field): string {
  const spans = [...mentions.map(({ span }) => span), ...(order ? [order] : [])];
  const fields = new Set([...mentions.map(({ field }) => field), ...(group ? [group] : [])]);
  const framing = [...framingWords, ...[...fields].map(({ keywords }) => keywords)];
  const left = words.filter(
    ({ text }, index) =>
      !/^[a-z]$/.test(text) &&
      !spans.some((span) => covers(span, index)) &&
      !framing.some((set) => set.has(text)),
  );
  // The 2 of "Article 17(2)" is nothing to rank by.
  if (left.every(({ text }) => isNumber(text) && text.length < 3)) return '';
  return left
    .map(({ written, start }, index) =>
      index === 0 || left[index - 1]?.end === start ? written : ` ${written}`,
    )
    .join('');
}
