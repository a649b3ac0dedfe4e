import type { Database } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors.js';
import { decide } from '../../rpc/authorization/decision.js';
import type { Decisive } from '../../rpc/authorization/policies.js';
import { findExcess, type Rights, rightsOf } from '../../rpc/authorization/rights.js';
import { type Caller, refuseConsent, rightsWithinLimit } from '../../rpc/caller.js';
import { getParty } from '../users/parties.js';
import { loadRights } from './lookup.js';
import { movingMoney } from './permissions.js';

// Nobody hands out a right that they lack. Only roles count as having one: what a policy allows depends on
// the call. In each of these, `deed` finishes "You cannot …".

/** Refuses a caller who lacks any of these, or whom a policy denies one outright. */
export function requireRights(caller: Caller, asked: Rights, deed: string): void {
  if (hasEverything(caller)) return;
  // Every member can move their own money, which is nothing of the grantor's. So a consent need not allow
  // that, unless it could also hand out the right to every account.
  const isOwnMoney = ([name]: readonly [string, unknown]) =>
    caller.consentId !== undefined &&
    movingMoney.includes(name) &&
    !caller.limit?.rights.has('ledger:any_account');
  const lacking =
    findLacking(caller, new Map([...asked].filter((right) => !isOwnMoney(right)))) ??
    findLacking({ ...caller, limit: undefined }, new Map([...asked].filter(isOwnMoney)));
  if (lacking) throw notYours(deed, lacking);
}

/** For what can get around a denial: refuses also a caller whom a policy denies one of these in any call. */
export function requireUndenied(caller: Caller, asked: Rights, deed: string): void {
  requireRights(caller, asked, deed);
  const denied = !hasEverything(caller) && [...asked.keys()].find((name) => caller.policies?.mayDeny(name));
  if (denied) throw notYours(deed, denied);
}

/** Whoever changes what conditions read decides whom those policies hold for. */
export function requireSayOver(caller: Caller, subject: Decisive): void {
  const permissions = caller.policies?.permissionsReading(subject) ?? [];
  requireUndenied(caller, rightsOf(permissions), `decide the ${subject} that policies read`);
}

/** Gives what the roles give. */
export async function requireRoles(db: Database, caller: Caller, roles: readonly string[], deed: string) {
  const rights = await loadRights(db, caller.organizationId, roles);
  requireRights(caller, rights, deed);
  // It is more than its permissions, since policies cannot lock it out.
  if (roles.includes('admin') && !caller.isAdmin)
    throw new ApiError('RIGHT_NOT_YOURS', `You cannot ${deed}: that takes the role admin. Ask an admin.`);
  return rights;
}

/** Refuses a caller who has less than a member, as the database has them now, by roles or by policies. */
export async function requireRankOver(
  db: Database,
  caller: Caller,
  userId: string,
  deed: string,
): Promise<void> {
  if (hasEverything(caller)) return;
  // Or an agent could give itself for good what it has been lent.
  if (userId === caller.userId) refuseConsent(caller, 'change the acting user');
  const party = await getParty(db, caller.organizationId, userId);
  const rights = await requireRoles(db, caller, party.roles, deed);
  const { allowed = [], spared = [] } = caller.policies?.compare(party) ?? {};
  requireRights(caller, rightsOf(allowed), deed);
  const denied = spared.find((name) => rights.has(name) || caller.policies?.offers(name));
  if (denied) throw notYours(deed, denied);
}

/** An admin, with no limit. Their denials do not count: they could delete the policy. */
export function hasEverything({ isAdmin, limit }: Caller): boolean {
  return isAdmin && !limit;
}

function findLacking(caller: Caller, asked: Rights): string | undefined {
  const isForSomeResources = caller.limit?.namesResources || caller.limit?.scope.accountIds?.length;
  const isDenied = (permission: string) =>
    !decide(caller, { permission, resource: undefined, occasion: undefined }).isAllowed;
  return (
    findExcess(asked, isForSomeResources ? new Map() : rightsWithinLimit(caller)) ??
    [...asked.keys()].find(isDenied)
  );
}

function notYours(deed: string, permission: string): ApiError {
  return new ApiError(
    'RIGHT_NOT_YOURS',
    `You cannot ${deed}: that takes ${permission}, which you do not have in full yourself. Ask an admin.`,
    { metadata: { permission } },
  );
}
