import { type RawBuilder, sql } from 'kysely';
import type { Database } from '../../platform/database/database.js';
import { prepared } from '../../platform/database/round-trips.js';
import type { Event, RunKey, RunRow, StepRow } from '../runs/run.js';

export type StepChange = Partial<Omit<StepRow, 'organization_id' | 'run_id' | 'key' | 'position'>>;

/** All that a leg has done since its last write. */
export interface Write {
  readonly id: string;
  readonly run: Pick<
    RunRow,
    'status' | 'job_id' | 'wake_at' | 'duration_ms' | 'started_at' | 'ended_at' | 'expires_at'
  >;
  /** These three as JSON. */
  readonly progress: string;
  readonly failure: string | null;
  readonly quality: string | null;
  readonly output: string | undefined;
  readonly steps: ReadonlyMap<string, StepChange>;
  readonly events: readonly Event[];
}

const changing: Record<keyof StepChange, true> = {
  task: true,
  app_id: true,
  scores: true,
  context: true,
  status: true,
  prompt: true,
  journal: true,
  approval_id: true,
  attempt_count: true,
  retry_count: true,
  rejected_count: true,
  duration_ms: true,
  output: true,
  citations: true,
  file_ids: true,
  failure: true,
  is_learned: true,
  started_at: true,
  ended_at: true,
};
const stepColumns = sql.raw(Object.keys(changing).join(', '));

/** One statement, so it is all stored or nothing is. Gives the run's count of events, unless the job no longer has the run. */
export async function storeWrite(
  db: Database,
  { organization_id, id }: RunKey,
  job: { readonly id: string; readonly isOwned: RawBuilder<boolean> },
  write: Write,
): Promise<number | undefined> {
  const { run, events } = write;
  const changes = [...write.steps].map(([key, change]) => ({ ...change, key }));
  const { rows } = await prepared(sql<{ event_count: number }>`
    with run as (
      update runs set status = ${run.status}, job_id = ${run.job_id}, wake_at = ${run.wake_at}, duration_ms = ${run.duration_ms},
        started_at = ${run.started_at}, ended_at = ${run.ended_at}, expires_at = ${run.expires_at}, progress = ${write.progress},
        failure = ${write.failure}, quality = ${write.quality}, output = coalesce(${write.output ?? null}, output),
        event_count = event_count + ${events.length}, last_write_id = ${write.id}
      where organization_id = ${organization_id} and id = ${id} and job_id = ${job.id}
        and last_write_id is distinct from ${write.id} and ${job.isOwned}
      returning organization_id, id, event_count),
    events as (
      insert into run_events (organization_id, run_id, position, event)
      select organization_id, id, event_count - ${events.length} + place, event
      from run, json_array_elements(${JSON.stringify(events)}) with ordinality as added (event, place)),
    steps as (
      update run_steps set (${stepColumns}) = (select ${stepColumns} from json_populate_record(run_steps, change))
      from run, json_array_elements(${JSON.stringify(changes)}) change
      where run_id = ${id} and key = any(${[...write.steps.keys()]}) and key = change ->> 'key')
    select event_count from run`).execute(db);
  return rows[0]?.event_count;
}

export function selectHolder(db: Database, { organization_id, id }: RunKey) {
  return db
    .selectFrom('runs')
    .select(['job_id', 'last_write_id', 'event_count'])
    .where((eb) => eb.and({ organization_id, id }))
    .executeTakeFirst();
}
