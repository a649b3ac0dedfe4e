import { EventType } from '../../../gen/mandate/workflows/v1/event_pb.js';
import { lockIdleRun } from '../runs/queries.js';
import type { Failure } from '../runs/run.js';
import { endFromOutside, wake } from '../runs/transitions.js';
import type { Workflows } from '../workflows.js';

const maxAtOnce = 200;

const abandoned: Failure = {
  reason: 'INTERNAL',
  message:
    'The run was interrupted three times in one step, or the server failed; its log has the cause. It can be resumed.',
};

/** Queues the runs whose time to wake has come, and fails those whose job has given up. */
export async function sweep(workflows: Workflows): Promise<void> {
  for (let count = 0; count < maxAtOnce; count++) {
    const event = { type: EventType.RUN_FAILED, reason: abandoned.reason, detail: abandoned.message };
    const run = await workflows.db.transaction().execute(async (trx) => {
      const idle = await lockIdleRun(trx);
      if (!idle?.wake_at) return idle && endFromOutside(workflows, trx, idle, event, abandoned);
      await wake(workflows, trx, idle);
      return idle;
    });
    if (!run) return;
    if (run.ended_at) await workflows.audience.tell(run, [event]);
  }
}
