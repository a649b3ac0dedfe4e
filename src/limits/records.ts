import type { DescMethod, DescService } from '@bufbuild/protobuf';
import type { CreateRateLimitRequest } from '../../gen/mandate/limits/v1/rate_limit_pb.js';
import { services } from '../../gen/services.js';
import { lockConsumer } from '../identity/index.js';
import type { Database, Transaction } from '../platform/database/database.js';
import { onViolation } from '../platform/database/faults.js';
import { ApiError, formatCount, invalidField, notFound, quote } from '../platform/errors.js';
import { newId } from '../platform/ids.js';
import type { Platform } from '../platform/platform.js';
import type { Call } from '../rpc/call.js';
import { toDate } from '../rpc/times.js';
import { byPeriod, periods } from './periods.js';
import {
  countConsumerRecords,
  deleteRecord,
  insertRecord,
  type RecordRow,
  selectConsumerRecords,
  selectRecord,
  updateRecord,
} from './queries.js';

const maxRecordsPerConsumer = 1000;

export function createRecord(call: Call, request: CreateRateLimitRequest): Promise<RecordRow> {
  const { organizationId } = call.caller;
  const { consumerId, scope } = request;
  checkScope(scope);
  return commitRecord(call, newId(), async (trx, id) => {
    await lockConsumer(trx, organizationId, consumerId);
    if ((await countConsumerRecords(trx, organizationId, consumerId)) >= maxRecordsPerConsumer) {
      const message = `The consumer has ${formatCount(maxRecordsPerConsumer)} rate limit records, which is the limit. Delete some.`;
      throw new ApiError('CAP_REACHED', message);
    }
    return insertRecord(trx, {
      id,
      organization_id: organizationId,
      consumer_id: consumerId,
      scope,
      ...byPeriod('column', ({ field }) => request[field]),
      starts_at: toDate(request.startTime),
      ends_at: toDate(request.endTime),
    });
  });
}

export async function getRecord(db: Database, organizationId: string, id: string): Promise<RecordRow> {
  const record = await selectRecord(db, organizationId, id);
  if (!record) throw notFound('rate_limit', id);
  return record;
}

/** Whether a record of the consumer's own limits its calls of an RPC now. */
export async function hasRateLimit(
  { db, config }: Pick<Platform, 'db' | 'config'>,
  organizationId: string,
  consumerId: string,
  { parent, name }: DescMethod,
): Promise<boolean> {
  const [scopes, now] = [['', parent.typeName, `${parent.typeName}/${name}`], new Date()];
  const records = config.limits.enabled ? await selectConsumerRecords(db, organizationId, consumerId) : [];
  return records.some(
    (record) =>
      scopes.includes(record.scope) &&
      (record.starts_at ?? now) <= now &&
      (!record.ends_at || record.ends_at > now) &&
      periods.some(({ column }) => Number(record[column]) > 0),
  );
}

export function changeRecord(
  call: Call,
  id: string,
  changes: Partial<CreateRateLimitRequest>,
): Promise<RecordRow> {
  return commitRecord(call, id, (trx) =>
    updateRecord(trx, call.caller.organizationId, id, {
      ...byPeriod('column', ({ field }) => changes[field]),
      starts_at: 'startTime' in changes ? toDate(changes.startTime) : undefined,
      ends_at: 'endTime' in changes ? toDate(changes.endTime) : undefined,
    }),
  );
}

export function removeRecord(call: Call, id: string): Promise<RecordRow> {
  return commitRecord(call, id, (trx) => deleteRecord(trx, call.caller.organizationId, id));
}

/** Commits a change to one record, audits the record whole, and has every node reload its consumer's limits. */
function commitRecord(
  call: Call,
  id: string,
  write: (trx: Transaction, id: string) => Promise<RecordRow | undefined>,
): Promise<RecordRow> {
  const describe = (record: RecordRow) => ({
    resource: `rate_limit/${id}`,
    details: {
      consumer_id: record.consumer_id,
      scope: record.scope,
      ...byPeriod('column', ({ column }) => Number(record[column])),
      start_time: record.starts_at?.toISOString() ?? null,
      end_time: record.ends_at?.toISOString() ?? null,
    },
  });
  return call.commit(describe, async (trx, announce) => {
    const record = await write(trx, id).catch(
      onViolation({
        rate_limits_dates_in_order: () => invalidField('end_time', 'must be later than start_time.'),
      }),
    );
    if (!record) throw notFound('rate_limit', id);
    announce(`consumer/${record.consumer_id}`);
    return record;
  });
}

/** A scope with a typing mistake would limit nothing, in silence. */
function checkScope(scope: string): void {
  const scopesOf = ({ typeName, methods }: DescService) => [
    typeName,
    ...methods.map(({ name }) => `${typeName}/${name}`),
  ];
  if (!scope || Object.values(services).flatMap(scopesOf).includes(scope)) return;
  throw invalidField(
    'scope',
    `is ${quote(scope)}; it must be a service or a method, such as mandate.signals.v1.SignalService/Tail.`,
  );
}
