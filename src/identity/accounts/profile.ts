import type { Database } from '../../platform/database/database.js';
import { ApiError, notFound } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import type { Caller } from '../../rpc/caller.js';
import { requireOwnLogin } from '../credentials/demands.js';
import { selectGroupIdsOf } from '../groups/queries.js';
import { deleteLoginsOf } from '../logins/queries.js';
import { deleteIdentity, selectIdentitiesOf } from '../providers/identity-queries.js';
import { selectMember } from '../users/queries.js';
import { getAccount, hasPassword, lockAccount, refuseTakenName } from './accounts.js';
import { normalizeName } from './names.js';
import { updateAccount } from './queries.js';

export async function readProfile(db: Database, { userId, organizationId, isConfined }: Caller) {
  const identities = await selectIdentitiesOf(db, userId);
  return {
    account: await getAccount(db, userId),
    identities: identities.filter((identity) => !isConfined || identity.organization_id === organizationId),
    member: await selectMember(db, organizationId, userId),
    groupIds: await selectGroupIdsOf(db, organizationId, userId),
  };
}

/** Gives the profile as it is then. */
export function changeUsername(call: Call, asked: string) {
  const { userId } = call.caller;
  requireOwnLogin(call.caller, 'change the username');
  const username = normalizeName(asked) || null;
  return call.commit({ resource: `user/${userId}`, details: { username } }, async (trx) => {
    const account = await lockAccount(trx, userId);
    if (!username && !account.email)
      throw new ApiError(
        'LAST_WAY_IN',
        'The account has no email address, so it needs a username to log in with.',
      );
    await updateAccount(trx, userId, { username }).catch(refuseTakenName(username));
    return readProfile(trx, call.caller);
  });
}

export function unlinkIdentity(call: Call, id: string): Promise<void> {
  const { userId } = call.caller;
  const resource = `user/${userId}`;
  return call.commit({ resource, details: { identity_id: id } }, async (trx, announce) => {
    const account = await lockAccount(trx, userId);
    const identities = await selectIdentitiesOf(trx, userId);
    const identity = identities.find((candidate) => candidate.id === id);
    if (!identity) throw notFound('identity', id);
    requireOwnLogin(call.caller, 'unlink an identity');
    if (identities.length === 1 && !hasPassword(account))
      throw new ApiError(
        'LAST_WAY_IN',
        'This is the only way into the account. Set a password, or link another first.',
      );
    await deleteIdentity(trx, id);
    await deleteLoginsOf(trx, userId, identity.provider_id);
    announce(resource);
  });
}
