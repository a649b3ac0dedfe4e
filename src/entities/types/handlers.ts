import type { JsonObject } from '@bufbuild/protobuf';
import {
  EntitySchema,
  EntityService,
  UpdateEntityRequestSchema,
} from '../../../gen/mandate/entities/v1/entity_pb.js';
import { isOpenTo } from '../../rpc/authorization/authorize.js';
import { listScope } from '../../rpc/caller.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { changesOf } from '../../rpc/update-mask.js';
import type { Entities } from '../entities.js';
import { entityResource } from '../resources.js';
import { changeEntity, createEntity, getEntity, removeEntity } from './entities.js';
import { type EntityRow, selectEntities } from './queries.js';

export function typeEndpoints(entities: Entities): Endpoint[] {
  const { db } = entities;
  return implement(EntityService, {
    async createEntity(request, call) {
      return { entity: toEntity(await createEntity(entities, call, request)) };
    },
    async getEntity({ id }, { caller }) {
      return { entity: toEntity(await getEntity(db, caller.organizationId, id)) };
    },
    async listEntities(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: EntitySchema,
        select: (page) => selectEntities(db, listScope(call.caller), page),
        toItem: toEntity,
        isSeen: (row) => isOpenTo(call, entityResource(row)),
        maxBatchRows: 200,
      });
      return { entities: items, nextPageToken };
    },
    async updateEntity(request, call) {
      const changes = changesOf(UpdateEntityRequestSchema, request);
      return { entity: toEntity(await changeEntity(entities, call, request.id, changes)) };
    },
    deleteEntity: ({ id, deleteRecords }, call) => removeEntity(call, id, deleteRecords).then(() => ({})),
  });
}

function toEntity(row: EntityRow) {
  return {
    id: row.id,
    organizationId: row.organization_id,
    name: row.name,
    description: row.description,
    schema: row.schema as JsonObject,
    personal: row.personal,
    createTime: toTimestamp(row.created_at),
  };
}
