import Denque from 'denque';
import { ApiError } from '../platform/errors.js';

const perTurn = 4;
const maxWaiting = 10_000;

/**
 * Holds the refusals of a flood back, a few to each turn of the event loop. Sent at once, each would bring its caller's next
 * call, and a turn would last as long as all callers' calls do. A call that was let in needs a turn for each answer of a
 * store, and a new connection needs one to be accepted.
 */
export class Refusals {
  readonly #waiting = new Denque<() => void>();

  /** Gives a promise if the error is such a refusal, and there is room for it to wait. */
  awaitTurn(error: unknown): Promise<void> | undefined {
    const isOfFlood =
      error instanceof ApiError && (error.reason === 'SERVER_BUSY' || error.reason === 'RATE_LIMITED');
    if (!isOfFlood || this.#waiting.length >= maxWaiting) return undefined;
    if (this.#waiting.isEmpty()) setImmediate(() => this.#letSomeGo());
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  #letSomeGo(): void {
    for (let count = 0; count < perTurn; count++) this.#waiting.shift()?.();
    if (!this.#waiting.isEmpty()) setImmediate(() => this.#letSomeGo());
  }
}
