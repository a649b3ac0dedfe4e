import { type Insertable, sql } from 'kysely';
import type { Delegations } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import type { Pair } from '../consents/queries.js';

export type DelegationRow = NonNullable<Awaited<ReturnType<typeof selectDelegation>>>;

/** A member, who sees for each delegation whether it covers them and whether they have opted out. */
export interface Viewer {
  readonly organizationId: string;
  readonly userId: string;
}

function delegations(db: Database, { organizationId, userId }: Viewer) {
  const ofViewer = sql`organization_id = ${organizationId} and user_id = ${userId}`;
  return db
    .selectFrom('delegations')
    .selectAll()
    .select([
      sql<string>`(select name from consumers where id = consumer_id)`.as('consumer_name'),
      sql<boolean>`group_id in (select group_id from group_members where ${ofViewer})`.as('covers'),
      sql<boolean>`consumer_id in (select consumer_id from delegation_opt_outs where ${ofViewer})`.as(
        'opted_out',
      ),
    ])
    .where('organization_id', '=', organizationId);
}

export async function insertDelegation(trx: Transaction, delegation: Insertable<Delegations>): Promise<void> {
  await trx.insertInto('delegations').values(delegation).execute();
}

export function selectDelegation(db: Database, viewer: Viewer, id: string) {
  return delegations(db, viewer).where('id', '=', id).executeTakeFirst();
}

export function selectDelegations(db: Database, viewer: Viewer, page: PageRequest) {
  return selectPage(delegations(db, viewer), 'id', page);
}

export function selectDelegationsOfGroup(db: Database, organization_id: string, group_id: string) {
  return db
    .selectFrom('delegations')
    .selectAll()
    .where((eb) => eb.and({ organization_id, group_id }))
    .execute();
}

/** Those of a consumer that cover a user, oldest first. They go on covering the user until the commit. */
export function holdCoveringDelegations(trx: Transaction, { organization_id, user_id, consumer_id }: Pair) {
  return trx
    .selectFrom('delegations')
    .innerJoin('group_members', 'group_members.group_id', 'delegations.group_id')
    .selectAll('delegations')
    .where('delegations.organization_id', '=', organization_id)
    .where('group_members.organization_id', '=', organization_id)
    .where((eb) => eb.and({ consumer_id, user_id }))
    .orderBy('id')
    .forKeyShare()
    .execute();
}

/** Says whether there was one. */
export async function deleteDelegation(
  trx: Transaction,
  organization_id: string,
  id: string,
): Promise<boolean> {
  const query = trx.deleteFrom('delegations').where((eb) => eb.and({ organization_id, id }));
  return (await query.executeTakeFirst()).numDeletedRows > 0n;
}

export async function selectIsOptedOut(db: Database, pair: Pair): Promise<boolean> {
  const query = db
    .selectFrom('delegation_opt_outs')
    .selectAll()
    .where((eb) => eb.and(pair));
  return (await query.executeTakeFirst()) !== undefined;
}

export async function insertOptOut(trx: Transaction, pair: Pair): Promise<void> {
  await trx
    .insertInto('delegation_opt_outs')
    .values(pair)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export async function deleteOptOut(trx: Transaction, pair: Pair): Promise<void> {
  await trx
    .deleteFrom('delegation_opt_outs')
    .where((eb) => eb.and(pair))
    .execute();
}
