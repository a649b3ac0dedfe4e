import { type Insertable, sql, type Updateable } from 'kysely';
import type { UsageRecords } from '../../../gen/database.js';
import type { Database } from '../../platform/database/database.js';
import { prepared } from '../../platform/database/round-trips.js';
import type { Named, Shortfall } from './refusal.js';

export type NewAttempt = Omit<Insertable<UsageRecords>, 'period_ids' | 'hold_ids'>;
export type Ending = Updateable<UsageRecords> & { outcome: string };

export interface AttemptKey {
  readonly organization_id: string;
  readonly id: string;
}

export interface Terms {
  readonly apiKeyId: string | undefined;
  /** These two are unset for an unknown price. */
  readonly inputCost?: string;
  readonly outputTokenCost?: string;
  readonly leastOutput: number;
  readonly leaseSeconds: number;
}

export async function beginAttempt(
  db: Database,
  attempt: NewAttempt,
  { apiKeyId, inputCost, outputTokenCost, leastOutput, leaseSeconds }: Terms,
) {
  type Row = { output_limit: number; refusal: Shortfall | Named | null };
  const { rows } = await prepared(sql<Row>`
    select output_limit::integer, refusal from begin_attempt(json_populate_record(null::usage_records, ${JSON.stringify(attempt)}),
      ${apiKeyId ?? null}, ${inputCost ?? null}, ${outputTokenCost ?? null}, ${leastOutput}, ${leaseSeconds})`).execute(
    db,
  );
  return rows[0] as Row;
}

export async function endAttempt(db: Database, { organization_id, id }: AttemptKey, ending: Ending) {
  const query = sql<{
    period_id: string;
    percent: number;
  }>`select period_id, percent from end_attempt(${organization_id}, ${id}, ${JSON.stringify(ending)})`;
  return (await prepared(query).execute(db)).rows;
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
