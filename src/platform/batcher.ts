interface Waiting<Item, Result> {
  readonly item: Item;
  resolve(result: Result | Promise<Result>): void;
  reject(error: unknown): void;
}

/** Runs one batch at a time for each key. What comes meanwhile makes up the next, and a lone item waits for nothing. */
export class Batcher<Item, Result> {
  readonly #lanes = new Map<string, Waiting<Item, Result>[]>();

  /** @param work gives a result for each item. If it rejects, so do the items that wait behind the batch. */
  constructor(
    private readonly batchSize: number,
    private readonly work: (key: string, items: Item[]) => Promise<(Result | Promise<Result>)[]>,
  ) {}

  run(key: string, item: Item): Promise<Result> {
    return new Promise((resolve, reject) => {
      const lane = this.#lanes.get(key);
      if (lane) lane.push({ item, resolve, reject });
      else void this.#drain(key, [{ item, resolve, reject }]);
    });
  }

  async #drain(key: string, lane: Waiting<Item, Result>[]): Promise<void> {
    this.#lanes.set(key, lane);
    try {
      while (lane.length > 0) {
        const batch = lane.slice(0, this.batchSize).map(({ item }) => item);
        for (const result of await this.work(key, batch)) lane.shift()?.resolve(result);
      }
    } catch (error) {
      for (const { reject } of lane) reject(error);
    }
    this.#lanes.delete(key);
  }
}
