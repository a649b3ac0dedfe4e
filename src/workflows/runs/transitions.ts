import type { Transaction } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors.js';
import type { Workflows } from '../workflows.js';
import { cancelSteps, updateRun } from './queries.js';
import type { Event, Failure, RunRow } from './run.js';

const capPauseSeconds = 10;

/** Ends a locked run. If a leg has it, that can write nothing more. */
export async function endFromOutside(
  { config }: Workflows,
  trx: Transaction,
  run: RunRow,
  event: Event,
  failure?: Failure,
): Promise<RunRow> {
  await cancelSteps(trx, run);
  const values = {
    status: failure ? 'failed' : 'cancelled',
    failure: failure && JSON.stringify(failure),
    job_id: null,
    wake_at: null,
    ended_at: new Date(),
    expires_at: new Date(Date.now() + config.workflows.retentionMs),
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
