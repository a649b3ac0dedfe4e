import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError, formatCount } from '../../platform/errors.js';
import { type JobRun, OwnershipLost } from '../../platform/jobs/jobs.js';
import { serverStopping, toApiError } from '../../rpc/faults.js';
import type { Origin } from '../../rpc/local.js';
import { Bell } from '../bell.js';
import { callerOf, findRefusal, type Need } from '../runs/rights.js';
import type { RunRow, Terms } from '../runs/run.js';
import type { Workflows } from '../workflows.js';
import { congestionMs, isForbidden, Suspension, toFailure } from './failures.js';
import { selectHolder } from './queries.js';
import type { RunRecord } from './record.js';

/** One job's stretch of a run: until it ends, has only approvals to wait for, or its node stops. */
export class Leg {
  readonly run: RunRow;
  readonly terms: Terms;
  /** Rings when there may be more to do. */
  readonly bell = new Bell();
  /** An approval may have been decided. */
  hasNews = true;
  readonly #work = new AbortController();
  readonly #waits = new AbortController();
  readonly #timeout: NodeJS.Timeout;

  constructor(
    readonly workflows: Workflows,
    readonly job: JobRun,
    readonly record: RunRecord,
  ) {
    this.run = record.run;
    this.terms = record.run.terms;
    setMaxListeners(0, this.#work.signal, this.#waits.signal);
    const seconds = this.terms.settings.totalTimeoutSeconds;
    const timedOut = () =>
      this.abort(new ApiError('RUN_TIMED_OUT', `The run took more than ${formatCount(seconds)} s.`));
    this.#timeout = setTimeout(timedOut, Math.max(0, 1000 * seconds - this.activeMs));
  }

  /** What counts against the total timeout. */
  get activeMs(): number {
    return this.record.durationMs - this.run.progress.resumedAtMs;
  }

  get signal(): AbortSignal {
    return this.#work.signal;
  }

  /** Why nothing more may begin, if that is so. */
  get hindrance(): unknown {
    return this.#work.signal.reason ?? this.#waits.signal.reason;
  }

  /** For the calls of one step or stage. Each is made with the rights that the starter has at that moment. */
  originOf(part: string, need?: Need): Origin {
    const { requestId, address } = this.run.starter;
    const run = { id: this.run.id, part };
    const credential = async () => {
      // The pipeline would log any other reason as a fault. `toError` goes by the signal.
      if (this.signal.aborted)
        throw this.signal.reason instanceof ApiError ? this.signal.reason : serverStopping();
      return { ...(await callerOf(this.workflows, this.run, need)), run };
    };
    return { credential, requestId, address, signal: this.signal };
  }

  /** For what a run can do without. It throws if the run itself is refused. */
  async may(need: Need): Promise<boolean> {
    await callerOf(this.workflows, this.run);
    return callerOf(this.workflows, this.run, need).then(
      () => true,
      (error) => (isForbidden(error) ? false : Promise.reject(error)),
    );
  }

  /** It rejects with the hindrance. @param cutShort has it resolve early */
  async wait(ms: number, cutShort?: AbortSignal): Promise<void> {
    const signal = cutShort ? AbortSignal.any([this.#waits.signal, cutShort]) : this.#waits.signal;
    await sleep(ms, undefined, { signal }).catch(() => this.hindrance && Promise.reject(this.hindrance));
  }

  /** Does the work, and again for as long as only congestion stops it. */
  async outlastCongestion<T>(work: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await work();
      } catch (thrown) {
        const pauseMs = congestionMs(this.toError(thrown));
        if (pauseMs === undefined) throw thrown;
        await this.wait(pauseMs * (0.25 + Math.random()));
      }
    }
  }

  /** What a step or a stage has failed with. It throws what is not their failure, but the leg's end. */
  toError(thrown: unknown): ApiError {
    const cause = this.signal.aborted && !(thrown instanceof Suspension) ? this.signal.reason : thrown;
    if (cause instanceof Suspension || cause instanceof OwnershipLost) throw cause;
    const error = toApiError(cause, this.run.starter.requestId);
    if (error.reason === 'SERVER_STOPPING') throw new Suspension();
    return error;
  }

  /** As `toError`, to be stored. An inner cause goes to the log. */
  toFailure(thrown: unknown) {
    const error = this.toError(thrown);
    if (error.reason === 'INTERNAL' && error.cause)
      this.workflows.log.error(
        { err: error.cause, run: this.run.id, requestId: this.run.starter.requestId },
        'A run has met a fault',
      );
    return toFailure(error);
  }

  /** Ends the calls that are under way once the starter has lost the right to the run. It never rejects. */
  async checkRights(): Promise<void> {
    const refusal = await findRefusal(this.workflows, this.run);
    if (refusal) this.abort(refusal);
  }

  /** The run may have been cancelled, or an approval decided. It rejects if it cannot tell. */
  async hear(): Promise<void> {
    this.hasNews = true;
    this.bell.ring();
    const holder = await selectHolder(this.workflows.db, this.run);
    if (holder?.job_id !== this.job.id)
      this.abort(new OwnershipLost(`The run ${this.run.id} has been cancelled.`));
  }

  /** What is under way may end, but nothing more begins. */
  stop(): void {
    this.#waits.abort(new Suspension());
    this.bell.ring();
  }

  abort(reason: Error): void {
    this.#work.abort(reason);
    this.stop();
  }

  close(): void {
    clearTimeout(this.#timeout);
    this.abort(new Suspension());
  }
}
