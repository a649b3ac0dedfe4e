/** What has been opened, to be closed in the reverse order: at a stop, or when a start fails halfway. */
export class Cleanup {
  readonly #opened: { close(): unknown }[] = [];

  add<T extends { close(): unknown }>(resource: T): T {
    this.#opened.push(resource);
    return resource;
  }

  async close(): Promise<void> {
    for (let resource = this.#opened.pop(); resource; resource = this.#opened.pop()) await resource.close();
  }
}
