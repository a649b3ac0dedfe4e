import { ExecutionSettingsSchema } from '../../../gen/mandate/workflows/v1/definition_pb.js';
import {
  type CreateRecipeRequest,
  type UpdateRecipeRequest,
  UpdateRecipeRequestSchema,
} from '../../../gen/mandate/workflows/v1/recipe_pb.js';
import { requireWithinCap } from '../../platform/database/caps.js';
import { ApiError } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { nestedChangesOf, requireText } from '../../rpc/update-mask.js';
import { checkDefinition, type Definition } from '../definition/checks.js';
import { checkReferences, findApps } from '../definition/references.js';
import { withDefaults } from '../definition/settings.js';
import { deletePatterns } from '../learning/queries.js';
import type { Workflows } from '../workflows.js';
import { deleteRecipe, getRecipe, insertRecipe, updateRecipe } from './queries.js';
import { definitionOf, type RecipeRow, scheduleOf, toStored } from './recipe.js';
import { toScheduleColumns } from './schedule.js';

const maxRecipes = 1000;

export async function addRecipe(
  workflows: Workflows,
  call: Call,
  request: CreateRecipeRequest,
): Promise<RecipeRow> {
  const { name, description, inputs, steps, settings, schedule } = request;
  const [id, organization_id] = [newId(), call.caller.organizationId];
  requireText('name', name);
  const definition = { inputs, steps, settings: withDefaults(settings) };
  const scheduling = toScheduleColumns(
    call,
    id,
    schedule,
    definition,
    await check(workflows, organization_id, definition),
  );
  return call.commit(
    { resource: `recipe/${id}`, details: { name, cron: schedule?.cron ?? '' } },
    async (trx) => {
      const values = {
        id,
        organization_id,
        name,
        description,
        definition: toStored(definition),
        updated_at: new Date(),
      };
      const recipe = await insertRecipe(trx, { ...values, ...scheduling });
      await requireWithinCap(trx, 'recipes', organization_id, maxRecipes);
      return recipe;
    },
  );
}

export async function changeRecipe(
  workflows: Workflows,
  call: Call,
  request: UpdateRecipeRequest,
): Promise<RecipeRow> {
  const { organizationId } = call.caller;
  const { outer, inner } = nestedChangesOf(UpdateRecipeRequestSchema, request, ExecutionSettingsSchema);
  requireText('name', outer.name);
  const before = await getRecipe(workflows.db, organizationId, request.id);
  const stored = definitionOf(before);
  const {
    name = before.name,
    description = before.description,
    inputs = stored.inputs,
    steps = stored.steps,
  } = outer;
  const definition = { inputs, steps, settings: withDefaults({ ...stored.settings, ...inner }) };
  const schedule = 'schedule' in outer ? outer.schedule : scheduleOf(before);
  const isNew = toStored(definition) !== toStored(stored);
  // So that a recipe whose app is gone can still be renamed, or lose its schedule.
  const appIds = isNew || outer.schedule ? await check(workflows, organizationId, definition) : [];
  // Whoever mends a name does not lend their rights to the steps.
  const scheduling =
    (isNew || 'schedule' in outer) && toScheduleColumns(call, before.id, schedule, definition, appIds);
  const version = before.version + Number(isNew);
  return call.commit(
    { resource: `recipe/${before.id}`, details: { name, version, cron: schedule?.cron ?? '' } },
    async (trx) => {
      const { updated_at, next_run_at } = await getRecipe(trx, organizationId, before.id);
      if (Number(updated_at) !== Number(before.updated_at))
        throw new ApiError(
          'VERSION_CONFLICT',
          'Someone has changed the recipe at the same moment. Try again.',
        );
      if (isNew) await deletePatterns(trx, before);
      return updateRecipe(trx, before, {
        name,
        description,
        version,
        ...(isNew && { definition: toStored(definition), learned_count: 0 }),
        ...scheduling,
        // A time that is due is not lost to an edit of something else.
        ...(!('schedule' in outer) && { next_run_at }),
        updated_at: new Date(Math.max(Date.now(), Number(updated_at) + 1)),
      });
    },
  );
}

export function removeRecipe(call: Call, id: string): Promise<void> {
  return call.commit({ resource: `recipe/${id}` }, async (trx) =>
    deleteRecipe(trx, await getRecipe(trx, call.caller.organizationId, id)),
  );
}

/** Gives the steps' apps. */
async function check(workflows: Workflows, organizationId: string, definition: Definition) {
  checkDefinition(definition);
  await checkReferences(workflows, organizationId, definition);
  return findApps(workflows, organizationId, definition);
}
