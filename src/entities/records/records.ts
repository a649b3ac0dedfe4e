import type { JsonObject } from '@bufbuild/protobuf';
import { selectMemberIds } from '../../identity/index.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { ApiError, formatCount, invalidFields, notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { requirePermissionOn } from '../../rpc/authorization/authorize.js';
import type { Call, Change } from '../../rpc/call.js';
import type { Entities } from '../entities.js';
import { recordResource } from '../resources.js';
import { Outdated, retryIfOutdated } from '../retry.js';
import { foundEntity, getEntity } from '../types/entities.js';
import { type EntityRow, sumRecordBytes, takeRevision } from '../types/queries.js';
import { deleteRecord, insertRecord, type RecordRow, selectRecord, updateRecord } from './queries.js';

/** About what a row and its indexes take besides the data. */
const rowOverheadBytes = 400;
const pausedRetryMs = 200;

export function permissionFor({ personal }: EntityRow, action: 'read' | 'write'): string {
  return personal ? `records:${action}` : `shared_records:${action}`;
}

export async function createRecord(
  entities: Entities,
  call: Call,
  entityId: string,
  data: JsonObject,
): Promise<RecordRow> {
  const { organizationId, effectiveUserId: owner_user_id } = call.caller;
  const entity = await getEntity(entities.db, organizationId, entityId);
  requirePermissionOn(
    call,
    permissionFor(entity, 'write'),
    recordResource(entity, { id: '', owner_user_id, data, attributes: {} }),
  );
  return write(entities, call, entity, data, async (trx, columns) => {
    const private_to = entity.personal ? owner_user_id : null;
    const record = await insertRecord(trx, {
      id: newId(),
      organization_id: organizationId,
      entity_id: entityId,
      owner_user_id,
      private_to,
      ...columns,
    });
    await requireRoom(entities, trx, organizationId);
    return record;
  });
}

/** Gives a record, if the caller may do that to it. */
export async function openRecord(db: Database, call: Call, id: string, action: 'read' | 'write') {
  const record = foundRecord(await selectRecord(db, call.caller, id), id);
  const entity = await getEntity(db, record.organization_id, record.entity_id);
  requirePermissionOn(call, permissionFor(entity, action), recordResource(entity, record));
  return { record, entity };
}

export async function changeRecord(
  entities: Entities,
  call: Call,
  id: string,
  data: JsonObject,
  baseVersion: number,
): Promise<RecordRow> {
  const seen = await openRecord(entities.db, call, id, 'write');
  return write(entities, call, seen.entity, data, async (trx, columns) => {
    const { record, entity } = await reopen(trx, call, seen);
    requirePermissionOn(call, permissionFor(entity, 'write'), recordResource(entity, { ...record, data }));
    if (baseVersion > 0 && baseVersion !== record.version) {
      const message = `The record is at version ${record.version}, not ${baseVersion}. Get it again, and repeat your change.`;
      throw new ApiError('VERSION_CONFLICT', message);
    }
    const changed = foundRecord(await updateRecord(trx, record, columns), id);
    if (changed.size_bytes > record.size_bytes) await requireRoom(entities, trx, record.organization_id);
    return changed;
  });
}

export async function removeRecord({ db }: Entities, call: Call, id: string): Promise<void> {
  const seen = await openRecord(db, call, id, 'write');
  await call.commit(describe(seen.record), async (trx) => {
    await lockForWrite(trx, call, seen.entity);
    await deleteRecord(trx, (await reopen(trx, call, seen)).record);
  });
}

/** Once its entity is locked: the record as it is now, checked again if it has changed. */
async function reopen(trx: Transaction, call: Call, seen: { record: RecordRow; entity: EntityRow }) {
  const { id, version } = seen.record;
  return (await selectRecord(trx, call.caller, id))?.version === version
    ? seen
    : openRecord(trx, call, id, 'write');
}

/** Checks data against the schema, and commits a write of it with the entity locked. */
function write(
  entities: Entities,
  call: Call,
  seen: EntityRow,
  data: JsonObject,
  work: (
    trx: Transaction,
    columns: { data: string; size_bytes: number; revision: string },
  ) => Promise<RecordRow>,
): Promise<RecordRow> {
  const text = JSON.stringify(data);
  const size_bytes = Buffer.byteLength(text) + rowOverheadBytes;
  let checked = seen;
  return retryIfOutdated("The entity's schema", async () => {
    await requireFit(entities, checked, data);
    return call.commit(describe, async (trx) => {
      const { schema_version } = checked;
      const locked = await lockForWrite(trx, call, checked);
      checked = locked;
      if (locked.is_paused) throw new Outdated(pausedRetryMs);
      if (checked.schema_version !== schema_version) throw new Outdated();
      return work(trx, { data: text, size_bytes, revision: checked.revision });
    });
  });
}

/** The membership before the entity, which is the order in which deleting a member takes them. */
async function lockForWrite(trx: Transaction, { caller }: Call, entity: EntityRow) {
  if (
    entity.personal &&
    (await selectMemberIds(trx, entity.organization_id, [caller.effectiveUserId])).size === 0
  )
    throw new ApiError('NOT_A_MEMBER', 'Only a member of the organization can have personal records in it.');
  return foundEntity(await takeRevision(trx, entity), entity.id);
}

async function requireFit({ validator }: Entities, entity: EntityRow, data: JsonObject): Promise<void> {
  const found = await validator.findBreach(entity.organization_id, entity.schema as JsonObject, [data]);
  if (!found) return;
  const violations = found.breaches.map(({ path, problem }) => ({
    field: `data${path}`,
    problem: `${problem}.`,
  }));
  throw invalidFields(violations, 'RECORD_INVALID');
}

async function requireRoom({ config }: Entities, trx: Transaction, organizationId: string): Promise<void> {
  const maxBytes = config.maxOrganizationRecordBytes;
  if ((await sumRecordBytes(trx, organizationId)) <= maxBytes) return;
  throw new ApiError(
    'CAP_REACHED',
    `The organization's records can take ${formatCount(maxBytes)} bytes. Delete some, or ask the operator for more.`,
  );
}

/** Without the data, which the log's readers may have no right to. */
function describe({ id, entity_id, version }: RecordRow): Change {
  return { resource: `record/${id}`, details: { entity_id, version } };
}

function foundRecord(record: RecordRow | undefined, id: string): RecordRow {
  if (!record) throw notFound('record', id);
  return record;
}
