import type { CreateRoleRequest } from '../../../gen/mandate/identity/v1/role_pb.js';
import { requireWithinCap } from '../../platform/database/caps.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { ApiError, notFound, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { rightsOf } from '../../rpc/authorization/rights.js';
import type { Call } from '../../rpc/call.js';
import type { Caller } from '../../rpc/caller.js';
import { requireRights } from './handing-out.js';
import { isBuiltIn } from './lookup.js';
import { checkPermissions, checkPrefixes } from './permissions.js';
import {
  deleteRole,
  insertRole,
  type RoleRow,
  selectRole,
  selectRoleForUpdate,
  selectRoleUser,
  updateRole,
} from './queries.js';

const maxRoles = 1000;

type Terms = Pick<CreateRoleRequest, 'description' | 'permissions' | 'channelPrefixes'>;

export function createRole(call: Call, request: CreateRoleRequest): Promise<RoleRow> {
  const { organizationId } = call.caller;
  const [id, name] = [newId(), request.name];
  const taken = () => new ApiError('ALREADY_EXISTS', `There is a role named ${quote(name)} already.`);
  if (isBuiltIn(name.toLowerCase())) throw taken();
  const columns = checkTerms(call.caller, request);
  return call.commit({ resource: `role/${id}`, details: { name, ...columns } }, async (trx) => {
    const role = await insertRole(trx, { id, organization_id: organizationId, name, ...columns }).catch(
      onViolation({ roles_name_unique: taken }),
    );
    await requireWithinCap(trx, 'roles', organizationId, maxRoles);
    return role;
  });
}

export async function getRole(db: Database, organizationId: string, id: string): Promise<RoleRow> {
  return found(await selectRole(db, organizationId, id), id);
}

export function changeRole(call: Call, id: string, changes: Partial<Terms>): Promise<RoleRow> {
  const describe = ({ description, permissions, channel_prefixes }: RoleRow) => ({
    resource: `role/${id}`,
    details: { description, permissions, channel_prefixes },
  });
  return call.commit(describe, async (trx, announce) => {
    const role = await lockRole(trx, call.caller, id);
    const columns = checkTerms(call.caller, { ...role, channelPrefixes: role.channel_prefixes, ...changes });
    await updateRole(trx, role, columns);
    announce(`organization/${role.organization_id}`);
    return { ...role, ...columns };
  });
}

export function removeRole(call: Call, id: string): Promise<void> {
  return call.commit({ resource: `role/${id}` }, async (trx) => {
    const role = await lockRole(trx, call.caller, id);
    const user = await selectRoleUser(trx, role);
    if (user)
      throw new ApiError(
        'ROLE_IN_USE',
        `The role is still given, such as by or to ${user}. Change that first.`,
      );
    await deleteRole(trx, role);
  });
}

function checkTerms(caller: Caller, terms: Terms) {
  const permissions = checkPermissions(terms.permissions);
  const channel_prefixes = checkPrefixes(terms.channelPrefixes, permissions);
  requireRights(caller, rightsOf(permissions, channel_prefixes), 'define this role');
  return { description: terms.description, permissions, channel_prefixes };
}

async function lockRole(trx: Transaction, caller: Caller, id: string): Promise<RoleRow> {
  const role = found(await selectRoleForUpdate(trx, caller.organizationId, id), id);
  requireRights(caller, rightsOf(role.permissions, role.channel_prefixes), 'change this role');
  return role;
}

function found(role: RoleRow | undefined, id: string): RoleRow {
  if (!role) throw notFound('role', id);
  return role;
}
