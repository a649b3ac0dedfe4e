import type { Database } from '../../platform/database/database.js';
import { ApiError, formatCount, invalidField, notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { type Caller, isSystemAdmin, listScope, requirePermission } from '../../rpc/caller.js';
import { lockConsumer, refuseBuiltIn } from '../consumers/consumers.js';
import { requireUnconfined } from '../credentials/demands.js';
import { hashSecret, newSecret, prefixOf } from '../secrets.js';
import type { MemberRow } from '../users/queries.js';
import { lockMember } from '../users/users.js';
import {
  countLiveKeys,
  insertKey,
  type KeyFilter,
  type KeyRow,
  markRevoked,
  selectKey,
  selectKeys,
} from './queries.js';

const maxLiveKeysPerMember = 1000;

interface KeyRequest {
  readonly consumerId: string;
  /** Empty for the caller. */
  readonly userId: string;
  readonly name: string;
  readonly expiresAt: Date | null;
}

export function createKey(call: Call, request: KeyRequest): Promise<{ key: KeyRow; secret: string }> {
  const { caller } = call;
  const [id, secret] = [newId(), newSecret()];
  const expiresAt = chooseExpiry(caller, request.expiresAt);
  const values = {
    consumer_id: request.consumerId,
    user_id: request.userId || caller.effectiveUserId,
    name: request.name,
    prefix: prefixOf(secret),
  };
  const details = { ...values, expire_time: expiresAt?.toISOString() ?? null };
  return call.commit({ resource: `api_key/${id}`, details }, async (trx) => {
    // In the order in which a login locks them.
    const holder = await lockMember(trx, caller.organizationId, values.user_id);
    const consumer = await lockConsumer(trx, caller.organizationId, values.consumer_id);
    refuseBuiltIn(consumer);
    if (consumer.restricted) requirePermission(caller, 'keys:manage', 'make a key for a restricted consumer');
    checkHolder(caller, holder);
    if ((await countLiveKeys(trx, caller.organizationId, holder.user_id)) >= maxLiveKeysPerMember) {
      const message = `The user has ${formatCount(maxLiveKeysPerMember)} live keys, which is the limit. Revoke some.`;
      throw new ApiError('CAP_REACHED', message);
    }
    const key = await insertKey(trx, {
      ...values,
      id,
      organization_id: caller.organizationId,
      secret_hash: Buffer.from(hashSecret(secret), 'base64'),
      expires_at: expiresAt,
      confined: caller.isConfined,
    });
    return { key, secret };
  });
}

export async function listKeys(db: Database, caller: Caller, filter: KeyFilter) {
  if (caller.permissions.has('keys:manage')) return selectKeys(db, listScope(caller), filter);
  const userId = caller.effectiveUserId;
  return filter.userId && filter.userId !== userId
    ? []
    : selectKeys(db, listScope(caller), { ...filter, userId });
}

export function revokeKey(call: Call, id: string): Promise<KeyRow> {
  const { caller } = call;
  const resource = `api_key/${id}`;
  return call.commit({ resource }, async (trx, announce) => {
    const holder = await selectKey(trx, caller.organizationId, id);
    const isVisible = holder?.user_id === caller.effectiveUserId || caller.permissions.has('keys:manage');
    if (isVisible && holder?.is_system_admin && !isSystemAdmin(caller)) {
      throw new ApiError('SYSTEM_ADMIN_PROTECTED', "Only a system admin can revoke a system admin's key.");
    }
    const key = isVisible && (await markRevoked(trx, caller.organizationId, id));
    if (!key) throw notFound('api_key', id);
    if (!holder?.revoked_at) announce(resource);
    return key;
  });
}

function checkHolder(caller: Caller, holder: MemberRow): void {
  if (holder.is_service_account) {
    // Its own too: an agent that could make keys would outlive the revocation of the one it was given.
    requirePermission(caller, 'keys:manage', 'make a key for a service account');
  } else if (holder.user_id !== caller.effectiveUserId && !isSystemAdmin(caller)) {
    throw new ApiError(
      'PERMISSION_MISSING',
      'Only a system admin can make a key for another person. Let them make their own, or use a service account.',
      { metadata: { permission: 'system:manage' } },
    );
  }
  // A node of the release before would take it for a system admin's key.
  if (holder.is_system_admin) requireUnconfined(caller, "make a system admin's key");
  if (holder.invited) {
    throw new ApiError('INVITATION_PENDING', 'The user has no keys here until they accept their invitation.');
  }
  if (holder.deactivated)
    throw new ApiError('USER_DEACTIVATED', 'The user is deactivated. Reactivate them first.');
}

/** No credential but a person's login can make one that outlasts it. */
function chooseExpiry({ expiresAtMs, loginId }: Caller, asked: Date | null): Date | null {
  const latest = Number.isFinite(expiresAtMs) && !loginId ? new Date(expiresAtMs) : null;
  if (asked && asked.getTime() <= Date.now()) throw invalidField('expire_time', 'must be in the future.');
  if (asked && latest && asked > latest) {
    throw invalidField(
      'expire_time',
      `is later than ${latest.toISOString()}, when your own credential expires.`,
    );
  }
  return asked ?? latest;
}
