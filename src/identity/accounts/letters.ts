import type { Transaction } from '../../platform/database/database.js';
import type { Letter } from '../../platform/mail.js';
import type { Site } from '../../platform/site.js';
import { selectOrganization } from '../organizations/queries.js';
import { selectMember } from '../users/queries.js';
import { isUnclaimed } from './accounts.js';
import { createLink } from './links.js';
import { cleanName } from './names.js';
import {
  deleteRegistration,
  selectAccount,
  selectAccountByName,
  selectAccountForUpdate,
  selectRegistration,
} from './queries.js';

/** What a mail job is given. Its link is made only as it is sent, so that no job holds a secret. */
export type LetterOrder =
  | { readonly kind: 'password'; readonly email: string }
  // A job that an earlier release queued has no `email`.
  | { readonly kind: 'registration'; readonly registrationId: string; readonly email?: string }
  | { readonly kind: 'email'; readonly userId: string; readonly email: string }
  | { readonly kind: 'invitation'; readonly organizationId: string; readonly userId: string };

const holder = 'mailbox';
const ifNotYou = 'If this was not you, ignore this mail. Nothing changes.';

/** Gives `undefined` if there is nothing to send, or no longer. */
export function composeLetter(trx: Transaction, site: Site, order: LetterOrder): Promise<Letter | undefined> {
  switch (order.kind) {
    case 'password':
      return passwordLetter(trx, site, order.email);
    case 'registration':
      return registrationLetter(trx, site, order.registrationId, order.email);
    case 'email':
      return emailLetter(trx, site, order.userId, order.email);
    case 'invitation':
      return invitationLetter(trx, site, order.organizationId, order.userId);
  }
}

async function passwordLetter(trx: Transaction, site: Site, email: string) {
  const account = await lockHolderOf(trx, email);
  if (!account) return undefined;
  if (isUnclaimed(account)) {
    return letter(email, 'You have no Mandate account yet', [
      `Someone asked to set a new password at ${site.url} for this address, which has only been invited there. Open the link in the invitation, or ask for a new one.`,
      ifNotYou,
    ]);
  }
  return letter(email, 'Set your Mandate password', [
    `Someone asked to set a new password for your account at ${site.url}. This link works once, for an hour:`,
    await createLink(trx, site, { purpose: 'password', holder, user_id: account.id }),
    ifNotYou,
  ]);
}

async function registrationLetter(trx: Transaction, site: Site, id: string, orderedFor: string | undefined) {
  const registration = await selectRegistration(trx, id);
  // For an address that is taken, the first try deletes the registration.
  const email = registration?.email ?? orderedFor;
  if (!email) return undefined;
  const account = await lockHolderOf(trx, email);
  if (account && !isUnclaimed(account)) {
    await deleteRegistration(trx, id);
    return letter(email, 'You have a Mandate account already', [
      `Someone tried to sign up at ${site.url} with this address, which has an account there. Sign in, or set a new password with this link, which works once, for an hour:`,
      await createLink(trx, site, { purpose: 'password', holder, user_id: account.id }),
      ifNotYou,
    ]);
  }
  if (!registration) return undefined;
  return letter(email, 'Finish signing up for Mandate', [
    `Someone signed up at ${site.url} with this address. To finish, open this link within 24 hours, and enter the password that you chose:`,
    await createLink(trx, site, { purpose: 'email', holder, registration_id: id }),
    ifNotYou,
  ]);
}

async function emailLetter(trx: Transaction, site: Site, userId: string, email: string) {
  if (!(await selectAccount(trx, userId))) return undefined;
  return letter(email, 'Verify your address for Mandate', [
    `Someone asked to use this address for their account at ${site.url}. To confirm that, open this link within 24 hours:`,
    await createLink(trx, site, { purpose: 'email', holder, user_id: userId, email }),
    ifNotYou,
  ]);
}

async function invitationLetter(trx: Transaction, site: Site, organizationId: string, userId: string) {
  const member = await selectMember(trx, organizationId, userId);
  const organization = await selectOrganization(trx, organizationId);
  if (!member?.invited || !member.email || !organization) return undefined;
  const name = `"${cleanName(organization.name)}"`;
  return letter(member.email, `Join ${name} on Mandate`, [
    `The organization ${name} invites you to join it at ${site.url}. To accept, open this link within 7 days:`,
    await createLink(trx, site, {
      purpose: 'invitation',
      holder,
      user_id: userId,
      organization_id: organizationId,
    }),
    'If you do not want to join, ignore this mail.',
  ]);
}

/** Locked, so that no link is made for an address that the account has just left. */
async function lockHolderOf(trx: Transaction, email: string) {
  const found = await selectAccountByName(trx, email);
  const account = found && (await selectAccountForUpdate(trx, found.id));
  return account?.email === email ? account : undefined;
}

function letter(to: string, subject: string, paragraphs: readonly string[]): Letter {
  return { to, subject, text: `${paragraphs.join('\n\n')}\n` };
}
