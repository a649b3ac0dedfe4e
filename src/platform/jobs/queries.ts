import { type RawBuilder, sql } from 'kysely';
import type { Database, Transaction } from '../database/database.js';

export interface NewJob {
  readonly id: string;
  readonly name: string;
  readonly organizationId: string | null;
  readonly input: object;
  readonly delayMs: number;
}

/** Each kind of job has a queue of its own name, in which each organization is a partition. */
export async function insertJob(trx: Transaction, { id, name, organizationId, input, delayMs }: NewJob) {
  await trx.insertInto('jobs').values({ id, organization_id: organizationId }).execute();
  await sql`
    select dbos.enqueue_workflow(${name}, ${name}, array[${JSON.stringify(input)}::json],
      workflow_id => ${id}, queue_partition_key => ${organizationId ?? 'system'},
      delay_until_epoch_ms => ${delayMs > 0 ? Date.now() + delayMs : null})`.execute(trx);
}

/**
 * DBOS looks for waiting jobs ten times a second, with the status as a parameter. Its own indexes are partial, so each
 * look would need a plan of its own, and that is half of what an idle embedded node does.
 */
export async function indexForKeptPlans(db: Database): Promise<void> {
  await sql`
    create index if not exists workflow_status_by_queue
    on dbos.workflow_status (queue_name, status, queue_partition_key)`.execute(db);
}

export async function countJobs(db: Database, organizationId: string | null): Promise<number> {
  const { count } = await db
    .selectFrom('jobs')
    .select((eb) => eb.fn.countAll().as('count'))
    .where('organization_id', organizationId ? '=' : 'is', organizationId)
    .executeTakeFirstOrThrow();
  return Number(count);
}

/** Raises the ownership number and gives it, unless the job has been taken from this node or is gone. */
export function claimJob(db: Database, id: string, nodeId: string) {
  return db
    .updateTable('jobs')
    .set({ ownership: sql`ownership + 1` })
    .where(
      'id',
      'in',
      sql<string>`(select workflow_uuid from dbos.workflow_status
        where workflow_uuid = ${id} and executor_id = ${nodeId} and status = 'PENDING' for share)`,
    )
    .returning(['ownership', 'interruptions'])
    .executeTakeFirst();
}

/** In a transaction, the lock keeps a takeover from landing before the commit. */
export async function selectIsOwned(db: Database, id: string, ownership: number): Promise<boolean> {
  const query = db.selectFrom('jobs').select('id').where('id', '=', id).where('ownership', '=', ownership);
  return (await (db.isTransaction ? query.forShare() : query).executeTakeFirst()) !== undefined;
}

export function isOwned(id: string, ownership: number): RawBuilder<boolean> {
  return sql`exists (select from jobs where jobs.id = ${id} and ownership = ${ownership} for share)`;
}

export async function clearInterruptions(db: Database, id: string, ownership: number): Promise<void> {
  await db
    .updateTable('jobs')
    .set({ interruptions: 0 })
    .where('id', '=', id)
    .where('ownership', '=', ownership)
    .execute();
}

export async function deleteJob(db: Database, id: string, ownership: number): Promise<void> {
  await db.deleteFrom('jobs').where('id', '=', id).where('ownership', '=', ownership).execute();
}

export async function markSeen(db: Database, nodeId: string): Promise<void> {
  await db
    .insertInto('job_nodes')
    .values({ id: nodeId })
    .onConflict((conflict) => conflict.column('id').doUpdateSet({ seen_at: sql`now()` }))
    .execute();
}

/** Queues again the jobs of other nodes that have not been seen for this long, and says how many they were. */
export async function requeueJobsOfSilentNodes(
  db: Database,
  nodeId: string,
  silenceMs: number,
): Promise<number> {
  const since = sql<Date>`now() - make_interval(secs => ${silenceMs / 1000})`;
  await db.deleteFrom('job_nodes').where('seen_at', '<=', since).execute();
  return requeue(db, sql`executor_id <> ${nodeId} and executor_id not in (select id from job_nodes)`, 1);
}

/** The jobs that this node has taken from their queues, and not ended. */
export async function selectTakenIds(db: Database, nodeId: string): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`
    select workflow_uuid as id from dbos.workflow_status where status = 'PENDING' and executor_id = ${nodeId}`.execute(
    db,
  );
  return rows.map(({ id }) => id);
}

export function requeueTakenJobs(db: Database, nodeId: string, ids: readonly string[]): Promise<number> {
  return requeue(db, sql`executor_id = ${nodeId} and workflow_uuid = any(${ids})`, 0);
}

export async function requeueIfOwned(
  db: Database,
  id: string,
  ownership: number,
  interruptions: number,
): Promise<void> {
  const owned = sql`select id from jobs where id = ${id} and ownership = ${ownership}`;
  await requeue(db, sql`workflow_uuid in (${owned})`, interruptions);
}

export async function requeueOwnJobs(db: Database, nodeId: string): Promise<void> {
  await requeue(db, sql`executor_id = ${nodeId}`, 0);
  await db.deleteFrom('job_nodes').where('id', '=', nodeId).execute();
}

/**
 * What DBOS does to recover a node's own workflows, in one statement with the raise of their ownership.
 * Its `resumeWorkflows` does not ask who runs a workflow now: of two survivors, the slower would take
 * from the faster a job that it has already begun.
 */
async function requeue(
  db: Database,
  isAbandoned: RawBuilder<unknown>,
  interruptions: number,
): Promise<number> {
  const { rows } = await sql`
    with requeued as (
      update dbos.workflow_status set status = 'ENQUEUED', owner_xid = null, started_at_epoch_ms = null
      where status = 'PENDING' and ${isAbandoned}
      returning workflow_uuid)
    update jobs set ownership = ownership + 1, interruptions = interruptions + ${interruptions}
    where id in (select workflow_uuid from requeued)
    returning id`.execute(db);
  return rows.length;
}
