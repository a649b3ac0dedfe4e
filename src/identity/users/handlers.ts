import {
  InvitationSchema,
  UpdateUserRequestSchema,
  UserKind,
  UserSchema,
  UserService,
  UserStatus,
} from '../../../gen/mandate/identity/v1/user_pb.js';
import { isOpenTo } from '../../rpc/authorization/authorize.js';
import { listScope } from '../../rpc/caller.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { changesOf } from '../../rpc/update-mask.js';
import { confirmEmail } from '../accounts/emails.js';
import { acceptInvitation, listInvitations } from '../accounts/invitations.js';
import { setUserPassword } from '../accounts/passwords.js';
import { createPasswordLink } from '../accounts/resets.js';
import type { Identity } from '../identity.js';
import { userResource } from '../resources.js';
import { addPerson, invitePerson } from './people.js';
import { type MemberRow, selectMembers } from './queries.js';
import {
  addServiceAccount,
  changeMember,
  getMember,
  hasVerifiedEmail,
  leave,
  removeMember,
  setDeactivated,
} from './users.js';

export function userEndpoints(identity: Identity): Endpoint[] {
  const { db } = identity;
  return implement(UserService, {
    async createUser(request, call) {
      const { member, invitationLink } = await addPerson(identity, call, request);
      return { user: toUser(member), invitationLink };
    },
    async inviteUser(request, call) {
      const { member, invitationLink } = await invitePerson(identity, call, request);
      return { user: toUser(member), invitationLink };
    },
    async createServiceAccount(request, call) {
      return { user: toUser(await addServiceAccount(call, request)) };
    },
    async getUser({ id }, { caller }) {
      return { user: toUser(await getMember(db, caller.organizationId, id)) };
    },
    async listUsers(request, call) {
      const { kind, name, groupId } = request;
      const isServiceAccount = kind === UserKind.UNSPECIFIED ? undefined : kind === UserKind.SERVICE_ACCOUNT;
      const { items, nextPageToken } = await listPage(call, request, {
        schema: UserSchema,
        select: (page) =>
          selectMembers(db, listScope(call.caller), { isServiceAccount, name, groupId }, page),
        toItem: toUser,
        isSeen: (row) => isOpenTo(call, userResource(row)),
      });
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
    async deactivateUser({ id }, call) {
      return { user: toUser(await setDeactivated(call, id, true)) };
    },
    async reactivateUser({ id }, call) {
      return { user: toUser(await setDeactivated(call, id, false)) };
    },
    async setUserPassword({ id, newPassword }, call) {
      await setUserPassword(identity, call, id, newPassword);
      return {};
    },
    createPasswordLink: (request, call) => createPasswordLink(identity, call, request),
    async confirmUserEmail({ id }, call) {
      return { user: toUser(await confirmEmail(call, id)) };
    },
    async leaveOrganization({ organizationId }, call) {
      await leave(call, organizationId);
      return {};
    },
    async listInvitations(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: InvitationSchema,
        select: (page) => listInvitations(db, call.caller, page),
        toItem: (row) => ({
          organizationId: row.organization_id,
          organizationName: row.name,
          roles: row.roles,
          createTime: toTimestamp(row.created_at),
        }),
      });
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
    status: statusOf(row),
    // These are the account's, and no business of an organization that it has not joined.
    username: row.invited ? '' : (row.username ?? ''),
    emailVerified: !row.invited && hasVerifiedEmail(row),
    createTime: toTimestamp(row.created_at),
  };
}

function statusOf({ invited, deactivated }: MemberRow): UserStatus {
  if (invited) return UserStatus.INVITED;
  return deactivated ? UserStatus.DEACTIVATED : UserStatus.ACTIVE;
}
