import { type Insertable, sql } from 'kysely';
import type { CallStatistics } from '../../../gen/database.js';
import type { Database } from '../../platform/database/database.js';

export const recentCalls = 100;

export type Increment = Insertable<CallStatistics>;

export async function addToStatistics(db: Database, increments: readonly Increment[]): Promise<void> {
  await db
    .insertInto('call_statistics')
    .values(increments)
    .onConflict((conflict) =>
      conflict.columns(['organization_id', 'method']).doUpdateSet({
        call_count: sql`call_statistics.call_count + excluded.call_count`,
        error_count: sql`call_statistics.error_count + excluded.error_count`,
        total_ms: sql`call_statistics.total_ms + excluded.total_ms`,
        max_ms: sql`greatest(call_statistics.max_ms, excluded.max_ms)`,
        recent_ms: sql`(excluded.recent_ms || call_statistics.recent_ms)[1:${sql.lit(recentCalls)}]`,
        last_called_at: sql`greatest(call_statistics.last_called_at, excluded.last_called_at)`,
      }),
    )
    .execute();
}

interface MethodRow {
  method: string;
  call_count: string;
  error_count: string;
  total_ms: number;
  max_ms: number;
  last_called_at: Date;
  percentiles_ms: [median: number, p95: number];
}

/** @param organizationId `undefined` for all calls */
export async function selectStatistics(
  db: Database,
  organizationId: string | undefined,
): Promise<MethodRow[]> {
  const isInScope = organizationId ? sql`organization_id = ${organizationId}` : sql`true`;
  const { rows } = await sql<MethodRow>`
    with ranked as (
      select *, row_number() over (partition by method order by last_called_at desc) as rank
      from call_statistics where ${isInScope}),
    recent as (
      select method, percentile_disc(array[0.5, 0.95]) within group (order by ms) as percentiles_ms
      from ranked, unnest(recent_ms) as ms where rank <= 100 group by method)
    select method, sum(call_count) as call_count, sum(error_count) as error_count, sum(total_ms) as total_ms,
      max(max_ms) as max_ms, max(last_called_at) as last_called_at, percentiles_ms
    from ranked join recent using (method)
    group by method, percentiles_ms order by method collate "C"`.execute(db);
  return rows;
}
