import { type CheckAccessRequest, Effect, Ground } from '../../../gen/mandate/access/v1/policy_pb.js';
import {
  accept,
  checkPermission,
  getConsumer,
  getMember,
  loadKeyStandingById,
  loadMemberVerdict,
  type Verdict,
} from '../../identity/index.js';
import { ApiError, invalidField, shorten } from '../../platform/errors.js';
import { isPermitted, requirePermissionOn } from '../../rpc/authorization/authorize.js';
import { decide, explain } from '../../rpc/authorization/decision.js';
import type { Call } from '../../rpc/call.js';
import type { Caller } from '../../rpc/caller.js';
import type { Access } from '../access.js';
import { enterConsent } from '../consents/credentials.js';
import type { ConsentRow } from '../consents/queries.js';
import { canSee, getConsent } from '../consents/visibility.js';
import { findResource, parseResource } from '../resources.js';

const anyPolicy = { type: 'policy', id: '' };

/** Asks `decide`, as a real call would, and changes nothing. */
export async function checkAccess(access: Access, call: Call, request: CheckAccessRequest) {
  const { permission, method, body = {} } = request;
  checkPermission(permission, 'permission');
  const subject = await access.engine.bind(await findSubject(access, call, request));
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

async function findSubject(access: Access, call: Call, request: CheckAccessRequest): Promise<Caller> {
  const { db } = access;
  const { userId, consumerId, apiKeyId, consentId } = request;
  if (apiKeyId && (userId || consumerId))
    throw invalidField('api_key_id', 'stands for a user and a consumer. Leave those empty.');
  if (consumerId && !userId) throw invalidField('user_id', 'is required with consumer_id.');
  if (userId || apiKeyId) requirePermissionOn(call, 'policies:read', anyPolicy);
  const mayAsk = (_: Call, found: ConsentRow) =>
    canSee(call, found) || isPermitted(call, 'policies:read', anyPolicy);
  const consent = consentId ? await getConsent(db, call, consentId, mayAsk) : undefined;
  try {
    const actor = await findActor(access, call.caller, request);
    return consent ? live((await enterConsent(db, actor, consent)).value) : actor;
  } catch (error) {
    if (!(error instanceof ApiError) || error.reason === 'NOT_FOUND' || error.reason === 'STORE_UNAVAILABLE')
      throw error;
    // Its own code would tell the asker's client that the asker's credential has ended.
    throw new ApiError(
      'CALLER_CANNOT_CALL',
      `Such a call would be refused before any decision: ${error.message}`,
      {
        metadata: { reason: error.reason },
      },
    );
  }
}

async function findActor(
  { db }: Access,
  caller: Caller,
  { userId, consumerId, apiKeyId }: CheckAccessRequest,
) {
  const { organizationId } = caller;
  if (apiKeyId) return live((await loadKeyStandingById(db, organizationId, apiKeyId)).value.home);
  if (!userId) return caller;
  await getMember(db, organizationId, userId);
  if (consumerId) await getConsumer(db, organizationId, consumerId);
  const member = { organizationId, userId, consumerId: consumerId || null, isConfined: false };
  return live((await loadMemberVerdict(db, member)).value);
}

function live(verdict: Verdict): Caller {
  return accept(verdict, {
    renewal: '',
    endsWithConsent: 'consentId' in verdict && Boolean(verdict.consentId),
  });
}
