import {
  Effect,
  PolicySchema,
  PolicyService,
  UpdatePolicyRequestSchema,
} from '../../../gen/mandate/access/v1/policy_pb.js';
import { listScope } from '../../rpc/caller.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { changesOf } from '../../rpc/update-mask.js';
import type { Access } from '../access.js';
import { getAttributes, setAttributes } from './attributes.js';
import { checkAccess } from './check.js';
import { changePolicy, createPolicy, getPolicy, removePolicy } from './policies.js';
import { type PolicyRow, selectPolicies } from './queries.js';

export function policyEndpoints(access: Access): Endpoint[] {
  const { db, engine } = access;
  return implement(PolicyService, {
    async createPolicy(request, call) {
      return { policy: toPolicy(await createPolicy(engine, call, request)) };
    },
    async getPolicy({ id }, { caller }) {
      return { policy: toPolicy(await getPolicy(db, caller.organizationId, id)) };
    },
    async listPolicies(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: PolicySchema,
        select: (page) => selectPolicies(db, listScope(call.caller), page),
        toItem: toPolicy,
      });
      return { policies: items, nextPageToken };
    },
    async updatePolicy(request, call) {
      const changes = changesOf(UpdatePolicyRequestSchema, request);
      return { policy: toPolicy(await changePolicy(engine, call, request.id, changes)) };
    },
    deletePolicy: ({ id }, call) => removePolicy(call, id).then(() => ({})),
    checkAccess: (request, call) => checkAccess(access, call, request),
    async setAttributes({ resource, attributes = {} }, call) {
      await setAttributes(access, call, resource, attributes);
      return {};
    },
    async getAttributes({ resource }, call) {
      return { attributes: await getAttributes(access, call, resource) };
    },
  });
}

function toPolicy(row: PolicyRow) {
  return {
    id: row.id,
    organizationId: row.organization_id,
    name: row.name,
    description: row.description,
    effect: row.effect === 'allow' ? Effect.ALLOW : Effect.DENY,
    permissions: row.permissions,
    condition: row.condition,
    disabled: row.disabled,
    createTime: toTimestamp(row.created_at),
  };
}
