import { ProfileService, UpdateProfileRequestSchema } from '../../../gen/mandate/identity/v1/profile_pb.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { toTimestamp } from '../../rpc/times.js';
import { changesOf } from '../../rpc/update-mask.js';
import { requireOwnLogin } from '../credentials/demands.js';
import type { Identity } from '../identity.js';
import { sendToProvider } from '../providers/single-sign-on.js';
import { hasPassword } from './accounts.js';
import { requestEmailChange, requestVerification } from './emails.js';
import { setFirstPassword } from './passwords.js';
import { changeUsername, readProfile, unlinkIdentity } from './profile.js';

export function profileEndpoints(identity: Identity): Endpoint[] {
  return implement(ProfileService, {
    async getProfile(_, { caller }) {
      return { profile: toProfile(await readProfile(identity.db, caller)) };
    },
    async updateProfile(request, call) {
      const { username = '' } = changesOf(UpdateProfileRequestSchema, request);
      return { profile: toProfile(await changeUsername(call, username)) };
    },
    async setPassword({ newPassword }, call) {
      await setFirstPassword(identity, call, newPassword);
      return {};
    },
    async requestEmailVerification(_, call) {
      return { link: await requestVerification(identity, call) };
    },
    async changeEmail({ email, currentPassword }, call) {
      return { link: await requestEmailChange(identity, call, email, currentPassword) };
    },
    async linkIdentity(request, call) {
      const loginId = requireOwnLogin(call.caller, 'link an identity');
      return {
        authorizationUrl: await sendToProvider(identity, call, { ...request, codeChallenge: '', loginId }),
      };
    },
    async unlinkIdentity({ id }, call) {
      await unlinkIdentity(call, id);
      return {};
    },
  });
}

function toProfile({ account, identities, member, groupIds }: Awaited<ReturnType<typeof readProfile>>) {
  return {
    userId: account.id,
    username: account.username ?? '',
    email: account.email ?? '',
    emailVerified: account.email_verified,
    hasPassword: hasPassword(account),
    identities: identities.map((row) => ({
      id: row.id,
      providerId: row.provider_id,
      providerName: row.name,
      subject: row.subject,
      createTime: toTimestamp(row.created_at),
    })),
    name: member?.name,
    roles: member?.roles,
    groupIds,
  };
}
