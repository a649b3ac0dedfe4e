import type { JsonObject } from '@bufbuild/protobuf';
import { RecordSchema, RecordService } from '../../../gen/mandate/entities/v1/record_pb.js';
import { isPermitted, requirePermission } from '../../rpc/authorization/authorize.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import type { Entities } from '../entities.js';
import { recordResource } from '../resources.js';
import { getEntity } from '../types/entities.js';
import { compileFilter } from './filters.js';
import { type RecordRow, selectRecords } from './queries.js';
import { changeRecord, createRecord, openRecord, permissionFor, removeRecord } from './records.js';

export function recordEndpoints(entities: Entities): Endpoint[] {
  const { db } = entities;
  return implement(RecordService, {
    async createRecord({ entityId, data = {} }, call) {
      return { record: toRecord(await createRecord(entities, call, entityId, data)) };
    },
    async getRecord({ id }, call) {
      return { record: toRecord((await openRecord(db, call, id, 'read')).record) };
    },
    async listRecords(request, call) {
      const tests = request.filters.map(compileFilter);
      const entity = await getEntity(db, call.caller.organizationId, request.entityId);
      const permission = permissionFor(entity, 'read');
      requirePermission(call, permission, "list this entity's records");
      const { items, nextPageToken } = await listPage(call, request, {
        schema: RecordSchema,
        select: (page) => selectRecords(db, call.caller, entity, page),
        toItem: toRecord,
        isSeen: (row) =>
          tests.every((passes) => passes(row.data as JsonObject)) &&
          isPermitted(call, permission, recordResource(entity, row)),
        weightOf: (row) => row.size_bytes / 4096,
      });
      // For the audit log, which would otherwise not say which records were read.
      call.resource = { type: 'entity', id: entity.id };
      return { records: items, nextPageToken };
    },
    async updateRecord({ id, data = {}, baseVersion }, call) {
      return { record: toRecord(await changeRecord(entities, call, id, data, baseVersion)) };
    },
    deleteRecord: ({ id }, call) => removeRecord(entities, call, id).then(() => ({})),
  });
}

function toRecord(row: RecordRow) {
  return {
    id: row.id,
    entityId: row.entity_id,
    ownerUserId: row.owner_user_id,
    data: row.data as JsonObject,
    version: row.version,
    createTime: toTimestamp(row.created_at),
    updateTime: toTimestamp(row.updated_at),
  };
}
