import type { MessageInitShape } from '@bufbuild/protobuf';
import { type WatchRunRequest, WatchRunResponseSchema } from '../../../gen/mandate/workflows/v1/run_pb.js';
import { notFound } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import type { Sink } from '../../rpc/sink.js';
import { toTimestamp } from '../../rpc/times.js';
import { Bell } from '../bell.js';
import type { Workflows } from '../workflows.js';
import { getRun, isOwn } from './access.js';
import { selectEvents, selectPulses, selectRun } from './queries.js';
import { loadSummary, toRun } from './views.js';

const batchSize = 200;

/** The events come from the database, so a late or a slow reader misses none. */
export async function watchRun(
  { db, audience, slots }: Workflows,
  { id, afterPosition }: WatchRunRequest,
  call: Call,
  sink: Sink,
): Promise<void> {
  const found = await getRun(db, call, id, 'runs:read');
  await slots.take(found.organization_id, sink.closed);
  const write = (message: MessageInitShape<typeof WatchRunResponseSchema>) =>
    void sink.send(WatchRunResponseSchema, message);
  const bell = new Bell();
  const watcher = { position: Math.min(afterPosition, found.event_count), ring: bell.ring };
  const leave = audience.add(id, watcher);
  call.signal.addEventListener('abort', bell.ring);
  sink.open();
  try {
    while (!call.signal.aborted) {
      const [pulse] = await selectPulses(db, [id]);
      if (!pulse) throw notFound('run', id);
      if (pulse.event_count > watcher.position) {
        const events = await selectEvents(db, found, watcher.position, batchSize);
        for (const { event, position, created_at } of events)
          write({ event: { ...event, position, time: toTimestamp(created_at) } });
        watcher.position += events.length;
        if (sink.isFull) await sink.drained();
      } else if (pulse.ended_at) {
        const run = await selectRun(db, found);
        if (!run || !isOwn(call, run)) throw notFound('run', id);
        // It has been resumed in this moment.
        if (run.event_count > watcher.position) continue;
        write({ run: toRun(run, await loadSummary(db, run)) });
        return await sink.released();
      } else await bell.wait();
    }
  } finally {
    leave();
  }
}
