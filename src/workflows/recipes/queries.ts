import { create, fromJson, type JsonValue, toJson } from '@bufbuild/protobuf';
import { type Insertable, type Selectable, sql, type Updateable } from 'kysely';
import type { Recipes } from '../../../gen/database.js';
import { RecipeSchema, type Schedule, ScheduleSchema } from '../../../gen/mandate/workflows/v1/recipe_pb.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { notFound } from '../../platform/errors.js';
import type { Resource } from '../../rpc/authorization/resource.js';
import { type PageRequest, selectPage } from '../../rpc/paging.js';
import type { Definition } from '../definition/checks.js';
import { withDefaults } from '../definition/settings.js';

export type RecipeRow = Selectable<Recipes>;

/** A newer node may have saved it. */
const lenient = { ignoreUnknownFields: true };

export function definitionOf({ definition }: RecipeRow): Definition {
  const { inputs, steps, settings } = fromJson(RecipeSchema, definition as JsonValue, lenient);
  return { inputs, steps, settings: withDefaults(settings) };
}

export function toStored(definition: Definition): string {
  return JSON.stringify(toJson(RecipeSchema, create(RecipeSchema, definition)));
}

export function scheduleOf({ schedule }: RecipeRow): Schedule | undefined {
  return schedule ? fromJson(ScheduleSchema, schedule as JsonValue, lenient) : undefined;
}

export function recipeResource({ id }: Pick<RecipeRow, 'id'>): Resource {
  return { type: 'recipe', id };
}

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
