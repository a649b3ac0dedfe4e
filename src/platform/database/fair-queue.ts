import type pg from 'pg';
import { Lanes } from '../lanes.js';
import { connectionTimedOut, watchForCongestion } from './faults.js';

/**
 * The pool serves whoever asked first. So no more of an organization's transactions ask than it has
 * connections, and the rest wait here, for as long as they would there: others then queue behind few.
 */
export class FairQueue {
  readonly #lanes: Lanes;
  readonly #maxWaitMs: number | undefined;
  readonly #explain: (error: unknown) => never;

  constructor(pool: pg.Pool) {
    // Calls are bounded before they come here.
    this.#lanes = new Lanes(pool.options.max, Number.POSITIVE_INFINITY, 'changes');
    this.#maxWaitMs = pool.options.connectionTimeoutMillis;
    this.#explain = watchForCongestion(pool);
  }

  run<T>(organizationId: string, transaction: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      let isLate = false;
      const timer = setTimeout(() => {
        isLate = true;
        resolve(Promise.reject(connectionTimedOut()).catch(this.#explain));
      }, this.#maxWaitMs);
      void this.#lanes.run(organizationId, async () => {
        clearTimeout(timer);
        if (!isLate) await transaction().then(resolve, reject);
      });
    });
  }
}
