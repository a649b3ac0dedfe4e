/** Where people reach this installation. With port 0, that is known only once the node listens. */
export class Site {
  /** Calls need not wait for it; jobs must. */
  readonly known: Promise<void>;
  #url = '';
  #onKnown = () => {};

  constructor() {
    this.known = new Promise((resolve) => {
      this.#onKnown = resolve;
    });
  }

  /** With no slash at its end. */
  get url(): string {
    return this.#url;
  }

  get isSecure(): boolean {
    return this.#url.startsWith('https:');
  }

  settle(url: string): void {
    this.#url = url;
    this.#onKnown();
  }
}
