import { EventType } from '../../../gen/mandate/workflows/v1/event_pb.js';
import type { ResumeRunRequest } from '../../../gen/mandate/workflows/v1/run_pb.js';
import { starterOf } from '../../access/index.js';
import { setRunLimit } from '../../models/index.js';
import type { Transaction } from '../../platform/database/database.js';
import { checkDollars } from '../../platform/dollars.js';
import { ApiError, invalidField, notFound } from '../../platform/errors.js';
import { requirePermission } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { rewind } from '../pipeline/course.js';
import type { Workflows } from '../workflows.js';
import { getRun, isOwn } from './access.js';
import { deleteRun, lockRun, updateRun } from './queries.js';
import { requireRoom } from './queueing.js';
import { type RunRow, topicOf } from './run.js';
import { endFromOutside, unstoredMs } from './transitions.js';
import { loadSummary, toRun } from './views.js';

const maxResumes = 20;

export async function cancelRun(workflows: Workflows, call: Call, id: string) {
  const found = await getRun(workflows.db, call, id, 'runs:start', { isManaged: true });
  return call.commit({ resource: `run/${id}` }, async (trx, announce) => {
    let run = await lock(trx, found);
    if (run.ended_at && run.status !== 'cancelled')
      throw new ApiError('RUN_ENDED', `The run has ${run.status} already.`);
    if (!run.ended_at) {
      const event = { type: EventType.RUN_CANCELLED, durationMs: run.duration_ms + unstoredMs(run) };
      run = await endFromOutside(workflows, trx, run, event);
      announce(topicOf(run));
      call.afterCommit(() => workflows.audience.tell(run, [event]));
    }
    return toRun(run, await loadSummary(trx, run), isOwn(call, run));
  });
}

export async function resumeRun(workflows: Workflows, call: Call, { id, spendLimitUsd }: ResumeRunRequest) {
  const { organizationId, consentId = null } = call.caller;
  const found = await getRun(workflows.db, call, id, 'runs:start');
  requirePermission(call, 'runs:start', 'resume the run', found.terms.subject);
  if (spendLimitUsd && !found.terms.spendLimitUsd)
    throw invalidField('spend_limit_usd', 'can only replace a limit, and the run was started without one.');
  checkDollars(spendLimitUsd, 'spend_limit_usd');
  return call.commit({ resource: `run/${id}`, details: { spend_limit_usd: spendLimitUsd } }, async (trx) => {
    const { status, progress, terms, duration_ms } = requireEnded(await lock(trx, found));
    if (status === 'completed') throw new ApiError('RUN_ENDED', 'The run has completed. Start a new one.');
    if (progress.resumeCount >= maxResumes)
      throw new ApiError('CAP_REACHED', `A run can be resumed ${maxResumes} times. Start a new one.`);
    await requireRoom(workflows, trx, organizationId);
    if (spendLimitUsd) await setRunLimit(trx, organizationId, id, spendLimitUsd);
    rewind(progress, progress.failure?.stage);
    const event = { type: EventType.RUN_RESUMED };
    const values = {
      status: 'queued',
      job_id: await workflows.enqueue(trx, organizationId, id),
      starter: JSON.stringify(starterOf(call)),
      consent_id: consentId,
      terms: JSON.stringify({ ...terms, spendLimitUsd: spendLimitUsd || terms.spendLimitUsd }),
      progress: JSON.stringify({
        ...progress,
        resumeCount: progress.resumeCount + 1,
        resumedAtMs: duration_ms,
      }),
      failure: null,
      ended_at: null,
      expires_at: null,
    };
    const run = await updateRun(trx, found, values, event);
    call.afterCommit(() => workflows.audience.tell(run, [event]));
    return toRun(run, await loadSummary(trx, run));
  });
}

export async function removeRun({ db }: Workflows, call: Call, id: string): Promise<void> {
  const found = await getRun(db, call, id, 'runs:start', { isManaged: true });
  await call.commit({ resource: `run/${id}` }, async (trx) =>
    deleteRun(trx, requireEnded(await lock(trx, found))),
  );
}

async function lock(trx: Transaction, found: RunRow): Promise<RunRow> {
  const run = await lockRun(trx, found);
  if (!run) throw notFound('run', found.id);
  return run;
}

function requireEnded(run: RunRow): RunRow {
  if (run.ended_at) return run;
  throw new ApiError('RUN_NOT_ENDED', `The run is ${run.status}. Wait for its end, or cancel it.`);
}
