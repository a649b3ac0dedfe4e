const tickMs = 10;
const maxSilentTicks = 7;

/**
 * Gives up on a store that has answered nothing for about 70 ms.
 *
 * A timeout on each request would also fire when this process is the slow one, in a burst, which is
 * just when a limit matters. So it measures the store's silence, and in ticks, of which a stalled
 * event loop has only one.
 */
export class Watchdog {
  readonly #waiting = new Set<(result: undefined) => void>();
  #silentTicks = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly onError: (error: unknown) => void) {}

  /** Until one of the abandoned requests has settled. */
  get hasGivenUp(): boolean {
    return this.#silentTicks >= maxSilentTicks;
  }

  /** Resolves to the answer, or to `undefined` if the request fails or the store is silent. Then `onLate` may yet get it. */
  guard<T>(request: Promise<T>, onLate?: (answer: T) => void): Promise<T | undefined> {
    return new Promise((resolve) => {
      if (this.hasGivenUp) resolve(undefined);
      else {
        this.#timer ??= setInterval(() => this.#tick(), tickMs);
        this.#waiting.add(resolve);
      }
      const settle = (answer: T | undefined) => {
        this.#silentTicks = 0;
        if (this.#waiting.delete(resolve)) resolve(answer);
        else if (answer !== undefined) onLate?.(answer);
      };
      request.then(settle, (error) => {
        this.onError(error);
        settle(undefined);
      });
    });
  }

  #tick(): void {
    if (this.#waiting.size > 0 && ++this.#silentTicks < maxSilentTicks) return;
    for (const resolve of this.#waiting) resolve(undefined);
    this.#waiting.clear();
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}
