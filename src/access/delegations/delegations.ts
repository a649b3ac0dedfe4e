import type {
  CreateDelegationRequest,
  ObtainConsentRequest,
} from '../../../gen/mandate/access/v1/delegation_pb.js';
import { checkPermissions, holdConsumer, refuseBuiltIn, requireUndenied } from '../../identity/index.js';
import { requireWithinCap } from '../../platform/database/caps.js';
import type { Transaction } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { ApiError, notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { isPermitted } from '../../rpc/authorization/authorize.js';
import { rightsOf, unite } from '../../rpc/authorization/rights.js';
import type { Call } from '../../rpc/call.js';
import type { Caller } from '../../rpc/caller.js';
import { chooseTtl, describeConsent, findByEmail, issue, lockPair } from '../consents/issuing.js';
import { refuseMovingMoney } from '../consents/money.js';
import { type ConsentRow, revokeDelegatedConsents } from '../consents/queries.js';
import { checkScope, rightsCovering } from '../consents/scope.js';
import { ownConsumerId, ownUserId, requireConsumerKey } from '../consents/visibility.js';
import {
  type DelegationRow,
  deleteDelegation,
  deleteOptOut,
  holdCoveringDelegations,
  insertDelegation,
  insertOptOut,
  selectDelegation,
  selectDelegationsOfGroup,
  selectIsOptedOut,
} from './queries.js';

/** Few enough that one page's reading goes through them all. */
const maxDelegations = 1000;
const defaultTtlSeconds = 900;

export function createDelegation(call: Call, request: CreateDelegationRequest): Promise<DelegationRow> {
  const { caller } = call;
  const id = newId();
  const scope = checkScope(request);
  refuseMovingMoney(scope.permissions, 'permissions');
  requireUndenied(caller, rightsCovering(scope), 'delegate this');
  const details = {
    ...scope,
    consumer_id: request.consumerId,
    group_id: request.groupId,
    max_ttl_seconds: request.maxTtlSeconds || defaultTtlSeconds,
  };
  return call.commit({ resource: `delegation/${id}`, details }, async (trx) => {
    refuseBuiltIn(await holdConsumer(trx, caller.organizationId, request.consumerId));
    await insertDelegation(trx, { id, organization_id: caller.organizationId, ...details }).catch(
      onViolation({ delegations_group_known: () => notFound('group', request.groupId) }),
    );
    await requireWithinCap(trx, 'delegations', caller.organizationId, maxDelegations);
    return (await selectDelegation(trx, caller, id)) as DelegationRow;
  });
}

/** Whoever adds members to a delegated group delegates for them. */
export async function requireDelegationsOf(trx: Transaction, caller: Caller, groupId: string): Promise<void> {
  for (const delegation of await selectDelegationsOfGroup(trx, caller.organizationId, groupId)) {
    const rights = unite([rightsOf(['consents:manage']), rightsCovering(delegation)]);
    requireUndenied(caller, rights, 'add members to a group that has a delegation');
  }
}

export function canSeeDelegation(call: Call, { id, covers, consumer_id }: DelegationRow): boolean {
  const isParty = (covers && ownUserId(call.caller)) || consumer_id === ownConsumerId(call.caller);
  return Boolean(isParty) || isPermitted(call, 'consents:manage', { type: 'delegation', id });
}

export function removeDelegation(call: Call, id: string): Promise<void> {
  const resource = `delegation/${id}`;
  return call.commit({ resource }, async (trx, announce) => {
    if (!(await deleteDelegation(trx, call.caller.organizationId, id))) throw notFound('delegation', id);
    announce(resource);
  });
}

export function obtainConsent(call: Call, request: ObtainConsentRequest): Promise<ConsentRow> {
  const { organizationId, consumerId } = call.caller;
  requireConsumerKey(call.caller);
  const asked = checkPermissions(request.permissions);
  return call.commit(describeConsent, async (trx) => {
    const user_id = await findByEmail(trx, organizationId, request.email);
    const pair = { organization_id: organizationId, user_id, consumer_id: consumerId };
    await lockPair(trx, pair);
    const covering = await holdCoveringDelegations(trx, pair);
    const delegation = covering.find(({ permissions }) => asked.every((name) => permissions.includes(name)));
    if (!delegation) {
      const finding = covering.length > 0 ? 'with all of these permissions' : 'at all';
      throw new ApiError(
        'NOT_DELEGATED',
        `No delegation lets this consumer act for the user ${finding}. Ask them with RequestConsent.`,
      );
    }
    if (await selectIsOptedOut(trx, pair))
      throw new ApiError(
        'OPTED_OUT',
        "The user has opted out of this consumer's delegations. Ask them with RequestConsent.",
      );
    const { id, permissions, resources, channel_prefixes, max_ttl_seconds } = delegation;
    const bounds = { defaultSeconds: max_ttl_seconds, most: [max_ttl_seconds, 'by the delegation'] } as const;
    return issue(trx, call, pair, {
      permissions: asked.length > 0 ? asked : permissions,
      resources,
      channel_prefixes,
      source: 'delegation',
      source_id: id,
      purpose: request.purpose,
      ttl_seconds: await chooseTtl(trx, organizationId, request.ttlSeconds, bounds),
    });
  });
}

export function setOptOut(call: Call, consumerId: string, isOptedOut: boolean): Promise<void> {
  const user_id = ownUserId(call.caller);
  if (!user_id)
    throw new ApiError('CREDENTIAL_NARROWED', 'This key is narrowed, and does not cover consents:own.');
  const pair = { organization_id: call.caller.organizationId, user_id, consumer_id: consumerId };
  return call.commit(
    { resource: `consumer/${consumerId}`, details: { opted_out: isOptedOut } },
    async (trx, announce) => {
      await lockPair(trx, pair);
      if (!isOptedOut) return deleteOptOut(trx, pair);
      await insertOptOut(trx, pair);
      await revokeDelegatedConsents(trx, pair);
      announce(`user/${user_id}`);
    },
  );
}
