import { type Selectable, sql } from 'kysely';
import type { RecipePatterns } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { defer } from '../../platform/database/round-trips.js';
import type { RecipeRow } from '../recipes/recipe.js';

type RecipeVersion = Pick<RecipeRow, 'organization_id' | 'id' | 'version'>;

export type PatternRow = Omit<Selectable<RecipePatterns>, 'kind'> & {
  kind: 'success' | 'failure' | 'slowness';
};
/** A pattern, as one run shows it. */
export type Observed = Pick<PatternRow, 'kind' | 'step_key' | 'cause'> & { readonly duration_ms: number };

export interface AppResult {
  readonly app_id: string;
  readonly is_success: boolean;
  readonly cost: string | null;
}

/** Those with the most runs first. */
export function selectPatterns(
  db: Database,
  { organization_id, id: recipe_id }: RecipeVersion,
): Promise<PatternRow[]> {
  return db
    .selectFrom('recipe_patterns')
    .selectAll()
    .where((eb) => eb.and({ organization_id, recipe_id }))
    .orderBy(sql`run_count desc, step_key, cause`)
    .$castTo<PatternRow>()
    .execute();
}

/** It adds nothing if the recipe is gone, or has a new version. */
export function addPatterns(
  trx: Transaction,
  recipe: RecipeVersion,
  runId: string,
  observed: readonly Observed[],
  isNewRun: boolean,
) {
  return defer(
    trx,
    sql`
    with recipe as (
      update recipes set learned_count = learned_count + ${Number(isNewRun)}
      where organization_id = ${recipe.organization_id} and id = ${recipe.id} and version = ${recipe.version}
      returning organization_id, id)
    insert into recipe_patterns as known (organization_id, recipe_id, kind, step_key, cause, run_count, run_ids, total_ms, max_ms)
    select organization_id, id, kind, step_key, cause, 1, array[${runId}::uuid], duration_ms, duration_ms
    from recipe, json_to_recordset(${JSON.stringify(observed)}) as observed (kind text, step_key text, cause text, duration_ms integer)
    on conflict (recipe_id, kind, step_key, cause) do update set run_count = known.run_count + 1,
      run_ids = excluded.run_ids || known.run_ids[:4], total_ms = known.total_ms + excluded.total_ms,
      max_ms = greatest(known.max_ms, excluded.max_ms)`,
  );
}

export async function deletePatterns(
  trx: Transaction,
  { organization_id, id: recipe_id }: RecipeVersion,
): Promise<void> {
  await trx
    .deleteFrom('recipe_patterns')
    .where((eb) => eb.and({ organization_id, recipe_id }))
    .execute();
}

/** In the order of the apps' ids, so that runs that end together cannot deadlock. */
export function addResults(trx: Transaction, organizationId: string, results: readonly AppResult[]) {
  return defer(
    trx,
    sql`
    with added as (select * from json_to_recordset(${JSON.stringify(results)}) as added (app_id uuid, is_success boolean, cost numeric)),
    present as (select organization_id, id from apps where organization_id = ${organizationId} and id in (select app_id from added) for key share)
    insert into app_results as known (organization_id, app_id, success_count, failure_count, priced_count, cost)
    select organization_id, id, count(*) filter (where is_success), count(*) filter (where not is_success), count(cost), coalesce(sum(cost), 0)
    from present join added on app_id = id group by organization_id, id order by id
    on conflict (app_id) do update set success_count = known.success_count + excluded.success_count,
      failure_count = known.failure_count + excluded.failure_count, priced_count = known.priced_count + excluded.priced_count,
      cost = known.cost + excluded.cost`,
  );
}

/** One for each app, in their order. */
export async function selectTrackRecords(db: Database, organizationId: string, appIds: readonly string[]) {
  const { rows } = await sql<{
    app_id: string;
    successes: number;
    failures: number;
    running: number;
    mean_cost: number | null;
  }>`
    select app_id, coalesce(success_count, 0)::float8 as successes, coalesce(failure_count, 0)::float8 as failures,
      coalesce(running, 0)::int as running, (cost / nullif(priced_count, 0))::float8 as mean_cost
    from unnest(${appIds}::uuid[]) with ordinality as wanted (app_id, place)
    left join (select * from app_results where organization_id = ${organizationId}) results using (app_id)
    left join (select app_id, count(*) as running from run_steps where organization_id = ${organizationId} and status = 'running' group by app_id) busy using (app_id)
    order by place`.execute(db);
  return rows;
}

/** Says whether the user has had no alert in the last hour, and counts one now if so. */
export async function claimAlert(
  trx: Transaction,
  organization_id: string,
  user_id: string,
): Promise<boolean> {
  const values = { organization_id, user_id, expires_at: sql<Date>`now() + interval '1 hour'` };
  const claimed = await trx
    .insertInto('quality_alerts')
    .values(values)
    .onConflict((conflict) =>
      conflict
        .columns(['organization_id', 'user_id'])
        .doUpdateSet(values)
        .where('quality_alerts.expires_at', '<=', sql<Date>`now()`),
    )
    .returning('user_id')
    .executeTakeFirst();
  return claimed !== undefined;
}
