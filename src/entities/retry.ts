import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError } from '../platform/errors.js';

const maxAttempts = 20;

/** What was checked before a transaction has changed. No transaction waits for the validator, so it starts over. */
export class Outdated extends Error {
  constructor(readonly waitMs = 0) {
    super();
  }
}

/** @param what begins "… keeps changing" */
export async function retryIfOutdated<T>(what: string, attempt: (count: number) => Promise<T>): Promise<T> {
  for (let count = 0; count < maxAttempts; count++) {
    try {
      return await attempt(count);
    } catch (error) {
      if (!(error instanceof Outdated)) throw error;
      if (error.waitMs > 0) await sleep(error.waitMs);
    }
  }
  throw new ApiError('VERSION_CONFLICT', `${what} keeps changing. Try again when it is quieter.`);
}
