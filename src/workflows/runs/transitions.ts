import type { Transaction } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors.js';
import type { Workflows } from '../workflows.js';
import { cancelSteps, selectSteps, updateRun } from './queries.js';
import { gather } from './results.js';
import type { Event, Failure, RunRow } from './run.js';

const capPauseSeconds = 10;

/** The columns of any run that ends at this moment. */
export function endingNow({ config }: Workflows) {
  const now = Date.now();
  return {
    job_id: null,
    wake_at: null,
    ended_at: new Date(now),
    expires_at: new Date(now + config.workflows.retentionMs),
  };
}

/** The time that a run's leg has spent since it last stored anything. */
export function unstoredMs({ status, job_id, progress: { storedAtMs } }: RunRow): number {
  return status === 'running' && job_id && storedAtMs ? Math.max(0, Date.now() - storedAtMs) : 0;
}

/** Ends a locked run. If a leg has it, that can write nothing more. */
export async function endFromOutside(
  workflows: Workflows,
  trx: Transaction,
  run: RunRow,
  event: Event,
  failure?: Failure,
): Promise<RunRow> {
  const duration_ms = event.durationMs ?? run.duration_ms;
  await cancelSteps(trx, run, duration_ms - run.duration_ms);
  const values = {
    status: failure ? 'failed' : 'cancelled',
    failure: failure && JSON.stringify(failure),
    output: gather({ run, steps: await selectSteps(trx, run) }),
    duration_ms,
    ...endingNow(workflows),
  };
  return updateRun(trx, run, values, event);
}

/** Gives a locked run that has no job a new one. While the organization has too many, it is put off. */
export async function wake(workflows: Workflows, trx: Transaction, run: RunRow): Promise<void> {
  const job_id = await workflows
    .enqueue(trx, run.organization_id, run.id)
    .catch((error) =>
      error instanceof ApiError && error.reason === 'CAP_REACHED' ? null : Promise.reject(error),
    );
  const wake_at = job_id ? null : new Date(Date.now() + 1000 * capPauseSeconds);
  await updateRun(trx, run, { status: 'queued', job_id, wake_at });
}
