import type { Announcements } from '../platform/announcements/announcements.js';
import { Cache, type Loaded } from '../platform/announcements/cache.js';
import type { Database } from '../platform/database/database.js';
import { ApiError, notFound, quote } from '../platform/errors.js';
import { isUuid } from '../platform/ids.js';
import type { Caller } from '../rpc/caller.js';
import type { RequestHeaders } from '../rpc/exchange.js';
import type { Authenticator, Credential } from '../rpc/pipeline.js';
import { selectKeyHolder } from './keys/queries.js';
import { hashSecret } from './keys/secrets.js';
import { selectOrganization } from './organizations/queries.js';
import { allPermissions, permissionsOf } from './roles.js';

const allOrganizations = '__all__';
const maxCachedCallers = 50_000;

type KeyHolder = NonNullable<Awaited<ReturnType<typeof selectKeyHolder>>>;

/** Turns an API key, and the organization that it asks for, into a caller. */
export class KeyAuthenticator implements Authenticator {
  readonly permissions = allPermissions;
  /** Refusals of a known key are kept too, or a revoked agent that retries would load the database. */
  readonly #callers: Cache<Caller | ApiError>;

  constructor(
    private readonly db: Database,
    private readonly announcements: Announcements,
  ) {
    this.#callers = new Cache(announcements, maxCachedCallers);
  }

  readCredential(headers: RequestHeaders): Credential | undefined {
    const secret = readSecret(headers);
    if (!secret) return undefined;
    if (headers.header('x-consent-id')) {
      throw new ApiError(
        'CREDENTIAL_INVALID',
        'x-consent-id names no consent. Leave it out to act as yourself.',
      );
    }
    // Node reads a header as Latin-1, one character for each byte.
    const hash = hashSecret(Buffer.from(secret, 'latin1'));
    const organization = readOrganization(headers);
    const cacheKey = organization ? hash + organization : hash;
    const load = async () => {
      if (!this.announcements.isCurrent) await this.announcements.catchUp();
      const cached = this.#callers.get(cacheKey);
      return accept(cached ?? (await this.#callers.load(cacheKey, () => this.#load(hash, organization))));
    };
    return () => {
      const cached = this.announcements.isCurrent && this.#callers.get(cacheKey);
      return cached ? accept(cached) : load();
    };
  }

  async #load(hash: string, organization: string | undefined): Promise<Loaded<Caller | ApiError>> {
    const key = await selectKeyHolder(this.db, hash);
    if (!key)
      throw new ApiError('CREDENTIAL_INVALID', 'The API key is not known. Check that it was copied whole.');
    const topics = [`api_key/${key.id}`, `user/${key.user_id}`, `organization/${key.organization_id}`];
    if (key.revoked_at) {
      return {
        topics,
        value: new ApiError('CREDENTIAL_REVOKED', 'The API key was revoked. Ask for a new one.'),
      };
    }
    if (organization && organization !== key.organization_id) {
      if (!key.is_system_admin) throw organizationMismatch(organization);
      if (organization !== allOrganizations && !(await selectOrganization(this.db, organization))) {
        throw notFound('organization', organization);
      }
    }
    if (key.suspended && !key.is_system_admin) {
      const message = 'Your organization is suspended. A system admin can resume it.';
      return { topics, value: new ApiError('ORGANIZATION_SUSPENDED', message) };
    }
    return { topics, value: toCaller(key, organization) };
  }
}

function accept(verdict: Caller | ApiError): Caller {
  if (verdict instanceof ApiError) throw verdict;
  if (verdict.expiresAtMs > Date.now()) return verdict;
  const time = new Date(verdict.expiresAtMs).toISOString();
  throw new ApiError('CREDENTIAL_EXPIRED', `The API key expired at ${time}. Ask for a new one.`);
}

function toCaller(key: KeyHolder, organization: string | undefined): Caller {
  const spansOrganizations = organization === allOrganizations;
  return {
    userId: key.user_id,
    effectiveUserId: key.user_id,
    consumerId: key.consumer_id,
    consumerOrganizationId: key.organization_id,
    organizationId: organization && !spansOrganizations ? organization : key.organization_id,
    spansOrganizations,
    permissions: key.is_system_admin ? allPermissions : permissionsOf(key.roles),
    expiresAtMs: key.expires_at?.getTime() ?? Number.POSITIVE_INFINITY,
  };
}

/** A proxy may use `authorization` for a login of its own, so `x-api-key` comes first. */
function readSecret(headers: RequestHeaders): string | undefined {
  const key = headers.header('x-api-key');
  if (key) return key;
  const authorization = headers.header('authorization');
  if (!authorization) return undefined;
  if (/^bearer \s*\S/i.test(authorization)) return authorization.slice('bearer '.length).trim();
  throw new ApiError('CREDENTIAL_INVALID', 'The authorization header must be "Bearer <API key>".');
}

function readOrganization(headers: RequestHeaders): string | undefined {
  const named = headers.header('x-org-id') ?? headers.header('x-workspace-id');
  if (!named || named === allOrganizations || isUuid(named)) return named?.toLowerCase();
  throw new ApiError('INVALID_HEADER', `x-org-id is ${quote(named)}; it must be an organization's id.`);
}

function organizationMismatch(organization: string): ApiError {
  return new ApiError(
    'ORGANIZATION_MISMATCH',
    organization === allOrganizations
      ? 'Only a system admin may span all organizations. Leave x-org-id out.'
      : 'The API key belongs to another organization than x-org-id names. Leave the header out.',
  );
}
