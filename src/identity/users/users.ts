import type { Database, Transaction } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { ApiError, notFound, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { requireText } from '../../rpc/update-mask.js';
import { checkRoles } from '../roles.js';
import {
  deleteMembership,
  insertMembership,
  insertUser,
  type MemberRow,
  selectMember,
  selectMemberForUpdate,
  updateMembership,
} from './queries.js';

/** Adds a person, or with no email a service account. The owner of an existing account is only invited. */
export function addMember(
  call: Call,
  { email, name, roles: asked }: { email?: string; name: string; roles: readonly string[] },
): Promise<MemberRow> {
  const { organizationId } = call.caller;
  const roles = checkRoles(asked);
  const address = email?.trim().toLowerCase();
  const isServiceAccount = address === undefined;
  const describe = (member: MemberRow) => ({
    resource: `user/${member.user_id}`,
    details: { email: member.email, name, roles, invited: member.invited },
  });
  return call.commit(describe, async (trx, announce) => {
    const freshId = newId();
    const userId = await insertUser(trx, {
      id: freshId,
      email: address,
      is_service_account: isServiceAccount,
    });
    await insertMembership(trx, {
      id: newId(),
      organization_id: organizationId,
      user_id: userId,
      is_service_account: isServiceAccount,
      name,
      roles,
      invited: userId !== freshId,
    }).catch(refuseDuplicate(address ?? name));
    announce(`user/${userId}`);
    return getMember(trx, organizationId, userId);
  });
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

export function acceptInvitation(call: Call, organizationId: string): Promise<MemberRow> {
  const { effectiveUserId } = call.caller;
  const resource = `user/${effectiveUserId}`;
  return call.commit({ organizationId, resource }, async (trx, announce) => {
    const member = await selectMemberForUpdate(trx, organizationId, effectiveUserId);
    if (!member?.invited) throw notFound('invitation', organizationId);
    await updateMembership(trx, member, { invited: false });
    announce(resource);
    return { ...member, invited: false };
  });
}

function refuseDuplicate(name: string) {
  return onViolation({
    memberships_user_unique: () =>
      new ApiError('ALREADY_EXISTS', `${quote(name)} is a member, or invited, already.`),
    memberships_service_account_name_unique: () =>
      new ApiError('ALREADY_EXISTS', `There is a service account named ${quote(name)} already.`),
  });
}
