import { type InferResult, type Insertable, sql, type Updateable } from 'kysely';
import type { Budgets } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import type { Caller } from '../../rpc/caller.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import type { Named } from './refusal.js';

export type BudgetRow = InferResult<ReturnType<typeof budgets>>[number];

/** Which budgets are seen, and whose figures a budget of each user shows. */
export interface View {
  readonly organizationId: string;
  readonly userId: string;
  /** Only those that are about this caller. */
  readonly about?: Caller | undefined;
}

function budgets(db: Database, { organizationId, userId, about }: View) {
  const present = (figure: string) => sql<string>`coalesce((
    select ${sql.ref(figure)} from budget_periods join accounts using (id)
    where budget_id = budgets.id and starts_at = period_start(period)
      and holder_id = case when scope = 'each_user' then ${userId} else subject_id end), 0)::numeric(27, 9)`;
  const query = db
    .selectFrom('budgets')
    .selectAll()
    .select([
      present('spent').as('spent'),
      present('held').as('held'),
      sql<Date | null>`period_end(period)`.as('resets_at'),
    ])
    .where('organization_id', '=', organizationId)
    // A run shows its own.
    .where('scope', '<>', 'run');
  if (!about) return query;
  const { effectiveUserId, consumerId, consentId = null } = about;
  return query.where(sql<boolean>`(scope = 'each_user' or subject_id in (${effectiveUserId}, ${consumerId}, ${consentId})
    or ${consentId}::uuid is null and exists (select from consents where id = consent_id and consents.user_id = ${effectiveUserId}))`);
}

export function selectBudget(db: Database, view: View, id: string) {
  return budgets(db, view).where('id', '=', id).executeTakeFirst();
}

export function selectBudgets(db: Database, view: View, page: PageRequest) {
  return selectPage(budgets(db, view), 'id', page);
}

/** Gives how many its subject has now. */
export async function insertBudget(
  trx: Transaction,
  values: Omit<Insertable<Budgets>, 'subject_id'>,
): Promise<number> {
  const { subject_id } = await trx
    .insertInto('budgets')
    .values(values as Insertable<Budgets>)
    .returning('subject_id')
    .executeTakeFirstOrThrow();
  const alike = trx
    .selectFrom('budgets')
    .select('id')
    .where((eb) => eb.and({ organization_id: values.organization_id, subject_id }));
  return (await alike.execute()).length;
}

export async function updateBudget(
  trx: Transaction,
  { id }: BudgetRow,
  changes: Updateable<Budgets>,
): Promise<void> {
  await trx.updateTable('budgets').set(changes).where('id', '=', id).execute();
  // So that a raised limit has its alerts again.
  await sql`
    update budget_periods set alerted_percent = case when spent < 0.8 * limit_usd then 0 else 80 end from budgets
    where budgets.id = ${id} and budget_id = budgets.id and alerted_percent > 0 and spent < limit_usd
      and starts_at = period_start(period) and ${changes.limit_usd !== undefined}`.execute(trx);
}

export async function deleteBudget(trx: Transaction, { id }: BudgetRow): Promise<void> {
  await trx.deleteFrom('budgets').where('id', '=', id).execute();
}

/** Gives whether there is such a key. */
export async function updateKeyGroup(
  trx: Transaction,
  organization_id: string,
  id: string,
  group_id: string | null,
): Promise<boolean> {
  const updated = trx
    .updateTable('api_keys')
    .set({ group_id })
    .where((eb) => eb.and({ organization_id, id }));
  return (await updated.executeTakeFirst()).numUpdatedRows > 0n;
}

/** Gives whether the user is in the group. */
export async function updatePrimaryGroup(
  trx: Transaction,
  organization_id: string,
  user_id: string,
  groupId: string,
): Promise<boolean> {
  const ofUser = trx.updateTable('group_members').where((eb) => eb.and({ organization_id, user_id }));
  await ofUser.set({ is_primary: false }).execute();
  return (
    !groupId ||
    (await ofUser.set({ is_primary: true }).where('group_id', '=', groupId).executeTakeFirst())
      .numUpdatedRows > 0n
  );
}

/** Whether one of these is the subject of a budget of its own. */
export async function hasBudget(
  db: Database,
  organizationId: string,
  subjectIds: readonly string[],
): Promise<boolean> {
  const budgets = db.selectFrom('budgets').select('id').where('organization_id', '=', organizationId);
  return (await budgets.where('subject_id', 'in', subjectIds).limit(1).executeTakeFirst()) !== undefined;
}

export type Period = Named &
  Record<'organization' | 'limit_usd' | 'spent', string> & {
    holder_user_id: string | null;
    resets_at: Date | null;
  };

export async function selectPeriod(
  db: Database,
  organizationId: string,
  periodId: string,
): Promise<Period | undefined> {
  const { rows } = await sql<Period>`
    select budgets.id, budgets.name, scope, limit_usd, spent, period_end(period) as resets_at, organizations.name as organization,
      case when scope in ('user', 'each_user') then holder_id else (select user_id from consents where id = consent_id) end as holder_user_id
    from budget_periods join budgets on budgets.id = budget_id join organizations on organizations.id = budgets.organization_id
    where budget_periods.organization_id = ${organizationId} and budget_periods.id = ${periodId}`.execute(db);
  return rows[0];
}

/** Says whether this call was the first to note that a period has reached the mark. */
export async function claimMark(trx: Transaction, periodId: string, percent: number): Promise<boolean> {
  const marked = trx
    .updateTable('budget_periods')
    .set({ alerted_percent: percent })
    .where('id', '=', periodId)
    .where('alerted_percent', '<', percent);
  return (await marked.executeTakeFirst()).numUpdatedRows > 0n;
}
