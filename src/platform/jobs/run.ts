import { setTimeout as sleep } from 'node:timers/promises';
import { DBOS } from '@dbos-inc/dbos-sdk';
import type { RawBuilder } from 'kysely';
import type { Database, Transaction } from '../database/database.js';
import { isOutage } from '../database/faults.js';
import { messageOf } from '../errors.js';
import {
  claimJob,
  clearInterruptions,
  deleteJob,
  isOwned,
  requeueIfOwned,
  selectIsOwned,
} from './queries.js';

const maxInterruptions = 3;
const outagePauseMs = 1000;

/** The job has passed to another run. Whatever this one has in hand, it must drop. */
export class OwnershipLost extends Error {
  override readonly name = 'OwnershipLost';
}

/** One node's turn at a job. */
export class JobRun {
  private constructor(
    readonly id: string,
    private readonly db: Database,
    private readonly ownership: number,
    private interruptions: number,
  ) {}

  /** Gives `undefined` for a job that is gone, or is no longer this node's. */
  static async claim(db: Database, id: string, nodeId: string): Promise<JobRun | undefined> {
    const claim = await outlastOutage(() => claimJob(db, id, nodeId));
    return claim && new JobRun(id, db, claim.ownership, claim.interruptions);
  }

  /**
   * Runs `work` and stores its result, which a later run of the job gets without running it. Work that
   * was interrupted, by a node's death or the database's outage, runs again: it must bear that.
   */
  async step<T>(name: string, work: () => Promise<T>): Promise<T> {
    // What counts against the step if its result cannot be stored, so that its work is not repeated without end.
    let owed = 0;
    const attempt = async () => {
      if (this.interruptions >= maxInterruptions)
        throw new Error(`The step ${name} was interrupted ${maxInterruptions} times, and is given up.`);
      owed = 1;
      const result = await work();
      owed += this.interruptions;
      // By itself, or its failure would have the finished work done again.
      await outlastOutage(() => this.noteProgress());
      return result;
    };
    try {
      return await DBOS.runStep(() => outlastOutage(attempt), { name });
    } catch (cause) {
      if (!isOutage(cause)) throw cause;
      // DBOS gives up on a query of its own that times out. It numbers the steps, so only a new run can try again.
      await outlastOutage(() => requeueIfOwned(this.db, this.id, this.ownership, owed));
      throw new OwnershipLost(`The job ${this.id} has been queued again.`, { cause });
    }
  }

  /** For a step that stores its own progress: the interruptions so far no longer count against it. */
  async noteProgress(): Promise<void> {
    if (this.interruptions > 0) await clearInterruptions(this.db, this.id, this.ownership);
    this.interruptions = 0;
  }

  /** For a statement that needs no transaction, in place of `commit`: true only while this run owns the job. */
  get isOwned(): RawBuilder<boolean> {
    return isOwned(this.id, this.ownership);
  }

  /** A step's transaction. It commits only while this run owns the job. */
  commit<T>(work: (trx: Transaction) => Promise<T>): Promise<T> {
    return this.db.transaction().execute(async (trx) => {
      await this.#requireOwnership(trx);
      return work(trx);
    });
  }

  /** The transaction that ends the job, as to queue its successor. It commits once, even if its step is interrupted afterwards. */
  commitLast<T>(work: (trx: Transaction) => Promise<T>): Promise<T> {
    return this.commit(async (trx) => {
      await deleteJob(trx, this.id, this.ownership);
      return work(trx);
    });
  }

  /** A step's call to anything outside. It begins only while this run owns the job. */
  async callOutside<T>(call: () => Promise<T>): Promise<T> {
    // It waits here, or the step would begin again and repeat the calls that it has made.
    await outlastOutage(() => this.#requireOwnership(this.db));
    return call().catch((cause) => {
      // Its broken connection must not pass for the database's.
      throw isOutage(cause) ? new Error(`An outside call failed: ${messageOf(cause)}`, { cause }) : cause;
    });
  }

  finish(): Promise<void> {
    return outlastOutage(() => deleteJob(this.db, this.id, this.ownership));
  }

  async #requireOwnership(db: Database): Promise<void> {
    if (!(await selectIsOwned(db, this.id, this.ownership)))
      throw new OwnershipLost(`The job ${this.id} has been taken over.`);
  }
}

/** A failure could not be recorded either while the database is away, so a job waits for it. */
export async function outlastOutage<T>(work: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!isOutage(error)) throw error;
      await sleep(outagePauseMs, undefined, { ref: false });
    }
  }
}
