import { type Insertable, sql, type Updateable } from 'kysely';
import type { Runs } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import type { Task } from '../definition/tasks.js';
import type { Event, RunKey, RunRow, RunState, StepRow } from './run.js';

const maxShownOutput = 4000;

const headColumns = [
  'id',
  'organization_id',
  'name',
  'mode',
  'status',
  'recipe_id',
  'recipe_version',
  'scheduled_at',
  'terms',
  'user_id',
  'consent_id',
  'duration_ms',
  'event_count',
  'failure',
  'quality',
  'created_at',
  'started_at',
  'ended_at',
] as const;
const summaryColumns = [
  'key',
  'app_id',
  'status',
  'task',
  'scores',
  'approval_id',
  'attempt_count',
  'duration_ms',
  'failure',
  'started_at',
  'ended_at',
] as const;

/** What a list shows of a run. */
export type RunHead = Pick<RunRow, (typeof headColumns)[number]> & Pick<RunRow['progress'], 'complexity'>;
export type StepSummary = Pick<StepRow, (typeof summaryColumns)[number] | 'output'> & { is_cut?: boolean };

export interface NewStep {
  readonly key: string;
  readonly task: Task;
  readonly app_id: string | null;
}

function runs(db: Database, organizationId: string) {
  return db
    .selectFrom('runs')
    .where('organization_id', '=', organizationId)
    .where(sql<boolean>`coalesce(expires_at > now(), true)`);
}

function run(db: Database, { organization_id, id }: RunKey) {
  return runs(db, organization_id).selectAll().where('id', '=', id).$castTo<RunRow>();
}

export function selectRun(db: Database, key: RunKey): Promise<RunRow | undefined> {
  return run(db, key).executeTakeFirst();
}

export function lockRun(trx: Transaction, key: RunKey): Promise<RunRow | undefined> {
  return run(trx, key).forNoKeyUpdate().executeTakeFirst();
}

export interface RunFilter {
  readonly user_id?: string | undefined;
  readonly consent_id?: string | undefined;
  readonly recipe_id?: string | undefined;
  readonly status?: RunState | undefined;
}

export function selectRuns(db: Database, organizationId: string, filter: RunFilter, page: PageRequest) {
  const query = runs(db, organizationId)
    .select([...headColumns, sql`progress -> 'complexity'`.as('complexity')])
    .where((eb) => eb.and(filter));
  return selectPage(query.$castTo<RunHead>(), 'id', page, 'desc');
}

export async function countUnfinished(
  db: Database,
  organizationId: string,
  recipeId?: string,
): Promise<number> {
  const { count } = await db
    .selectFrom('runs')
    .select((eb) => eb.fn.countAll().as('count'))
    .where('organization_id', '=', organizationId)
    .where('ended_at', 'is', null)
    .$if(recipeId !== undefined, (query) =>
      query.where('recipe_id', '=', String(recipeId)).where('scheduled_at', 'is not', null),
    )
    .executeTakeFirstOrThrow();
  return Number(count);
}

export function insertRun(trx: Transaction, values: Insertable<Runs>): Promise<RunRow> {
  return trx.insertInto('runs').values(values).returningAll().$castTo<RunRow>().executeTakeFirstOrThrow();
}

/** Changes a run that the caller has locked, and adds its next event. */
export function updateRun(
  trx: Transaction,
  { organization_id, id }: RunKey,
  values: Updateable<Runs>,
  event?: Event,
): Promise<RunRow> {
  return trx
    .with('added', (db) =>
      db
        .insertInto('run_events')
        .columns(['organization_id', 'run_id', 'position', 'event'])
        .expression(
          sql`select organization_id, id, event_count + 1, ${JSON.stringify(event ?? null)}::json from runs where id = ${id} and ${event !== undefined}`,
        ),
    )
    .updateTable('runs')
    .set({ ...values, event_count: sql`event_count + ${event ? 1 : 0}` })
    .where((eb) => eb.and({ organization_id, id }))
    .returningAll()
    .$castTo<RunRow>()
    .executeTakeFirstOrThrow();
}

export async function deleteRun(trx: Transaction, { organization_id, id }: RunKey): Promise<void> {
  await trx
    .deleteFrom('runs')
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}

function steps(db: Database, { organization_id, id: run_id }: RunKey) {
  return db
    .selectFrom('run_steps')
    .where((eb) => eb.and({ organization_id, run_id }))
    .orderBy('position');
}

export function selectSteps(db: Database, key: RunKey, stepKey?: string): Promise<StepRow[]> {
  return steps(db, key)
    .selectAll()
    .where((eb) => eb.and({ key: stepKey }))
    .$castTo<StepRow>()
    .execute();
}

export function selectStepSummaries(db: Database, key: RunKey): Promise<StepSummary[]> {
  return steps(db, key)
    .select([
      ...summaryColumns,
      sql`left(output, ${maxShownOutput})`.as('output'),
      sql`length(output) > ${maxShownOutput}`.as('is_cut'),
    ])
    .$castTo<StepSummary>()
    .execute();
}

export function blankStep({ organization_id, id }: RunKey, step: NewStep, position: number): StepRow {
  return {
    ...step,
    organization_id,
    run_id: id,
    position,
    scores: [],
    context: [],
    status: 'pending',
    prompt: '',
    journal: '[]',
    approval_id: null,
    attempt_count: 0,
    retry_count: 0,
    rejected_count: 0,
    duration_ms: 0,
    output: '',
    citations: [],
    file_ids: [],
    failure: null,
    is_learned: false,
    started_at: null,
    ended_at: null,
  };
}

export async function insertSteps(trx: Transaction, rows: readonly StepRow[]): Promise<void> {
  if (rows.length === 0) return;
  const values = rows.map(({ organization_id, run_id, key, position, app_id, task }) => ({
    organization_id,
    run_id,
    key,
    position,
    app_id,
    task: JSON.stringify(task),
  }));
  await trx.insertInto('run_steps').values(values).execute();
}

/** For a run that is ended from outside. A step that waited for approval has to ask again. */
export async function cancelSteps(
  trx: Transaction,
  { organization_id, id: run_id }: RunKey,
  unstoredMs: number,
): Promise<void> {
  await trx
    .updateTable('run_steps')
    .set({
      status: 'cancelled',
      ended_at: sql`now()`,
      duration_ms: sql`duration_ms + case when status = 'running' then ${unstoredMs}::int else 0 end`,
      approval_id: sql`case when status = 'running' then approval_id end`,
    })
    .where((eb) => eb.and({ organization_id, run_id }))
    .where('status', 'in', ['running', 'waiting'])
    .execute();
}

export function selectEvents(
  db: Database,
  { organization_id, id: run_id }: RunKey,
  after: number,
  limit: number,
) {
  return db
    .selectFrom('run_events')
    .select(['position', 'event', 'created_at'])
    .where((eb) => eb.and({ organization_id, run_id }))
    .where('position', '>', after)
    .orderBy('position')
    .limit(limit)
    .$castTo<{ position: number; event: Event; created_at: Date }>()
    .execute();
}

/** Of any organization, for the streams of a node. */
export function selectPulses(db: Database, ids: readonly string[]) {
  return db
    .selectFrom('runs')
    .select(['id', 'event_count', 'ended_at'])
    .where(sql<boolean>`id = any(${ids}::uuid[])`)
    .execute();
}

/** Of any organization. */
export function selectWaitingRuns(db: Database, afterId: string | undefined, limit: number) {
  return db
    .selectFrom('runs')
    .select(['organization_id', 'id', 'starter', 'terms'])
    .where('status', '=', sql.lit('waiting'))
    .$if(afterId !== undefined, (query) => query.where('id', '>', String(afterId)))
    .orderBy('id')
    .limit(limit)
    .$castTo<RunKey & Pick<RunRow, 'starter' | 'terms'>>()
    .execute();
}

/** Of any organization: one that has no job, and whose time to wake has come or that has none. */
export function lockIdleRun(trx: Transaction): Promise<RunRow | undefined> {
  const wakeAt = sql`coalesce(wake_at, '-infinity')`;
  return trx
    .selectFrom('runs')
    .selectAll()
    .where('job_id', 'is', null)
    .where('ended_at', 'is', null)
    .where(wakeAt, '<=', sql`now()`)
    .orderBy(wakeAt)
    .limit(1)
    .forNoKeyUpdate()
    .skipLocked()
    .$castTo<RunRow>()
    .executeTakeFirst();
}
