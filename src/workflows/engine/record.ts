import type { Database, Transaction } from '../../platform/database/database.js';
import { newUnorderedId } from '../../platform/ids.js';
import { type JobRun, OwnershipLost, outlastOutage } from '../../platform/jobs/jobs.js';
import { blankStep, insertSteps, type NewStep } from '../runs/queries.js';
import type { Event, RunRow, StepRow } from '../runs/run.js';
import type { Workflows } from '../workflows.js';
import { type StepChange, selectHolder, storeWrite, type Write } from './queries.js';

type Deed = (trx: Transaction) => Promise<unknown>;

/**
 * A run, as the leg that has it sees it. Changes hold here at once, and are stored by the next `save`, together and only while
 * the leg's job has the run. So a step's end and the next one's start cost one write.
 */
export class RunRecord {
  readonly #durationBeforeMs: number;
  readonly #loadedAt = performance.now();
  #storedOutput: string;
  #changes = new Map<string, StepChange>();
  #events: Event[] = [];
  readonly #deeds: { before: Deed[]; after: Deed[] } = { before: [], after: [] };
  #hasAdvanced = false;
  #saved: Promise<void> = Promise.resolve();
  #next: Promise<void> | undefined;

  /** @param run change its fields in place; those of `steps` only through `change` */
  constructor(
    private readonly workflows: Workflows,
    private readonly job: JobRun,
    readonly run: RunRow,
    readonly steps: StepRow[],
  ) {
    this.#durationBeforeMs = run.duration_ms;
    this.#storedOutput = run.output;
  }

  get durationMs(): number {
    return this.#durationBeforeMs + Math.round(performance.now() - this.#loadedAt);
  }

  get hasUnsavedEvents(): boolean {
    return this.#events.length > 0;
  }

  /** Those that no new plan has replaced. */
  get liveSteps(): StepRow[] {
    return this.steps.filter(({ status }) => status !== 'replaced');
  }

  stepOf(key: string): StepRow {
    const step = this.steps.find((each) => each.key === key);
    if (!step) throw new Error(`The run has no step ${key}`);
    return step;
  }

  change(step: StepRow, change: StepChange): void {
    Object.assign(step, change);
    this.#changes.set(step.key, { ...this.#changes.get(step.key), ...change });
  }

  addStep(added: NewStep): StepRow {
    const step = blankStep(this.run, added, this.steps.length);
    this.steps.push(step);
    this.alongside((trx) => insertSteps(trx, [step]));
    return step;
  }

  emit(event: Event): void {
    this.#events.push(event);
  }

  /** Has the next write do more, in one transaction. It comes first, so that other rows are locked before the run's. */
  alongside(deed: Deed): void {
    this.#deeds.before.push(deed);
  }

  /** As `alongside`, for what needs the run as it is written, and locked. */
  afterwards(deed: Deed): void {
    this.#deeds.after.push(deed);
  }

  /** Work has been paid for. Once that is stored, the interruptions so far no longer count against the run. */
  noteProgress(): void {
    this.#hasAdvanced = true;
  }

  /** Resolves once all changes so far are stored. After one write has failed, every later one does. */
  save(): Promise<void> {
    this.#next ??= this.#saved.then(() => {
      this.#next = undefined;
      return this.#store();
    });
    this.#saved = this.#next;
    return this.#next;
  }

  async #store(): Promise<void> {
    const { run, job } = this;
    const { db, audience } = this.workflows;
    const [before, after, hasAdvanced] = [
      this.#deeds.before.splice(0),
      this.#deeds.after.splice(0),
      this.#hasAdvanced,
    ];
    const write = this.#takeWrite();
    async function send(to: Database): Promise<number> {
      const count = await storeWrite(to, run, job, write);
      if (count === undefined)
        throw new OwnershipLost(`The run ${run.id} has ended, or passed to another job.`);
      return count;
    }
    async function sendWithDeeds(trx: Transaction): Promise<number> {
      for (const deed of before) await deed(trx);
      const count = await send(trx);
      for (const deed of after) await deed(trx);
      return count;
    }
    let isRepeat = false;
    run.event_count = await outlastOutage(async () => {
      // The answer to the attempt before may be all that was lost.
      const holder = isRepeat ? await selectHolder(db, run) : undefined;
      if (holder?.last_write_id === write.id) return holder.event_count;
      isRepeat = true;
      return before.length + after.length > 0 ? job.commit(sendWithDeeds) : send(db);
    });
    if (write.events.length > 0) void audience.tell(run, write.events);
    if (hasAdvanced) await outlastOutage(() => job.noteProgress());
  }

  #takeWrite(): Write {
    const { run } = this;
    const write = {
      id: newUnorderedId(),
      run: { ...run, duration_ms: this.durationMs },
      progress: JSON.stringify({ ...run.progress, storedAtMs: Date.now() }),
      failure: run.failure && JSON.stringify(run.failure),
      quality: run.quality && JSON.stringify(run.quality),
      output: run.output === this.#storedOutput ? undefined : run.output,
      steps: this.#changes,
      events: this.#events,
    };
    [this.#changes, this.#events, this.#storedOutput] = [new Map(), [], run.output];
    return write;
  }
}
