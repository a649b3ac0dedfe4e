import type { Database, Transaction } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { ApiError, notFound, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { requireText } from '../../rpc/update-mask.js';
import { requireOwnLogin } from '../credentials/demands.js';
import { revokeKeysOf } from '../keys/queries.js';
import { checkRoles } from '../roles.js';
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
  const [id, name, roles] = [newId(), request.name, checkRoles(request.roles)];
  const resource = `user/${id}`;
  return call.commit(
    { resource, details: { email: null, name, roles, invited: false } },
    async (trx, announce) => {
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
  const changes = asked.roles ? { ...asked, roles: checkRoles(asked.roles) } : asked;
  return call.commit({ resource, details: changes }, async (trx, announce) => {
    const member = await lockMember(trx, call.caller.organizationId, userId);
    if (member.is_service_account) requireText('name', changes.name);
    await updateMembership(trx, member, changes).catch(refuseDuplicate(changes.name ?? member.name));
    announce(resource);
    return { ...member, ...changes };
  });
}

export function removeMember(call: Call, userId: string): Promise<void> {
  const resource = `user/${userId}`;
  return call.commit({ resource }, async (trx, announce) => {
    const member = await lockMember(trx, call.caller.organizationId, userId);
    if (member.is_system_admin)
      throw new ApiError('SYSTEM_ADMIN_PROTECTED', 'A system admin cannot be removed.');
    await deleteMembership(trx, member);
    announce(resource);
  });
}

export function setDeactivated(call: Call, userId: string, deactivated: boolean): Promise<MemberRow> {
  const resource = `user/${userId}`;
  return call.commit({ resource }, async (trx, announce) => {
    const member = await lockMember(trx, call.caller.organizationId, userId);
    if (member.deactivated === deactivated) return member;
    if (member.is_system_admin)
      throw new ApiError('SYSTEM_ADMIN_PROTECTED', 'A system admin cannot be deactivated.');
    if (member.invited)
      throw new ApiError(
        'INVITATION_PENDING',
        'The user is only invited. DeleteUser withdraws the invitation.',
      );
    await updateMembership(trx, member, { deactivated });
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
    await updateMembership(trx, member, { invited: true, verified_email: null });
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
