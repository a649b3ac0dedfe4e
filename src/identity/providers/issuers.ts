import type { Loaded } from '../../platform/announcements/cache.js';
import type { Database } from '../../platform/database/database.js';
import { ApiError, quote } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import { loadStanding, type Standing } from '../credentials/standing.js';
import type { Identity } from '../identity.js';
import type { Proof } from '../logins/logins.js';
import { methodsTopic } from '../logins/methods.js';
import { identifierIn, readPerson } from './claims.js';
import { keepExpired, peek, renewal, requireUnexpired } from './outside-tokens.js';
import { type Provider, requireEnabled } from './provider.js';
import { admitPerson } from './provisioning.js';
import { selectIssuers } from './queries.js';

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
  const { provider, claims } = await signInLimiter.attempt(call, 'token', undefined, async () => {
    const provider = await findIssuer(db, token);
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

async function findIssuer(db: Database, token: string): Promise<Provider> {
  const { iss, aud } = peek(token);
  const audiences = [aud].flat().flatMap((audience) => identifierIn(audience, 300) ?? []);
  const [provider, ...others] = await selectIssuers(db, identifierIn(iss, 500) ?? '', audiences);
  if (!provider) {
    const message = `No provider has the token's issuer ${quote(String(iss))} and audience ${quote(audiences.join())}.`;
    throw new ApiError('CREDENTIAL_INVALID', message);
  }
  requireEnabled(provider);
  // Or a tenant could draw another's people in, by registering an audience that their tokens also carry.
  if (
    provider.organization_id &&
    others.some((other) => other.enabled && other.organization_id !== provider.organization_id)
  ) {
    const message =
      "The token's audiences belong to the providers of several organizations. Give it only yours.";
    throw new ApiError('ORGANIZATION_MISMATCH', message);
  }
  return provider;
}
