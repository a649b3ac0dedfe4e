import { type Insertable, sql, type Updateable } from 'kysely';
import type { Memberships, Users } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { newId } from '../../platform/ids.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import { allRolesOfMember } from '../roles/queries.js';

export type MemberRow = NonNullable<Awaited<ReturnType<typeof selectMember>>>;
export type SeatRow = Awaited<ReturnType<typeof selectSeats>>[number];

function members(db: Database) {
  return db
    .selectFrom('memberships')
    .innerJoin('users', 'users.id', 'memberships.user_id')
    .selectAll('memberships')
    .select(['users.email', 'users.username', 'users.email_verified', 'users.is_system_admin']);
}

function member(db: Database, organizationId: string, userId: string) {
  return members(db).where('organization_id', '=', organizationId).where('user_id', '=', userId);
}

/** A member, or someone invited. */
export function selectMember(db: Database, organizationId: string, userId: string) {
  return member(db, organizationId, userId).executeTakeFirst();
}

export function selectMemberByEmail(db: Database, organizationId: string, email: string) {
  return members(db)
    .where('organization_id', '=', organizationId)
    .where('email', '=', email)
    .executeTakeFirst();
}

/** Locks the account too, so that no other organization invites it meanwhile. */
export async function selectMemberForUpdate(trx: Transaction, organizationId: string, userId: string) {
  // The account first, as every other change to it has it.
  await trx.selectFrom('users').select('id').where('id', '=', userId).forUpdate().execute();
  return member(trx, organizationId, userId).forUpdate().executeTakeFirst();
}

export function selectMembers(
  db: Database,
  organizationId: string | undefined,
  filter: { isServiceAccount: boolean | undefined; name: string; groupId: string },
  page: PageRequest,
) {
  let query = members(db);
  if (organizationId) query = query.where('organization_id', '=', organizationId);
  if (filter.name) query = query.where('name', '=', filter.name);
  if (filter.groupId) {
    query = query.where(sql<boolean>`exists (select from group_members where group_id = ${filter.groupId}
      and organization_id = memberships.organization_id and user_id = memberships.user_id)`);
  }
  if (filter.isServiceAccount !== undefined) {
    query = query.where('memberships.is_service_account', '=', filter.isServiceAccount);
  }
  return selectPage(query, 'memberships.id', page);
}

/** Invited ones too, but none who is deactivated. */
export async function countPeople(db: Database, organizationId: string): Promise<number> {
  const { count } = await db
    .selectFrom('memberships')
    .select((eb) => eb.fn.countAll().as('count'))
    .where((eb) => eb.and({ organization_id: organizationId, is_service_account: false, deactivated: false }))
    .executeTakeFirstOrThrow();
  return Number(count);
}

/** Those of these users who are members, or invited. They stay so until the commit. */
export async function selectMemberIds(trx: Transaction, organizationId: string, userIds: readonly string[]) {
  const rows = await trx
    .selectFrom('memberships')
    .select('user_id')
    .where('organization_id', '=', organizationId)
    .where('user_id', 'in', userIds)
    .forKeyShare()
    .execute();
  return new Set(rows.map(({ user_id }) => user_id));
}

/** A user's memberships, oldest first but those that they chose before any other, with all that decides their rights there. */
export function selectSeats(db: Database, userId: string, onlyOrganizationId: string | null) {
  const builtIn = sql<
    string | null
  >`(select id from consumers where organization_id = organizations.id and built_in)`;
  const query = members(db)
    .innerJoin('organizations', 'organizations.id', 'memberships.organization_id')
    .select(['suspended', builtIn.as('built_in_consumer_id'), allRolesOfMember.as('all_roles')])
    .where('user_id', '=', userId)
    .where('invited', '=', false)
    .orderBy('imposed')
    .orderBy('memberships.id');
  return (onlyOrganizationId ? query.where('organization_id', '=', onlyOrganizationId) : query).execute();
}

/** Of those that it has joined, or failing that, of those that have invited it. */
export async function selectOldestOrganizationId(db: Database, userId: string): Promise<string | undefined> {
  const query = db.selectFrom('memberships').select('organization_id').where('user_id', '=', userId);
  return (await query.orderBy('invited').orderBy('id').executeTakeFirst())?.organization_id;
}

/** Withdraws an account's invitations, with their links. */
export async function deleteInvitationsOf(trx: Transaction, userId: string): Promise<void> {
  await trx.deleteFrom('memberships').where('user_id', '=', userId).where('invited', '=', true).execute();
}

/** Gives one account the invitations of another, with their groups and links, but for where it is a member. */
export async function handOverInvitations(
  trx: Transaction,
  fromUserId: string,
  toUserId: string,
): Promise<void> {
  const invitations = await trx
    .selectFrom('memberships')
    .selectAll()
    .where('user_id', '=', fromUserId)
    .execute();
  for (const invitation of invitations) {
    if (await selectMember(trx, invitation.organization_id, toUserId)) continue;
    const attributes = JSON.stringify(invitation.attributes);
    await insertMembership(trx, { ...invitation, id: newId(), user_id: toUserId, attributes });
    for (const table of ['group_members', 'account_links'] as const) {
      await trx
        .updateTable(table)
        .set({ user_id: toUserId })
        .where('organization_id', '=', invitation.organization_id)
        .where('user_id', '=', fromUserId)
        .execute();
    }
  }
}

export function selectInvitations(db: Database, userId: string, page: PageRequest) {
  const query = db
    .selectFrom('memberships')
    .innerJoin('organizations', 'organizations.id', 'memberships.organization_id')
    .select(['memberships.id', 'organization_id', 'organizations.name', 'roles', 'memberships.created_at'])
    .where('user_id', '=', userId)
    .where('invited', '=', true);
  return selectPage(query, 'memberships.id', page);
}

export async function selectIsActive(db: Database, organizationId: string, userId: string): Promise<boolean> {
  const found = await selectMember(db, organizationId, userId);
  return found !== undefined && !found.invited && !found.deactivated;
}

/** Whether a user can act in an organization: as a member, or as a system admin. */
export async function selectIsPresent(
  db: Database,
  organizationId: string,
  userId: string,
): Promise<boolean> {
  const row = await members(db)
    .where('user_id', '=', userId)
    .where((eb) =>
      eb
        .and({ organization_id: organizationId, invited: false, deactivated: false })
        .or('is_system_admin', '=', true),
    )
    .executeTakeFirst();
  return row !== undefined;
}

export function selectFirstSystemAdmin(db: Database) {
  return members(db)
    .clearSelect()
    .select(['organization_id', 'user_id'])
    .where('is_system_admin', '=', true)
    .orderBy('memberships.id')
    .limit(1)
    .executeTakeFirst();
}

/** Gives the new user's id, or, locked, that of the account that has the email already. */
export async function insertUser(trx: Transaction, user: Insertable<Users>): Promise<string> {
  const { id } = await trx
    .insertInto('users')
    .values(user)
    .onConflict((conflict) => conflict.column('email').doUpdateSet({ email: (eb) => eb.ref('users.email') }))
    .returning('id')
    .executeTakeFirstOrThrow();
  return id;
}

export async function insertMembership(trx: Transaction, membership: Insertable<Memberships>): Promise<void> {
  await trx.insertInto('memberships').values(membership).execute();
}

export async function updateMembership(
  trx: Transaction,
  member: MemberRow,
  changes: Updateable<Memberships>,
) {
  await trx
    .updateTable('memberships')
    .set(changes)
    .where('organization_id', '=', member.organization_id)
    .where('id', '=', member.id)
    .execute();
}

/** By the database's clock, which also dates the logins. */
export async function endLoginsOf(trx: Transaction, { organization_id, id }: MemberRow): Promise<void> {
  await trx
    .updateTable('memberships')
    .set({ logins_ended_at: sql`clock_timestamp()` })
    .where('organization_id', '=', organization_id)
    .where('id', '=', id)
    .execute();
}

/** Deletes the account too, if this was its last membership. */
export async function deleteMembership(
  trx: Transaction,
  { organization_id, user_id }: MemberRow,
): Promise<void> {
  await trx
    .deleteFrom('memberships')
    .where('organization_id', '=', organization_id)
    .where('user_id', '=', user_id)
    .execute();
  await trx
    .deleteFrom('users')
    .where('id', '=', user_id)
    .where((eb) =>
      eb.not(eb.exists(eb.selectFrom('memberships').select('id').where('user_id', '=', user_id))),
    )
    .execute();
}
