import { decodeJwt, errors, type JWTPayload } from 'jose';
import { ApiError, messageOf, shorten } from '../../platform/errors.js';
import { expired } from '../credentials/standing.js';

export const renewal = 'Get a new token from its issuer.';

/** A token's claims, not yet checked. */
export function peek(token: string): JWTPayload {
  try {
    return decodeJwt(token);
  } catch (error) {
    return refuseToken(error);
  }
}

/** For `.catch`. An expired token has a true signature, so it is no guess and must not count as one. */
export function keepExpired(error: unknown): JWTPayload {
  return error instanceof errors.JWTExpired ? error.payload : refuseToken(error);
}

/** Gives when a checked token expires. */
export function requireUnexpired({ exp }: JWTPayload): number {
  // Past the year 9999 there is no date to store or to show.
  const expiresAtMs =
    exp === undefined || exp > 253_402_300_799 ? Number.POSITIVE_INFINITY : Math.max(1000 * exp, 0);
  if (expiresAtMs <= Date.now()) throw expired(expiresAtMs, renewal);
  return expiresAtMs;
}

function refuseToken(error: unknown): never {
  if (error instanceof ApiError) throw error;
  throw new ApiError('CREDENTIAL_INVALID', `The token is refused: ${shorten(messageOf(error), 200)}.`);
}
