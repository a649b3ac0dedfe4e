import type { Database, Transaction } from '../../platform/database/database.js';
import { ApiError, notFound } from '../../platform/errors.js';
import { isPermitted } from '../../rpc/authorization/authorize.js';
import type { Resource, ResourceType } from '../../rpc/authorization/resource.js';
import type { Call } from '../../rpc/call.js';
import type { Caller } from '../../rpc/caller.js';
import { type ConsentRow, selectConsent, selectConsentForUpdate } from './queries.js';

export const keyRequirement = "That takes an API key of the application's own, made by an admin.";

function consentResource({ id, user_id, consumer_id }: ConsentRow): Resource {
  return { type: 'consent', id, ownerUserId: user_id, parent: `consumer/${consumer_id}` };
}

export const consentType: ResourceType = {
  async find(db, { organizationId }, id) {
    const consent = await selectConsent(db, organizationId, id);
    return consent && consentResource(consent);
  },
};

/**
 * The caller's user, if the credential may look after that user's consents. It takes no role, and no policy
 * can deny it: a person can always see and end what is done in their name.
 */
export function ownUserId({ userId, limit }: Caller): string | undefined {
  return !limit || limit.covers('consents:own', undefined) ? userId : undefined;
}

/** The caller's consumer, if the credential speaks for it. */
export function ownConsumerId({ key, consumerId }: Caller): string | undefined {
  return key?.usesConsents ? consumerId : undefined;
}

/** Gives the key's id. */
export function requireConsumerKey({ key }: Caller): string {
  if (key?.usesConsents) return key.id;
  throw new ApiError(
    'CONSUMER_KEY_REQUIRED',
    `This credential does not speak for an application. ${keyRequirement}`,
  );
}

export function isGrantorOf({ caller }: Call, consent: ConsentRow): boolean {
  return consent.user_id === ownUserId(caller);
}

export function isConsumerOf({ caller }: Call, consent: ConsentRow): boolean {
  return consent.consumer_id === ownConsumerId(caller);
}

export function canSee(call: Call, consent: ConsentRow): boolean {
  return (
    isGrantorOf(call, consent) ||
    isConsumerOf(call, consent) ||
    isPermitted(call, 'consents:manage', consentResource(consent))
  );
}

type Relation = (call: Call, consent: ConsentRow) => boolean;

/** NOT_FOUND unless the caller stands in that relation to it. */
export async function getConsent(
  db: Database,
  call: Call,
  id: string,
  relation: Relation,
): Promise<ConsentRow> {
  return related(await selectConsent(db, call.caller.organizationId, id), call, id, relation);
}

export async function lockConsent(
  trx: Transaction,
  call: Call,
  id: string,
  relation: Relation,
): Promise<ConsentRow> {
  return related(await selectConsentForUpdate(trx, call.caller.organizationId, id), call, id, relation);
}

function related(consent: ConsentRow | undefined, call: Call, id: string, relation: Relation): ConsentRow {
  if (!consent || !relation(call, consent)) throw notFound('consent', id);
  return consent;
}
