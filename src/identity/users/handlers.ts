import {
  InvitationSchema,
  UpdateUserRequestSchema,
  UserKind,
  UserSchema,
  UserService,
  UserStatus,
} from '../../../gen/mandate/identity/v1/user_pb.js';
import type { Database } from '../../platform/database/database.js';
import { listScope } from '../../rpc/caller.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { toPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { changesOf } from '../../rpc/update-mask.js';
import { type MemberRow, selectInvitations, selectMembers } from './queries.js';
import { acceptInvitation, addMember, changeMember, getMember, removeMember } from './users.js';

export function userEndpoints(db: Database): Endpoint[] {
  return implement(UserService, {
    async createUser(request, call) {
      return { user: toUser(await addMember(call, request)) };
    },
    async createServiceAccount(request, call) {
      return { user: toUser(await addMember(call, request)) };
    },
    async getUser({ id }, { caller }) {
      return { user: toUser(await getMember(db, caller.organizationId, id)) };
    },
    async listUsers(request, { caller }) {
      const { kind, name } = request;
      const isServiceAccount = kind === UserKind.UNSPECIFIED ? undefined : kind === UserKind.SERVICE_ACCOUNT;
      const rows = await selectMembers(db, listScope(caller), { isServiceAccount, name }, request);
      const { items, nextPageToken } = toPage(rows, request, UserSchema, toUser);
      return { users: items, nextPageToken };
    },
    async updateUser(request, call) {
      return {
        user: toUser(await changeMember(call, request.id, changesOf(UpdateUserRequestSchema, request))),
      };
    },
    async deleteUser({ id }, call) {
      await removeMember(call, id);
      return {};
    },
    async listInvitations(request, { caller }) {
      const rows = await selectInvitations(db, caller.effectiveUserId, request);
      const { items, nextPageToken } = toPage(rows, request, InvitationSchema, (row) => ({
        organizationId: row.organization_id,
        organizationName: row.name,
        roles: row.roles,
        createTime: toTimestamp(row.created_at),
      }));
      return { invitations: items, nextPageToken };
    },
    async acceptInvitation({ organizationId }, call) {
      return { user: toUser(await acceptInvitation(call, organizationId)) };
    },
  });
}

function toUser(row: MemberRow) {
  return {
    id: row.user_id,
    organizationId: row.organization_id,
    kind: row.is_service_account ? UserKind.SERVICE_ACCOUNT : UserKind.PERSON,
    email: row.email ?? '',
    name: row.name,
    roles: row.roles,
    status: row.invited ? UserStatus.INVITED : UserStatus.ACTIVE,
    createTime: toTimestamp(row.created_at),
  };
}
