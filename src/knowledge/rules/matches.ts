import type { RE2JS } from 're2js';
import { withPlainSpaces } from './patterns.js';

export const headerLength = 512;
const maxValueLength = 200;
const headingMarks = /^#{1,6}[ \t]+/gm;

export interface Found {
  /** Where it begins, with the marks of a heading that it opens. */
  readonly start: number;
  readonly opensLine: boolean;
  /** Like the "art 5" of "Start 5". */
  readonly isInWord: boolean;
  /** Empty if the group has captured nothing. */
  readonly value: string;
}

/** A value as it is stored. */
export function toValue(text: string): string {
  const value = text.replaceAll('\0', '').replace(/\s+/g, ' ').trim().toLowerCase().normalize();
  return value
    .slice(0, maxValueLength)
    .replace(/\p{Surrogate}/gu, '')
    .trimEnd();
}

/** A text as patterns see it. */
export class Subject {
  readonly #text: string;
  /** With line breaks for the marks of Markdown's headings, so that `^` also matches where a title begins. */
  readonly #unmarked: string | undefined;

  constructor(
    text: string,
    /** A match must begin before it. */
    private readonly limit = Number.POSITIVE_INFINITY,
  ) {
    this.#text = withPlainSpaces(text);
    const unmarked = this.#text.replace(headingMarks, (marks) => '\n'.repeat(marks.length));
    this.#unmarked = unmarked === this.#text ? undefined : unmarked;
  }

  /** It goes on to the end of its last word, so that no value is cut in two. */
  static ofHeader(text: string): Subject {
    const [rest] = /^\S*/.exec(text.slice(headerLength, headerLength + maxValueLength)) ?? [''];
    return new Subject(text.slice(0, headerLength) + rest, headerLength);
  }

  static ofFilename(filename: string): Subject {
    return new Subject(filename.replace(/^.*[/\\]/s, '').normalize());
  }

  /** In the order of the text. */
  *find(pattern: RE2JS): Generator<Found, undefined> {
    const marked = this.#scan(pattern, this.#text);
    if (!this.#unmarked || !/\^|\\n/.test(pattern.pattern())) return yield* marked;
    const unmarked = this.#scan(pattern, this.#unmarked);
    let other = unmarked.next().value;
    for (const found of marked) {
      for (; other && other.start <= found.start; other = unmarked.next().value)
        if (other.start < found.start) yield other;
      yield found;
    }
    if (other) yield other;
    return yield* unmarked;
  }

  *#scan(pattern: RE2JS, text: string): Generator<Found, undefined> {
    const matcher = pattern.matcher(text);
    while (matcher.find()) {
      const indent = (matcher.group() ?? '').search(/\S/);
      const start = matcher.start() + Math.max(indent, 0);
      if (start >= this.limit) return;
      if (indent < 0) continue;
      const before = (start < 16 ? '\n' : '') + this.#text.slice(Math.max(start - 16, 0), start);
      const opening = /\n([#*_ \t]*)$/.exec(before)?.[1];
      yield {
        start: start - (opening?.length ?? 0),
        opensLine: opening !== undefined,
        isInWord: /^\p{Cased}{2}$/u.test(before.slice(-1) + text.charAt(start)),
        value: toValue(matcher.group(pattern.groupCount()) ?? ''),
      };
    }
  }
}
