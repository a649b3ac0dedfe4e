import { Cache, type Loaded } from '../../platform/announcements/cache.js';
import { ApiError, notFound } from '../../platform/errors.js';
import type { Authenticator, Credential } from '../../rpc/admission.js';
import type { Call } from '../../rpc/call.js';
import { allOrganizations, type Caller, isSystemAdmin } from '../../rpc/caller.js';
import type { Identity } from '../identity.js';
import { KeyStandings } from '../keys/standing.js';
import { readLoginCookie } from '../logins/cookies.js';
import { isOurToken } from '../logins/signing-keys.js';
import { loadCookieStanding, loadDirectLoginStanding, loadTokenStanding } from '../logins/standing.js';
import { selectOrganization } from '../organizations/queries.js';
import { loadGatewayStanding } from '../providers/gateways.js';
import { loadOutsideStanding } from '../providers/issuers.js';
import { allPermissions } from '../roles/permissions.js';
import { hashSecret, isConsentToken } from '../secrets.js';
import { type Consents, loadConsentToken, underConsent } from './consents.js';
import { type Presented, readConsentId, readOrganization, readPresented } from './headers.js';
import { accept, type Standing } from './standing.js';

const maxCached = 50_000;
const jwtShape = /^eyJ[\w-]+\.[\w-]+\.[\w-]*$/;

/** Turns a credential, and the organization and the consent that it asks for, into a caller. */
export class CredentialAuthenticator implements Authenticator {
  readonly permissions = allPermissions;
  readonly #keys: KeyStandings;
  /** By the secret's hash. Tokens come and go, so they have a cache of their own and push no key out. */
  readonly #cachedKeys: Cache<Standing>;
  readonly #cachedTokens: Cache<Standing>;
  /** Those that a system admin has named, and that exist. */
  readonly #organizations: Cache<true>;

  constructor(
    private readonly identity: Identity,
    private readonly consents: Consents,
  ) {
    const { db, announcements } = identity;
    this.#keys = new KeyStandings(db);
    this.#cachedKeys = new Cache(announcements, maxCached);
    this.#cachedTokens = new Cache(announcements, maxCached);
    this.#organizations = new Cache(announcements, maxCached);
  }

  readCredential(call: Call): Credential | undefined {
    const presented = readPresented(call) ?? readLoginCookie(this.identity.site, call);
    if (!presented) return undefined;
    const { announcements } = this.identity;
    const { scheme, secret } = presented;
    const isKey = scheme === 'api_key' || (scheme === 'bearer' && !secret.startsWith('eyJ'));
    const isForConsent = isKey && isConsentToken(secret) && secret !== this.identity.config.adminKey;
    const consentId = readConsentId(call);
    const cache = isKey && !isForConsent && !consentId ? this.#cachedKeys : this.#cachedTokens;
    const name = consentId ? `${cacheNameOf(presented, call)} ${consentId}` : cacheNameOf(presented, call);
    const organization = readOrganization(call);

    const resolve = (): Caller | Promise<Caller> => {
      const cached = announcements.isCurrent && cache.get(name);
      return cached ? enter(cached) : find().then(enter);
    };
    const find = async () => {
      if (!announcements.isCurrent) await announcements.catchUp();
      return cache.get(name) ?? cache.load(name, load);
    };
    const load = async () => {
      if (isForConsent) return loadConsentToken(this.identity.db, this.consents, hashOf(secret), consentId);
      const own = await (isKey ? this.#keys.load(hashOf(secret)) : this.#load(presented, call));
      return consentId ? underConsent(this.consents, own, consentId) : own;
    };
    const enter = (standing: Standing): Caller | Promise<Caller> => {
      const caller = accept(
        (organization && standing.byOrganization?.get(organization)) || standing.home,
        standing,
      );
      if (!organization || organization === caller.organizationId) return caller;
      if (!isSystemAdmin(caller)) throw organizationMismatch(organization);
      if (organization === allOrganizations) return { ...caller, isVisiting: true, spansOrganizations: true };
      if (this.#organizations.get(organization))
        return { ...caller, isVisiting: true, organizationId: organization };
      // Then from the start, as the credential may have ended meanwhile.
      return this.#findOrganization(organization).then(resolve);
    };
    return resolve;
  }

  async #load({ scheme, secret }: Presented, call: Call): Promise<Loaded<Standing>> {
    const { identity } = this;
    if (scheme === 'cookie') return loadCookieStanding(identity, secret);
    if (scheme === 'direct_login') return loadDirectLoginStanding(identity, secret);
    if (scheme === 'gateway_login' || scheme === 'dauth')
      return loadGatewayStanding(identity, call, scheme, secret);
    if (isOurToken(secret)) return loadTokenStanding(identity, secret);
    // The operator may choose any text for the admin's key.
    if (!jwtShape.test(secret) || secret === identity.config.adminKey) return this.#keys.load(hashOf(secret));
    return loadOutsideStanding(identity, call, secret);
  }

  #findOrganization(id: string): Promise<true> {
    return this.#organizations.load(id, async () => {
      if (!(await selectOrganization(this.identity.db, id))) throw notFound('organization', id);
      return { value: true, topics: [`organization/${id}`] };
    });
  }
}

/** All that a verdict depends on: a secret is good in its own scheme only, and a gateway is found by where the call is from and for. */
function cacheNameOf({ scheme, secret }: Presented, call: Call): string {
  const hash = hashOf(secret);
  if (scheme === 'api_key' || scheme === 'bearer') return hash;
  return scheme === 'gateway_login' || scheme === 'dauth'
    ? `${scheme} ${call.address} ${readOrganization(call)} ${hash}`
    : `${scheme} ${hash}`;
}

function hashOf(secret: string): string {
  // Node reads a header as Latin-1, one character for each byte.
  return hashSecret(Buffer.from(secret, 'latin1'));
}

function organizationMismatch(organization: string): ApiError {
  return new ApiError(
    'ORGANIZATION_MISMATCH',
    organization === allOrganizations
      ? 'Only a system admin may span all organizations. Leave x-org-id out.'
      : 'The credential does not work in the organization that x-org-id names. Leave the header out.',
  );
}
