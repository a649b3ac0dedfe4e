import { type Insertable, type Selectable, sql } from 'kysely';
import type { AuditEvents } from '../../gen/database.js';
import type { ListEventsRequest } from '../../gen/mandate/audit/v1/audit_pb.js';
import type { Database, Statement } from '../platform/database/database.js';
import { type PageRequest, selectPage } from '../rpc/paging.js';
import { toDate } from '../rpc/times.js';

export type EventRow = Selectable<AuditEvents>;

export type NewEvent = Insertable<AuditEvents>;
export type EventFilter = PageRequest & Partial<ListEventsRequest>;

/** An event that is there already stays as it is, so a write whose outcome is unknown can be repeated. */
export function insertingEvents(db: Database, events: readonly NewEvent[]): Statement {
  return db
    .insertInto('audit_events')
    .values(events)
    .onConflict((conflict) => conflict.column('id').doNothing());
}

export function selectEvents(db: Database, organizationId: string | undefined, filter: EventFilter) {
  const { action, resource = '', userId, effectiveUserId, consumerId, consentId } = filter;
  const [start, end] = [toDate(filter.startTime), toDate(filter.endTime)];
  let query = db.selectFrom('audit_events').selectAll();
  if (organizationId) query = query.where('organization_id', '=', organizationId);
  if (action) query = query.where('action', '=', action);
  if (resource.includes('/')) query = query.where('resource', '=', resource);
  else if (resource) query = query.where(sql`split_part(resource, '/', 1)`, '=', resource);
  if (userId) query = query.where('user_id', '=', userId);
  if (effectiveUserId) query = query.where('effective_user_id', '=', effectiveUserId);
  if (consumerId) query = query.where('consumer_id', '=', consumerId);
  if (consentId) query = query.where('consent_id', '=', consentId);
  if (start) query = query.where('created_at', '>=', start);
  if (end) query = query.where('created_at', '<', end);
  return selectPage(query, 'id', filter, 'desc');
}
