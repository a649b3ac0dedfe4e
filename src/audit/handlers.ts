import type { JsonObject } from '@bufbuild/protobuf';
import { AuditService, EventSchema } from '../../gen/mandate/audit/v1/audit_pb.js';
import type { Call } from '../rpc/call.js';
import { listScope } from '../rpc/caller.js';
import { type Endpoint, implement } from '../rpc/endpoint.js';
import { listPage } from '../rpc/paging.js';
import { toTimestamp } from '../rpc/times.js';
import type { AuditLog } from './log.js';
import { type EventFilter, type EventRow, selectEvents } from './queries.js';

export function auditEndpoints(log: AuditLog): Endpoint[] {
  return implement(AuditService, { listEvents: (request, call) => listEvents(log, call, request) });
}

export async function listEvents(log: AuditLog, call: Call, filter: EventFilter) {
  // So that a caller finds what they have just done on this node.
  await log.flush();
  const { items, nextPageToken } = await listPage(call, filter, {
    schema: EventSchema,
    select: (page) => selectEvents(log.db, listScope(call.caller), page),
    toItem: toEvent,
  });
  return { events: items, nextPageToken };
}

function toEvent(row: EventRow) {
  return {
    id: row.id,
    organizationId: row.organization_id,
    action: row.action,
    resource: row.resource,
    userId: row.user_id ?? '',
    effectiveUserId: row.effective_user_id ?? '',
    consumerId: row.consumer_id ?? '',
    consentId: row.consent_id ?? '',
    count: row.count,
    requestId: row.request_id,
    address: row.address,
    details: row.details as JsonObject,
    createTime: toTimestamp(row.created_at),
  };
}
