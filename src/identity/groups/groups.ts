import { requireWithinCap } from '../../platform/database/caps.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { ApiError, notFound, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { type Caller, refuseConsent } from '../../rpc/caller.js';
import { requireText } from '../../rpc/update-mask.js';
import { requireRoles, requireSayOver } from '../roles/handing-out.js';
import { keepingAnAdmin } from '../roles/last-admin.js';
import { checkRoles } from '../roles/lookup.js';
import { selectMemberIds } from '../users/queries.js';
import {
  deleteGroup,
  deleteGroupMembers,
  type GroupRow,
  insertGroup,
  insertGroupMembers,
  selectGroup,
  selectGroupForUpdate,
  selectGroupIdsOf,
  updateGroup,
} from './queries.js';

const maxGroups = 50_000;

/** Refuses a caller who may not add members to a group, for what a later feature has tied to it. */
export type GroupGuard = (trx: Transaction, caller: Caller, groupId: string) => Promise<void>;

type Settings = Pick<GroupRow, 'name' | 'description' | 'roles'>;

export function createGroup(call: Call, { name, description, roles }: Settings): Promise<GroupRow> {
  const id = newId();
  const { organizationId } = call.caller;
  return call.commit({ resource: `group/${id}`, details: { name, description, roles } }, async (trx) => {
    const group = {
      id,
      organization_id: organizationId,
      name,
      description,
      roles: await giveRoles(trx, call, roles),
    };
    await insertGroup(trx, group).catch(refuseDuplicate(name));
    await requireGroupsWithinCap(trx, organizationId);
    return getGroup(trx, organizationId, id);
  });
}

/** Call it after adding some. */
export async function requireGroupsWithinCap(trx: Transaction, organizationId: string): Promise<void> {
  await requireWithinCap(trx, 'groups', organizationId, maxGroups);
}

export async function getGroup(db: Database, organizationId: string, id: string): Promise<GroupRow> {
  return found(await selectGroup(db, organizationId, id), id);
}

export function changeGroup(call: Call, id: string, asked: Partial<Settings>): Promise<GroupRow> {
  requireText('name', asked.name);
  const { organizationId } = call.caller;
  return call.commit({ resource: `group/${id}`, details: asked }, async (trx, announce) => {
    const changes = asked.roles ? { ...asked, roles: await giveRoles(trx, call, asked.roles) } : asked;
    await lockGroup(trx, call, id);
    await keepingAnAdmin(trx, organizationId, () =>
      updateGroup(trx, organizationId, id, changes).catch(refuseDuplicate(changes.name ?? '')),
    );
    announce(`organization/${organizationId}`);
    return getGroup(trx, organizationId, id);
  });
}

export function removeGroup(call: Call, id: string): Promise<void> {
  const { organizationId } = call.caller;
  return call.commit({ resource: `group/${id}` }, async (trx, announce) => {
    await lockGroup(trx, call, id);
    await keepingAnAdmin(trx, organizationId, () => deleteGroup(trx, organizationId, id));
    announce(`organization/${organizationId}`);
  });
}

export function addMembers(
  call: Call,
  id: string,
  asked: readonly string[],
  guard: GroupGuard,
): Promise<GroupRow> {
  if (asked.includes(call.caller.userId)) refuseConsent(call.caller, "change the acting user's groups");
  return changeMembers(call, id, asked, async (trx, group, userIds) => {
    await guard(trx, call.caller, id);
    await insertGroupMembers(trx, group, userIds);
  });
}

export function removeMembers(call: Call, id: string, asked: readonly string[]): Promise<GroupRow> {
  return changeMembers(call, id, asked, (trx, group, userIds) =>
    keepingAnAdmin(trx, group.organization_id, () => deleteGroupMembers(trx, group, userIds)),
  );
}

function changeMembers(
  call: Call,
  id: string,
  asked: readonly string[],
  change: (trx: Transaction, group: GroupRow, userIds: readonly string[]) => Promise<void>,
): Promise<GroupRow> {
  const { organizationId } = call.caller;
  const userIds = [...new Set(asked)];
  return call.commit({ resource: `group/${id}`, details: { user_ids: userIds } }, async (trx, announce) => {
    const group = await lockGroup(trx, call, id);
    const members = await selectMemberIds(trx, organizationId, userIds);
    const stranger = userIds.find((userId) => !members.has(userId));
    if (stranger) throw notFound('user', stranger);
    await change(trx, group, userIds);
    for (const userId of userIds) announce(`user/${userId}`);
    return getGroup(trx, organizationId, id);
  });
}

async function giveRoles(trx: Transaction, { caller }: Call, asked: readonly string[]): Promise<string[]> {
  const roles = await checkRoles(trx, caller.organizationId, asked);
  await requireRoles(trx, caller, roles, 'give these roles');
  if (roles.length > 0) requireSayOver(caller, 'roles');
  return roles;
}

/** Locks a group that the caller is to change. Even its name decides rights: providers and policies go by it. */
async function lockGroup(trx: Transaction, { caller }: Call, id: string): Promise<GroupRow> {
  const group = found(await selectGroupForUpdate(trx, caller.organizationId, id), id);
  if (caller.consentId && (await selectGroupIdsOf(trx, caller.organizationId, caller.userId)).includes(id))
    refuseConsent(caller, "change the acting user's groups");
  await requireRoles(trx, caller, group.roles, 'change this group');
  requireSayOver(caller, 'groups');
  if (group.roles.length > 0) requireSayOver(caller, 'roles');
  return group;
}

function found(group: GroupRow | undefined, id: string): GroupRow {
  if (!group) throw notFound('group', id);
  return group;
}

function refuseDuplicate(name: string) {
  return onViolation({
    groups_name_unique: () =>
      new ApiError('ALREADY_EXISTS', `There is a group named ${quote(name)} already.`),
  });
}
