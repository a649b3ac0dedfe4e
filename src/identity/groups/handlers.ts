import {
  GroupSchema,
  GroupService,
  UpdateGroupRequestSchema,
} from '../../../gen/mandate/identity/v1/group_pb.js';
import type { Database } from '../../platform/database/database.js';
import { listScope } from '../../rpc/caller.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { changesOf } from '../../rpc/update-mask.js';
import {
  addMembers,
  changeGroup,
  createGroup,
  type GroupGuard,
  getGroup,
  removeGroup,
  removeMembers,
} from './groups.js';
import { type GroupRow, selectGroups } from './queries.js';

export function groupEndpoints(db: Database, guard: GroupGuard): Endpoint[] {
  return implement(GroupService, {
    createGroup: (request, call) => createGroup(call, request).then(toReply),
    getGroup: ({ id }, { caller }) => getGroup(db, caller.organizationId, id).then(toReply),
    async listGroups(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: GroupSchema,
        select: (page) => selectGroups(db, listScope(call.caller), page),
        toItem: toGroup,
      });
      return { groups: items, nextPageToken };
    },
    updateGroup: (request, call) =>
      changeGroup(call, request.id, changesOf(UpdateGroupRequestSchema, request)).then(toReply),
    deleteGroup: ({ id }, call) => removeGroup(call, id).then(() => ({})),
    addGroupMembers: ({ id, userIds }, call) => addMembers(call, id, userIds, guard).then(toReply),
    removeGroupMembers: ({ id, userIds }, call) => removeMembers(call, id, userIds).then(toReply),
  });
}

function toReply(row: GroupRow) {
  return { group: toGroup(row) };
}

function toGroup(row: GroupRow) {
  return {
    id: row.id,
    organizationId: row.organization_id,
    name: row.name,
    description: row.description,
    roles: row.roles,
    memberCount: row.member_count,
    createTime: toTimestamp(row.created_at),
  };
}
