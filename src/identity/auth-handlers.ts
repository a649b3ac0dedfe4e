import { AuthService } from '../../gen/mandate/identity/v1/auth_pb.js';
import { type Endpoint, implement } from '../rpc/endpoint.js';

export function authEndpoints(): Endpoint[] {
  return implement(AuthService, {
    whoAmI: (_, { caller }) => ({
      userId: caller.userId,
      effectiveUserId: caller.effectiveUserId,
      consumerId: caller.consumerId,
      organizationId: caller.organizationId,
      permissions: [...caller.permissions].sort(),
    }),
  });
}
