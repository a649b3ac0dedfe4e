import { RegistrationSchema, RegistrationService } from '../../../gen/mandate/identity/v1/registration_pb.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import type { Identity } from '../identity.js';
import { verifyEmail } from './emails.js';
import { redeemInvitation } from './invitations.js';
import { selectRegistrations } from './queries.js';
import { createVerificationLink, register } from './registrations.js';

export function registrationEndpoints(identity: Identity): Endpoint[] {
  return implement(RegistrationService, {
    async register(request, call) {
      await register(identity, call, request);
      return {};
    },
    async verifyEmail(request, call) {
      return { email: await verifyEmail(identity, call, request) };
    },
    redeemInvitation: (request, call) => redeemInvitation(identity, call, request),
    async listRegistrations(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: RegistrationSchema,
        select: (page) => selectRegistrations(identity.db, page),
        toItem: (row) => ({
          id: row.id,
          email: row.email,
          username: row.username ?? '',
          name: row.name,
          createTime: toTimestamp(row.created_at),
        }),
      });
      return { registrations: items, nextPageToken };
    },
    async createVerificationLink({ id }, call) {
      return { link: await createVerificationLink(identity, call, id) };
    },
  });
}
