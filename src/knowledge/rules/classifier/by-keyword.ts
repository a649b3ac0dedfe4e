import { Match } from '../../../../gen/mandate/knowledge/v1/search_pb.js';
import { type Field, looksLikeValue } from './fields.js';
import { type Mention, unknownValue } from './mention.js';
import type { Resolved, Resolver } from './resolver.js';
import { commonWords, conjunctions, numberMarks, numberWords, rangeWords } from './vocabulary.js';
import { hasDigit, isAcronym, isCommon, isNumber, type Question } from './words.js';

const maxListLength = 20;
const maxKeywords = 100;

/** Where a field's keyword announces values: "Artikel 25", "articles 5 and 6", "patient no. 1234". */
export function findByKeyword(question: Question, fields: readonly Field[], resolver: Resolver): Mention[] {
  const places = new Map<string, number[]>();
  for (const [index, { text }] of question.words.entries()) {
    const keyword = splitGlued(text)?.keyword ?? text;
    places.set(keyword, [...(places.get(keyword) ?? []), index]);
  }
  const announcements = fields.flatMap((field) =>
    [...field.keywords].flatMap(
      (keyword) => places.get(keyword)?.map((index) => ({ field, keyword, index })) ?? [],
    ),
  );
  return announcements.slice(0, maxKeywords).flatMap(({ field, keyword, index }) => {
    const ground = field.labels.has(keyword) ? 'label' : 'keyword';
    return readList(question, field, index, resolver).map((item) => ({ ...item, field, ground }));
  });
}

/** "art.21" */
function splitGlued(text: string): { keyword: string; value: string } | undefined {
  const [, keyword, value] = /^(\p{L}{3,})\.?(\d.*)$/u.exec(text) ?? [];
  return keyword && value ? { keyword, value } : undefined;
}

function readList(question: Question, field: Field, start: number, resolver: Resolver) {
  const { words } = question;
  const textAt = (index: number) => words[index]?.text ?? '';
  const glued = splitGlued(textAt(start))?.value;
  let index = glued ? start : start + 1;
  while (numberMarks.has(textAt(index))) index++;
  const first = words[index];
  if (!first || (isCommon(first, question) && index + 1 < words.length)) return [];

  const items: Omit<Mention, 'field' | 'ground'>[] = [];
  let text = glued ?? String(numberWords.get(first.text) ?? first.text);
  while (items.length < maxListLength) {
    const from = index;
    if (rangeWords.has(textAt(index + 1)) && isNumber(text) && isNumber(textAt(index + 2))) {
      index += 2;
      text = `${text}-${textAt(index)}`;
    }
    const resolved =
      resolver.exact(field, text) ??
      resolveRange(field, text) ??
      resolver.fuzzy(field, text) ??
      (looksLikeValue(field, text) ? unknownValue(text) : undefined);
    if (!resolved) break;
    items.push({ ...resolved, at: [from, index + 1], span: [start, index + 1] });
    const next = nextInList(question, index);
    if (next === undefined) break;
    [index, text] = [next, textAt(next)];
  }
  return items;
}

/** In "article 17 and 30 days" the second number belongs to the word after it. */
function nextInList(question: Question, index: number): number | undefined {
  const { words, text } = question;
  const isJoined = conjunctions.has(words[index + 1]?.text ?? '');
  const next = index + (isJoined ? 2 : 1);
  const [item, after] = [words[next], words[next + 1]];
  if (!item || !hasDigit(item.text)) return undefined;
  if (!isJoined && !/^ ?[,&] ?$/.test(text.slice(words[index]?.end, item.start))) return undefined;
  const standsAlone =
    !after || commonWords.has(after.text) || hasDigit(after.text) || isAcronym(after, question);
  return standsAlone ? next : undefined;
}

function resolveRange({ values }: Field, text: string): Resolved | undefined {
  const [, first, last] = /^(\d{1,4})-(\d{1,4})$/.exec(text)?.map(Number) ?? [];
  if (first === undefined || last === undefined || last - first >= 100) return undefined;
  const all = Array.from({ length: last - first + 1 }, (_, offset) => String(first + offset));
  const known = all.filter((value) => values.has(value));
  return known.length > 0 ? { values: known, match: Match.EXACT } : undefined;
}
