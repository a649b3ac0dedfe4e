import * as oauth from 'openid-client';
import { type Claims, claimAt, groupsClaimOf, type Person, readPerson } from './claims.js';
import type { Connection } from './connections.js';
import type { Draft } from './provider.js';

/** The secrets of one browser's trip to a provider. */
export interface Trip {
  readonly redirectUri: string;
  readonly state: string;
  readonly nonce: string;
  readonly codeVerifier: string;
}

export async function authorizationUrlOf(
  provider: Draft,
  { client }: Connection,
  trip: Trip,
): Promise<string> {
  const { scopes } = provider.settings;
  const isOidc = provider.type === 'oidc';
  const scope = [
    ...new Set(isOidc ? ['openid', ...(scopes.length > 0 ? scopes : ['email', 'profile'])] : scopes),
  ].join(' ');
  const url = oauth.buildAuthorizationUrl(client, {
    redirect_uri: trip.redirectUri,
    state: trip.state,
    code_challenge: await oauth.calculatePKCECodeChallenge(trip.codeVerifier),
    code_challenge_method: 'S256',
    ...(scope && { scope }),
    ...(isOidc && { nonce: trip.nonce }),
  });
  return url.href;
}

/** Redeems the code in a provider's answer, and finds out whose it is. */
export function identify(
  provider: Draft,
  connection: Connection,
  trip: Trip,
  answer: URLSearchParams,
): Promise<Person> {
  const callback = new URL(trip.redirectUri);
  callback.search = answer.toString();
  return (connection.keys ? identifyByIdToken : identifyByUserinfo)(provider, connection, trip, callback);
}

async function identifyByIdToken(provider: Draft, { client, keys }: Connection, trip: Trip, callback: URL) {
  const checks = {
    pkceCodeVerifier: trip.codeVerifier,
    expectedState: trip.state,
    expectedNonce: trip.nonce,
  };
  // This checks the ID token's issuer, audience, nonce and expiry, but not its signature.
  const tokens = await oauth.authorizationCodeGrant(client, callback, checks);
  const claims: Claims = (await keys?.verify(String(tokens.id_token), {})) ?? {};
  const { emailVerifiedClaim, groupsClaim, rolesClaim, adminGroups, syncGroups } = provider.settings;
  const lacks = (name: string) => name !== '' && claimAt(claims, name) === undefined;
  const wanted = ['email', emailVerifiedClaim || 'email_verified', groupsClaimOf(provider), rolesClaim];
  if (!wanted.some(lacks) || !client.serverMetadata().userinfo_endpoint)
    return readPerson(provider, String(claims.iss), claims);

  const needsGroups = groupsClaim !== '' || adminGroups.length > 0 || syncGroups;
  const isNeeded = ['email', rolesClaim, needsGroups ? groupsClaimOf(provider) : ''].some(lacks);
  const userinfo: Claims = await oauth
    .fetchUserInfo(client, tokens.access_token, String(claims.sub))
    .catch((error) => {
      const status =
        error instanceof oauth.WWWAuthenticateChallengeError
          ? error.status
          : error.cause instanceof Response && error.cause.status;
      if (!status) throw error;
      if (isNeeded) throw new Error(`its userinfo endpoint answered with the status ${status}`);
      return {};
    });
  const person = readPerson(provider, String(claims.iss), { ...userinfo, ...claims });
  // Where the two name different addresses, one's word that it is verified says nothing of the other.
  const isDisputed = claims.email !== undefined && userinfo.email !== claims.email;
  return isDisputed
    ? { ...person, isEmailVerified: readPerson(provider, '', claims).isEmailVerified }
    : person;
}

async function identifyByUserinfo(provider: Draft, { client, fetch }: Connection, trip: Trip, callback: URL) {
  // Plain OAuth 2 has no issuer to compare it with. The callback address has told whose answer this is.
  callback.searchParams.delete('iss');
  const checks = { pkceCodeVerifier: trip.codeVerifier, expectedState: trip.state };
  const { access_token } = await oauth.authorizationCodeGrant(client, callback, checks);
  const get = async (url: string): Promise<unknown> => {
    // GitHub refuses a request that has no user agent.
    const headers = {
      authorization: `Bearer ${access_token}`,
      accept: 'application/json',
      'user-agent': 'Mandate',
    };
    const response = await fetch(url, { headers });
    if (!response.ok) throw new Error(`${new URL(url).pathname} answered with the status ${response.status}`);
    return response.json();
  };
  const { userinfoUrl, emailsUrl, emailVerifiedClaim } = provider.settings;
  const claims: Claims = { ...Object(await get(userinfoUrl)) };
  const { issuer } = client.serverMetadata();
  if (!emailsUrl) return readPerson(provider, issuer, claims);

  // The profile's address is whatever its owner chose to show. Only the list says what is verified.
  const verified = [await get(emailsUrl)]
    .flat()
    .map((entry): Claims => Object(entry))
    .filter((entry) => entry.verified === true);
  const chosen = verified.find((entry) => entry.primary === true) ?? verified[0];
  const address = { email: chosen?.email, [emailVerifiedClaim || 'email_verified']: chosen !== undefined };
  return readPerson(provider, issuer, { ...claims, ...address });
}
