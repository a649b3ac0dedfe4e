import type { Matcher } from 're2js';
import { Memo } from '../../../platform/memo.js';
import { toValue } from '../matches.js';
import { tryPattern } from '../patterns.js';
import { type Field, looksLikeValue } from './fields.js';
import { type Mention, type Range, unknownValue } from './mention.js';
import type { Resolver } from './resolver.js';
import { hasDigit, isNumber, phraseOf, type Question } from './words.js';

/** Of RE2, at worst. The rules that no longer fit are still reached by their keywords and values. */
const maxSteps = 1_000_000;
const stepsToCompile = 40;
const maxMatchesOfRule = 10;

const compiled = new Memo(2000, (pattern) => tryPattern(pattern) ?? null);

/** Where a rule's own pattern, or its query pattern, matches the question. */
export function findByPattern(question: Question, fields: readonly Field[], resolver: Resolver): Mention[] {
  const mentions: Mention[] = [];
  let steps = 0;
  for (const field of fields) {
    const patterns = new Map(field.rules.map((rule) => [rule.query_pattern || rule.pattern, rule]));
    for (const [source, rule] of patterns) {
      const pattern = steps < maxSteps && compiled.get(source);
      if (!pattern) continue;
      steps += pattern.programSize() * stepsToCompile;
      const cost = pattern.programSize() * question.text.length;
      const matcher = pattern.matcher(question.text);
      for (let count = 0; count < maxMatchesOfRule && steps + cost <= maxSteps; count++) {
        steps += cost;
        if (!matcher.find()) break;
        const mention = read(question, field, matcher, resolver, rule.query_pattern !== '');
        if (mention) mentions.push(mention);
      }
    }
  }
  return mentions;
}

function read(
  question: Question,
  field: Field,
  matcher: Matcher,
  resolver: Resolver,
  isForQuestions: boolean,
): Mention | undefined {
  const group = matcher.groupCount();
  const captured = toValue(matcher.group(group) ?? '');
  const at = captured && wordsAt(question, matcher.start(group), matcher.end(group));
  const span = wordsAt(question, matcher.start(), matcher.end());
  // "Art 3" is also the end of "part 3".
  if (!at || !span || (question.words[span[0]]?.start ?? 0) < matcher.start()) return undefined;
  const isBare = toValue(matcher.group() ?? '') === captured;
  // Whether a word or a number means a value, when nothing else says so, is judged with the other values.
  if (isBare && !isForQuestions && (isNumber(captured) || !hasDigit(captured))) return undefined;

  const after = question.text.slice(matcher.end(group), question.words[at[1] - 1]?.end);
  // "Art. 25a" is stored as the pattern has it, but "art 3D" is no article.
  const isCutShort = /[\d\p{Lu}]/u.test(after) || (after !== '' && !hasDigit(captured));
  const whole = isCutShort ? toValue(captured + after) : captured;
  const text = whole.replace(/[?!.,;:]+$/, '');
  const resolved =
    resolver.exact(field, whole) ??
    resolver.exact(field, text) ??
    resolver.exact(field, phraseOf(question, ...at)) ??
    resolver.fuzzy(field, text) ??
    (looksLikeValue(field, text) || (isForQuestions && hasDigit(text)) ? unknownValue(text) : undefined);
  return resolved && { ...resolved, field, ground: 'pattern', at, span };
}

function wordsAt({ words }: Question, start: number, end: number): Range | undefined {
  const from = words.findIndex((word) => word.end > start);
  const to = words.findLastIndex((word) => word.start < end) + 1;
  return from >= 0 && from < to ? [from, to] : undefined;
}
