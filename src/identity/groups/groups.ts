import type { Database, Transaction } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { ApiError, formatCount, notFound, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { requireText } from '../../rpc/update-mask.js';
import { selectMemberIds } from '../users/queries.js';
import {
  countGroups,
  deleteGroup,
  deleteGroupMembers,
  type GroupRow,
  insertGroup,
  insertGroupMembers,
  selectGroup,
  selectGroupForUpdate,
  updateGroup,
} from './queries.js';

const maxGroups = 50_000;

type Settings = Pick<GroupRow, 'name' | 'description'>;

export function createGroup(call: Call, { name, description }: Settings): Promise<GroupRow> {
  const id = newId();
  const { organizationId } = call.caller;
  return call.commit({ resource: `group/${id}`, details: { name, description } }, async (trx) => {
    await insertGroup(trx, { id, organization_id: organizationId, name, description }).catch(
      refuseDuplicate(name),
    );
    await requireGroupsWithinCap(trx, organizationId);
    return getGroup(trx, organizationId, id);
  });
}

/** Call it after adding some. */
export async function requireGroupsWithinCap(trx: Transaction, organizationId: string): Promise<void> {
  if ((await countGroups(trx, organizationId)) <= maxGroups) return;
  throw new ApiError(
    'CAP_REACHED',
    `An organization can have ${formatCount(maxGroups)} groups. Its admin must delete some.`,
  );
}

export async function getGroup(db: Database, organizationId: string, id: string): Promise<GroupRow> {
  return found(await selectGroup(db, organizationId, id), id);
}

export function changeGroup(call: Call, id: string, changes: Partial<Settings>): Promise<GroupRow> {
  requireText('name', changes.name);
  const { organizationId } = call.caller;
  return call.commit({ resource: `group/${id}`, details: changes }, async (trx) => {
    await updateGroup(trx, organizationId, id, changes).catch(refuseDuplicate(changes.name ?? ''));
    return getGroup(trx, organizationId, id);
  });
}

export function removeGroup(call: Call, id: string): Promise<void> {
  const { organizationId } = call.caller;
  return call.commit({ resource: `group/${id}` }, async (trx) => {
    await lockGroup(trx, organizationId, id);
    await deleteGroup(trx, organizationId, id);
  });
}

export function changeMembers(
  call: Call,
  id: string,
  change: 'add' | 'remove',
  asked: readonly string[],
): Promise<GroupRow> {
  const { organizationId } = call.caller;
  const userIds = [...new Set(asked)];
  return call.commit({ resource: `group/${id}`, details: { user_ids: userIds } }, async (trx) => {
    const group = await lockGroup(trx, organizationId, id);
    const members = await selectMemberIds(trx, organizationId, userIds);
    const stranger = userIds.find((userId) => !members.has(userId));
    if (stranger) throw notFound('user', stranger);
    await (change === 'add' ? insertGroupMembers : deleteGroupMembers)(trx, group, userIds);
    return getGroup(trx, organizationId, id);
  });
}

async function lockGroup(trx: Transaction, organizationId: string, id: string): Promise<GroupRow> {
  return found(await selectGroupForUpdate(trx, organizationId, id), id);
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
