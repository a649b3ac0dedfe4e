import type { Insertable, Updateable } from 'kysely';
import type { Memberships, Users } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';

export type MemberRow = NonNullable<Awaited<ReturnType<typeof selectMember>>>;

function members(db: Database) {
  return db
    .selectFrom('memberships')
    .innerJoin('users', 'users.id', 'memberships.user_id')
    .selectAll('memberships')
    .select(['users.email', 'users.is_system_admin']);
}

function member(db: Database, organizationId: string, userId: string) {
  return members(db).where('organization_id', '=', organizationId).where('user_id', '=', userId);
}

/** A member, or someone invited. */
export function selectMember(db: Database, organizationId: string, userId: string) {
  return member(db, organizationId, userId).executeTakeFirst();
}

/** Locks the account too, so that no other organization invites it meanwhile. */
export function selectMemberForUpdate(trx: Transaction, organizationId: string, userId: string) {
  return member(trx, organizationId, userId).forUpdate().executeTakeFirst();
}

export function selectMembers(
  db: Database,
  organizationId: string | undefined,
  filter: { isServiceAccount: boolean | undefined; name: string },
  page: PageRequest,
) {
  let query = members(db);
  if (organizationId) query = query.where('organization_id', '=', organizationId);
  if (filter.name) query = query.where('name', '=', filter.name);
  if (filter.isServiceAccount !== undefined) {
    query = query.where('memberships.is_service_account', '=', filter.isServiceAccount);
  }
  return selectPage(query, 'memberships.id', page);
}

export function selectInvitations(db: Database, userId: string, page: PageRequest) {
  const query = db
    .selectFrom('memberships')
    .innerJoin('organizations', 'organizations.id', 'memberships.organization_id')
    .select(['organization_id', 'organizations.name', 'roles', 'memberships.created_at'])
    .where('user_id', '=', userId)
    .where('invited', '=', true);
  return selectPage(query, 'memberships.id', page);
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
      eb.and({ organization_id: organizationId, invited: false }).or('is_system_admin', '=', true),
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
