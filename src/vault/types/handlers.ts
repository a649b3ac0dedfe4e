import {
  CredentialTypeService,
  UpdateCredentialTypeRequestSchema,
} from '../../../gen/mandate/vault/v1/credential_type_pb.js';
import type { Database } from '../../platform/database/database.js';
import { notFound } from '../../platform/errors.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { changesOf } from '../../rpc/update-mask.js';
import { builtInTypes } from './built-in.js';
import { selectTypes } from './queries.js';
import { changeType, createType, removeType } from './types.js';

export function typeEndpoints(db: Database): Endpoint[] {
  return implement(CredentialTypeService, {
    async createCredentialType(request, call) {
      return { credentialType: await createType(call, request) };
    },
    async getCredentialType({ name }, { caller }) {
      const [credentialType = builtInTypes.get(name)] = await selectTypes(db, caller.organizationId, {
        name,
      });
      if (!credentialType) throw notFound('credential_type', name);
      return { credentialType };
    },
    async listCredentialTypes(_, { caller }) {
      return {
        credentialTypes: [...builtInTypes.values(), ...(await selectTypes(db, caller.organizationId))],
      };
    },
    async updateCredentialType(request, call) {
      return {
        credentialType: await changeType(
          call,
          request.id,
          changesOf(UpdateCredentialTypeRequestSchema, request),
        ),
      };
    },
    deleteCredentialType: ({ id }, call) => removeType(call, id).then(() => ({})),
  });
}
