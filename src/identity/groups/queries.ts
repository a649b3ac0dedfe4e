import { type Insertable, sql, type Updateable } from 'kysely';
import type { Groups } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { newId } from '../../platform/ids.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';

export type GroupRow = NonNullable<Awaited<ReturnType<typeof selectGroup>>>;

interface Member {
  readonly organization_id: string;
  readonly user_id: string;
}

function groups(db: Database) {
  const count = sql<number>`(select count(*)::int from group_members
    where organization_id = groups.organization_id and group_id = groups.id)`;
  return db.selectFrom('groups').selectAll().select(count.as('member_count'));
}

export async function insertGroup(trx: Transaction, group: Insertable<Groups>): Promise<void> {
  await trx.insertInto('groups').values(group).execute();
}

export function selectGroup(db: Database, organizationId: string, id: string) {
  return groups(db).where('organization_id', '=', organizationId).where('id', '=', id).executeTakeFirst();
}

export function selectGroupForUpdate(trx: Transaction, organizationId: string, id: string) {
  return groups(trx)
    .where('organization_id', '=', organizationId)
    .where('id', '=', id)
    .forNoKeyUpdate()
    .executeTakeFirst();
}

export function selectGroups(
  db: Database,
  organizationId: string | undefined,
  filter: PageRequest & { userId: string; name: string },
) {
  let query = groups(db);
  if (organizationId) query = query.where('organization_id', '=', organizationId);
  if (filter.name) query = query.where('name', '=', filter.name);
  if (filter.userId) {
    query = query.where(sql<boolean>`exists (select from group_members
      where organization_id = groups.organization_id and group_id = groups.id and user_id = ${filter.userId})`);
  }
  return selectPage(query, 'id', filter);
}

export async function selectGroupIdsOf(
  db: Database,
  organizationId: string,
  userId: string,
): Promise<string[]> {
  const rows = await db
    .selectFrom('group_members')
    .select('group_id')
    .where('organization_id', '=', organizationId)
    .where('user_id', '=', userId)
    .orderBy('group_id')
    .execute();
  return rows.map(({ group_id }) => group_id);
}

export async function updateGroup(
  trx: Transaction,
  organizationId: string,
  id: string,
  changes: Updateable<Groups>,
) {
  await trx
    .updateTable('groups')
    .set(changes)
    .where('organization_id', '=', organizationId)
    .where('id', '=', id)
    .execute();
}

export async function deleteGroup(trx: Transaction, organizationId: string, id: string): Promise<void> {
  await trx.deleteFrom('groups').where('organization_id', '=', organizationId).where('id', '=', id).execute();
}

export async function insertGroupMembers(
  trx: Transaction,
  { organization_id, id }: GroupRow,
  userIds: readonly string[],
) {
  await trx
    .insertInto('group_members')
    .values(userIds.map((user_id) => ({ organization_id, group_id: id, user_id })))
    .onConflict((conflict) =>
      conflict.columns(['organization_id', 'group_id', 'user_id']).doUpdateSet({ provider_id: null }),
    )
    .execute();
}

export async function deleteGroupMembers(
  trx: Transaction,
  { organization_id, id }: GroupRow,
  userIds: readonly string[],
) {
  await trx
    .deleteFrom('group_members')
    .where('organization_id', '=', organization_id)
    .where('group_id', '=', id)
    .where('user_id', 'in', userIds)
    .execute();
}

/**
 * Puts a member in the groups of these names, making those that are missing, and takes them out of any
 * other that this provider put them in. Says whether that changed anything.
 */
export async function syncGroups(
  trx: Transaction,
  member: Member,
  providerId: string,
  names: readonly string[],
) {
  const { organization_id, user_id } = member;
  if (names.length > 0) {
    // In one order, or two people's first logins could deadlock.
    const rows = names.toSorted().map((name) => ({ id: newId(), organization_id, name }));
    await trx
      .insertInto('groups')
      .values(rows)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
  const { rows } = await sql`
    with claimed as (select id from groups where organization_id = ${organization_id} and name = any(${names}::text[]) for key share),
      added as (
        insert into group_members (organization_id, group_id, user_id, provider_id)
        select ${organization_id}, id, ${user_id}, ${providerId} from claimed
        on conflict do nothing returning group_id),
      removed as (
        delete from group_members
        where organization_id = ${organization_id} and user_id = ${user_id} and provider_id = ${providerId}
          and group_id not in (select id from claimed)
        returning group_id)
    select * from added union all select * from removed`.execute(trx);
  return rows.length > 0;
}
