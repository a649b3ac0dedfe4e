import { type CreatePolicyRequest, Effect } from '../../../gen/mandate/access/v1/policy_pb.js';
import { requireRights, requireUndenied } from '../../identity/index.js';
import { requireWithinCap } from '../../platform/database/caps.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { invalidField, notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { rightsOf } from '../../rpc/authorization/rights.js';
import type { Call } from '../../rpc/call.js';
import type { Caller } from '../../rpc/caller.js';
import { requireText } from '../../rpc/update-mask.js';
import { type PolicyEngine, policiesTopic } from './engine.js';
import { checkPatterns, expand } from './patterns.js';
import {
  deletePolicy,
  insertPolicy,
  type PolicyRow,
  selectPolicy,
  selectPolicyForUpdate,
  updatePolicy,
} from './queries.js';

const maxPolicies = 200;

type Terms = Omit<CreatePolicyRequest, '$typeName' | '$unknown'>;

export async function createPolicy(engine: PolicyEngine, call: Call, request: Terms): Promise<PolicyRow> {
  const { organizationId } = call.caller;
  const id = newId();
  const { name, description, condition, disabled } = request;
  (await engine.compiler()).compile(condition);
  const columns = {
    name,
    description,
    condition,
    disabled,
    effect: effectOf(request.effect),
    permissions: checkPatterns(request.permissions),
  };
  requirePermissionsOf(call.caller, columns);
  return call.commit({ resource: `policy/${id}`, details: columns }, async (trx, announce) => {
    const policy = await insertPolicy(trx, { id, organization_id: organizationId, ...columns });
    await requireWithinCap(trx, 'policies', organizationId, maxPolicies);
    announce(policiesTopic(organizationId));
    return policy;
  });
}

export async function getPolicy(db: Database, organizationId: string, id: string): Promise<PolicyRow> {
  return found(await selectPolicy(db, organizationId, id), id);
}

export async function changePolicy(
  engine: PolicyEngine,
  call: Call,
  id: string,
  { effect, permissions, ...rest }: Partial<Terms>,
): Promise<PolicyRow> {
  requireText('name', rest.name);
  requireText('condition', rest.condition);
  if (permissions?.length === 0) throw invalidField('permissions', 'cannot be made empty.');
  if (rest.condition) (await engine.compiler()).compile(rest.condition);
  const changes = {
    ...rest,
    ...(effect !== undefined && { effect: effectOf(effect) }),
    ...(permissions && { permissions: checkPatterns(permissions) }),
  };
  return call.commit({ resource: `policy/${id}`, details: changes }, async (trx, announce) => {
    const policy = { ...(await lockPolicy(trx, call.caller, id)), ...changes };
    requirePermissionsOf(call.caller, policy);
    await updatePolicy(trx, policy, changes);
    announce(policiesTopic(policy.organization_id));
    return policy;
  });
}

export function removePolicy(call: Call, id: string): Promise<void> {
  return call.commit({ resource: `policy/${id}` }, async (trx, announce) => {
    await deletePolicy(trx, await lockPolicy(trx, call.caller, id));
    announce(policiesTopic(call.caller.organizationId));
  });
}

async function lockPolicy(trx: Transaction, caller: Caller, id: string): Promise<PolicyRow> {
  const policy = found(await selectPolicyForUpdate(trx, caller.organizationId, id), id);
  if (policy.effect === 'deny')
    requireUndenied(caller, rightsOf(expand(policy.permissions)), 'lift this denial');
  else requirePermissionsOf(caller, policy);
  return policy;
}

function requirePermissionsOf(caller: Caller, { permissions }: Pick<PolicyRow, 'permissions'>): void {
  requireRights(caller, rightsOf(expand(permissions)), 'write this policy');
}

function effectOf(effect: Effect): string {
  if (effect === Effect.UNSPECIFIED) throw invalidField('effect', 'must be EFFECT_ALLOW or EFFECT_DENY.');
  return effect === Effect.ALLOW ? 'allow' : 'deny';
}

function found(policy: PolicyRow | undefined, id: string): PolicyRow {
  if (!policy) throw notFound('policy', id);
  return policy;
}
