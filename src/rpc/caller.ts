import { ApiError } from '../platform/errors.js';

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
  readonly permissions: ReadonlySet<string>;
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
}

export function isSystemAdmin(caller: Caller): boolean {
  return caller.permissions.has('system:manage');
}

/** Refuses a caller who has none of these permissions. `deed` finishes "You need … to …". */
export function requireAnyPermission(caller: Caller, permissions: readonly string[], deed: string): void {
  if (permissions.some((permission) => caller.permissions.has(permission))) return;
  throw new ApiError(
    'PERMISSION_MISSING',
    `You need the permission ${permissions.join(' or ')} to ${deed}. Ask an admin for a role that has it.`,
    { metadata: { permission: permissions.join(',') } },
  );
}

export function requirePermission(caller: Caller, permission: string, deed: string): void {
  requireAnyPermission(caller, [permission], deed);
}

/** The organization that a list is confined to, or `undefined` for all of them. */
export function listScope(caller: Caller): string | undefined {
  return caller.spansOrganizations ? undefined : caller.organizationId;
}
