import { type Insertable, type Selectable, sql, type Updateable } from 'kysely';
import type { Roles } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';

export type RoleRow = Selectable<Roles>;

/** In a query on `memberships`: the member's own roles, and those of their groups. */
export const allRolesOfMember = sql<string[]>`array(
  select unnest(memberships.roles)
  union
  select unnest(groups.roles) from group_members join groups on groups.id = group_members.group_id
  where group_members.organization_id = memberships.organization_id and group_members.user_id = memberships.user_id
  order by 1)`;

function roles(db: Database, organizationId: string) {
  return db.selectFrom('roles').selectAll().where('organization_id', '=', organizationId);
}

export function insertRole(trx: Transaction, role: Insertable<Roles>) {
  return trx.insertInto('roles').values(role).returningAll().executeTakeFirstOrThrow();
}

export function selectRole(db: Database, organizationId: string, id: string) {
  return roles(db, organizationId).where('id', '=', id).executeTakeFirst();
}

export function selectRoleForUpdate(trx: Transaction, organizationId: string, id: string) {
  return roles(trx, organizationId).where('id', '=', id).forUpdate().executeTakeFirst();
}

export function selectRolesNamed(db: Database, organizationId: string, names: readonly string[]) {
  return roles(db, organizationId).where('name', 'in', names).execute();
}

/** They can be neither changed nor deleted until the commit. */
export function holdRolesNamed(trx: Transaction, organizationId: string, names: readonly string[]) {
  return roles(trx, organizationId).where('name', 'in', names).forKeyShare().execute();
}

export function selectRoles(db: Database, organizationId: string | undefined, page: PageRequest) {
  return selectPage(
    organizationId ? roles(db, organizationId) : db.selectFrom('roles').selectAll(),
    'id',
    page,
  );
}

export async function updateRole(
  trx: Transaction,
  { organization_id, id }: RoleRow,
  changes: Updateable<Roles>,
) {
  await trx
    .updateTable('roles')
    .set(changes)
    .where('organization_id', '=', organization_id)
    .where('id', '=', id)
    .execute();
}

export async function deleteRole(trx: Transaction, { organization_id, id }: RoleRow): Promise<void> {
  await trx.deleteFrom('roles').where('organization_id', '=', organization_id).where('id', '=', id).execute();
}

/** Gives the name of a user, group or provider that names the role. */
export async function selectRoleUser(
  db: Database,
  { organization_id, name }: RoleRow,
): Promise<string | undefined> {
  const { rows } = await sql<{ resource: string }>`
    select 'user/' || user_id as resource from memberships where organization_id = ${organization_id} and ${name} = any(roles)
    union all
    select 'group/' || id from groups where organization_id = ${organization_id} and ${name} = any(roles)
    union all
    select 'provider/' || id from identity_providers
    where coalesce(organization_id::text, settings ->> 'home_organization_id') = ${organization_id}::text
      and settings -> 'default_roles' ? ${name}
    limit 1`.execute(db);
  return rows[0]?.resource;
}

/** Whether an active member has the role `admin`, or is in a group that has it. */
export async function selectHasAdmin(db: Database, organizationId: string): Promise<boolean> {
  const { rows } = await sql`
    select from memberships
    where organization_id = ${organizationId} and not invited and not deactivated and 'admin' = any(roles)
    union all
    select from groups
      join group_members on (group_members.organization_id, group_id) = (groups.organization_id, groups.id)
      join memberships on (memberships.organization_id, memberships.user_id) = (groups.organization_id, group_members.user_id)
    where groups.organization_id = ${organizationId} and 'admin' = any(groups.roles) and not invited and not deactivated
    limit 1`.execute(db);
  return rows.length > 0;
}

/** The first hundred active admins, and one more member. */
export function selectAdminsAnd(db: Database, organizationId: string, userId: string | null) {
  const isTheMember = sql<boolean>`user_id is not distinct from ${userId}`;
  return db
    .selectFrom('memberships')
    .innerJoin('users', 'users.id', 'user_id')
    .select(['user_id', 'email'])
    .where((eb) => eb.and({ organization_id: organizationId, invited: false, deactivated: false }))
    .where(sql<boolean>`(${isTheMember} or 'admin' = any(${allRolesOfMember}))`)
    .orderBy(isTheMember, 'desc')
    .orderBy('memberships.id')
    .limit(101)
    .execute();
}
