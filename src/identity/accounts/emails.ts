import type { VerifyEmailRequest } from '../../../gen/mandate/identity/v1/registration_pb.js';
import type { Transaction } from '../../platform/database/database.js';
import { ApiError, invalidField } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import { isSystemAdmin } from '../../rpc/caller.js';
import { requireUnconfined, requireUnnarrowed } from '../credentials/demands.js';
import type { Identity } from '../identity.js';
import {
  deleteInvitationsOf,
  handOverInvitations,
  type MemberRow,
  updateMembership,
} from '../users/queries.js';
import { getMember, lockSubordinate } from '../users/users.js';
import {
  belongsOnlyTo,
  getAccount,
  hasPassword,
  isUnclaimed,
  lockAccount,
  ownersChange,
  refuseTakenName,
} from './accounts.js';
import { deleteAccountLinks, type Link } from './link-queries.js';
import { createLink, findLink, useUp } from './links.js';
import { mailNotConfigured } from './mailing.js';
import { normalizeName } from './names.js';
import { confirmPassword, lockUnchanged } from './password-check.js';
import { confirmOwner, notYours } from './passwords.js';
import { type Account, deleteAccount, selectAccountByName, updateAccount } from './queries.js';
import { completeRegistration } from './registrations.js';

/** An admin's word that a member's address is theirs. */
export function confirmEmail(call: Call, userId: string): Promise<MemberRow> {
  const { caller } = call;
  const describe = ({ email }: MemberRow) => ({ resource: `user/${userId}`, details: { email } });
  return call.commit(describe, async (trx) => {
    const member = await lockSubordinate(trx, call, userId);
    if (member.invited)
      throw new ApiError('INVITATION_PENDING', 'The user is only invited. They must accept first.');
    if (!member.email) throw invalidField('id', 'names a user who has no email address.');
    if (isSystemAdmin(caller)) await updateAccount(trx, userId, { email_verified: true });
    else if (belongsOnlyTo(await getAccount(trx, userId), caller.organizationId))
      await updateMembership(trx, member, { verified_email: member.email });
    else throw notYours();
    return getMember(trx, caller.organizationId, userId);
  });
}

/** These two give the link, if it is not mailed. */
export async function requestVerification(identity: Identity, call: Call): Promise<string> {
  requireUnconfined(call.caller, 'verify an email address');
  requireUnnarrowed(call.caller, 'verify an email address');
  const account = await getAccount(identity.db, call.caller.userId);
  if (!account.email || !hasPassword(account)) {
    const message =
      'To verify an address, the account needs one and a password. RequestPasswordReset verifies it too.';
    throw new ApiError('PASSWORD_NOT_SET', message);
  }
  return offerLink(identity, call, account.email);
}

export async function requestEmailChange(
  identity: Identity,
  call: Call,
  address: string,
  password: string,
): Promise<string> {
  requireUnconfined(call.caller, 'change the email address');
  await confirmOwner(identity, call, password);
  return offerLink(identity, call, normalizeName(address));
}

/** Gives the address that is now verified. */
export async function verifyEmail(
  identity: Identity,
  call: Call,
  request: VerifyEmailRequest,
): Promise<string> {
  const link = await identity.signInLimiter.attempt(call, 'password', undefined, () =>
    findLink(identity.db, 'email', request.token),
  );
  if (link.registration_id) return completeRegistration(identity, call, link, request);
  if (request.username) throw invalidField('username', 'is for a sign-up. Leave it empty.');
  return adoptAddress(identity, call, link, request.password);
}

async function offerLink(
  { queueLetter, signInLimiter, site }: Identity,
  call: Call,
  email: string,
): Promise<string> {
  const { userId, organizationId } = call.caller;
  if (!queueLetter && !isSystemAdmin(call.caller)) throw mailNotConfigured('So it cannot verify an address.');
  await signInLimiter.spendOnMail(call, email);
  return call.commit({ resource: `user/${userId}`, details: { email } }, async (trx) => {
    if (!queueLetter)
      return createLink(trx, site, { purpose: 'email', holder: 'operator', user_id: userId, email });
    await queueLetter(trx, organizationId, { kind: 'email', userId, email });
    return '';
  });
}

/** The password shows that the mailbox and the account have one owner. A click alone may be a stranger's favour. */
async function adoptAddress(identity: Identity, call: Call, link: Link, password: string): Promise<string> {
  const { db } = identity;
  const email = String(link.email);
  const account = await confirmPassword(identity, call, await getAccount(db, String(link.user_id)), password);
  await call.commit(
    { ...(await ownersChange(db, account.id)), details: { email } },
    async (trx, announce) => {
      const locked = await lockUnchanged(trx, account);
      await useUp(trx, link);
      if (locked.email !== email) await swapInvitations(trx, locked, email);
      await updateAccount(trx, account.id, { email, email_verified: true }).catch(refuseTakenName(email));
      // They went to the address before.
      await deleteAccountLinks(trx, account.id);
      announce(`user/${account.id}`);
    },
  );
  return email;
}

/** An invitation is for an address. An account that moves leaves those of the old one, and finds those of the new. */
async function swapInvitations(trx: Transaction, account: Account, email: string): Promise<void> {
  await deleteInvitationsOf(trx, account.id);
  const holder = await selectAccountByName(trx, email);
  // Also before its lock, or two accounts that ask for each other's address would wait for each other.
  if (!holder || !isUnclaimed(holder) || !isUnclaimed(await lockAccount(trx, holder.id))) return;
  await handOverInvitations(trx, holder.id, account.id);
  await deleteAccount(trx, holder.id);
}
