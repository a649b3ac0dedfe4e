import type { CreatePasswordLinkRequest } from '../../../gen/mandate/identity/v1/user_pb.js';
import type { Database } from '../../platform/database/database.js';
import { invalidField, notFound, quote } from '../../platform/errors.js';
import { requirePermissionOn } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { type Caller, isSystemAdmin } from '../../rpc/caller.js';
import type { Identity } from '../identity.js';
import { userResource } from '../resources.js';
import { selectMember } from '../users/queries.js';
import { belongsOnlyTo, getAccount, lockAccount, ownersChange, signInNameOf } from './accounts.js';
import { refuseWeak } from './hasher.js';
import type { Link } from './link-queries.js';
import { createLink, findLink, holderOf, useUp } from './links.js';
import { mailNotConfigured } from './mailing.js';
import { normalizeName } from './names.js';
import { countTry } from './password-check.js';
import { notYours, requireControl, storePassword } from './passwords.js';
import { type Account, deletePasswordFailures, selectAccountByName, updateAccount } from './queries.js';

/** It does not look for the account. The job does, so neither the answer nor its time can tell. */
export async function requestReset(identity: Identity, call: Call, address: string): Promise<void> {
  // Also while passwords are switched off: the link is how an account with none proves its address.
  const { queueLetter, signInLimiter, announcements } = identity;
  if (!queueLetter) throw mailNotConfigured('Ask an admin for a link to set your password.');
  const email = normalizeName(address);
  await signInLimiter.spendOnMail(call, email);
  await announcements.transact((trx) => queueLetter(trx, null, { kind: 'password', email }));
}

/** Gives the name to sign in as. */
export async function resetPassword(
  identity: Identity,
  call: Call,
  token: string,
  password: string,
): Promise<string> {
  const { db, signInLimiter, hasher } = identity;
  const link = await signInLimiter.attempt(call, 'password', undefined, () =>
    findLink(db, 'password', token),
  );
  const before = await getAccount(db, String(link.user_id));
  requireStillTheirs(link, before);
  // A password that is refused as used before has been guessed, and an admin who holds the link is not its owner.
  const guesses = `history of ${before.id}`;
  refuseWeak('new_password', password);
  if (link.holder === 'tenant') await countTry(identity, guesses);
  const hash = await hasher.hashNew(call, 'new_password', password, before.password_hashes);
  await call.commit(await ownersChange(db, before.id), async (trx, announce) => {
    const account = await lockAccount(trx, before.id);
    requireStillTheirs(link, account);
    await useUp(trx, link);
    await deletePasswordFailures(trx, guesses);
    await storePassword(trx, announce, account, hash, link.holder);
    if (link.holder === 'mailbox') await updateAccount(trx, account.id, { email_verified: true });
  });
  return signInNameOf(before);
}

export async function createPasswordLink(
  { db, site }: Identity,
  call: Call,
  request: CreatePasswordLinkRequest,
) {
  const { caller } = call;
  const userId = await findUser(db, caller, request);
  const holder = holderOf(caller);
  return call.commit({ resource: `user/${userId}` }, async (trx) => {
    const account = await lockAccount(trx, userId);
    const member = await selectMember(trx, caller.organizationId, userId);
    requirePermissionOn(call, 'users:write', member ? userResource(member) : { type: 'user', id: userId });
    await requireControl(trx, call, account);
    const organization_id = holder === 'tenant' ? caller.organizationId : null;
    const link = await createLink(trx, site, {
      purpose: 'password',
      holder,
      user_id: userId,
      organization_id,
    });
    return { link, username: signInNameOf(account) };
  });
}

async function findUser(
  db: Database,
  caller: Caller,
  { id, username }: CreatePasswordLinkRequest,
): Promise<string> {
  if (Boolean(id) === Boolean(username)) throw invalidField('id', 'or username is required, and not both.');
  const userId = id || (await selectAccountByName(db, normalizeName(username)))?.id;
  const isAnywhere = !id && isSystemAdmin(caller);
  if (userId && (isAnywhere || (await selectMember(db, caller.organizationId, userId)))) return userId;
  throw notFound('user', id || quote(username));
}

/** The account may have joined another organization since its admin was handed the link. */
function requireStillTheirs({ organization_id }: Link, account: Account): void {
  if (organization_id && !belongsOnlyTo(account, organization_id)) throw notYours();
}
