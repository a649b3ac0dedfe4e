import type { Transaction } from '../../platform/database/database.js';
import { ApiError, invalidField } from '../../platform/errors.js';
import type { Announce, Call } from '../../rpc/call.js';
import { isSystemAdmin } from '../../rpc/caller.js';
import { requireOwnLogin, requireUnconfined } from '../credentials/demands.js';
import type { Identity } from '../identity.js';
import { confineKeysOf } from '../keys/queries.js';
import { deleteLoginsOf } from '../logins/queries.js';
import { deleteSystemIdentities } from '../providers/identity-queries.js';
import { requireRankOver } from '../roles/handing-out.js';
import { getMember } from '../users/users.js';
import { belongsOnlyTo, getAccount, hasPassword, lockAccount } from './accounts.js';
import { deleteAccountLinks, type Holder } from './link-queries.js';
import { holderOf } from './links.js';
import { confirmPassword, lockUnchanged } from './password-check.js';
import { type Account, deletePasswordFailures, updateAccount } from './queries.js';

const historyLength = 10;

/**
 * Gives a locked account a password, and ends all that the one before had opened.
 * @param setter who may know it, if not only whoever was signed in
 */
export async function storePassword(
  trx: Transaction,
  announce: Announce,
  account: Account,
  hash: string,
  setter?: Holder,
): Promise<void> {
  const in_custody = setter ? setter === 'tenant' : account.in_custody;
  const password_hashes = [hash, ...account.password_hashes].slice(0, historyLength);
  await updateAccount(trx, account.id, { password_hashes, in_custody });
  if (account.in_custody && !in_custody) await shutOutCustodian(trx, account);
  await deleteLoginsOf(trx, account.id);
  await deleteAccountLinks(trx, account.id);
  await deletePasswordFailures(trx, account.id);
  announce(`user/${account.id}`);
}

/** Whoever has had an account in custody may have linked an identity of their own to it, or made a key. */
export async function shutOutCustodian(trx: Transaction, { id }: Account): Promise<void> {
  await deleteSystemIdentities(trx, id);
  await confineKeysOf(trx, id);
}

export async function changePassword(
  identity: Identity,
  call: Call,
  current: string,
  password: string,
): Promise<void> {
  requireUnconfined(call.caller, 'set a password');
  const account = await confirmOwner(identity, call, current);
  const hash = await identity.hasher.hashNew(call, 'new_password', password, account.password_hashes);
  await call.commit({ resource: `user/${account.id}` }, async (trx, announce) =>
    storePassword(trx, announce, await lockUnchanged(trx, account), hash),
  );
}

/** Gives the caller's account, if this is its password. */
export async function confirmOwner(identity: Identity, call: Call, password: string): Promise<Account> {
  const account = await getAccount(identity.db, call.caller.userId);
  if (!hasPassword(account))
    throw new ApiError('PASSWORD_NOT_SET', 'The account has no password. Call SetPassword first.');
  return confirmPassword(identity, call, account, password);
}

export async function setFirstPassword({ hasher }: Identity, call: Call, password: string): Promise<void> {
  const { caller } = call;
  requireOwnLogin(caller, 'set a password');
  const hash = await hasher.hashNew(call, 'new_password', password);
  await call.commit({ resource: `user/${caller.userId}` }, async (trx, announce) => {
    const account = await lockAccount(trx, caller.userId);
    if (hasPassword(account))
      throw new ApiError('PASSWORD_ALREADY_SET', 'The account has a password. Call ChangePassword with it.');
    await storePassword(trx, announce, account, hash);
  });
}

export async function setUserPassword(
  { hasher }: Identity,
  call: Call,
  userId: string,
  password: string,
): Promise<void> {
  const hash = await hasher.hashNew(call, 'new_password', password);
  await call.commit({ resource: `user/${userId}` }, async (trx, announce) => {
    await getMember(trx, call.caller.organizationId, userId);
    const account = await lockAccount(trx, userId);
    await requireControl(trx, call, account);
    await storePassword(trx, announce, account, hash, holderOf(call.caller));
  });
}

/** Refuses an admin who may not decide an account's password. */
export async function requireControl(trx: Transaction, { caller }: Call, account: Account): Promise<void> {
  requireUnconfined(caller, 'set a password');
  if (account.is_service_account)
    throw invalidField('id', 'names a service account, which has keys and no password.');
  if (!isSystemAdmin(caller) && !belongsOnlyTo(account, caller.organizationId)) throw notYours();
  if (!isSystemAdmin(caller) && account.id === caller.userId)
    throw invalidField('id', 'is your own. Call ChangePassword, which asks for the present password.');
  await requireRankOver(trx, caller, account.id, "decide this user's password");
  if (!account.username && !account.email)
    throw invalidField(
      'id',
      'names a user with no username or email address, who could not log in with a password.',
    );
}

export function notYours(): ApiError {
  return new ApiError(
    'ACCOUNT_NOT_YOURS',
    "The account is a system admin's, has not joined this organization, or is in another too. Its owner can act by mail, and a system admin can too.",
  );
}
