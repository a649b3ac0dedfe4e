import { type CheckAccessRequest, Effect, Ground } from '../../../gen/mandate/access/v1/policy_pb.js';
import { checkPermission } from '../../identity/index.js';
import { notFound, shorten } from '../../platform/errors.js';
import { isPermitted } from '../../rpc/authorization/authorize.js';
import { decide, explain } from '../../rpc/authorization/decision.js';
import type { Call } from '../../rpc/call.js';
import type { Caller } from '../../rpc/caller.js';
import type { Access } from '../access.js';
import { ownConsumerId } from '../consents/visibility.js';
import { findResource, parseResource } from '../resources.js';
import { anyPolicy, findSubject } from './check-subject.js';

/** Asks `decide`, as a real call would, and changes nothing. */
export async function checkAccess(access: Access, call: Call, request: CheckAccessRequest) {
  const { permission, method, body = {} } = request;
  checkPermission(permission, 'permission');
  const subject = await access.engine.bind(await findSubject(access.db, call, request));
  const { resource, isAskersToo } = await findForBoth(access, call, subject, request);
  const occasion = { address: call.address, requestId: call.requestId, asked: { methodName: method, body } };
  const decision = decide(subject, { permission, resource, occasion });
  const evaluated =
    isAskersToo && isPermitted(call, 'policies:read', anyPolicy)
      ? subject.policies?.evaluateAll({ permission, resource, occasion })
      : [];
  return {
    allowed: decision.isAllowed,
    ground: Ground[decision.ground.toUpperCase() as keyof typeof Ground],
    reason: explain(decision, resource),
    policyId: decision.policy?.id,
    evaluations: evaluated?.map(({ rule, outcome }) => ({
      policyId: rule.policy.id,
      policyName: rule.policy.name,
      effect: rule.isAllow ? Effect.ALLOW : Effect.DENY,
      matched: outcome === true,
      failure: typeof outcome === 'object' ? `At ${outcome.at}: ${shorten(outcome.message, 300)}.` : '',
    })),
  };
}

/** Conditions can read a record. So the asker must be able to find it too, if only under the consent in question. */
async function findForBoth(
  { db, resourceTypes }: Access,
  { caller }: Call,
  subject: Caller,
  request: CheckAccessRequest,
) {
  if (!request.resource) return { resource: { type: '', id: '' }, isAskersToo: true };
  const named = parseResource(request.resource, 'resource');
  const resource = await findResource(db, resourceTypes, subject, named);
  const type = resourceTypes.get(named.type);
  const isAskersToo = !type || (await type.find(db, caller, named.id)) !== undefined;
  const isLent =
    subject.consentId &&
    subject.consumerId === ownConsumerId(caller) &&
    subject.limit?.covers(request.permission, resource);
  if (!isAskersToo && !isLent) throw notFound(named.type, named.id);
  return { resource, isAskersToo };
}
