import {
  ConsentSchema,
  ConsentService,
  ConsentSource,
  ConsentStatus,
} from '../../../gen/mandate/access/v1/consent_pb.js';
import { listEvents } from '../../audit/index.js';
import { invalidField } from '../../platform/errors.js';
import { isPermitted } from '../../rpc/authorization/authorize.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import type { Access } from '../access.js';
import { signCallerToken } from '../caller-tokens.js';
import { createConsent, createPolicyConsent } from './granting.js';
import { acceptConsent, rejectConsent, requestConsent, revokeConsent } from './lifecycle.js';
import { type ConsentRow, type Status, selectConsents } from './queries.js';
import { exchangeConsent } from './tokens.js';
import { canSee, getConsent, isGrantorOf, ownConsumerId, ownUserId } from './visibility.js';

export function consentEndpoints(access: Access): Endpoint[] {
  const { db, auditLog } = access;
  return implement(ConsentService, {
    createConsent: (request, call) => createConsent(access, call, request).then(toConsentReply),
    createPolicyConsent: (request, call) => createPolicyConsent(access, call, request).then(toConsentReply),
    requestConsent: (request, call) => requestConsent(access, call, request).then(toConsentReply),
    acceptConsent: ({ id }, call) => acceptConsent(call, id).then(toConsentReply),
    rejectConsent: ({ id }, call) => rejectConsent(call, id).then(toConsentReply),
    revokeConsent: ({ id }, call) => revokeConsent(call, id).then(toConsentReply),
    getConsent: ({ id }, call) => getConsent(db, call, id, canSee).then(toConsentReply),
    async listConsents(request, call) {
      const { caller } = call;
      const status = request.status ? (ConsentStatus[request.status].toLowerCase() as Status) : undefined;
      const own = { userId: ownUserId(caller), consumerId: ownConsumerId(caller) };
      const onlyOf = isPermitted(call, 'consents:manage') ? undefined : own;
      const { items, nextPageToken } = await listPage(call, request, {
        schema: ConsentSchema,
        select: (page) => selectConsents(db, caller.organizationId, { ...page, status, onlyOf }),
        toItem: toConsent,
        isSeen: (row) => canSee(call, row),
      });
      return { consents: items, nextPageToken };
    },
    async listConsentActivity({ id, pageSize, pageToken }, call) {
      await getConsent(db, call, id, isGrantorOf);
      return listEvents(auditLog, call, { consentId: id, pageSize, pageToken });
    },
    async exchangeConsent({ id }, call) {
      const { token, expiresAt } = await exchangeConsent(call, id);
      return { token, expireTime: toTimestamp(expiresAt) };
    },
    async createCallerToken({ url }, call) {
      const destination = URL.parse(url.trim());
      if (!destination?.host)
        throw invalidField('url', 'must be an address with a host, such as https://crm.example.com.');
      const signed = await signCallerToken(access, call, destination);
      const change = {
        resource: `user/${call.caller.effectiveUserId}`,
        details: { audience: destination.host },
      };
      return call.commit(change, async () => signed);
    },
  });
}

export function toConsentReply(row: ConsentRow) {
  return { consent: toConsent(row) };
}

function toConsent(row: ConsentRow) {
  return {
    id: row.id,
    organizationId: row.organization_id,
    userId: row.user_id,
    consumerId: row.consumer_id,
    consumerName: row.consumer_name,
    permissions: row.permissions,
    resources: row.resources,
    channelPrefixes: row.channel_prefixes,
    accountIds: row.account_ids,
    totals: row.totals,
    spendLimitUsd: row.spend_limit_usd ?? '',
    purpose: row.purpose,
    status: ConsentStatus[row.status.toUpperCase() as keyof typeof ConsentStatus],
    source: ConsentSource[row.source.toUpperCase() as keyof typeof ConsentSource],
    sourceId: row.source_id ?? '',
    ttlSeconds: row.ttl_seconds,
    createTime: toTimestamp(row.created_at),
    expireTime: toTimestamp(row.expires_at),
    endTime: toTimestamp(row.ended_at),
  };
}
