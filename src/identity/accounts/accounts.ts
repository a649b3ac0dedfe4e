import type { Database, Transaction } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { ApiError, notFound, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Change } from '../../rpc/call.js';
import { readSettings } from '../../settings/index.js';
import { insertOrganization, selectDomainOwner } from '../organizations/queries.js';
import { requireRoomInPlan } from '../users/plan.js';
import {
  insertMembership,
  insertUser,
  selectMember,
  selectOldestOrganizationId,
  updateMembership,
} from '../users/queries.js';
import { cleanName, domainOf } from './names.js';
import { type Account, selectAccount, selectAccountForUpdate } from './queries.js';

export async function getAccount(db: Database, id: string): Promise<Account> {
  return found(await selectAccount(db, id), id);
}

export async function lockAccount(trx: Transaction, id: string): Promise<Account> {
  return found(await selectAccountForUpdate(trx, id), id);
}

/** Locks the account that has this address, after making it if there is none. */
export async function lockOrMakeAccount(trx: Transaction, email: string | undefined): Promise<Account> {
  return lockAccount(trx, await insertUser(trx, { id: newId(), email, is_service_account: false }));
}

export function hasPassword(account: Account): boolean {
  return account.password_hashes.length > 0;
}

export function canBeSignedInTo(account: Account): boolean {
  return hasPassword(account) || account.has_identity;
}

/** An account that at most has been invited is only a placeholder. An invitation must not keep anyone from signing up. */
export function isUnclaimed(account: Account): boolean {
  return !canBeSignedInTo(account) && account.organization_ids.length === 0;
}

/** Whether an organization's admin could gain nothing outside it by signing in as this account. */
export function belongsOnlyTo(account: Account, organizationId: string): boolean {
  const { organization_ids: ids } = account;
  return !account.is_system_admin && ids.length === 1 && ids[0] === organizationId;
}

/** Whether a system admin has given an address's domain to another organization than this one. */
export async function isForeignAddress(
  db: Database,
  email: string | undefined,
  organizationId: string | null,
): Promise<boolean> {
  if (!email || !organizationId) return false;
  return ((await selectDomainOwner(db, domainOf(email))) ?? organizationId) !== organizationId;
}

export function signInNameOf({ username, email }: Account): string {
  return username ?? email ?? '';
}

/** Gives a new account its first organization, or with none named, one of its own. An invitation there is accepted. */
export async function joinFirstOrganization(
  trx: Transaction,
  account: Account,
  organizationId: string | undefined,
  member: { name: string; roles: string[] },
): Promise<string> {
  const invitation = organizationId && (await selectMember(trx, organizationId, account.id));
  if (invitation) {
    await updateMembership(trx, invitation, {
      invited: false,
      name: invitation.name || member.name,
      roles: [...new Set([...invitation.roles, ...member.roles])],
    });
    return organizationId;
  }
  const organization_id = organizationId ?? (await makeOwnOrganization(trx, member.name || account.email));
  await insertMembership(trx, {
    id: newId(),
    organization_id,
    user_id: account.id,
    is_service_account: false,
    name: member.name,
    roles: organizationId ? member.roles : ['admin'],
  });
  await requireRoomInPlan(trx, organization_id);
  return organization_id;
}

async function makeOwnOrganization(trx: Transaction, name: string | null): Promise<string> {
  const plan = (await readSettings(trx, null))['sign_up.plan'] || null;
  return (await insertOrganization(trx, { id: newId(), name: cleanName(name || 'Personal'), plan })).id;
}

/** The event of what an account's owner did without a credential. It goes in the log of their oldest organization. */
export async function ownersChange(db: Database, userId: string): Promise<Change> {
  const organizationId = await selectOldestOrganizationId(db, userId);
  if (!organizationId) throw notFound('user', userId);
  return { resource: `user/${userId}`, userId, organizationId };
}

export function refuseTakenName(name: string | null | undefined) {
  const taken = () =>
    new ApiError('ALREADY_EXISTS', `${quote(name ?? '')} belongs to another account. Choose another.`);
  return onViolation({ users_username_unique: taken, users_email_unique: taken });
}

function found(account: Account | undefined, id: string): Account {
  if (!account) throw notFound('user', id);
  return account;
}
