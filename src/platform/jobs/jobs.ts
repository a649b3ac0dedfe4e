import { DBOS, DBOSWorkflowConflictError } from '@dbos-inc/dbos-sdk';
import type pg from 'pg';
import { Cleanup } from '../cleanup.js';
import type { Config } from '../config/config.js';
import type { Database, Transaction } from '../database/database.js';
import { whileLocked } from '../database/locks.js';
import { ApiError, formatCount } from '../errors.js';
import { newId } from '../ids.js';
import type { Log } from '../log.js';
import { repeat } from '../repeat.js';
import { launchEngine, purgeFinished } from './engine.js';
import {
  countJobs,
  indexForKeptPlans,
  insertJob,
  requeueJobsOfSilentNodes,
  requeueOwnJobs,
} from './queries.js';
import { JobRun, OwnershipLost, outlastOutage } from './run.js';
import { watchNodes, watchOwnJobs } from './takeover.js';

export { type JobRun, OwnershipLost, outlastOutage };

export interface JobKind {
  /** Stored with each job. A job whose steps change needs a new name. */
  readonly name: string;
  /** How many run at once on one node. */
  readonly perNode: number;
  /** How many of those may be one organization's. */
  readonly perOrganization: number;
  /** The longest that one waits for a free node to notice it. Each look costs a query. */
  readonly pollMs?: number;
}

/** Queues a job, if the transaction commits, and gives its id. Its input is stored as JSON, and must hold no secret. */
export type Enqueue<Input> = (
  trx: Transaction,
  organizationId: string | null,
  input: Input,
  delayMs?: number,
) => Promise<string>;

const defaultPollMs = 500;
const purgeIntervalMs = 600_000;

/** Durable work: a job that is queued runs to its end, on this node or on one that survives it. */
export class Jobs {
  readonly #nodeId = newId();
  readonly #kinds: JobKind[] = [];
  /** An id is here twice if its job has come back while the earlier run is still ending. */
  readonly #runningIds: string[] = [];

  constructor(
    private readonly config: Config,
    private readonly db: Database,
    private readonly pool: pg.Pool,
    private readonly log: Log,
  ) {}

  /** Call it before `start`. All that `work` does, it must do in steps, and in the same order each time. */
  define<Input extends object>(
    kind: JobKind,
    work: (input: Input, run: JobRun) => Promise<void>,
  ): Enqueue<Input> {
    const { name } = kind;
    this.#kinds.push(kind);
    // DBOS would count every restart against a long job. `JobRun` counts interruptions for each step.
    const options = { name, maxRecoveryAttempts: Number.MAX_SAFE_INTEGER };
    DBOS.registerWorkflow(async (input: Input) => {
      const id = String(DBOS.workflowID);
      this.#runningIds.push(id);
      try {
        await this.#run(name, id, (run) => work(input, run));
      } finally {
        this.#runningIds.splice(this.#runningIds.indexOf(id), 1);
      }
    }, options);
    return async (trx, organizationId, input, delayMs = 0) => {
      const { maxQueued } = this.config.jobs;
      if ((await countJobs(trx, organizationId)) >= maxQueued) {
        const message = `${formatCount(maxQueued)} jobs are waiting, which is the limit. Try again when some have run.`;
        throw new ApiError('CAP_REACHED', message, { retryAfterMs: 10_000 });
      }
      const id = newId();
      await insertJob(trx, { id, name, organizationId, input, delayMs });
      return id;
    };
  }

  /** Closing gives running jobs until the stop timeout, and then queues them for whichever node comes next. */
  async start(): Promise<{ close(): Promise<void> }> {
    const { config, db, pool, log } = this;
    const cleanup = new Cleanup();
    const launch = () =>
      launchEngine(
        pool,
        this.#nodeId,
        this.#kinds.map(({ name }) => name),
        log,
      );
    const isAlone = !config.database.url || !config.redis.servers;
    cleanup.add({ close: () => this.#handBack() });
    try {
      if (isAlone) {
        await launch();
        if (!config.database.url) await indexForKeptPlans(db);
        await requeueJobsOfSilentNodes(db, this.#nodeId, 0);
      } else {
        cleanup.add(await watchNodes(db, this.#nodeId, config.jobs.takeoverMs, log));
        // Nodes that start at once must not migrate DBOS's schema at once.
        await whileLocked(pool, 'jobs', launch);
      }
      for (const { name, perNode, perOrganization, pollMs = defaultPollMs } of this.#kinds) {
        await DBOS.registerQueue(name, {
          workerConcurrency: perNode,
          partitionWorkerConcurrency: perOrganization,
          minPollingIntervalMs: pollMs,
        });
      }
    } catch (error) {
      await DBOS.shutdown();
      await cleanup.close();
      throw error;
    }
    cleanup.add({ close: () => DBOS.shutdown({ workflowCompletionTimeoutMS: config.server.stopTimeoutMs }) });
    cleanup.add(repeat('delete finished jobs', purgeIntervalMs, log, purgeFinished));
    const isRunning = (id: string) => this.#runningIds.includes(id);
    if (config.database.url)
      cleanup.add(watchOwnJobs(db, this.#nodeId, config.jobs.takeoverMs, log, isRunning));
    return cleanup;
  }

  async #run(name: string, id: string, work: (run: JobRun) => Promise<void>): Promise<void> {
    const run = await JobRun.claim(this.db, id, this.#nodeId);
    if (!run) return;
    try {
      await work(run);
    } catch (err) {
      if (err instanceof OwnershipLost || err instanceof DBOSWorkflowConflictError)
        this.log.warn({ err, job: name, id }, 'Left a job to another run');
      else this.log.error({ err, job: name, id }, 'A job failed');
      throw err;
    } finally {
      await run.finish();
    }
  }

  async #handBack(): Promise<void> {
    await requeueOwnJobs(this.db, this.#nodeId).catch((err) =>
      this.log.warn({ err }, 'Could not hand back running jobs; another node will take them over'),
    );
  }
}
