import type { RequestConsentRequest } from '../../../gen/mandate/access/v1/consent_pb.js';
import type { Transaction } from '../../platform/database/database.js';
import { ApiError, invalidField } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import type { Access } from '../access.js';
import { lifeOf, requireOwn } from './granting.js';
import { chooseTtl, describeConsent, findByEmail, issue, lockPair } from './issuing.js';
import { checkMoney } from './money.js';
import { type ConsentRow, updateConsent } from './queries.js';
import { checkScope } from './scope.js';
import { canSee, getConsent, isGrantorOf, lockConsent, requireConsumerKey } from './visibility.js';

export async function requestConsent(
  access: Access,
  call: Call,
  request: RequestConsentRequest,
): Promise<ConsentRow> {
  const { db } = access;
  const { organizationId, consumerId } = call.caller;
  requireConsumerKey(call.caller);
  if (Boolean(request.userId) === Boolean(request.email))
    throw invalidField('user_id', 'or email is required, and not both.');
  const scope = checkScope(request);
  const money = await checkMoney(access, organizationId, scope, request);
  const ttl_seconds = await chooseTtl(db, organizationId, request.ttlSeconds);
  const user_id = request.userId || (await findByEmail(db, organizationId, request.email));
  const pair = { organization_id: organizationId, user_id, consumer_id: consumerId };
  return call.commit(describeConsent, async (trx) => {
    await lockPair(trx, pair);
    return issue(trx, call, pair, {
      ...scope,
      ...money,
      source: 'request',
      purpose: request.purpose,
      ttl_seconds,
    });
  });
}

export function acceptConsent(call: Call, id: string): Promise<ConsentRow> {
  return call.commit(describeConsent, async (trx, announce) => {
    const consent = await lockPending(trx, call, id);
    requireOwn(call.caller, consent);
    const bounds = { defaultSeconds: consent.ttl_seconds, most: lifeOf(call.caller) };
    const ttl_seconds = await chooseTtl(trx, consent.organization_id, 0, bounds);
    await updateConsent(trx, consent, {
      state: 'accepted',
      ttl_seconds,
      expires_at: new Date(Date.now() + 1000 * ttl_seconds),
    });
    announce(`consent/${id}`);
    return getConsent(trx, call, id, isGrantorOf);
  });
}

export function rejectConsent(call: Call, id: string): Promise<ConsentRow> {
  return call.commit({ resource: `consent/${id}` }, async (trx, announce) => {
    await updateConsent(trx, await lockPending(trx, call, id), { state: 'rejected', ended_at: new Date() });
    announce(`consent/${id}`);
    return getConsent(trx, call, id, isGrantorOf);
  });
}

export function revokeConsent(call: Call, id: string): Promise<ConsentRow> {
  return call.commit({ resource: `consent/${id}` }, async (trx, announce) => {
    const consent = await lockConsent(trx, call, id, canSee);
    if (consent.status !== 'accepted' && consent.status !== 'requested') return consent;
    await updateConsent(trx, consent, { state: 'revoked', ended_at: new Date() });
    announce(`consent/${id}`);
    return getConsent(trx, call, id, canSee);
  });
}

async function lockPending(trx: Transaction, call: Call, id: string): Promise<ConsentRow> {
  const consent = await lockConsent(trx, call, id, isGrantorOf);
  if (consent.status === 'requested') return consent;
  throw new ApiError(
    'CONSENT_NOT_PENDING',
    `The consent is ${consent.status}, and only a request can be answered.`,
  );
}
