import { Code } from '@connectrpc/connect';
import type { CheckAccessRequest } from '../../../gen/mandate/access/v1/policy_pb.js';
import {
  accept,
  getConsumer,
  getMember,
  loadKeyStandingById,
  loadMemberVerdict,
  selectKeyForConsents,
} from '../../identity/index.js';
import type { Database } from '../../platform/database/database.js';
import { ApiError, invalidField } from '../../platform/errors.js';
import { isPermitted, requirePermissionOn } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import type { Caller } from '../../rpc/caller.js';
import { consentCredentials } from '../consents/credentials.js';
import type { ConsentRow } from '../consents/queries.js';
import { canSee, getConsent, isConsumerOf } from '../consents/visibility.js';

export const anyPolicy = { type: 'policy', id: '' };

/** The caller whom a `CheckAccess` asks about. */
export async function findSubject(db: Database, call: Call, request: CheckAccessRequest): Promise<Caller> {
  const { userId, consumerId, apiKeyId, consentId } = request;
  if (userId && (apiKeyId || consentId))
    throw invalidField('user_id', 'must be empty with api_key_id or consent_id, which say who calls.');
  if (consumerId && !userId) throw invalidField('user_id', 'is required with consumer_id.');
  if (userId || apiKeyId) requirePermissionOn(call, 'policies:read', anyPolicy);
  try {
    if (userId) return await asMember(db, call.caller.organizationId, userId, consumerId);
    const actor = apiKeyId ? await asKey(db, call.caller.organizationId, apiKeyId) : undefined;
    return consentId ? await underConsent(db, call, consentId, actor) : (actor ?? call.caller);
  } catch (error) {
    // Its own code would tell the asker's client that the asker's credential has ended.
    const isRefusal =
      error instanceof ApiError && [Code.Unauthenticated, Code.PermissionDenied].includes(error.code);
    throw isRefusal ? cannotCall(error.message) : error;
  }
}

async function asMember(
  db: Database,
  organizationId: string,
  userId: string,
  consumerId: string,
): Promise<Caller> {
  await getMember(db, organizationId, userId);
  if (consumerId) await getConsumer(db, organizationId, consumerId);
  const member = { organizationId, userId, consumerId: consumerId || null, isConfined: false };
  return accept((await loadMemberVerdict(db, member)).value, { renewal: '' });
}

async function asKey(db: Database, organizationId: string, id: string): Promise<Caller> {
  const { value } = await loadKeyStandingById(db, organizationId, id);
  return accept(value.home, value);
}

async function underConsent(
  db: Database,
  call: Call,
  id: string,
  named: Caller | undefined,
): Promise<Caller> {
  const mayAsk = (_: Call, found: ConsentRow) =>
    canSee(call, found) || isPermitted(call, 'policies:read', anyPolicy);
  const consent = await getConsent(db, call, id, mayAsk);
  const actor = named ?? (isConsumerOf(call, consent) ? call.caller : await asItsConsumer(db, consent));
  return accept((await consentCredentials(db).enter(actor, id)).value, {
    renewal: '',
    endsWithConsent: true,
  });
}

async function asItsConsumer(db: Database, { organization_id, consumer_id }: ConsentRow): Promise<Caller> {
  const key = await selectKeyForConsents(db, organization_id, consumer_id);
  if (!key) throw cannotCall("The consent's consumer has no live key that uses consents.");
  return asKey(db, organization_id, key.id);
}

function cannotCall(cause: string): ApiError {
  return new ApiError('CALLER_CANNOT_CALL', `Such a call would be refused before any decision. ${cause}`);
}
