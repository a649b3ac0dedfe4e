import { storeUnavailable } from '../errors.js';

/** Gives up on a store that has gone silent. A transfer that moves may take as long as it needs. */
export class Patience {
  /** For the store's requests. */
  readonly signal: AbortSignal;
  readonly #controller = new AbortController();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly store: string,
    private readonly maxSilenceMs: number,
    private readonly callerSignal: AbortSignal | undefined,
  ) {
    this.signal = this.#controller.signal;
  }

  /** Time runs only in here, so a slow reader is not taken for a silent store. */
  async waitFor<T>(work: () => Promise<T>): Promise<T> {
    const { callerSignal } = this;
    callerSignal?.throwIfAborted();
    let giveUp = () => {};
    const silence = new Promise<never>((_, reject) => {
      giveUp = () => {
        reject(new Error(`it has not answered for ${this.maxSilenceMs / 1000} s`));
        this.#controller.abort();
      };
    });
    this.#timer = setTimeout(giveUp, this.maxSilenceMs);
    callerSignal?.addEventListener('abort', giveUp);
    try {
      return await Promise.race([silence, work()]);
    } catch (error) {
      throw callerSignal?.aborted ? callerSignal.reason : storeUnavailable(this.store, error);
    } finally {
      clearTimeout(this.#timer);
      this.#timer = undefined;
      callerSignal?.removeEventListener('abort', giveUp);
    }
  }

  renew(): void {
    this.#timer?.refresh();
  }
}
