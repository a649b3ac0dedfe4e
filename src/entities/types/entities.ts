import type { JsonObject } from '@bufbuild/protobuf';
import type { CreateEntityRequest } from '../../../gen/mandate/entities/v1/entity_pb.js';
import { requireWithinCap } from '../../platform/database/caps.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { ApiError, invalidField, notFound, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { requireText } from '../../rpc/update-mask.js';
import type { Entities } from '../entities.js';
import { selectIsWrittenSince } from '../records/queries.js';
import { Outdated, retryIfOutdated } from '../retry.js';
import {
  deleteEntity,
  type EntityRow,
  insertEntity,
  pauseWrites,
  selectEntity,
  selectEntityForUpdate,
  updateEntity,
} from './queries.js';
import { checkStoredRecords } from './schema-change.js';

const maxEntities = 200;
const attemptsBeforePause = 2;
const pauseSeconds = 2;

export async function createEntity(
  { validator }: Entities,
  call: Call,
  request: CreateEntityRequest,
): Promise<EntityRow> {
  const { organizationId } = call.caller;
  const { name, description, personal, schema = {} } = request;
  const id = newId();
  await validator.requireObjectSchema(organizationId, schema);
  return call.commit({ resource: `entity/${id}`, details: { name, description, personal } }, async (trx) => {
    const values = {
      id,
      organization_id: organizationId,
      name,
      description,
      personal,
      schema: JSON.stringify(schema),
    };
    const entity = await insertEntity(trx, values).catch(refuseDuplicate(name));
    await requireWithinCap(trx, 'entities', organizationId, maxEntities);
    return entity;
  });
}

export async function getEntity(db: Database, organizationId: string, id: string): Promise<EntityRow> {
  return foundEntity(await selectEntity(db, organizationId, id), id);
}

export async function changeEntity(
  entities: Entities,
  call: Call,
  id: string,
  asked: { name?: string; description?: string; schema?: JsonObject },
): Promise<EntityRow> {
  const { organizationId } = call.caller;
  const { schema, ...texts } = asked;
  requireText('name', texts.name);
  if ('schema' in asked && !schema)
    throw invalidField('schema', 'cannot be removed. The schema {} takes any record.');
  const before = await getEntity(entities.db, organizationId, id);
  if (schema) await entities.validator.requireObjectSchema(organizationId, schema);
  const change = { resource: `entity/${id}`, details: { ...texts, schema_changed: Boolean(schema) } };
  let checked = '0';
  return retryIfOutdated("The entity's data", async (attempt) => {
    if (attempt >= attemptsBeforePause) await pauseWrites(entities.db, before, pauseSeconds);
    if (schema) checked = await checkStoredRecords(entities, call, before, schema, checked);
    return call.commit(change, async (trx) => {
      const entity = await lockEntity(trx, organizationId, id);
      if (schema && (await selectIsWrittenSince(trx, entity, checked))) throw new Outdated();
      const changes = schema
        ? {
            ...texts,
            schema: JSON.stringify(schema),
            schema_version: entity.schema_version + 1,
            paused_until: null,
          }
        : texts;
      return foundEntity(
        await updateEntity(trx, organizationId, id, changes).catch(refuseDuplicate(texts.name ?? '')),
        id,
      );
    });
  });
}

export function removeEntity(call: Call, id: string, deletesRecords: boolean): Promise<void> {
  return call.commit(
    { resource: `entity/${id}`, details: { delete_records: deletesRecords } },
    async (trx) => {
      const entity = await lockEntity(trx, call.caller.organizationId, id);
      if (Number(entity.record_bytes) > 0 && !deletesRecords)
        throw new ApiError(
          'ENTITY_IN_USE',
          "The entity has records, perhaps other people's. Set delete_records to delete them too.",
        );
      await deleteEntity(trx, entity);
    },
  );
}

export function foundEntity<Row extends EntityRow>(entity: Row | undefined, id: string): Row {
  if (!entity) throw notFound('entity', id);
  return entity;
}

async function lockEntity(trx: Transaction, organizationId: string, id: string): Promise<EntityRow> {
  return foundEntity(await selectEntityForUpdate(trx, organizationId, id), id);
}

function refuseDuplicate(name: string) {
  return onViolation({
    entities_name_unique: () =>
      new ApiError('ALREADY_EXISTS', `There is an entity named ${quote(name)} already.`),
  });
}
