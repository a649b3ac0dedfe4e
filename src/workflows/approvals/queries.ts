import { type Insertable, type Selectable, sql } from 'kysely';
import type { StepApprovals } from '../../../gen/database.js';
import type { ToolCallToApprove } from '../../agents/index.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import type { Caller } from '../../rpc/caller.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import type { RunKey, RunRow, StepRow } from '../runs/run.js';

export type ApprovalRow = Omit<Selectable<StepApprovals>, 'state' | 'tool_call'> & {
  state: 'open' | 'approved' | 'denied';
  tool_call: ToolCallToApprove | null;
};

/** With what an approver is shown of its run and its step. */
export type ShownApproval = ApprovalRow &
  Pick<RunRow, 'name' | 'user_id' | 'recipe_id' | 'starter' | 'terms'> &
  Pick<StepRow, 'prompt' | 'app_id'>;

const isWaitedFor = sql<boolean>`state = 'open' and step_approvals.expires_at > now()
  and run_steps.status = 'waiting' and run_steps.approval_id = step_approvals.id`;

function shown(db: Database, organizationId: string) {
  return db
    .selectFrom('step_approvals')
    .innerJoin('runs', 'runs.id', 'step_approvals.run_id')
    .innerJoin('run_steps', (join) =>
      join.onRef('run_steps.run_id', '=', 'runs.id').onRef('key', '=', 'step_key'),
    )
    .selectAll('step_approvals')
    .select(['name', 'user_id', 'recipe_id', 'starter', 'terms', 'prompt', 'app_id'])
    .where('step_approvals.organization_id', '=', organizationId)
    .$castTo<ShownApproval>();
}

export function selectShownApproval(db: Database, organizationId: string, id: string) {
  return shown(db, organizationId).where('step_approvals.id', '=', id).executeTakeFirst();
}

/** Those that name the caller, or nobody. */
export function selectWaitingApprovals(
  db: Database,
  { organizationId, userId }: Caller,
  runId: string | undefined,
  page: PageRequest,
) {
  const query = shown(db, organizationId)
    .where(isWaitedFor)
    .where(sql<boolean>`(approver_user_ids = '{}' or ${userId} = any(approver_user_ids))`)
    .where((eb) => eb.and({ 'runs.id': runId }));
  return selectPage(query, 'step_approvals.id', page);
}

export function selectApprovals(
  db: Database,
  { organization_id, id: run_id }: RunKey,
  ids: readonly string[],
): Promise<ApprovalRow[]> {
  return db
    .selectFrom('step_approvals')
    .selectAll()
    .where((eb) => eb.and({ organization_id, run_id }))
    .where(sql<boolean>`id = any(${ids}::uuid[])`)
    .$castTo<ApprovalRow>()
    .execute();
}

export async function insertApproval(trx: Transaction, values: Insertable<StepApprovals>): Promise<void> {
  await trx.insertInto('step_approvals').values(values).execute();
}

/** Says whether its step still waited for it. */
export async function setDecision(
  trx: Transaction,
  { organization_id, id }: ApprovalRow,
  state: ApprovalRow['state'],
): Promise<boolean> {
  const { numUpdatedRows } = await trx
    .updateTable('step_approvals')
    .from('run_steps')
    .set({ state })
    .where('step_approvals.organization_id', '=', organization_id)
    .where('step_approvals.id', '=', id)
    .whereRef('run_steps.run_id', '=', 'step_approvals.run_id')
    .where(isWaitedFor)
    .executeTakeFirst();
  return numUpdatedRows > 0n;
}
