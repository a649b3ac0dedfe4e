import { answerParent } from '../../platform/child.js';
import { chunk } from '../reading/chunks.js';
import { type FileType, Unreadable } from '../reading/document.js';
import { read } from '../reading/read.js';
import { extract, findBoundaries } from '../rules/extraction.js';
import type { Fields, Rule } from '../rules/rule.js';
import { wordsOf } from '../search/words.js';
import { withHeading } from './passage.js';

export interface Summary {
  readonly type: FileType;
  readonly pageCount: number;
  readonly chunkCount: number;
  readonly warnings: readonly string[];
  readonly metadata: Fields;
}

/** A chunk as it is stored, and how often it has each word. */
export interface Prepared {
  readonly text: string;
  readonly gap: string;
  readonly repeated_length: number;
  readonly page: number;
  readonly heading: string;
  readonly metadata: Fields;
  readonly words: ReadonlyMap<string, number>;
}

/** A file is sent in parts, read, and taken back in batches, so that no message keeps the server's thread for long. */
export interface Requests {
  begin: [undefined, undefined];
  append: [Uint8Array, undefined];
  read: [{ filename: string; rules: readonly Rule[] }, Summary | { unreadable: string }];
  /** With about this many words in all. */
  take: [number, Prepared[]];
}

export type Request = { [Kind in keyof Requests]: { kind: Kind; input: Requests[Kind][0] } }[keyof Requests];

const maxChunks = 100_000;
/** A chunk costs about as much to store as this many of its words. */
const wordsPerChunk = 10;

let parts: Uint8Array[] = [];
let prepared: Iterator<Prepared> = [].values();

answerParent(async ({ kind, input }: Request) => {
  switch (kind) {
    case 'begin':
      parts = [];
      return undefined;
    case 'append':
      parts.push(input);
      return undefined;
    case 'read':
      return readParts(input).catch((error) =>
        error instanceof Unreadable ? { unreadable: error.message } : Promise.reject(error),
      );
    case 'take':
      return take(input);
  }
});

async function readParts({ filename, rules }: Requests['read'][0]): Promise<Summary> {
  const document = await read(Buffer.concat(parts.splice(0)), filename);
  const { text, chunks } = chunk(document, (whole) => findBoundaries(rules, whole));
  if (chunks.length > maxChunks)
    throw new Unreadable("It has more than 100,000 chunks. Split it, or check the rules' chunk boundaries.");
  const fields = extract(rules, filename, text, chunks);
  prepared = (function* () {
    for (const [index, { start, end, repeated, page, heading }] of chunks.entries()) {
      const whole = repeated + text.slice(start, end);
      const name = index === 0 ? filename.replace(/^.*[/\\]|\.\w{1,8}$/g, '') : '';
      const words = new Map<string, number>();
      for (const word of wordsOf(`${name}\n${withHeading(heading, whole)}`, 'index'))
        words.set(word, (words.get(word) ?? 0) + 1);
      const gap = text.slice(chunks[index - 1]?.end ?? start, start).slice(-1000);
      yield {
        text: whole,
        gap,
        repeated_length: repeated.length,
        page,
        heading,
        metadata: fields.chunks[index] ?? {},
        words,
      };
    }
  })();
  const { type, pageCount, warnings } = document;
  return { type, pageCount, warnings, chunkCount: chunks.length, metadata: fields.file };
}

function take(wordCount: number): Prepared[] {
  const batch: Prepared[] = [];
  for (let size = 0; size < wordCount; ) {
    const { done, value } = prepared.next();
    if (done) break;
    batch.push(value);
    size += wordsPerChunk + value.words.size;
  }
  return batch;
}
