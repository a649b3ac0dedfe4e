import type { Loaded } from '../../platform/announcements/cache.js';
import type { Database } from '../../platform/database/database.js';
import { ApiError, quote } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import { readOrganization } from '../credentials/headers.js';
import { loadStanding, type Standing } from '../credentials/standing.js';
import type { Identity } from '../identity.js';
import type { Proof } from '../logins/logins.js';
import { methodsTopic } from '../logins/methods.js';
import { isOurToken } from '../logins/signing-keys.js';
import { identifierIn, readPerson } from './claims.js';
import { selectIdentity } from './identity-queries.js';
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
  // Or a provider that names Mandate as its issuer would turn a token for another service into a login.
  if (isOurToken(token))
    throw new ApiError('CREDENTIAL_INVALID', "The token is Mandate's own, not an outside issuer's.");
  const { provider, claims } = await signInLimiter.attempt(call, 'token', undefined, async () => {
    const provider = await findIssuer(db, call, token);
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

async function findIssuer(db: Database, call: Call, token: string): Promise<Provider> {
  const { iss, aud, sub } = peek(token);
  const issuer = identifierIn(iss, 500) ?? '';
  const audiences = [aud].flat().flatMap((audience) => identifierIn(audience, 300) ?? []);
  const candidates = await selectIssuers(db, issuer, audiences);
  const [first] = candidates;
  if (!first) {
    const message = `No provider has the token's issuer ${quote(issuer)} and audience ${quote(audiences.join())}.`;
    throw new ApiError('CREDENTIAL_INVALID', message);
  }
  requireEnabled(first);
  const rivals = candidates.filter(({ enabled }) => enabled);
  if (!first.organization_id || rivals.every((rival) => rival.organization_id === first.organization_id))
    return first;

  // A tenant can register an audience that another's tokens also carry. That must not draw those people in.
  const named = rivals.find((rival) => rival.organization_id === readOrganization(call));
  if (named) return named;
  for (const rival of rivals) {
    if (await selectIdentity(db, rival.id, { issuer, subject: identifierIn(sub) ?? '' })) return rival;
  }
  const message =
    "The token's audiences belong to the providers of several organizations. Name yours in x-org-id.";
  throw new ApiError('ORGANIZATION_MISMATCH', message);
}
