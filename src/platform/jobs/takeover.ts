import type { Database } from '../database/database.js';
import type { Log } from '../log.js';
import { repeat } from '../repeat.js';
import { markSeen, requeueJobsOfSilentNodes } from './queries.js';

const beatsPerLease = 5;

/** Shows this node to be alive, and queues again the jobs of any that has been silent for `leaseMs`. */
export async function watchNodes(db: Database, nodeId: string, leaseMs: number, log: Log) {
  await markSeen(db, nodeId);
  let lastBeatAt = performance.now();
  let steadySince = lastBeatAt;
  const heartbeat = repeat('show that this node lives', leaseMs / beatsPerLease, log, async () => {
    await markSeen(db, nodeId);
    const now = performance.now();
    // After an outage of the database, every node looks dead until it has had time to report.
    if (now - lastBeatAt > leaseMs / 2) steadySince = now;
    lastBeatAt = now;
  });
  // Apart from the heartbeat, since it may have to wait for the locks of a node that froze in a commit.
  const takeover = repeat('take over jobs', leaseMs / beatsPerLease, log, async () => {
    if (lastBeatAt - steadySince < leaseMs || performance.now() - lastBeatAt > leaseMs / 2) return;
    const count = await requeueJobsOfSilentNodes(db, nodeId, leaseMs);
    if (count > 0) log.warn({ count }, 'Took over the jobs of a silent node');
  });
  return { close: () => Promise.all([heartbeat.close(), takeover.close()]) };
}
