import {
  RoleSchema,
  RoleService,
  UpdateRoleRequestSchema,
} from '../../../gen/mandate/identity/v1/role_pb.js';
import type { Database } from '../../platform/database/database.js';
import { listScope } from '../../rpc/caller.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { changesOf } from '../../rpc/update-mask.js';
import { builtInRoleNames, describePermissions, permissionsOfBuiltIn } from './permissions.js';
import { type RoleRow, selectRoles } from './queries.js';
import { changeRole, createRole, getRole, removeRole } from './roles.js';

export function roleEndpoints(db: Database): Endpoint[] {
  return implement(RoleService, {
    listPermissions: () => ({ permissions: describePermissions() }),
    async createRole(request, call) {
      return { role: toRole(await createRole(call, request)) };
    },
    async getRole({ id }, { caller }) {
      return { role: toRole(await getRole(db, caller.organizationId, id)) };
    },
    async listRoles(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: RoleSchema,
        select: (page) => selectRoles(db, listScope(call.caller), page),
        toItem: toRole,
      });
      const builtInRoles = builtInRoleNames.map((name) => ({
        name,
        permissions: permissionsOfBuiltIn(name),
      }));
      return { roles: items, nextPageToken, builtInRoles };
    },
    async updateRole(request, call) {
      return {
        role: toRole(await changeRole(call, request.id, changesOf(UpdateRoleRequestSchema, request))),
      };
    },
    deleteRole: ({ id }, call) => removeRole(call, id).then(() => ({})),
  });
}

function toRole(row: RoleRow) {
  return {
    id: row.id,
    organizationId: row.organization_id,
    name: row.name,
    description: row.description,
    permissions: row.permissions,
    channelPrefixes: row.channel_prefixes,
    createTime: toTimestamp(row.created_at),
  };
}
