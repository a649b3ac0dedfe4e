import { DBOS, type DLogger } from '@dbos-inc/dbos-sdk';
import type pg from 'pg';
import { messageOf, StartError } from '../errors.js';
import type { Log } from '../log.js';

/** DBOS strands the pending work of any other version. A job whose steps change takes a new name instead. */
const applicationVersion = '1';
const keepFinishedMs = 86_400_000;
const purgeBatchSize = 200;

/** Starts DBOS on the node's own pool. It takes work only from the named queues, which this release knows. */
export async function launchEngine(pool: pg.Pool, nodeId: string, queues: string[], log: Log): Promise<void> {
  DBOS.setConfig({
    name: 'mandate',
    applicationVersion,
    executorID: nodeId,
    systemDatabasePool: pool,
    // DBOS checks the form of a URL even when it is given a pool.
    systemDatabaseUrl: 'postgres://unused@unused.invalid/unused',
    useListenNotify: false,
    listenQueues: queues,
    enableOTLP: false,
    runAdminServer: false,
    logger: loggerOn(log),
  });
  try {
    await DBOS.launch();
  } catch (error) {
    throw new StartError(
      `Mandate could not prepare its jobs: ${messageOf(error)}. Its database user must be able to create the schema dbos.`,
    );
  }
}

/** Makes its tables, and runs nothing. */
export async function prepareEngine(pool: pg.Pool, log: Log): Promise<void> {
  await launchEngine(pool, 'none', [], log);
  await DBOS.shutdown();
}

/** Deletes what DBOS keeps of jobs that ended over a day ago. */
export async function purgeFinished(): Promise<void> {
  for (let count = purgeBatchSize; count === purgeBatchSize; ) {
    const finished = await DBOS.listWorkflows({
      completedBefore: new Date(Date.now() - keepFinishedMs).toISOString(),
      limit: purgeBatchSize,
      loadInput: false,
      loadOutput: false,
    });
    count = finished.length;
    if (count > 0) await DBOS.deleteWorkflows(finished.map(({ workflowID }) => workflowID));
  }
}

/** A failed job is logged where it fails, so all that DBOS adds is detail. */
function loggerOn(log: Log): DLogger {
  const write = (entry: unknown) => log.debug({ source: 'dbos' }, messageOf(entry));
  return { debug: () => {}, info: write, warn: write, error: write };
}
