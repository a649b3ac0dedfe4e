import type { Announcements } from './announcements.js';

export interface Loaded<V> {
  readonly value: V;
  /** The value is dropped when any of these is announced. */
  readonly topics: readonly string[];
}

interface Flight<V> {
  readonly result: Promise<V>;
  /** What was announced while the load ran. */
  readonly heard: Set<string>;
}

const maxLoadAttempts = 3;
const everything = '*';

/** Keeps values from the database until a change to them is announced. When full, the oldest goes. */
export class Cache<V> {
  readonly #entries = new Map<string, Loaded<V>>();
  readonly #keysByTopic = new Map<string, Set<string>>();
  readonly #flights = new Map<string, Flight<V>>();

  constructor(
    announcements: Announcements,
    private readonly maxEntries: number,
  ) {
    announcements.listen((topics) => this.#invalidate(topics));
  }

  get(key: string): V | undefined {
    return this.#entries.get(key)?.value;
  }

  /** Loads and keeps a value. Callers that ask at once share one load. A failure is not kept. */
  load(key: string, loader: () => Promise<Loaded<V>>): Promise<V> {
    let flight = this.#flights.get(key);
    if (!flight) {
      const heard = new Set<string>();
      flight = { heard, result: this.#fetch(key, loader, heard).finally(() => this.#flights.delete(key)) };
      this.#flights.set(key, flight);
    }
    return flight.result;
  }

  async #fetch(key: string, loader: () => Promise<Loaded<V>>, heard: Set<string>): Promise<V> {
    for (let attempt = 1; ; attempt++) {
      heard.clear();
      const loaded = await loader();
      // A change announced during the load may have come too late for it.
      const mayBeStale = heard.has(everything) || loaded.topics.some((topic) => heard.has(topic));
      if (!mayBeStale) this.#store(key, loaded);
      if (!mayBeStale || attempt === maxLoadAttempts) return loaded.value;
    }
  }

  #store(key: string, loaded: Loaded<V>): void {
    this.#delete(key);
    const [oldest] = this.#entries.keys();
    if (oldest !== undefined && this.#entries.size >= this.maxEntries) this.#delete(oldest);
    this.#entries.set(key, loaded);
    for (const topic of loaded.topics) {
      this.#keysByTopic.set(topic, (this.#keysByTopic.get(topic) ?? new Set<string>()).add(key));
    }
  }

  #delete(key: string): void {
    for (const topic of this.#entries.get(key)?.topics ?? []) {
      const keys = this.#keysByTopic.get(topic);
      keys?.delete(key);
      if (keys?.size === 0) this.#keysByTopic.delete(topic);
    }
    this.#entries.delete(key);
  }

  #invalidate(topics: readonly string[] | 'all'): void {
    if (topics === 'all') {
      this.#entries.clear();
      this.#keysByTopic.clear();
    }
    for (const topic of topics === 'all' ? [everything] : topics) {
      for (const key of this.#keysByTopic.get(topic) ?? []) this.#delete(key);
      for (const flight of this.#flights.values()) flight.heard.add(topic);
    }
  }
}
