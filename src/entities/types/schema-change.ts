import type { JsonObject } from '@bufbuild/protobuf';
import { ApiError } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import type { Entities } from '../entities.js';
import { selectRecordsSince } from '../records/queries.js';
import type { Breach } from '../validation/messages.js';
import type { EntityRow } from './queries.js';

/**
 * Refuses a schema that a record written after a revision breaks, and gives the revision that it has come to.
 * Writes take their revisions under a lock, so none appears later behind that one.
 */
export async function checkStoredRecords(
  { db, validator }: Entities,
  call: Call,
  entity: EntityRow,
  schema: JsonObject,
  afterRevision: string,
): Promise<string> {
  for (let revision = afterRevision; ; ) {
    call.throwIfAborted();
    const { rows, isLast } = await selectRecordsSince(db, entity, revision);
    const found =
      rows.length > 0 &&
      (await validator.findBreach(
        entity.organization_id,
        schema,
        rows.map(({ data }) => data),
      ));
    if (found) throw broken(call, entity, String(rows[found.index]?.id), found.breaches);
    revision = rows.at(-1)?.revision ?? revision;
    if (isLast) return revision;
  }
}

function broken(call: Call, { personal }: EntityRow, id: string, breaches: readonly Breach[]): ApiError {
  // Each such refusal tells a little of somebody's record.
  call.isWatched ||= personal;
  const findings = breaches.map(({ path, problem, rule }) =>
    personal ? `it breaks ${rule}` : `data${path} ${problem}`,
  );
  const cure = personal
    ? 'Loosen the schema, or have its owner change it.'
    : 'Loosen the schema, or change it first.';
  return new ApiError(
    'SCHEMA_BREAKS_RECORD',
    `The record ${id} does not fit the new schema: ${findings.join('; ')}. ${cure}`,
    {
      metadata: { resource: `record/${id}` },
    },
  );
}
