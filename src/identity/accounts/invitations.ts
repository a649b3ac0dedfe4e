import type { RedeemInvitationRequest } from '../../../gen/mandate/identity/v1/registration_pb.js';
import { WindowSet } from '../../platform/counters/counters.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { ApiError, formatCount, invalidField, notFound } from '../../platform/errors.js';
import type { Announce, Call } from '../../rpc/call.js';
import { type Caller, refuseConsent } from '../../rpc/caller.js';
import type { PageRequest } from '../../rpc/paging.js';
import { requireUnconfined, requireUnnarrowed } from '../credentials/demands.js';
import type { Identity } from '../identity.js';
import { selectOrganization } from '../organizations/queries.js';
import { hashSecret } from '../secrets.js';
import { type MemberRow, selectInvitations, selectMember, updateMembership } from '../users/queries.js';
import { canBeSignedInTo, getAccount, isUnclaimed, lockAccount } from './accounts.js';
import { deleteInvitationLinks, type Link } from './link-queries.js';
import { createLink, findLink, holderOf, linkInvalid, useUp } from './links.js';
import { confirmPassword } from './password-check.js';
import { shutOutCustodian, storePassword } from './passwords.js';
import { type Account, updateAccount } from './queries.js';

const perOrganization = { name: 'hour', limit: 1000, lengthMs: 3_600_000 };
const perAddress = { ...perOrganization, limit: 5 };

/** Keeps an admin from using the operator's mail server for bulk mail, or to pester one person. */
export async function countInvitation(
  { queueLetter, firmCounters }: Identity,
  { caller }: Call,
  email: string,
): Promise<void> {
  if (!queueLetter) return;
  const owner = `invitations:${caller.organizationId}`;
  const ofAddress = new WindowSet(`${owner}:${hashSecret(email)}`, [perAddress]);
  const { set, tally } = await firmCounters.count(ofAddress, new WindowSet(`${owner}:`, [perOrganization]));
  if (tally.admitted) return;
  const [whose, { limit }] = set === ofAddress ? ['address', perAddress] : ['organization', perOrganization];
  const message = `Too many invitations. The limit for this ${whose} is ${formatCount(limit)} an hour.`;
  throw new ApiError('RATE_LIMITED', message, { retryAfterMs: tally.resetsInMs[0] });
}

/** Mails an invited person their link, or on a server that sends no mail, gives it. */
export async function sendInvitation(
  { queueLetter, site }: Identity,
  trx: Transaction,
  { caller }: Call,
  userId: string,
) {
  const { organizationId } = caller;
  await deleteInvitationLinks(trx, organizationId, userId);
  if (queueLetter) {
    await queueLetter(trx, organizationId, { kind: 'invitation', organizationId, userId });
    return '';
  }
  refuseConsent(caller, "get an invitation's link");
  const holder = holderOf(caller);
  return createLink(trx, site, {
    purpose: 'invitation',
    holder,
    user_id: userId,
    organization_id: organizationId,
  });
}

export function acceptInvitation(call: Call, organizationId: string): Promise<MemberRow> {
  const { effectiveUserId } = call.caller;
  requireUnconfined(call.caller, 'join another organization');
  requireUnnarrowed(call.caller, 'join another organization');
  return call.commit({ organizationId, resource: `user/${effectiveUserId}` }, async (trx, announce) => {
    const account = await lockAccount(trx, effectiveUserId);
    const member = await join(trx, announce, organizationId, account);
    // Or any admin could make an account for a stranger's address, and then accept what is offered to it.
    if (account.in_custody) {
      const message =
        'Nothing shows yet that this account belongs to the owner of its address. Use the link in the invitation.';
      throw new ApiError('EMAIL_NOT_VERIFIED', message);
    }
    return member;
  });
}

export async function listInvitations(db: Database, caller: Caller, page: PageRequest) {
  requireUnconfined(caller, "see other organizations' invitations");
  requireUnnarrowed(caller, "see other organizations' invitations");
  const { in_custody } = await getAccount(db, caller.effectiveUserId);
  return in_custody ? [] : selectInvitations(db, caller.effectiveUserId, page);
}

export async function redeemInvitation(identity: Identity, call: Call, request: RedeemInvitationRequest) {
  const { db, signInLimiter, hasher } = identity;
  const link = await signInLimiter.attempt(call, 'password', undefined, () =>
    findLink(db, 'invitation', request.token),
  );
  const organizationId = String(link.organization_id);
  const before = await getAccount(db, String(link.user_id));
  const terms = termsOf(link, before);
  if (terms.needsPassword) {
    if (!request.password)
      throw invalidField(
        'password',
        'is required: this address has an account. Or sign in, and call AcceptInvitation.',
      );
    await confirmPassword(identity, call, before, request.password);
  }
  if (terms.newPassword === 'required' && !request.newPassword)
    throw invalidField('new_password', 'is required: choose a password that only you know.');
  if (terms.newPassword === 'refused' && request.newPassword)
    throw invalidField(
      'new_password',
      'must be empty: this address has an account, which is signed in to as before.',
    );
  const hash =
    request.newPassword &&
    (await hasher.hashNew(call, 'new_password', request.newPassword, before.password_hashes));

  return call.commit(
    { organizationId, userId: before.id, resource: `user/${before.id}` },
    async (trx, announce) => {
      const account = await lockAccount(trx, before.id);
      const isUnchanged =
        account.password_hashes[0] === before.password_hashes[0] && termsOf(link, account) === terms;
      if (!isUnchanged) throw linkInvalid();
      await useUp(trx, link);
      // With the old password as the proof, the account stays in whatever custody it was.
      if (hash)
        await storePassword(trx, announce, account, hash, terms.needsPassword ? undefined : link.holder);
      if (terms.needsPassword && account.in_custody) await shutOutCustodian(trx, account);
      if (link.holder === 'mailbox') await updateAccount(trx, account.id, { email_verified: true });
      await join(trx, announce, organizationId, account);
      const organization = await selectOrganization(trx, organizationId);
      return { organizationId, organizationName: organization?.name, email: account.email ?? '' };
    },
  );
}

const possibleTerms = {
  claim: { needsPassword: false, newPassword: 'required' },
  claimOrJustJoin: { needsPassword: false, newPassword: 'optional' },
  justJoin: { needsPassword: false, newPassword: 'refused' },
  proveAndJoin: { needsPassword: true, newPassword: 'refused' },
  proveAndReplace: { needsPassword: true, newPassword: 'required' },
} as const;

/**
 * What it takes to use an invitation's link. It never opens an account that is somebody's already, and no
 * account joins with a password that another organization's admin may know.
 */
function termsOf({ holder }: Link, account: Account) {
  if (holder === 'mailbox') {
    if (account.in_custody) return possibleTerms.claim;
    return canBeSignedInTo(account) ? possibleTerms.justJoin : possibleTerms.claimOrJustJoin;
  }
  if (isUnclaimed(account)) return possibleTerms.claim;
  return account.in_custody ? possibleTerms.proveAndReplace : possibleTerms.proveAndJoin;
}

async function join(
  trx: Transaction,
  announce: Announce,
  organizationId: string,
  account: Account,
): Promise<MemberRow> {
  const member = await selectMember(trx, organizationId, account.id);
  if (!member?.invited) throw notFound('invitation', organizationId);
  await updateMembership(trx, member, { invited: false, imposed: false });
  await deleteInvitationLinks(trx, organizationId, account.id);
  announce(`user/${account.id}`);
  return { ...member, invited: false };
}
