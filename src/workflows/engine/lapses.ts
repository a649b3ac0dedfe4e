// A run that waits has no leg to notice that its starter has lost the right to it.
import { EventType } from '../../../gen/mandate/workflows/v1/event_pb.js';
import { lockRun, selectWaitingRuns } from '../runs/queries.js';
import { findRefusal } from '../runs/rights.js';
import type { RunKey, RunRow } from '../runs/run.js';
import { endFromOutside } from '../runs/transitions.js';
import type { Workflows } from '../workflows.js';
import { toFailure } from './failures.js';

const batchSize = 200;

/** Gives a chore that goes round all waiting runs, a batch at a time. */
export function patrolWaitingRuns(workflows: Workflows): () => Promise<void> {
  let afterId: string | undefined;
  return async () => {
    const runs = await selectWaitingRuns(workflows.db, afterId, batchSize);
    afterId = runs[batchSize - 1]?.id;
    for (const run of runs) await failIfLapsed(workflows, run);
  };
}

export async function failIfLapsed(
  workflows: Workflows,
  found: RunKey & Pick<RunRow, 'starter' | 'terms'>,
): Promise<void> {
  const refusal = await findRefusal(workflows, found);
  if (!refusal) return;
  const failure = toFailure(refusal);
  const event = { type: EventType.RUN_FAILED, reason: failure.reason, detail: failure.message };
  const ended = await workflows.db.transaction().execute(async (trx) => {
    const run = await lockRun(trx, found);
    const isSame = run?.status === 'waiting' && run.starter.requestId === found.starter.requestId;
    return isSame ? endFromOutside(workflows, trx, run, event, failure) : undefined;
  });
  if (ended) await workflows.audience.tell(ended, [event]);
}
