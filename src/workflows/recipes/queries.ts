import { type Insertable, sql, type Updateable } from 'kysely';
import type { Recipes } from '../../../gen/database.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { notFound } from '../../platform/errors.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import type { RecipeRow } from './recipe.js';

function recipes(db: Database, organizationId: string) {
  return db.selectFrom('recipes').selectAll().where('organization_id', '=', organizationId);
}

/** In a transaction, it locks the recipe. */
export function getRecipe(db: Database, organizationId: string, id: string): Promise<RecipeRow> {
  return recipes(db, organizationId)
    .where('id', '=', id)
    .$if(db.isTransaction, (query) => query.forNoKeyUpdate())
    .executeTakeFirstOrThrow(() => notFound('recipe', id));
}

export function selectRecipes(db: Database, organizationId: string, page: PageRequest) {
  return selectPage(recipes(db, organizationId), 'id', page);
}

export function insertRecipe(trx: Transaction, values: Insertable<Recipes>): Promise<RecipeRow> {
  return trx.insertInto('recipes').values(values).returningAll().executeTakeFirstOrThrow();
}

export function updateRecipe(
  trx: Transaction,
  { organization_id, id }: RecipeRow,
  values: Updateable<Recipes>,
): Promise<RecipeRow> {
  return trx
    .updateTable('recipes')
    .set(values)
    .where((eb) => eb.and({ organization_id, id }))
    .returningAll()
    .executeTakeFirstOrThrow();
}

export async function deleteRecipe(trx: Transaction, { organization_id, id }: RecipeRow): Promise<void> {
  await trx
    .deleteFrom('recipes')
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}

/** Of any organization, with each one's longest overdue first. */
export function selectDueRecipes(db: Database, limit: number): Promise<(RecipeRow & { now: Date })[]> {
  return db
    .selectFrom('recipes')
    .selectAll()
    .select(sql<Date>`now()`.as('now'))
    .where('next_run_at', '<=', sql<Date>`now()`)
    .orderBy(sql`row_number() over (partition by organization_id order by next_run_at)`)
    .limit(limit)
    .execute();
}

/** Moves a schedule on, and says whether this call was the first to, since the recipe was read. */
export async function claimTime(
  trx: Transaction,
  recipe: RecipeRow,
  next_run_at: Date | null,
  schedule_problem: string,
): Promise<boolean> {
  const { organization_id, id, updated_at } = recipe;
  const { numUpdatedRows } = await trx
    .updateTable('recipes')
    .set({ next_run_at, schedule_problem })
    .where((eb) => eb.and({ organization_id, id, updated_at, next_run_at: recipe.next_run_at }))
    .executeTakeFirst();
  return numUpdatedRows > 0n;
}
