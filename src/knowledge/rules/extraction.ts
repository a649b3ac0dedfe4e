import type { RE2JS } from 're2js';
import { lazily } from '../../platform/memo.js';
import { type Found, headerLength, Subject } from './matches.js';
import { tryPattern } from './patterns.js';
import type { Fields, Rule } from './rule.js';

interface Span {
  readonly start: number;
  readonly end: number;
}

/** What a rule finds in a chunk: the chunk's own value, and the one that the chunks after it inherit. */
interface Finding {
  readonly value: string;
  last: Found;
}

/** So that a pattern that matches everywhere cannot make a chunk of each letter of a large file. */
const maxBoundaries = 100_000;

/** The offsets at which a new chunk must begin, in order. */
export function findBoundaries(rules: readonly Rule[], text: string): number[] {
  const subject = lazily(() => new Subject(text));
  const offsets = new Set<number>();
  for (const rule of rules) {
    const pattern = rule.chunk_boundary && rule.scope !== 'filename' && tryPattern(rule.pattern);
    if (!pattern) continue;
    for (const { start, isInWord } of subject().find(pattern)) {
      if (offsets.size >= maxBoundaries) break;
      if (!isInWord) offsets.add(start);
    }
  }
  return [...offsets].sort((a, b) => a - b);
}

/** Gives a file's fields, and those of each of its chunks, which include the file's. */
export function extract(
  rules: readonly Rule[],
  filename: string,
  text: string,
  chunks: readonly Span[],
): { file: Fields; chunks: Fields[] } {
  const whole = lazily(() => new Subject(text));
  const subjectOf = ({ scope }: Rule) => {
    if (scope === 'filename') return Subject.ofFilename(filename);
    return scope === 'header' ? Subject.ofHeader(text) : whole();
  };
  const file = new Map<string, string>();
  const findingsByField = new Map<string, Map<number, Finding>>();
  for (const rule of rules) {
    const pattern = !file.has(rule.field_name) && tryPattern(rule.pattern);
    if (!pattern) continue;
    if (rule.level === 'document' || rule.scope === 'filename') {
      const value = firstValue(subjectOf(rule).find(pattern));
      if (value) file.set(rule.field_name, value);
      continue;
    }
    // In the whole text, since a chunk can begin in the middle of a line, where `^` must not match.
    const matches = rule.chunk_boundary ? withoutReferences(whole(), pattern) : whole().find(pattern);
    const findings = findByChunk(matches, chunks, rule.scope === 'header');
    findingsByField.set(
      rule.field_name,
      new Map([...findings, ...(findingsByField.get(rule.field_name) ?? [])]),
    );
  }

  const inherited = new Map(file);
  const fieldsOf = (_: Span, index: number) => {
    const fields = new Map(inherited);
    for (const [name, findings] of findingsByField) {
      const finding = findings.get(index);
      if (!finding) continue;
      fields.set(name, finding.value);
      inherited.set(name, finding.last.value);
    }
    return Object.fromEntries(fields);
  };
  return { file: Object.fromEntries(file), chunks: chunks.map(fieldsOf) };
}

function firstValue(matches: Iterable<Found>): string | undefined {
  for (const { value } of matches) if (value) return value;
  return undefined;
}

/** Where "Art. 9" heads a section, "see Art. 9" in another is part of that other. */
function* withoutReferences(subject: Subject, pattern: RE2JS): Generator<Found> {
  const headed = new Set<string>();
  if (!pattern.pattern().startsWith('^'))
    for (const { opensLine, value } of subject.find(pattern)) if (opensLine) headed.add(value);
  for (const found of subject.find(pattern))
    if (found.opensLine || !(found.isInWord || headed.has(found.value))) yield found;
}

function findByChunk(matches: Iterable<Found>, chunks: readonly Span[], isHeader: boolean) {
  const findings = new Map<number, Finding>();
  let index = 0;
  for (const found of matches) {
    let chunk = chunks[index];
    while (chunk && chunk.end <= found.start) chunk = chunks[++index];
    if (!chunk) break;
    if (!found.value || (isHeader && found.start >= chunk.start + headerLength)) continue;
    const finding = findings.get(index);
    if (!finding) findings.set(index, { value: found.value, last: found });
    // A mention in running text, such as "see Art. 9", does not end what a heading has begun.
    else if (found.opensLine || !finding.last.opensLine) finding.last = found;
  }
  return findings;
}
