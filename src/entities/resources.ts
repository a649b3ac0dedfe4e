import type { JsonObject } from '@bufbuild/protobuf';
import type { Resource, ResourceType, ResourceTypes } from '../rpc/authorization/resource.js';
import { type RecordRow, selectRecord, updateRecordAttributes } from './records/queries.js';
import { type EntityRow, selectEntity, updateEntity } from './types/queries.js';

export function entityResource({ id, attributes }: EntityRow): Resource {
  return { type: 'entity', id, attributes: attributes as JsonObject };
}

export function recordResource(
  entity: EntityRow,
  record: Pick<RecordRow, 'id' | 'owner_user_id' | 'data' | 'attributes'>,
): Resource {
  return {
    type: 'record',
    id: record.id,
    ownerUserId: record.owner_user_id,
    parent: `entity/${entity.id}`,
    attributes: record.attributes as JsonObject,
    inheritedAttributes: entity.attributes as JsonObject,
    data: record.data as JsonObject,
  };
}

export const entityResourceTypes: ResourceTypes = new Map<string, ResourceType>([
  [
    'entity',
    {
      async find(db, { organizationId }, id) {
        const entity = await selectEntity(db, organizationId, id);
        return entity && entityResource(entity);
      },
      async setAttributes(trx, organizationId, id, attributes) {
        await updateEntity(trx, organizationId, id, { attributes: JSON.stringify(attributes) });
      },
    },
  ],
  [
    'record',
    {
      async find(db, caller, id) {
        const record = await selectRecord(db, caller, id);
        const entity = record && (await selectEntity(db, caller.organizationId, record.entity_id));
        return entity && recordResource(entity, record);
      },
      setAttributes: updateRecordAttributes,
    },
  ],
]);
