import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError, formatCount } from '../../platform/errors.js';
import { type JobRun, OwnershipLost } from '../../platform/jobs/jobs.js';
import type { Resource } from '../../rpc/authorization/resource.js';
import type { Caller } from '../../rpc/caller.js';
import { toApiError } from '../../rpc/faults.js';
import type { Origin } from '../../rpc/local.js';
import { Bell } from '../bell.js';
import type { RunRow, Terms } from '../runs/run.js';
import type { Workflows } from '../workflows.js';
import { congestionMs, isFinal, isForbidden, Suspension, toFailure } from './failures.js';
import { selectHolder } from './queries.js';
import type { RunRecord } from './record.js';

/** A permission that a run needs besides `runs:start`. `deed` finishes "You need … to …". */
export interface Need {
  readonly permission: string;
  readonly resource: Resource;
  readonly deed: string;
}

export const needOfApp = (id: string, permission = 'apps:chat'): Need => ({
  permission,
  resource: { type: 'app', id },
  deed: 'give the app a step',
});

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
      this.signal.throwIfAborted();
      return { ...(await this.#callerWith(need)), run };
    };
    return { credential, requestId, address, signal: this.signal };
  }

  /** For what a run can do without. It throws if the run itself is refused. */
  async may(need: Need): Promise<boolean> {
    await this.#callerWith(undefined);
    return this.#callerWith(need).then(
      () => true,
      (error) => (isForbidden(error) ? false : Promise.reject(error)),
    );
  }

  /** It rejects with the hindrance. */
  async wait(ms: number): Promise<void> {
    await sleep(ms, undefined, { signal: this.#waits.signal }).catch(() => Promise.reject(this.hindrance));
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
    await this.#callerWith(undefined).catch(
      (error) => error instanceof ApiError && isFinal(error) && this.abort(error),
    );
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

  async #callerWith(need: Need | undefined): Promise<Caller> {
    const { starters } = this.workflows;
    const caller = await starters.require(
      this.run.starter,
      'runs:start',
      this.terms.subject,
      'go on with the run',
    );
    return need ? starters.require(this.run.starter, need.permission, need.resource, need.deed) : caller;
  }
}
