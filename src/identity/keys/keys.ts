import type { Database, Transaction } from '../../platform/database/database.js';
import { ApiError, formatCount, invalidField, notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { isPermitted, requirePermission } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { type Caller, isSystemAdmin, listScope } from '../../rpc/caller.js';
import { lockConsumer, refuseBuiltIn } from '../consumers/consumers.js';
import { requireUnconfined } from '../credentials/demands.js';
import { keyResource } from '../resources.js';
import { hasEverything, requireRankOver, requireSayOver } from '../roles/handing-out.js';
import { loadRights } from '../roles/lookup.js';
import { hashSecret, newSecret, prefixOf } from '../secrets.js';
import { getParty } from '../users/parties.js';
import type { MemberRow } from '../users/queries.js';
import { lockMember } from '../users/users.js';
import { chooseNarrowing, limitOf } from './narrowing.js';
import {
  countLiveKeys,
  insertKey,
  type KeyFilter,
  type KeyRow,
  markRevoked,
  selectKey,
  selectKeys,
  storedHash,
} from './queries.js';

const maxLiveKeysPerMember = 1000;

interface KeyRequest {
  readonly consumerId: string;
  /** Empty for the caller. */
  readonly userId: string;
  readonly name: string;
  readonly expiresAt: Date | null;
  readonly permissions: readonly string[];
  readonly channelPrefixes: readonly string[];
}

/** Passes on to a new key what a later feature has bound its maker's to. */
export type Bequeath = (trx: Transaction, maker: Caller, newKeyId: string) => Promise<void>;

export function createKey(
  call: Call,
  request: KeyRequest,
  bequeath: Bequeath,
): Promise<{ key: KeyRow; secret: string }> {
  const { caller } = call;
  const [id, secret] = [newId(), newSecret()];
  const expiresAt = chooseExpiry(caller, request.expiresAt);
  const values = {
    consumer_id: request.consumerId,
    user_id: request.userId || caller.effectiveUserId,
    name: request.name,
    prefix: prefixOf(secret),
    ...chooseNarrowing(caller, request),
    // It is worth all that anyone has granted the application, or will.
    uses_consents: hasEverything(caller),
  };
  const details = { ...values, expire_time: expiresAt?.toISOString() ?? null };
  return call.commit({ resource: `api_key/${id}`, details }, async (trx) => {
    // In the order in which a login locks them.
    const holder = await lockMember(trx, caller.organizationId, values.user_id);
    const consumer = await lockConsumer(trx, caller.organizationId, values.consumer_id);
    refuseBuiltIn(consumer);
    if (consumer.restricted) {
      requirePermission(call, 'keys:manage', 'make a key for a restricted consumer');
      requireSayOver(caller, 'consumer');
    }
    await checkHolder(trx, call, holder);
    await requireHolderHas(trx, caller, holder, request.permissions);
    if ((await countLiveKeys(trx, caller.organizationId, holder.user_id)) >= maxLiveKeysPerMember) {
      const message = `The user has ${formatCount(maxLiveKeysPerMember)} live keys, which is the limit. Revoke some.`;
      throw new ApiError('CAP_REACHED', message);
    }
    const key = await insertKey(trx, {
      ...values,
      id,
      organization_id: caller.organizationId,
      secret_hash: storedHash(hashSecret(secret), limitOf(values) !== undefined),
      expires_at: expiresAt,
      confined: caller.isConfined,
      needs_admin: values.uses_consents && !holder.is_service_account && !isSystemAdmin(caller),
    });
    await bequeath(trx, caller, id);
    return { key, secret };
  });
}

export function canSeeKey(call: Call, key: KeyRow): boolean {
  const resource = keyResource(key);
  const isOwn = key.user_id === call.caller.effectiveUserId;
  return isPermitted(call, 'keys:manage', resource) || (isOwn && isPermitted(call, 'keys:own', resource));
}

export async function listKeys(db: Database, call: Call, filter: KeyFilter) {
  const { caller } = call;
  if (isPermitted(call, 'keys:manage')) return selectKeys(db, listScope(caller), filter);
  const userId = caller.effectiveUserId;
  return filter.userId && filter.userId !== userId
    ? []
    : selectKeys(db, listScope(caller), { ...filter, userId });
}

export function revokeKey(call: Call, id: string): Promise<KeyRow> {
  const { caller } = call;
  const resource = `api_key/${id}`;
  return call.commit({ resource }, async (trx, announce) => {
    const before = await selectKey(trx, caller.organizationId, id);
    const isVisible = before && canSeeKey(call, before);
    if (isVisible && before.is_system_admin && !isSystemAdmin(caller)) {
      throw new ApiError('SYSTEM_ADMIN_PROTECTED', "Only a system admin can revoke a system admin's key.");
    }
    const key = isVisible && (await markRevoked(trx, caller.organizationId, id));
    if (!key) throw notFound('api_key', id);
    if (!before?.revoked_at) announce(resource);
    return key;
  });
}

async function checkHolder(trx: Transaction, call: Call, holder: MemberRow): Promise<void> {
  const { caller } = call;
  if (holder.is_service_account) {
    // Its own too: an agent that could make keys would outlive the revocation of the one it was given.
    requirePermission(call, 'keys:manage', 'make a key for a service account');
    await requireRankOver(trx, caller, holder.user_id, 'make a key for this service account');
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

/** Narrowing gives nothing, so a permission that the user could not have is a mistake. */
async function requireHolderHas(
  trx: Transaction,
  caller: Caller,
  holder: MemberRow,
  permissions: readonly string[],
) {
  // A visitor does not know what the organization's policies offer.
  if (permissions.length === 0 || holder.is_system_admin || caller.isVisiting) return;
  const { roles } = await getParty(trx, caller.organizationId, holder.user_id);
  const rights = await loadRights(trx, caller.organizationId, roles);
  const lacking = permissions.find((name) => !rights.has(name) && !caller.policies?.offers(name));
  if (!lacking) return;
  throw new ApiError(
    'RIGHT_NOT_YOURS',
    `The key's user does not have ${lacking}, and a key can only have less.`,
    {
      metadata: { permission: lacking },
    },
  );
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
