/** What has been opened, to be closed in the reverse order: at a stop, or when a start fails halfway. */
export class Cleanup {
  readonly #opened: { close(): unknown }[] = [];

  add<T extends { close(): unknown }>(resource: T): T {
    this.#opened.push(resource);
    return resource;
  }

  /** One that fails to close keeps no other open. */
  async close(): Promise<void> {
    const resource = this.#opened.pop();
    if (!resource) return;
    try {
      await resource.close();
    } finally {
      await this.close();
    }
  }
}
