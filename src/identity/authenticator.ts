import type { Announcements } from '../platform/announcements/announcements.js';
import { Cache, type Loaded } from '../platform/announcements/cache.js';
import type { Database } from '../platform/database/database.js';
import { ApiError, notFound, quote } from '../platform/errors.js';
import { isUuid } from '../platform/ids.js';
import type { Authenticator, Credential } from '../rpc/admission.js';
import { type Caller, isSystemAdmin } from '../rpc/caller.js';
import type { RequestHeaders } from '../rpc/exchange.js';
import { selectKeyHolder } from './keys/queries.js';
import { hashSecret } from './keys/secrets.js';
import { selectOrganization } from './organizations/queries.js';
import { allPermissions, permissionsOf } from './roles.js';

const allOrganizations = '__all__';
const maxCachedKeys = 50_000;
/** Short, since another node may be about to make that secret the admin's key. */
const unknownForMs = 500;

type KeyHolder = NonNullable<Awaited<ReturnType<typeof selectKeyHolder>>>;

/** A key as it is cached: the caller that it makes in its own organization, or why it makes none. */
type Standing = Caller | ApiError;

/** Turns an API key, and the organization that it asks for, into a caller. */
export class KeyAuthenticator implements Authenticator {
  readonly permissions = allPermissions;
  /** By the key's hash. */
  readonly #standings: Cache<Standing>;
  /** Spares the database a caller who retries a wrong key. Apart, so that those push no right one out. */
  readonly #unknownHashes = new Set<string>();
  /** Those that a system admin has named, and that exist. */
  readonly #organizations: Cache<true>;

  constructor(
    private readonly db: Database,
    private readonly announcements: Announcements,
  ) {
    this.#standings = new Cache(announcements, maxCachedKeys);
    this.#organizations = new Cache(announcements, maxCachedKeys);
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
    const resolve = (): Caller | Promise<Caller> => {
      const cached = this.announcements.isCurrent && this.#standings.get(hash);
      return cached ? enter(cached) : this.#findKey(hash).then(enter);
    };
    const enter = (standing: Standing): Caller | Promise<Caller> => {
      const caller = accept(standing);
      if (!organization || organization === caller.organizationId) return caller;
      if (!isSystemAdmin(caller)) throw organizationMismatch(organization);
      if (organization === allOrganizations) return { ...caller, spansOrganizations: true };
      if (this.#organizations.get(organization)) return { ...caller, organizationId: organization };
      // Then from the start, as the key may have ended meanwhile.
      return this.#findOrganization(organization).then(resolve);
    };
    return resolve;
  }

  async #findKey(hash: string): Promise<Standing> {
    if (!this.announcements.isCurrent) await this.announcements.catchUp();
    if (this.#unknownHashes.has(hash)) throw unknownKey();
    return this.#standings.get(hash) ?? this.#standings.load(hash, () => this.#loadKey(hash));
  }

  async #loadKey(hash: string): Promise<Loaded<Standing>> {
    const key = await selectKeyHolder(this.db, hash);
    if (key)
      return {
        value: standingOf(key),
        topics: [`api_key/${key.id}`, `user/${key.user_id}`, `organization/${key.organization_id}`],
      };
    if (this.#unknownHashes.size === 0) setTimeout(() => this.#unknownHashes.clear(), unknownForMs).unref();
    this.#unknownHashes.add(hash);
    throw unknownKey();
  }

  #findOrganization(id: string): Promise<true> {
    return this.#organizations.load(id, async () => {
      if (!(await selectOrganization(this.db, id))) throw notFound('organization', id);
      return { value: true, topics: [`organization/${id}`] };
    });
  }
}

function accept(standing: Standing): Caller {
  if (standing instanceof ApiError) throw standing;
  if (standing.expiresAtMs > Date.now()) return standing;
  const time = new Date(standing.expiresAtMs).toISOString();
  throw new ApiError('CREDENTIAL_EXPIRED', `The API key expired at ${time}. Ask for a new one.`);
}

function standingOf(key: KeyHolder): Standing {
  if (key.revoked_at)
    return new ApiError('CREDENTIAL_REVOKED', 'The API key was revoked. Ask for a new one.');
  if (key.suspended && !key.is_system_admin) {
    return new ApiError(
      'ORGANIZATION_SUSPENDED',
      'Your organization is suspended. A system admin can resume it.',
    );
  }
  return {
    userId: key.user_id,
    effectiveUserId: key.user_id,
    consumerId: key.consumer_id,
    consumerOrganizationId: key.organization_id,
    organizationId: key.organization_id,
    spansOrganizations: false,
    permissions: key.is_system_admin ? allPermissions : permissionsOf(key.roles),
    expiresAtMs: key.expires_at?.getTime() ?? Number.POSITIVE_INFINITY,
  };
}

function unknownKey(): ApiError {
  return new ApiError('CREDENTIAL_INVALID', 'The API key is not known. Check that it was copied whole.');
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
