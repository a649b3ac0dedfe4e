import type { Database } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { ApiError, notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { requirePermission } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { type Caller, isSystemAdmin } from '../../rpc/caller.js';
import type { PageRequest } from '../../rpc/paging.js';
import { requirePlan } from '../../settings/index.js';
import { normalizeDomain } from '../accounts/names.js';
import { selectSeats } from '../users/queries.js';
import {
  insertOrganization,
  type OrganizationRow,
  replaceDomains,
  selectOrganization,
  selectOrganizations,
  updateOrganization,
} from './queries.js';

export function createOrganization(
  call: Call,
  { name, plan }: { name: string; plan: string },
): Promise<OrganizationRow> {
  const id = newId();
  const details = { name, plan: plan || null };
  return call.commit({ organizationId: id, resource: `organization/${id}`, details }, async (trx) => {
    if (plan) await requirePlan(trx, plan, 'plan');
    return insertOrganization(trx, { id, ...details });
  });
}

export async function getOrganization(db: Database, caller: Caller, id: string): Promise<OrganizationRow> {
  const organization = canSee(caller, id) && (await selectOrganization(db, id));
  if (!organization) throw notFound('organization', id);
  return organization;
}

/** Those that the caller's credential works in. */
export async function listOrganizations(db: Database, caller: Caller, page: PageRequest) {
  if (isSystemAdmin(caller)) return selectOrganizations(db, undefined, page);
  // Of all consumers, only the built-in one is at home in every organization of its user.
  const seats =
    caller.isCountedPerUser && !caller.isConfined ? await selectSeats(db, caller.userId, null) : [];
  const others = seats.filter((seat) => !seat.deactivated).map((seat) => seat.organization_id);
  return selectOrganizations(db, [caller.organizationId, ...others], page);
}

export function changeOrganization(
  call: Call,
  id: string,
  {
    emailDomains,
    externalId,
    plan,
    ...changes
  }: { name?: string; suspended?: boolean; emailDomains?: string[]; externalId?: string; plan?: string },
): Promise<OrganizationRow> {
  const resource = `organization/${id}`;
  const domains = emailDomains && [...new Set(emailDomains.map(normalizeDomain))];
  const columns = {
    ...changes,
    ...(externalId !== undefined && { external_id: externalId.trim() || null }),
    ...(plan !== undefined && { plan: plan || null }),
  };
  const details = domains ? { ...columns, email_domains: domains } : columns;
  return call.commit({ organizationId: id, resource, details }, async (trx, announce) => {
    if (!canSee(call.caller, id)) throw notFound('organization', id);
    if (domains || externalId !== undefined)
      requirePermission(call, 'system:manage', 'change who joins an organization');
    if (plan !== undefined) requirePermission(call, 'system:manage', "change an organization's plan");
    if (plan) await requirePlan(trx, plan, 'plan');
    if (!(await updateOrganization(trx, id, columns).catch(refuseConflict)))
      throw notFound('organization', id);
    if (domains) await replaceDomains(trx, id, domains).catch(refuseConflict);
    // A name is in no cache, and this announcement has every key of the organization loaded again.
    if ('suspended' in changes || externalId !== undefined) announce(resource);
    return getOrganization(trx, call.caller, id);
  });
}

const refuseConflict = onViolation({
  organizations_deleted_stays_suspended: () =>
    new ApiError('ORGANIZATION_BEING_DELETED', 'The organization is being deleted.'),
  email_domains_unique: () =>
    new ApiError('ALREADY_EXISTS', "One of these domains is another organization's."),
  organizations_external_id_unique: () =>
    new ApiError('ALREADY_EXISTS', "This external_id is another organization's."),
});

function canSee(caller: Caller, id: string): boolean {
  return id === caller.organizationId || isSystemAdmin(caller);
}
