import { recordServerAction } from '../../audit/index.js';
import type { Transaction } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors.js';
import { requireGroupsWithinCap } from '../groups/groups.js';
import { syncGroups } from '../groups/queries.js';
import { takesLastAdmin } from '../roles/last-admin.js';
import { keepRoles } from '../roles/lookup.js';
import { type MemberRow, selectMemberForUpdate, updateMembership } from '../users/queries.js';
import type { Person } from './claims.js';
import type { Provider } from './provider.js';

/** The roles that a provider's claims give. */
export async function rolesOf(
  trx: Transaction,
  provider: Provider,
  person: Person,
  organizationId: string,
): Promise<string[]> {
  const claimed = await keepRoles(trx, organizationId, person.roles);
  const roles = claimed.length > 0 ? claimed : await defaultRolesOf(trx, provider, organizationId);
  return isAdmin(provider, person) ? [...new Set([...roles, 'admin'])] : roles;
}

export async function applyFirstGroups(
  trx: Transaction,
  provider: Provider,
  person: Person,
  organizationId: string,
  userId: string,
) {
  await syncGroups(
    trx,
    { organization_id: organizationId, user_id: userId },
    provider.id,
    groupsOf(provider, person),
  );
  await requireGroupsWithinCap(trx, organizationId);
}

/** Brings a member's groups and roles into line with the claims, and says whether that changed anything. */
export async function applyClaims(
  trx: Transaction,
  provider: Provider,
  person: Person,
  organizationId: string,
  userId: string,
) {
  const member = await selectMemberForUpdate(trx, organizationId, userId);
  if (!member || member.invited) return false;
  const groups = groupsOf(provider, person);
  let roles = await rolesInStep(trx, provider, person, member);
  let areGroupsChanged = false;
  const apply = async () => {
    areGroupsChanged = await syncGroups(trx, member, provider.id, groups);
    if (areGroupsChanged) await requireGroupsWithinCap(trx, organizationId);
    if (!isSame(roles, member.roles)) await updateMembership(trx, member, { roles });
  };
  // Refusing would keep the one admin from signing in to name another.
  if (await takesLastAdmin(trx, organizationId, apply)) {
    roles = [...roles, 'admin'];
    await updateMembership(trx, member, { roles });
  }
  if (!areGroupsChanged && isSame(roles, member.roles)) return false;
  const details = { provider_id: provider.id, roles, groups: [...groups] };
  await recordServerAction(trx, 'ApplyClaims', { organizationId, resource: `user/${userId}`, details });
  return true;
}

/** Only what the provider is set to decide changes. The rest is the admins' own. */
async function rolesInStep(
  trx: Transaction,
  provider: Provider,
  person: Person,
  { organization_id, roles: present }: MemberRow,
): Promise<string[]> {
  const { rolesClaim, adminGroups } = provider.settings;
  if (rolesClaim) return rolesOf(trx, provider, person, organization_id);
  if (adminGroups.length === 0) return [...present];
  const others = present.filter((role) => role !== 'admin');
  if (isAdmin(provider, person)) return [...others, 'admin'];
  return others.length > 0 || present.length === 0 ? others : defaultRolesOf(trx, provider, organization_id);
}

/** A custom role is one organization's, and a provider of the system's can bring people to others too. */
async function defaultRolesOf(
  trx: Transaction,
  { settings }: Provider,
  organizationId: string,
): Promise<string[]> {
  return settings.defaultRoles.length > 0
    ? keepRoles(trx, organizationId, settings.defaultRoles)
    : ['member'];
}

function isSame(these: readonly string[], those: readonly string[]): boolean {
  return these.toSorted().join() === those.toSorted().join();
}

function isAdmin(provider: Provider, person: Person): boolean {
  return groupsOf(provider, person).some((group) => provider.settings.adminGroups.includes(group));
}

/** Groups that were withheld must not pass for none: that would take away rights, or miss a restriction. */
function groupsOf({ name }: Provider, { groups }: Person): readonly string[] {
  if (groups) return groups;
  throw new ApiError(
    'GROUPS_OVERAGE',
    `You are in too many groups for ${name} to list. Its admin can have it send only the groups that are assigned to this application, or set groups_claim to a claim such as roles.`,
  );
}
