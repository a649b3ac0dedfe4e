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
  /** By organization, in the order of their turns. */
  readonly #waiting = new Map<string | undefined, Denque<() => void>>();
  #count = 0;

  /** Gives a promise if the error is such a refusal, and there is room for it to wait. */
  awaitTurn(organizationId: string | undefined, error: unknown): Promise<void> | undefined {
    const isOfFlood =
      error instanceof ApiError && (error.reason === 'SERVER_BUSY' || error.reason === 'RATE_LIMITED');
    if (!isOfFlood || this.#count >= maxWaiting) return undefined;
    if (this.#count++ === 0) setImmediate(() => this.#letSomeGo());
    const own = this.#waiting.get(organizationId) ?? new Denque();
    this.#waiting.set(organizationId, own);
    return new Promise((resolve) => own.push(resolve));
  }

  #letSomeGo(): void {
    const remaining = this.#count - perTurn;
    // One that is put back comes up again, after the others.
    for (const [organizationId, own] of this.#waiting) {
      own.shift()?.();
      this.#waiting.delete(organizationId);
      if (!own.isEmpty()) this.#waiting.set(organizationId, own);
      if (--this.#count === remaining) break;
    }
    if (this.#count > 0) setImmediate(() => this.#letSomeGo());
  }
}
