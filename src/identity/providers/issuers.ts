import { decodeJwt, errors, type JWTPayload } from 'jose';
import type { Loaded } from '../../platform/announcements/cache.js';
import { ApiError, messageOf, quote, shorten } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import { expired, loadStanding, type Standing } from '../credentials/standing.js';
import type { Identity } from '../identity.js';
import type { Proof } from '../logins/logins.js';
import { methodsTopic } from '../logins/methods.js';
import { identifierIn, readPerson } from './claims.js';
import { requireEnabled } from './provider.js';
import { admitPerson } from './provisioning.js';
import { selectIssuer } from './queries.js';

export const renewal = 'Get a new token from its issuer.';

export async function loadOutsideStanding(
  identity: Identity,
  call: Call,
  token: string,
): Promise<Loaded<Standing>> {
  const proof = await proveOutsideToken(identity, call, token);
  return loadStanding(identity.db, proof, renewal, [methodsTopic, `provider/${proof.providerId}`]);
}

export async function proveOutsideToken(
  identity: Identity,
  call: Call,
  token: string,
): Promise<Proof & { expiresAtMs: number }> {
  const { db, methods, signInLimiter, connections } = identity;
  await methods.require('outside_jwt');
  const { provider, claims } = await signInLimiter.attempt(call, undefined, async () => {
    const { iss, aud } = peek(token);
    const audiences = [aud].flat().flatMap((audience) => identifierIn(audience) ?? []);
    const provider = await selectIssuer(db, identifierIn(iss) ?? '', audiences);
    if (!provider) {
      const message = `No provider has the token's issuer ${quote(String(iss))} and audience ${quote(audiences.join())}.`;
      throw new ApiError('CREDENTIAL_INVALID', message);
    }
    requireEnabled(provider);
    const { issuer, audience } = provider.settings;
    const claims = await (await connections.to(provider)).keys
      ?.verify(token, { issuer, audience })
      .catch(keepExpired);
    return { provider, claims: claims ?? {} };
  });
  const expiresAtMs = requireUnexpired(claims);
  const person = readPerson(provider, provider.settings.issuer, claims);
  return { ...(await admitPerson(identity, provider, person, 'outside_jwt')), expiresAtMs };
}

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
