import { EventType } from '../../../gen/mandate/workflows/v1/event_pb.js';
import { type JobRun, OwnershipLost } from '../../platform/jobs/jobs.js';
import { runPipeline } from '../pipeline/pipeline.js';
import { selectRun, selectSteps } from '../runs/queries.js';
import { type RunKey, topicOf } from '../runs/run.js';
import type { Workflows } from '../workflows.js';
import { Suspension } from './failures.js';
import { Leg } from './leg.js';
import { RunRecord } from './record.js';

/** Of the stop timeout, what steps get to end in. The rest is for storing where they stand. */
const graceShare = 0.8;

/** Runs the legs that this node has, and passes on to them what happens outside. */
export class Engine {
  readonly #legs = new Set<Leg>();
  /** Those that have news to hear. */
  readonly #unheard = new Set<Leg>();
  #isStopping = false;

  constructor(private readonly workflows: Workflows) {
    workflows.announcements.listen((topics) => {
      for (const leg of this.#legs)
        if (topics === 'all' || topics.includes(topicOf(leg.run))) this.#tell(leg);
    });
  }

  /** The work of a job. It goes on from what is stored, however often it is begun. */
  async runLeg(key: RunKey, job: JobRun): Promise<void> {
    const { workflows } = this;
    await workflows.site.known;
    const [run, steps] = await Promise.all([selectRun(workflows.db, key), selectSteps(workflows.db, key)]);
    if (run?.job_id !== job.id) return;
    const leg = new Leg(workflows, job, new RunRecord(workflows, job, run, steps));
    this.#legs.add(leg);
    // It was not there to hear what was announced while its run was read.
    this.#tell(leg);
    if (this.#isStopping) leg.stop();
    try {
      await advance(leg);
    } catch (error) {
      if (!(error instanceof OwnershipLost)) throw error;
      // A cancelled run's job is done. One that has passed to another node is not.
      await job.commit(async () => {});
    } finally {
      leg.close();
      this.#legs.delete(leg);
      this.#unheard.delete(leg);
    }
  }

  async watch(): Promise<void> {
    for (const leg of [...this.#unheard]) this.#tell(leg);
    await Promise.all([...this.#legs].map((leg) => leg.checkRights()));
  }

  stop(): void {
    this.#isStopping = true;
    for (const leg of this.#legs) leg.stop();
    const abortAll = () => {
      for (const leg of this.#legs) leg.abort(new Suspension());
    };
    setTimeout(abortAll, graceShare * this.workflows.config.server.stopTimeoutMs).unref();
  }

  #tell(leg: Leg): void {
    this.#unheard.delete(leg);
    leg.hear().catch(() => this.#legs.has(leg) && this.#unheard.add(leg));
  }
}

async function advance(leg: Leg): Promise<void> {
  const { run, record } = leg;
  if (!run.started_at) record.emit({ type: EventType.RUN_STARTED });
  run.started_at ??= new Date();
  run.status = 'running';
  try {
    await runPipeline(leg);
  } catch (error) {
    if (!(error instanceof Suspension)) throw error;
    // It is parked already.
    if (run.job_id === null) return;
    Object.assign(run, { status: 'queued', job_id: null, wake_at: new Date(0) });
  }
  await record.save();
}
