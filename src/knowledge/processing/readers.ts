import pLimit from 'p-limit';
import { Child, ChildDied } from '../../platform/child.js';
import { Unreadable } from '../reading/document.js';
import type { Rule } from '../rules/rule.js';
import type { Prepared, Request, Requests, Summary } from './reader-child.js';

const maxChildren = 4;
const maxMemoryBytes = 2 * 2 ** 30;
const stepTimeoutMs = 60_000;

type Reader = Child<Request, unknown>;

/** A file that has been read, whose chunks are yet to be taken. */
export interface Reading extends Summary {
  take(wordCount: number): Promise<Prepared[]>;
}

/** The processes that read files. */
export class Readers {
  readonly #limit = pLimit(maxChildren);
  readonly #all: Reader[] = Array.from(
    { length: maxChildren },
    () => new Child(new URL('./reader-child.js', import.meta.url), { maxMemoryBytes }),
  );
  /** The one that was used last comes first, so that no more start than are needed. */
  readonly #free = [...this.#all];
  #isClosed = false;

  constructor(private readonly timeoutMs: number) {}

  /** It throws `Unreadable` for what is the file's fault. */
  read<T>(
    open: () => Promise<AsyncIterable<Uint8Array>>,
    filename: string,
    rules: readonly Rule[],
    use: (reading: Reading) => Promise<T>,
  ): Promise<T> {
    return this.#limit(async () => {
      const child = this.#free.pop() as Reader;
      const ask = <Kind extends keyof Requests>(
        kind: Kind,
        input: Requests[Kind][0],
        timeoutMs = stepTimeoutMs,
      ) =>
        (this.#isClosed
          ? Promise.reject(new ChildDied('crash'))
          : child.ask({ kind, input } as Request, timeoutMs)) as Promise<Requests[Kind][1]>;
      try {
        await ask('begin', undefined);
        for await (const part of await open()) await ask('append', part);
        const summary = await ask('read', { filename, rules }, this.timeoutMs).catch((error) =>
          Promise.reject(this.#blame(error)),
        );
        if ('unreadable' in summary) throw new Unreadable(summary.unreadable);
        return await use({ ...summary, take: (wordCount) => ask('take', wordCount) });
      } finally {
        this.#free.push(child);
      }
    });
  }

  close(): void {
    this.#isClosed = true;
    for (const child of this.#all) child.close();
  }

  #blame(error: unknown): unknown {
    if (!(error instanceof ChildDied) || error.why === 'crash') return error;
    const need = error.why === 'time' ? `${this.timeoutMs / 1000} s` : '2 GiB of memory';
    return new Unreadable(
      `Reading it takes more than ${need}, which is the limit. Split it into smaller files.`,
    );
  }
}
