import type {
  CreateConsentRequest,
  CreatePolicyConsentRequest,
} from '../../../gen/mandate/access/v1/consent_pb.js';
import { checkPermission } from '../../identity/index.js';
import { ApiError } from '../../platform/errors.js';
import { decide, explain, groundsOf } from '../../rpc/authorization/decision.js';
import { nameOf } from '../../rpc/authorization/resource.js';
import { findExcess } from '../../rpc/authorization/rights.js';
import type { Call } from '../../rpc/call.js';
import type { Caller } from '../../rpc/caller.js';
import type { Access } from '../access.js';
import { findResource, parseResource } from '../resources.js';
import { chooseTtl, type Draft, describeConsent, issue, lockPair } from './issuing.js';
import { checkMoney, refuseMovingMoney } from './money.js';
import type { ConsentRow } from './queries.js';
import { checkScope, rightsCovering, type StoredScope } from './scope.js';

const policyConsentSeconds = 900;

export async function createConsent(
  access: Access,
  call: Call,
  request: CreateConsentRequest,
): Promise<ConsentRow> {
  const { caller } = call;
  const scope = checkScope(request);
  requireOwn(caller, scope);
  const money = await checkMoney(access, caller.organizationId, scope, request, call);
  const ttl_seconds = await chooseTtl(access.db, caller.organizationId, request.ttlSeconds, {
    most: lifeOf(caller),
  });
  return grant(call, request.consumerId, {
    ...scope,
    ...money,
    source: 'user',
    purpose: request.purpose,
    ttl_seconds,
  });
}

/** The only way from a policy to a consent. The policy is asked again at each use, like all the user's rights. */
export async function createPolicyConsent(access: Access, call: Call, request: CreatePolicyConsentRequest) {
  const { caller } = call;
  const { permission, purpose } = request;
  checkPermission(permission, 'permission');
  refuseMovingMoney([permission], 'permission');
  const resource = await findResource(
    access.db,
    access.resourceTypes,
    caller,
    parseResource(request.resource, 'resource'),
  );
  // Without the roles, so that only a policy can allow it. Nothing is known yet of the calls that will be made.
  const decision = decide({ ...caller, rights: new Map() }, { permission, resource, occasion: undefined });
  if (!decision.isAllowed) {
    const finding =
      decision.ground === 'not_given'
        ? `No policy allows you ${permission} on ${nameOf(resource)}. For what a role gives, call CreateConsent.`
        : explain(decision, resource);
    throw new ApiError(decision.policy ? 'POLICY_DENIED' : 'PERMISSION_MISSING', finding, {
      metadata: { ...groundsOf(decision), resource: nameOf(resource) },
    });
  }
  const bounds = { defaultSeconds: policyConsentSeconds, most: lifeOf(caller) };
  return grant(call, request.consumerId, {
    permissions: [permission],
    resources: [nameOf(resource)],
    channel_prefixes: [],
    source: 'policy',
    source_id: decision.policy?.id,
    purpose,
    ttl_seconds: await chooseTtl(access.db, caller.organizationId, request.ttlSeconds, bounds),
  });
}

/** Refuses a scope that is not the caller's to grant. Their roles and policies bound each use, and their key does not. */
export function requireOwn(caller: Caller, scope: StoredScope): void {
  const isLacking = (permission: string) =>
    !decide(caller, { permission, resource: undefined, occasion: undefined }).isAllowed;
  const lacking = scope.permissions.find(isLacking);
  const excess = lacking ?? (caller.limit && findExcess(rightsCovering(scope), caller.limit.rights));
  if (!excess) return;
  const finding = lacking
    ? 'you do not have it yourself'
    : 'your key has it on fewer channels. Name those in channel_prefixes';
  throw new ApiError('RIGHT_NOT_YOURS', `You cannot grant ${excess}: ${finding}.`, {
    metadata: { permission: excess },
  });
}

/** No credential but a person's login can make a consent that outlasts it. */
export function lifeOf({ expiresAtMs, loginId }: Caller): readonly [number, string] | undefined {
  if (loginId || !Number.isFinite(expiresAtMs)) return undefined;
  return [Math.max(1, Math.floor((expiresAtMs - Date.now()) / 1000)), 'when your own credential expires'];
}

function grant(call: Call, consumerId: string, draft: Draft): Promise<ConsentRow> {
  const { organizationId, userId, isVisiting } = call.caller;
  if (isVisiting)
    throw new ApiError(
      'NOT_A_MEMBER',
      'A system admin can grant consents only with a credential that is at home in the organization.',
    );
  const pair = { organization_id: organizationId, user_id: userId, consumer_id: consumerId };
  return call.commit(describeConsent, async (trx) => {
    await lockPair(trx, pair);
    return issue(trx, call, pair, draft);
  });
}
