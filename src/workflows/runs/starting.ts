import type { StartRunRequest } from '../../../gen/mandate/workflows/v1/run_pb.js';
import { starterOf } from '../../access/index.js';
import { invalidField } from '../../platform/errors.js';
import { requirePermission, requirePermissionOn } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { checkDefinition } from '../definition/checks.js';
import { checkReferences } from '../definition/references.js';
import { withDefaults } from '../definition/settings.js';
import { getRecipe } from '../recipes/queries.js';
import { definitionOf, type RecipeRow, recipeResource } from '../recipes/recipe.js';
import type { Workflows } from '../workflows.js';
import { type Draft, draftRun, type Order } from './drafting.js';
import { queueRun } from './queueing.js';
import { type Need, needOfApp, needOfModel } from './rights.js';

export async function startRun(workflows: Workflows, call: Call, request: StartRunRequest) {
  const { organizationId, effectiveUserId } = call.caller;
  checkForm(request);
  const recipe = request.recipeId
    ? await getRecipe(workflows.db, organizationId, request.recipeId)
    : undefined;
  requirePermissionOn(
    call,
    'runs:start',
    recipe ? recipeResource(recipe) : { type: 'run', id: '', ownerUserId: effectiveUserId },
  );
  if (recipe) return runRecipe(workflows, call, recipe, request);
  const definition = {
    inputs: request.declaredInputs,
    steps: request.steps,
    settings: withDefaults(request.settings),
  };
  if (definition.steps.length > 0) checkDefinition(definition, 'declared_inputs');
  await checkReferences(workflows, organizationId, definition);
  return launch(workflows, call, await draftRun(workflows, call.caller, definition, undefined, request));
}

export async function runRecipe(workflows: Workflows, call: Call, recipe: RecipeRow, order: Order) {
  return launch(workflows, call, await draftRun(workflows, call.caller, definitionOf(recipe), recipe, order));
}

/** Refuses fields that would have no effect together. */
function checkForm({
  goal,
  recipeId,
  steps,
  appIds,
  modelConfigId,
  settings,
  declaredInputs,
}: StartRunRequest): void {
  const faults: [unknown, string, string][] = [
    [goal && !goal.trim(), 'goal', 'is blank.'],
    [!goal && !recipeId && steps.length === 0, 'goal', 'is required, unless there are steps or a recipe_id.'],
    [recipeId && steps.length > 0, 'steps', 'cannot be given with a recipe, which has its own.'],
    [recipeId && settings, 'settings', 'cannot be given with a recipe, which has its own.'],
    [steps.length === 0 && declaredInputs.length > 0, 'declared_inputs', 'needs steps.'],
    [!goal && appIds.length > 0, 'app_ids', 'needs a goal.'],
    [!goal && modelConfigId, 'model_config_id', 'needs a goal.'],
  ];
  for (const [isFound, field, problem] of faults) if (isFound) throw invalidField(field, problem);
}

/** Refuses at once what the run would be refused later. */
export function requireAppRights(call: Call, appIds: readonly (string | null)[]): void {
  for (const id of new Set(appIds)) if (id) requireNeed(call, needOfApp(id));
}

function requireNeed(call: Call, { permission, deed, resource }: Need): void {
  requirePermission(call, permission, deed, resource);
}

function launch(workflows: Workflows, call: Call, draft: Draft) {
  const { steps, terms } = draft;
  requireAppRights(call, [...steps.map(({ app_id }) => app_id), ...terms.appIds]);
  if (terms.goal) requireNeed(call, needOfModel);
  const details = { recipe_id: draft.recipe?.id ?? '', spend_limit_usd: draft.terms.spendLimitUsd };
  return call.commit({ resource: `run/${draft.id}`, details }, (trx) =>
    queueRun(workflows, trx, starterOf(call), draft),
  );
}
