import { ApiError } from '../platform/errors.js';

const maxAttempts = 20;

/** What was checked before a transaction has changed. No transaction waits for the validator, so it starts over. */
export class Outdated extends Error {}

/** @param what begins "… keeps changing" */
export async function retryIfOutdated<T>(what: string, attempt: () => Promise<T>): Promise<T> {
  for (let count = 0; count < maxAttempts; count++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof Outdated)) throw error;
    }
  }
  throw new ApiError('VERSION_CONFLICT', `${what} keeps changing. Try again when it is quieter.`);
}
