import { sql } from 'kysely';
import type { Database, Transaction } from '../../platform/database/database.js';

/** What one part of a run has used, or with no part, all of it. */
export interface RunUsage {
  readonly run_id: string;
  readonly part: string | null;
  readonly call_count: number;
  readonly input_tokens: string;
  readonly output_tokens: string;
  /** Null if a price is unknown. */
  readonly cost: string | null;
}

export async function selectRunUsage(
  db: Database,
  organizationId: string,
  runIds: readonly string[],
): Promise<RunUsage[]> {
  const { rows } = await sql<RunUsage>`
    select run_id, run_part as part, count(*)::int as call_count, sum(input_tokens)::text as input_tokens,
      sum(output_tokens)::text as output_tokens, case when count(cost) = count(*) then sum(cost)::text end as cost
    from usage_records where organization_id = ${organizationId} and run_id = any(${runIds}::uuid[])
    group by run_id, rollup (run_part)`.execute(db);
  return rows;
}

/** It counts the model calls that the run begins from now on, and those under its limit so far. */
export async function setRunLimit(
  trx: Transaction,
  organizationId: string,
  runId: string,
  limitUsd: string,
): Promise<void> {
  await sql`
    insert into budgets (id, organization_id, name, scope, run_id, period, limit_usd, by_system_admin)
    values (${runId}, ${organizationId}, '', 'run', ${runId}, 'total', ${limitUsd}, false)
    on conflict (id) do update set limit_usd = excluded.limit_usd`.execute(trx);
}
