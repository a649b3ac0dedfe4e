import { type CheckAccessRequest, Effect, Ground } from '../../../gen/mandate/access/v1/policy_pb.js';
import { checkPermission } from '../../identity/index.js';
import { shorten } from '../../platform/errors.js';
import { isPermitted } from '../../rpc/authorization/authorize.js';
import { decide, explain } from '../../rpc/authorization/decision.js';
import type { Call } from '../../rpc/call.js';
import type { Access } from '../access.js';
import { findResource, parseResource } from '../resources.js';
import { anyPolicy, findSubject } from './check-subject.js';

/** Asks `decide`, as a real call would, and changes nothing. */
export async function checkAccess(access: Access, call: Call, request: CheckAccessRequest) {
  const { permission, method, body = {} } = request;
  checkPermission(permission, 'permission');
  const subject = await access.engine.bind(await findSubject(access.db, call, request));
  // As the one who asks sees it: conditions can read a record, and must not tell an admin of someone's personal one.
  const resource = request.resource
    ? await findResource(
        access.db,
        access.resourceTypes,
        call.caller,
        parseResource(request.resource, 'resource'),
      )
    : { type: '', id: '' };
  const occasion = { address: call.address, requestId: call.requestId, asked: { methodName: method, body } };
  const decision = decide(subject, { permission, resource, occasion });
  const evaluated = isPermitted(call, 'policies:read', anyPolicy)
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
