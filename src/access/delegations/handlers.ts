import { DelegationSchema, DelegationService } from '../../../gen/mandate/access/v1/delegation_pb.js';
import type { Database } from '../../platform/database/database.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { toConsentReply } from '../consents/handlers.js';
import {
  canSeeDelegation,
  createDelegation,
  obtainConsent,
  removeDelegation,
  setOptOut,
} from './delegations.js';
import { type DelegationRow, selectDelegations } from './queries.js';

export function delegationEndpoints(db: Database): Endpoint[] {
  return implement(DelegationService, {
    async createDelegation(request, call) {
      return { delegation: toDelegation(await createDelegation(call, request)) };
    },
    async listDelegations(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: DelegationSchema,
        select: (page) => selectDelegations(db, call.caller, page),
        toItem: toDelegation,
        isSeen: (row) => canSeeDelegation(call, row),
      });
      return { delegations: items, nextPageToken };
    },
    deleteDelegation: ({ id }, call) => removeDelegation(call, id).then(() => ({})),
    obtainConsent: (request, call) => obtainConsent(call, request).then(toConsentReply),
    setDelegationOptOut: ({ consumerId, optedOut }, call) =>
      setOptOut(call, consumerId, optedOut).then(() => ({})),
  });
}

function toDelegation(row: DelegationRow) {
  return {
    id: row.id,
    organizationId: row.organization_id,
    consumerId: row.consumer_id,
    consumerName: row.consumer_name,
    groupId: row.group_id,
    permissions: row.permissions,
    resources: row.resources,
    channelPrefixes: row.channel_prefixes,
    maxTtlSeconds: row.max_ttl_seconds,
    optedOut: row.opted_out,
    createTime: toTimestamp(row.created_at),
  };
}
