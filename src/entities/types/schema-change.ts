import type { JsonObject } from '@bufbuild/protobuf';
import type { Database } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import type { Entities } from '../entities.js';
import { selectRecordsSince } from '../records/queries.js';
import type { EntityRow } from './queries.js';

const batchBytes = 512 * 1024;

/**
 * Refuses a schema that a record written after a revision breaks, and gives the revision that it has come to.
 * Writes take their revisions under a lock, so none appears later behind that one.
 */
export async function checkStoredRecords(
  { validator }: Entities,
  db: Database,
  call: Call,
  entity: EntityRow,
  schema: JsonObject,
  afterRevision: string,
): Promise<string> {
  for (let revision = afterRevision; ; ) {
    call.throwIfAborted();
    const { rows, isLast } = await selectRecordsSince(db, entity, revision, batchBytes);
    const found =
      rows.length > 0 &&
      (await validator.findBreach(
        entity.organization_id,
        schema,
        rows.map(({ data }) => data),
      ));
    if (found) {
      const id = rows[found.index]?.id;
      const problems = found.breaches.map(({ path, problem }) => `data${path} ${problem}`).join('; ');
      throw new ApiError(
        'SCHEMA_BREAKS_RECORD',
        `The record ${id} does not fit the new schema: ${problems}. Change it first, or loosen the schema.`,
        {
          metadata: { resource: `record/${id}` },
        },
      );
    }
    revision = rows.at(-1)?.revision ?? revision;
    if (isLast) return revision;
  }
}
