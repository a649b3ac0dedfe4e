import { ApiError } from '../platform/errors.js';
import type { Limit } from './authorization/limit.js';
import type { Policies } from './authorization/policies.js';
import { intersect, type Rights } from './authorization/rights.js';

/** Who makes a call, for whom, and with what rights. */
export interface Caller {
  /** The authenticated user. */
  readonly userId: string;
  /** The user whom the call acts for. Features own and filter data by this one. */
  readonly effectiveUserId: string;
  readonly consumerId: string;
  /** The organization that the consumer belongs to. A system admin may be working in another. */
  readonly consumerOrganizationId: string;
  readonly organizationId: string;
  /** A system admin has asked for `__all__`. */
  readonly spansOrganizations: boolean;
  /** A system admin has asked for `__all__`, or for an organization that the credential is not at home in. */
  readonly isVisiting: boolean;
  /** What the effective user's roles give. Only `decide` and the checks on handing out rights read this. */
  readonly rights: Rights;
  /** Of a consent or a narrowed key. */
  readonly limit: Limit | undefined;
  /** Absent if none can bear on the caller. */
  readonly policies: Policies | undefined;
  /** An admin or a system admin, in person. No policy keeps them from managing policies. */
  readonly isAdmin: boolean;
  readonly consentId: string | undefined;
  /** Under a consent: the actor's key. */
  readonly consentKeyId?: string | undefined;
  /** The credential, if it is an API key, and used without a consent. */
  readonly key: { readonly id: string; readonly usesConsents: boolean } | undefined;
  /** When the credential ends by itself; Infinity if never. */
  readonly expiresAtMs: number;
  /** The login that the credential belongs to, if it belongs to one. */
  readonly loginId: string | undefined;
  /**
   * An organization's provider or application vouches for the caller, not the account's owner. It works in
   * that organization alone, has no system rights, and cannot change how the account is signed in to.
   */
  readonly isConfined: boolean;
  /** Whether the consumer's rate limits count for each user apart. */
  readonly isCountedPerUser: boolean;
  /** The run, and the step or stage of it, that model calls are charged to. */
  readonly run?: { readonly id: string; readonly part: string } | undefined;
}

/** What a system admin names in place of an organization, for a list or a statistic of all. */
export const allOrganizations = '__all__';

export function isSystemAdmin(caller: Caller): boolean {
  return !caller.limit && caller.rights.has('system:manage');
}

/** What roles give within the key or the consent, before any policy. */
export function rightsWithinLimit({ rights, limit }: Caller): Rights {
  return limit ? intersect(rights, limit.rights) : rights;
}

/** `deed` finishes "Nobody can …". */
export function refuseConsent({ consentId }: Caller, deed: string): void {
  if (!consentId) return;
  throw new ApiError(
    'NOT_UNDER_CONSENT',
    `Nobody can ${deed} under a consent. Use a credential of your own.`,
  );
}

/** The organization that a list is confined to, or `undefined` for all of them. */
export function listScope(caller: Caller): string | undefined {
  return caller.spansOrganizations ? undefined : caller.organizationId;
}
