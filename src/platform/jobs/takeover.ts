import type { Database } from '../database/database.js';
import type { Log } from '../log.js';
import { repeat } from '../repeat.js';
import { markSeen, requeueJobsOfSilentNodes, requeueTakenJobs, selectTakenIds } from './queries.js';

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

/**
 * If the answer is lost when DBOS takes a job from its queue, the job is this node's but never begins, and no other
 * node would take it from one that lives. This queues again what is found so on two looks in a row.
 */
export function watchOwnJobs(
  db: Database,
  nodeId: string,
  leaseMs: number,
  log: Log,
  isRunning: (id: string) => boolean,
) {
  let suspects: string[] = [];
  return repeat('look for jobs that never began', leaseMs / 2, log, async () => {
    const idle = (await selectTakenIds(db, nodeId)).filter((id) => !isRunning(id));
    const stranded = idle.filter((id) => suspects.includes(id));
    suspects = idle.filter((id) => !stranded.includes(id));
    const count = stranded.length > 0 ? await requeueTakenJobs(db, nodeId, stranded) : 0;
    if (count > 0) log.warn({ count }, 'Queued jobs again that this node had taken and never begun');
  });
}
