import type { JsonObject } from '@bufbuild/protobuf';
import { AuditService, EventSchema } from '../../gen/mandate/audit/v1/audit_pb.js';
import type { Database } from '../platform/database/database.js';
import { listScope } from '../rpc/caller.js';
import { type Endpoint, implement } from '../rpc/endpoint.js';
import { toPage } from '../rpc/paging.js';
import { toTimestamp } from '../rpc/times.js';
import { type EventRow, selectEvents } from './queries.js';

export function auditEndpoints(db: Database): Endpoint[] {
  return implement(AuditService, {
    async listEvents(request, { caller }) {
      const rows = await selectEvents(db, listScope(caller), request);
      const { items, nextPageToken } = toPage(rows, request, EventSchema, toEvent);
      return { events: items, nextPageToken };
    },
  });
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
    requestId: row.request_id,
    address: row.address,
    details: row.details as JsonObject,
    createTime: toTimestamp(row.created_at),
  };
}
