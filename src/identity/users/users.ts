import type { Database, Transaction } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { ApiError, notFound, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { requireText } from '../../rpc/update-mask.js';
import { requireOwnLogin } from '../credentials/demands.js';
import { revokeKeysOf } from '../keys/queries.js';
import { requireRankOver } from '../roles/handing-out.js';
import { keepingAnAdmin } from '../roles/last-admin.js';
import { checkRoles } from '../roles/lookup.js';
import { requireRoomInPlan } from './plan.js';
import {
  deleteMembership,
  endLoginsOf,
  insertMembership,
  insertUser,
  type MemberRow,
  selectMember,
  selectMemberForUpdate,
  updateMembership,
} from './queries.js';

export function addServiceAccount(
  call: Call,
  request: { name: string; roles: readonly string[] },
): Promise<MemberRow> {
  const { organizationId } = call.caller;
  const [id, name, roles] = [newId(), request.name, [...new Set(request.roles)]];
  const resource = `user/${id}`;
  return call.commit(
    { resource, details: { email: null, name, roles, invited: false } },
    async (trx, announce) => {
      await checkRoles(trx, organizationId, request.roles);
      await insertUser(trx, { id, is_service_account: true });
      const membership = {
        id: newId(),
        organization_id: organizationId,
        user_id: id,
        is_service_account: true,
        name,
        roles,
      };
      await insertMembership(trx, membership).catch(refuseDuplicate(name));
      await requireRankOver(trx, call.caller, id, 'give these roles');
      announce(resource);
      return getMember(trx, organizationId, id);
    },
  );
}

export async function getMember(db: Database, organizationId: string, userId: string): Promise<MemberRow> {
  const member = await selectMember(db, organizationId, userId);
  if (!member) throw notFound('user', userId);
  return member;
}

export async function lockMember(
  trx: Transaction,
  organizationId: string,
  userId: string,
): Promise<MemberRow> {
  const member = await selectMemberForUpdate(trx, organizationId, userId);
  if (!member) throw notFound('user', userId);
  return member;
}

/** Locks a member whom the caller is to manage, and so must not be outranked by. */
export async function lockSubordinate(
  trx: Transaction,
  { caller }: Call,
  userId: string,
): Promise<MemberRow> {
  const member = await lockMember(trx, caller.organizationId, userId);
  await requireRankOver(trx, caller, userId, 'manage this user');
  return member;
}

/** Whether Mandate has proof of the address, or the member's organization has vouched for it. */
export function hasVerifiedEmail({ email, email_verified, verified_email }: MemberRow): boolean {
  return email_verified || (email !== null && verified_email === email);
}

export function changeMember(
  call: Call,
  userId: string,
  asked: { name?: string; roles?: string[] },
): Promise<MemberRow> {
  const resource = `user/${userId}`;
  const changes = asked.roles ? { ...asked, roles: [...new Set(asked.roles)] } : asked;
  return call.commit({ resource, details: changes }, async (trx, announce) => {
    const { organizationId } = call.caller;
    await checkRoles(trx, organizationId, asked.roles ?? []);
    const member = await lockSubordinate(trx, call, userId);
    if (member.is_service_account) requireText('name', changes.name);
    await keepingAnAdmin(trx, organizationId, () =>
      updateMembership(trx, member, changes).catch(refuseDuplicate(changes.name ?? member.name)),
    );
    await requireRankOver(trx, call.caller, userId, 'give these roles');
    announce(resource);
    return { ...member, ...changes };
  });
}

export function removeMember(call: Call, userId: string): Promise<void> {
  const resource = `user/${userId}`;
  return call.commit({ resource }, async (trx, announce) => {
    const member = await lockSubordinate(trx, call, userId);
    if (member.is_system_admin)
      throw new ApiError('SYSTEM_ADMIN_PROTECTED', 'A system admin cannot be removed.');
    await keepingAnAdmin(trx, member.organization_id, () => deleteMembership(trx, member));
    announce(resource);
  });
}

export function setDeactivated(call: Call, userId: string, deactivated: boolean): Promise<MemberRow> {
  const resource = `user/${userId}`;
  return call.commit({ resource }, async (trx, announce) => {
    const member = await lockSubordinate(trx, call, userId);
    if (member.deactivated === deactivated) return member;
    if (member.is_system_admin)
      throw new ApiError('SYSTEM_ADMIN_PROTECTED', 'A system admin cannot be deactivated.');
    if (member.invited)
      throw new ApiError(
        'INVITATION_PENDING',
        'The user is only invited. DeleteUser withdraws the invitation.',
      );
    await keepingAnAdmin(trx, member.organization_id, async () => {
      await updateMembership(trx, member, { deactivated });
      if (!deactivated && !member.is_service_account) await requireRoomInPlan(trx, member.organization_id);
    });
    // The logins themselves stay, for the user's other organizations. Also on reactivation, for one that was under way.
    await endLoginsOf(trx, member);
    await revokeKeysOf(trx, member.organization_id, userId);
    announce(resource);
    return { ...member, deactivated };
  });
}

/** The membership stays, as an invitation, so that nobody can delete an organization's records by leaving it. */
export function leave(call: Call, organizationId: string): Promise<void> {
  const { userId } = call.caller;
  const resource = `user/${userId}`;
  return call.commit({ organizationId, resource }, async (trx, announce) => {
    const member = await selectMemberForUpdate(trx, organizationId, userId);
    if (!member || member.invited || member.deactivated) throw notFound('organization', organizationId);
    requireOwnLogin(call.caller, 'leave an organization');
    if (member.is_system_admin) throw new ApiError('SYSTEM_ADMIN_PROTECTED', 'A system admin cannot leave.');
    await keepingAnAdmin(trx, organizationId, () =>
      updateMembership(trx, member, { invited: true, verified_email: null }),
    );
    await endLoginsOf(trx, member);
    await revokeKeysOf(trx, organizationId, userId);
    announce(resource);
  });
}

export function refuseDuplicate(name: string) {
  return onViolation({
    memberships_user_unique: () =>
      new ApiError('ALREADY_EXISTS', `${quote(name)} is a member, or invited, already.`),
    memberships_service_account_name_unique: () =>
      new ApiError('ALREADY_EXISTS', `There is a service account named ${quote(name)} already.`),
  });
}
