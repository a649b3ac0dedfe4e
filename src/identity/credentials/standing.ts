import type { Loaded } from '../../platform/announcements/cache.js';
import type { Database } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors.js';
import type { Limit } from '../../rpc/authorization/limit.js';
import { rightsOf } from '../../rpc/authorization/rights.js';
import type { Caller } from '../../rpc/caller.js';
import { ensureBuiltInConsumer } from '../consumers/queries.js';
import { loadRights } from '../roles/lookup.js';
import { allPermissions } from '../roles/permissions.js';
import { type SeatRow, selectSeats } from '../users/queries.js';

/** The caller that a credential makes in one organization, or why it makes none. */
export type Verdict = Caller | ApiError;

/** What a credential stands for, as it is cached. */
export interface Standing {
  /** For a call that names no organization. */
  readonly home: Verdict;
  /** For a credential that works in each of its user's organizations. */
  readonly byOrganization?: ReadonlyMap<string, Verdict>;
  /** Finishes the message of an expired one. */
  readonly renewal: string;
  /** What expires first is a consent, not the credential. */
  readonly endsWithConsent?: boolean;
}

/** What a credential has been found to give. */
export interface Grant {
  readonly userId: string;
  /** Null for the user's oldest. */
  readonly organizationId: string | null;
  readonly isConfined: boolean;
  /** Null for the built-in one. With any other, the grant is for that consumer's organization alone. */
  readonly consumerId: string | null;
  readonly login?: { readonly id: string; readonly created_at: Date };
  readonly key?: { readonly id: string; readonly usesConsents: boolean; readonly needsAdmin: boolean };
  readonly limit?: Limit;
  readonly expiresAtMs: number;
}

const systemRights = rightsOf(allPermissions);

export function refusal(error: ApiError, topics: readonly string[]): Loaded<Standing> {
  return { value: { home: error, renewal: '' }, topics };
}

/** @param topics those on which the credential itself depends */
export async function loadStanding(
  db: Database,
  grant: Grant,
  renewal: string,
  topics: readonly string[],
): Promise<Loaded<Standing>> {
  const { userId, organizationId, consumerId } = grant;
  const onlyIn = grant.isConfined || consumerId ? organizationId : null;
  const verdicts = new Map<string, Verdict>();
  for (const seat of await selectSeats(db, userId, onlyIn)) {
    const id = seat.organization_id;
    verdicts.set(id, findObstacle(seat, grant) ?? (await callerAt(db, seat, grant)));
  }
  const all = [...verdicts.values()];
  const home = organizationId
    ? verdicts.get(organizationId)
    : (all.find((verdict) => !(verdict instanceof ApiError)) ?? all[0]);
  return {
    value: { home: home ?? notAMember(), byOrganization: onlyIn ? undefined : verdicts, renewal },
    topics: [...topics, `user/${userId}`, ...[...verdicts.keys()].map((id) => `organization/${id}`)],
  };
}

/** The caller that a member is through a consumer, or through that of logins, whatever their credential. */
export async function loadMemberVerdict(
  db: Database,
  member: Pick<Grant, 'userId' | 'consumerId' | 'isConfined'> & { organizationId: string },
): Promise<Loaded<Verdict>> {
  const { value, topics } = await loadStanding(
    db,
    { ...member, expiresAtMs: Number.POSITIVE_INFINITY },
    '',
    [],
  );
  return { value: value.home, topics };
}

/** Gives the caller of a verdict, or throws why there is none now. */
export function accept(verdict: Verdict, { renewal, endsWithConsent }: Omit<Standing, 'home'>): Caller {
  if (verdict instanceof ApiError) throw verdict;
  if (verdict.expiresAtMs > Date.now()) return verdict;
  throw endsWithConsent ? consentExpired(verdict.expiresAtMs) : expired(verdict.expiresAtMs, renewal);
}

export function consentExpired(atMs: number): ApiError {
  return new ApiError(
    'CONSENT_EXPIRED',
    `The consent expired at ${new Date(atMs).toISOString()}. Ask for a new one.`,
  );
}

export function expired(atMs: number, renewal: string): ApiError {
  return new ApiError(
    'CREDENTIAL_EXPIRED',
    `The credential expired at ${new Date(atMs).toISOString()}. ${renewal}`,
  );
}

export function loginEnded(): ApiError {
  return new ApiError('CREDENTIAL_REVOKED', 'This login has ended. Sign in again.');
}

export function notAMember(): ApiError {
  return new ApiError(
    'NOT_A_MEMBER',
    'The account is not a member of the organization. Ask its admin for an invitation, and accept it first.',
  );
}

function findObstacle(seat: SeatRow, { isConfined, login }: Grant): ApiError | undefined {
  if (seat.deactivated)
    return new ApiError(
      'MEMBER_DEACTIVATED',
      "The user is deactivated. The organization's admin can reactivate them.",
    );
  if (login && seat.logins_ended_at && seat.logins_ended_at > login.created_at) return loginEnded();
  if (seat.suspended && (isConfined || !seat.is_system_admin))
    return new ApiError(
      'ORGANIZATION_SUSPENDED',
      'Your organization is suspended. A system admin can resume it.',
    );
  return undefined;
}

async function callerAt(db: Database, seat: SeatRow, grant: Grant): Promise<Caller> {
  const { userId, isConfined, consumerId, key } = grant;
  const organizationId = seat.organization_id;
  const isSystemAdmin = seat.is_system_admin && !isConfined;
  const isAdmin = isSystemAdmin || seat.all_roles.includes('admin');
  return {
    userId,
    effectiveUserId: userId,
    consumerId: consumerId ?? seat.built_in_consumer_id ?? (await ensureBuiltInConsumer(db, organizationId)),
    consumerOrganizationId: organizationId,
    organizationId,
    spansOrganizations: false,
    isVisiting: false,
    rights: isSystemAdmin ? systemRights : await loadRights(db, organizationId, seat.all_roles),
    limit: grant.limit,
    policies: undefined,
    isAdmin,
    consentId: undefined,
    key: key && { id: key.id, usesConsents: key.usesConsents && (isAdmin || !key.needsAdmin) },
    expiresAtMs: grant.expiresAtMs,
    loginId: grant.login?.id,
    isConfined,
    isCountedPerUser: !consumerId,
  };
}
