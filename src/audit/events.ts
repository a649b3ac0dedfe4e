import type { Statement, Transaction } from '../platform/database/database.js';
import { newId } from '../platform/ids.js';
import type { Call, Change } from '../rpc/call.js';
import type { Errand } from '../rpc/errand.js';
import { insertingEvents } from './queries.js';

/** The event of a call's change. `call.commit` writes it; no handler has to. */
export function eventOf(trx: Transaction, call: Call, change: Change): Statement {
  return insertingEvents(trx, [rowOfCall(call, call.endpoint.method.name, change)]);
}

export function rowOfCall(call: Errand, action: string, change: Change) {
  const caller = call.identified;
  return {
    ...toRow(action, change.organizationId ?? call.caller.organizationId, change),
    user_id: change.userId ?? caller?.userId,
    effective_user_id: change.userId ?? caller?.effectiveUserId,
    consumer_id: caller?.consumerId,
    consent_id: caller?.consentId,
    request_id: call.requestId,
    address: call.address,
  };
}

/** Writes the events of changes that no caller asked for. */
export async function recordServerAction(
  trx: Transaction,
  action: string,
  ...changes: (Change & { organizationId: string })[]
): Promise<void> {
  await insertingEvents(
    trx,
    changes.map((change) => toRow(action, change.organizationId, change)),
  ).execute();
}

function toRow(action: string, organizationId: string, { resource, details = {} }: Change) {
  return { id: newId(), organization_id: organizationId, action, resource, details: JSON.stringify(details) };
}
