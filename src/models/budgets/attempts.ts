import { type Insertable, sql, type Updateable } from 'kysely';
import type { UsageRecords } from '../../../gen/database.js';
import { Batcher } from '../../platform/batcher.js';
import type { Database } from '../../platform/database/database.js';
import { isOutage } from '../../platform/database/faults.js';
import { prepared } from '../../platform/database/round-trips.js';
import type { Named, Shortfall } from './refusal.js';

export type NewAttempt = Omit<Insertable<UsageRecords>, 'period_ids' | 'hold_ids'>;
export type Ending = Updateable<UsageRecords> & { outcome: string };

export interface AttemptKey {
  readonly organization_id: string;
  readonly id: string;
}

export interface Terms {
  readonly api_key_id: string | undefined;
  /** These two are unset for an unknown price. */
  readonly input_cost?: string;
  readonly output_token_cost?: string;
  readonly least_output: number;
  readonly lease_seconds: number;
}

type Step = ({ attempt: NewAttempt } & Terms) | { id: string; ending: Ending };
type Beginning = { output_limit: number; refusal: Shortfall | Named | null };
type Mark = { period_id: string; percent: number };

const batchSize = 100;

/**
 * Begins and ends attempts. An organization's steps would queue for the same rows, so those that come at
 * once share a transaction, and the organization takes one connection however many calls it makes.
 */
export class Attempts {
  readonly #batcher: Batcher<Step, unknown>;

  constructor(db: Database) {
    this.#batcher = new Batcher(batchSize, (organizationId, steps) =>
      runSteps(db, organizationId, steps).catch(async (error) => {
        if (isOutage(error)) throw error;
        // One step's fault is not to fail the rest.
        const alone: Promise<unknown>[] = [];
        for (const step of steps) {
          alone.push(runSteps(db, organizationId, [step]).then(([result]) => result));
          await alone.at(-1)?.catch(() => {});
        }
        return alone;
      }),
    );
  }

  begin(attempt: NewAttempt, terms: Terms): Promise<Beginning> {
    return this.#batcher.run(attempt.organization_id, { attempt, ...terms }) as Promise<Beginning>;
  }

  /** Gives the marks that periods have passed, and that nobody has been told of. */
  end({ organization_id, id }: AttemptKey, ending: Ending): Promise<Mark[]> {
    return this.#batcher.run(organization_id, { id, ending }) as Promise<Mark[]>;
  }
}

async function runSteps(db: Database, organizationId: string, steps: Step[]): Promise<unknown[]> {
  type Row = { results: unknown[] };
  const query = sql<Row>`select run_attempt_steps(${organizationId}, ${JSON.stringify(steps)}) as results`;
  return ((await prepared(query).execute(db)).rows[0] as Row).results;
}

/** It passes over those that are ending. */
export async function extendLeases(db: Database, ids: readonly string[], seconds: number): Promise<void> {
  await sql`
    update usage_records set lost_at = now() + make_interval(secs => ${seconds}) where (organization_id, id) in (
      select organization_id, id from usage_records where lost_at is not null and id = any(${ids}) for no key update skip locked)`.execute(
    db,
  );
}

export function selectLost(db: Database, limit: number): Promise<AttemptKey[]> {
  return db
    .selectFrom('usage_records')
    .select(['organization_id', 'id'])
    .where('lost_at', '<', sql<Date>`now()`)
    .orderBy('lost_at')
    .limit(limit)
    .execute();
}
