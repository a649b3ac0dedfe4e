import type { Insertable, Selectable, Updateable } from 'kysely';
import type { Plans } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';

export type PlanRow = Selectable<Plans>;

export function insertPlan(trx: Transaction, plan: Insertable<Plans>) {
  return trx.insertInto('plans').values(plan).returningAll().executeTakeFirstOrThrow();
}

/** It stays until the commit. */
export function holdPlan(trx: Transaction, name: string) {
  return trx.selectFrom('plans').selectAll().where('name', '=', name).forKeyShare().executeTakeFirst();
}

export function selectPlanOf(db: Database, organizationId: string) {
  return db
    .selectFrom('plans')
    .innerJoin('organizations', 'organizations.plan', 'plans.name')
    .selectAll('plans')
    .where('organizations.id', '=', organizationId)
    .executeTakeFirst();
}

export function selectPlans(db: Database, page: PageRequest) {
  return selectPage(db.selectFrom('plans').selectAll(), 'id', page);
}

export function updatePlan(trx: Transaction, id: string, changes: Updateable<Plans>) {
  return trx.updateTable('plans').set(changes).where('id', '=', id).returningAll().executeTakeFirst();
}

export function deletePlan(trx: Transaction, id: string) {
  return trx.deleteFrom('plans').where('id', '=', id).returningAll().executeTakeFirst();
}
