/** Keeps what a pure function gave for its latest arguments. */
export class Memo<V> {
  readonly #values = new Map<string, V>();

  constructor(
    private readonly maxEntries: number,
    private readonly compute: (key: string) => V,
  ) {}

  get(key: string): V {
    const known = this.#values.get(key);
    if (known !== undefined) return known;
    const value = this.compute(key);
    const [oldest] = this.#values.keys();
    if (oldest !== undefined && this.#values.size >= this.maxEntries) this.#values.delete(oldest);
    this.#values.set(key, value);
    return value;
  }
}

/** Makes a value when it is first asked for, such as a module that is slow to load. */
export function lazily<V>(make: () => V): () => V {
  let made: V | undefined;
  return () => {
    made ??= make();
    return made;
  };
}
