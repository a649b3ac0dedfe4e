import { RecipeSchema, RecipeService } from '../../../gen/mandate/workflows/v1/recipe_pb.js';
import type { Starter } from '../../access/index.js';
import { isPermitted } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { getInsights } from '../learning/insights.js';
import { runRecipe } from '../runs/starting.js';
import { toRun } from '../runs/views.js';
import type { Workflows } from '../workflows.js';
import { getRecipe, selectRecipes } from './queries.js';
import { definitionOf, type RecipeRow, recipeResource, scheduleOf } from './recipe.js';
import { addRecipe, changeRecipe, removeRecipe } from './recipes.js';

export function recipeEndpoints(workflows: Workflows): Endpoint[] {
  const { db } = workflows;
  const find = (call: Call, id: string) => getRecipe(db, call.caller.organizationId, id);
  return implement(RecipeService, {
    createRecipe: async (request, call) => ({
      recipe: toRecipe(call, await addRecipe(workflows, call, request)),
    }),
    getRecipe: async ({ id }, call) => ({ recipe: toRecipe(call, await find(call, id)) }),
    async listRecipes(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: RecipeSchema,
        select: (page) => selectRecipes(db, call.caller.organizationId, page),
        toItem: (recipe) => toRecipe(call, recipe),
        maxBatchRows: 50,
      });
      return { recipes: items, nextPageToken };
    },
    updateRecipe: async (request, call) => ({
      recipe: toRecipe(call, await changeRecipe(workflows, call, request)),
    }),
    deleteRecipe: ({ id }, call) => removeRecipe(call, id).then(() => ({})),
    async runRecipe(request, call) {
      const { run, steps } = await runRecipe(workflows, call, await find(call, request.id), request);
      return { run: toRun(run, { steps, usage: [] }) };
    },
    getRecipeInsights: async ({ id }, call) => getInsights(db, await find(call, id)),
  });
}

function toRecipe(call: Call, recipe: RecipeRow) {
  const schedule = scheduleOf(recipe);
  const isWriter = schedule && isPermitted(call, 'recipes:write', recipeResource(recipe));
  return {
    ...definitionOf(recipe),
    id: recipe.id,
    name: recipe.name,
    description: recipe.description,
    schedule: schedule && { ...schedule, inputs: isWriter ? schedule.inputs : undefined },
    version: recipe.version,
    nextRunTime: toTimestamp(recipe.next_run_at),
    scheduleUserId: (recipe.scheduler as unknown as Starter | null)?.effectiveUserId,
    scheduleProblem: recipe.schedule_problem,
    createTime: toTimestamp(recipe.created_at),
    updateTime: toTimestamp(recipe.updated_at),
  };
}
