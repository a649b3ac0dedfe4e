import type { ChangeListener } from './announcements.js';

/** Listeners that each want the topics with one prefix. */
export class Followers {
  readonly #all: { prefix: string; listener: ChangeListener }[] = [];

  add(prefix: string, listener: ChangeListener): void {
    this.#all.push({ prefix, listener });
  }

  wantAny(topics: readonly string[]): boolean {
    return this.#all.some(({ prefix }) => topics.some((topic) => topic.startsWith(prefix)));
  }

  notify(topics: readonly string[] | 'all'): void {
    for (const { prefix, listener } of this.#all)
      listener(topics === 'all' ? topics : topics.filter((topic) => topic.startsWith(prefix)));
  }
}
