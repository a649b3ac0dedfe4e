import { recordServerAction } from '../../audit/index.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { lockName } from '../../platform/database/locks.js';
import { ApiError, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Announce } from '../../rpc/call.js';
import {
  isForeignAddress,
  isUnclaimed,
  joinFirstOrganization,
  lockAccount,
  lockOrMakeAccount,
  ownersChange,
} from '../accounts/accounts.js';
import { domainOf } from '../accounts/names.js';
import { type Account, selectAccountByName, updateAccount } from '../accounts/queries.js';
import { loginEnded, notAMember } from '../credentials/standing.js';
import type { Identity } from '../identity.js';
import type { Proof } from '../logins/logins.js';
import type { Method } from '../logins/methods.js';
import { selectDomainOwner, selectOrganizationByReference } from '../organizations/queries.js';
import { selectIsActive, selectMember, selectSeats, updateMembership } from '../users/queries.js';
import { getMember, hasVerifiedEmail } from '../users/users.js';
import type { Person } from './claims.js';
import { insertIdentity, markClaimsApplied, selectIdentitiesOf, selectIdentity } from './identity-queries.js';
import { applyClaims, applyFirstGroups, rolesOf } from './memberships.js';
import { confines, type Provider } from './provider.js';
import { holdProvider } from './queries.js';

const maxLinkedIdentities = 50;

/** Someone whom a provider has vouched for, and where they belong if anything says so. */
interface Arrival {
  readonly provider: Provider;
  readonly person: Person;
  readonly organizationId: string | undefined;
}

/** Finds the account of someone whom a provider has vouched for. The first time, it links or makes one. */
export async function admitPerson(
  identity: Identity,
  provider: Provider,
  person: Person,
  method: Method,
): Promise<Proof> {
  const { db, announcements } = identity;
  requireAllowedDomain(provider, person);
  const organizationId = await chooseOrganization(db, provider, person);
  const known = await selectIdentity(db, provider.id, person);
  const userId =
    known && !provider.settings.syncGroups
      ? known.user_id
      : await announcements.transact((trx, announce) =>
          settle(identity, trx, announce, { provider, person, organizationId }),
        );
  const isConfined = confines(provider);
  const isNamed = isConfined || person.organization !== undefined;
  const home =
    organizationId && (isNamed || (await selectIsActive(db, organizationId, userId))) ? organizationId : null;
  // The account's owner may have taken it back, and dropped the identity, since it was read.
  const confirm = async (trx: Transaction) => {
    await holdProvider(trx, provider.id);
    await lockAccount(trx, userId);
    if ((await selectIdentity(trx, provider.id, person))?.user_id !== userId) throw loginEnded();
  };
  return {
    userId,
    method,
    providerId: provider.id,
    organizationId: home,
    isConfined,
    consumerId: null,
    confirm,
  };
}

/** Adds an identity to a locked account, at the wish of its signed-in owner. */
export async function linkPerson(
  trx: Transaction,
  provider: Provider,
  person: Person,
  account: Account,
): Promise<void> {
  requireAllowedDomain(provider, person);
  requireMemberOfOwner(provider, account);
  const known = await selectIdentity(trx, provider.id, person);
  if (known && known.user_id !== account.id)
    throw new ApiError('ALREADY_EXISTS', `This identity at ${provider.name} belongs to another account.`);
  if (known) return;
  if ((await selectIdentitiesOf(trx, account.id)).length >= maxLinkedIdentities)
    throw new ApiError(
      'CAP_REACHED',
      `The account has ${maxLinkedIdentities} identities, which is the limit. Unlink one.`,
    );
  await addIdentity(trx, provider, person, account.id);
}

export async function lockIdentity(
  trx: Transaction,
  provider: Provider,
  { issuer, subject }: Person,
): Promise<void> {
  if (!(await holdProvider(trx, provider.id))) throw loginEnded();
  await lockName(trx, JSON.stringify([provider.id, issuer, subject]));
}

async function settle(
  identity: Identity,
  trx: Transaction,
  announce: Announce,
  arrival: Arrival,
): Promise<string> {
  const { provider, person, organizationId } = arrival;
  await lockIdentity(trx, provider, person);
  const known = await selectIdentity(trx, provider.id, person);
  const userId = known?.user_id ?? (await linkOrMake(identity, trx, arrival));
  let isChanged = !known;
  if (
    provider.settings.syncGroups &&
    organizationId &&
    (!known || known.claims_issued_at <= person.issuedAt)
  ) {
    isChanged = (await applyClaims(trx, provider, person, organizationId, userId)) || isChanged;
    if (known) await markClaimsApplied(trx, known.id, person.issuedAt);
  }
  if (isChanged) announce(`user/${userId}`);
  return userId;
}

async function linkOrMake(identity: Identity, trx: Transaction, arrival: Arrival): Promise<string> {
  const { provider, person } = arrival;
  const existing = person.email ? await selectAccountByName(trx, person.email) : undefined;
  // An organization's provider gets its user, but not an address in a domain that is another organization's.
  const isWithheld =
    (!existing || isUnclaimed(existing)) &&
    (await isForeignAddress(trx, person.email, provider.organization_id));
  const account = await lockOrMakeAccount(trx, isWithheld ? undefined : person.email);
  const isNew = isUnclaimed(account) && (account.id !== existing?.id || person.isEmailVerified);
  if (isNew) await claim(identity, trx, arrival, account);
  else await requireLinkable(trx, arrival, account);
  await addIdentity(trx, provider, person, account.id);
  const { resource, organizationId = '' } = await ownersChange(trx, account.id);
  await recordServerAction(trx, isNew ? 'ProvisionUser' : 'LinkByEmail', {
    resource,
    organizationId: provider.organization_id ?? organizationId,
    details: { provider_id: provider.id, subject: person.subject, email: account.email },
  });
  return account.id;
}

async function claim(
  { config }: Identity,
  trx: Transaction,
  arrival: Arrival,
  account: Account,
): Promise<void> {
  const { provider, person, organizationId } = arrival;
  // An invitation from anywhere else is not taken up unasked: anyone's admin can send one.
  if (!organizationId && !config.signIn.isSignUpOpen) {
    throw new ApiError(
      'SIGN_UP_CLOSED',
      `Sign-up is by invitation here. If you have one, open its link first. Or a system admin can give ${provider.name} a home organization, or give one your email's domain.`,
    );
  }
  // An organization's provider can claim any address, so its word counts in that organization alone.
  const isProven = person.isEmailVerified && !provider.organization_id;
  await updateAccount(trx, account.id, { email_verified: isProven, in_custody: !isProven });
  const roles = organizationId ? await rolesOf(trx, provider, person, organizationId) : [];
  await joinFirstOrganization(trx, account, organizationId, { name: person.name, roles });
  if (!organizationId) return;
  await applyFirstGroups(trx, provider, person, organizationId, account.id);
  await updateMembership(trx, await getMember(trx, organizationId, account.id), {
    verified_email: person.isEmailVerified ? account.email : null,
    imposed: provider.organization_id !== null,
  });
}

async function requireLinkable(
  trx: Transaction,
  { provider, person, organizationId }: Arrival,
  account: Account,
): Promise<void> {
  const member = organizationId ? await selectMember(trx, organizationId, account.id) : undefined;
  const link = `sign in to it and link ${provider.name}`;
  if (!person.isEmailVerified)
    throw notLinked(`${provider.name} has not verified it. If the account is yours, ${link}`);
  if (!(member ? hasVerifiedEmail(member) : account.email_verified))
    throw notLinked(
      `Mandate has not verified it. Reset its password by mail, or ask an admin to confirm the address, or ${link}`,
    );
  requireMemberOfOwner(provider, account);
  // Or anyone's admin could add a company's addresses, and have its staff arrive there instead.
  const isElsewhere = organizationId && !account.organization_ids.includes(organizationId);
  if (isElsewhere && (await selectSeats(trx, account.id, null)).every(({ imposed }) => imposed))
    throw notAMember();
}

function notLinked(finding: string): ApiError {
  return new ApiError('EMAIL_NOT_VERIFIED', `This address has an account already, and ${finding}.`);
}

function requireMemberOfOwner({ organization_id }: Provider, account: Account): void {
  if (organization_id && !account.organization_ids.includes(organization_id)) throw notAMember();
}

function addIdentity(trx: Transaction, provider: Provider, person: Person, userId: string): Promise<void> {
  return insertIdentity(trx, {
    id: newId(),
    provider_id: provider.id,
    issuer: person.issuer,
    subject: person.subject,
    user_id: userId,

    claims_issued_at: person.issuedAt,
  });
}

function requireAllowedDomain(
  { name, settings: { allowedDomains } }: Provider,
  { email = '', isEmailVerified }: Person,
) {
  if (allowedDomains.length === 0 || (isEmailVerified && allowedDomains.includes(domainOf(email)))) return;
  throw new ApiError(
    'EMAIL_DOMAIN_REFUSED',
    `The provider ${name} admits only verified addresses in the domains that its admin has listed.`,
  );
}

async function chooseOrganization(
  db: Database,
  provider: Provider,
  person: Person,
): Promise<string | undefined> {
  const { organization_id: owner, settings } = provider;
  // Only an issuer of the system's that has a home can do without its claim.
  if (settings.organizationClaim && (person.organization !== undefined || !settings.homeOrganizationId)) {
    const named = person.organization && (await selectOrganizationByReference(db, person.organization));
    if (named && named === (owner ?? named)) return named;
    const finding = person.organization ? `is ${quote(person.organization)}` : 'is missing';
    throw new ApiError(
      'ORGANIZATION_MISMATCH',
      `The token's claim ${quote(settings.organizationClaim)} ${finding}; it must be the id or external_id of an organization that ${provider.name} serves.`,
    );
  }
  if (owner || settings.homeOrganizationId) return owner ?? settings.homeOrganizationId;
  return person.email && person.isEmailVerified ? selectDomainOwner(db, domainOf(person.email)) : undefined;
}
