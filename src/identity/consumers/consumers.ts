import type { Database, Transaction } from '../../platform/database/database.js';
import { ApiError, notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { requireText } from '../../rpc/update-mask.js';
import { selectKeyInUse } from '../keys/queries.js';
import { requireSayOver } from '../roles/handing-out.js';
import {
  type ConsumerRow,
  deleteConsumer,
  insertConsumer,
  selectConsumer,
  selectConsumerForKeyShare,
  selectConsumerForUpdate,
  updateConsumer,
} from './queries.js';

type Settings = Pick<ConsumerRow, 'name' | 'description' | 'restricted'>;

export function createConsumer(
  call: Call,
  { name, description, restricted }: Settings,
): Promise<ConsumerRow> {
  const id = newId();
  const details = { name, description, restricted };
  return call.commit({ resource: `consumer/${id}`, details }, (trx) =>
    insertConsumer(trx, { id, organization_id: call.caller.organizationId, ...details }),
  );
}

export async function getConsumer(db: Database, organizationId: string, id: string): Promise<ConsumerRow> {
  return found(await selectConsumer(db, organizationId, id), id);
}

/** Keeps the consumer from changing, and others from adding to it, until the commit. */
export async function lockConsumer(
  trx: Transaction,
  organizationId: string,
  id: string,
): Promise<ConsumerRow> {
  return found(await selectConsumerForUpdate(trx, organizationId, id), id);
}

/** Keeps the consumer from being deleted until the commit. */
export async function holdConsumer(
  trx: Transaction,
  organizationId: string,
  id: string,
): Promise<ConsumerRow> {
  return found(await selectConsumerForKeyShare(trx, organizationId, id), id);
}

export function changeConsumer(call: Call, id: string, changes: Partial<Settings>): Promise<ConsumerRow> {
  requireText('name', changes.name);
  if (changes.restricted === false) requireSayOver(call.caller, 'consumer');
  return call.commit({ resource: `consumer/${id}`, details: changes }, async (trx) => {
    refuseBuiltIn(await lockConsumer(trx, call.caller.organizationId, id));
    return found(await updateConsumer(trx, call.caller.organizationId, id, changes), id);
  });
}

export function removeConsumer(call: Call, id: string): Promise<void> {
  const { organizationId } = call.caller;
  const resource = `consumer/${id}`;
  return call.commit({ resource }, async (trx, announce) => {
    refuseBuiltIn(await lockConsumer(trx, organizationId, id));
    const key = await selectKeyInUse(trx, organizationId, id);
    if (key?.is_admin_key) {
      throw new ApiError(
        'SYSTEM_ADMIN_PROTECTED',
        "The consumer of the system admin's key cannot be deleted.",
      );
    }
    if (key)
      throw new ApiError(
        'CONSUMER_IN_USE',
        `The consumer has live keys, such as ${key.id}. Revoke them first.`,
      );
    await deleteConsumer(trx, organizationId, id);
    announce(resource);
  });
}

export function refuseBuiltIn({ built_in }: ConsumerRow): void {
  if (!built_in) return;
  throw new ApiError(
    'CONSUMER_BUILT_IN',
    'This consumer is for logins. It can be given rate limits, and nothing else.',
  );
}

function found(consumer: ConsumerRow | undefined, id: string): ConsumerRow {
  if (!consumer) throw notFound('consumer', id);
  return consumer;
}
