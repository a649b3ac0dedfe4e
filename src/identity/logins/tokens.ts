import { errors, jwtVerify } from 'jose';
import { ApiError, invalidField } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { type Caller, rightsWithinLimit } from '../../rpc/caller.js';
import type { Identity } from '../identity.js';
import type { LoginRow } from './queries.js';
import { algorithm, type Signer } from './signing-keys.js';

/** Not the public address: nodes may have different ones, and a move to another must end no login. */
const ourAudience = 'mandate';
const accessTokenType = 'at+jwt';
const serviceTokenSeconds = 3600;

export interface SignedToken {
  readonly accessToken: string;
  readonly expiresInSeconds: number;
}

/** A token names its login and nothing more. All rights are looked up, so that a change holds at once. */
export async function signAccessToken(
  { config, site }: Identity,
  sign: Signer,
  login: LoginRow,
): Promise<SignedToken> {
  const lifetimeMs = Math.min(config.signIn.accessTokenMs, login.expires_at.getTime() - Date.now());
  const expiresInSeconds = Math.ceil(lifetimeMs / 1000);
  const claims = { ...commonClaims(site.url, login.user_id, ourAudience, expiresInSeconds), sid: login.id };
  return { accessToken: await sign(accessTokenType, claims), expiresInSeconds };
}

/** Checks all but the expiry, which is its caller's to watch. */
export async function verifyAccessToken({ signingKeys }: Identity, token: string) {
  const findKey = async ({ kid }: { kid?: string }) => {
    const key = await signingKeys.find(kid);
    if (key) return key;
    throw new ApiError(
      'CREDENTIAL_INVALID',
      "The token's signing key is not, or no longer, this server's. Refresh it.",
    );
  };
  try {
    const options = {
      algorithms: [algorithm],
      audience: ourAudience,
      typ: accessTokenType,
      currentDate: new Date(0),
    };
    const { payload } = await jwtVerify(token, findKey, options);
    return { loginId: String(payload.sid), expiresAtMs: 1000 * Number(payload.exp) };
  } catch (error) {
    if (!(error instanceof errors.JOSEError)) throw error;
    const isForService = error instanceof errors.JWTClaimValidationFailed;
    throw new ApiError(
      'CREDENTIAL_INVALID',
      isForService
        ? 'The token is for another service. Send the credential that it was made from.'
        : 'The access token is not valid. Check that it was copied whole.',
    );
  }
}

export async function issueServiceToken(
  identity: Identity,
  call: Call,
  audience: string,
): Promise<SignedToken> {
  if (audience === ourAudience)
    throw invalidField('audience', "is Mandate's own. Name the service that the token is for.");
  const { caller } = call;
  // A login can be refreshed past its token's expiry. Any other credential makes none that outlasts it.
  const secondsLeft = caller.loginId
    ? serviceTokenSeconds
    : Math.ceil((caller.expiresAtMs - Date.now()) / 1000);
  const expiresInSeconds = Math.min(serviceTokenSeconds, secondsLeft);
  const sign = await identity.signingKeys.signer();
  const accessToken = await sign('JWT', {
    ...commonClaims(identity.site.url, caller.effectiveUserId, audience, expiresInSeconds),
    organization_id: caller.organizationId,
    client_id: caller.consumerId,
    permissions: plainPermissionsOf(caller),
  });
  const change = { resource: `user/${caller.effectiveUserId}`, details: { audience } };
  return call.commit(change, async () => ({ accessToken, expiresInSeconds }));
}

/** Those that hold on everything and in every call, since the service can check no more than their names. */
function plainPermissionsOf(caller: Caller): string[] {
  const held = [...rightsWithinLimit(caller)]
    .filter(([, prefixes]) => prefixes.includes(''))
    .map(([name]) => name);
  return held.filter((name) => name !== 'system:manage' && !caller.policies?.mayDeny(name)).sort();
}

export function commonClaims(iss: string, sub: string, aud: string, lifetimeSeconds: number) {
  const iat = Math.floor(Date.now() / 1000);
  return { iss, sub, aud, iat, exp: iat + lifetimeSeconds, jti: newId() };
}
