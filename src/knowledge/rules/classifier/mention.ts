import { Match } from '../../../../gen/mandate/knowledge/v1/search_pb.js';
import { areRelated, type Field } from './fields.js';
import type { Resolved } from './resolver.js';

/** Words by their places in the question: from one, to before another. */
export type Range = readonly [from: number, to: number];

/** What ties a mention to its field, from the strongest. A `hint` may as well be an ordinary word or number. */
const grounds = ['pattern', 'label', 'keyword', 'value', 'hint'] as const;

/** A place where a question may name a value. */
export interface Mention extends Resolved {
  readonly field: Field;
  readonly ground: (typeof grounds)[number];
  /** The value's own words. */
  readonly at: Range;
  /** Those, with the ones that announce it. */
  readonly span: Range;
  /** No file has it. It is kept, so that the question is not answered as if it were about all the others. */
  readonly isUnknown?: boolean;
}

const maxCandidates = 100;

export function unknownValue(text: string) {
  return { values: [text], match: Match.EXACT, isUnknown: true };
}

export function covers([from, to]: Range, index: number): boolean {
  return from <= index && index < to;
}

/** Gives each place to one field: all filters must hold, and two fields for one word would find nothing. */
export function chooseMentions(found: readonly Mention[]): Mention[] {
  const candidates = found.toSorted((a, b) => doubtOf(a) - doubtOf(b)).slice(0, maxCandidates);
  const ranked = candidates.map((mention) => {
    const others = candidates.filter(({ at }) => !overlap(at, mention.at));
    const support = (fits: (field: Field) => boolean) =>
      new Set(others.filter(({ field }) => fits(field)).map(({ at }) => at[0])).size;
    const rank = [
      doubtOf(mention),
      mention.at[0] - mention.at[1],
      -support((field) => areRelated(field, mention.field)),
      -support((field) => field === mention.field),
      grounds.indexOf(mention.ground),
    ];
    return { mention, rank };
  });
  ranked.sort((a, b) => a.rank.map((key, index) => key - (b.rank[index] ?? 0)).find(Boolean) ?? 0);
  const chosen: Mention[] = [];
  for (const { mention } of ranked)
    if (!chosen.some(({ at }) => overlap(at, mention.at))) chosen.push(mention);
  const isAnnouncing = (mention: Mention) =>
    mention.at === mention.span &&
    chosen.some((other) => other !== mention && overlap(other.span, mention.at));
  return chosen.filter((mention) => !isAnnouncing(mention)).sort((a, b) => a.at[0] - b.at[0]);
}

function doubtOf({ ground, match, isUnknown }: Mention): number {
  return (ground === 'hint' ? 3 : 0) + (isUnknown ? 2 : Number(match !== Match.EXACT));
}

function overlap(one: Range, other: Range): boolean {
  return one[0] < other[1] && other[0] < one[1];
}
