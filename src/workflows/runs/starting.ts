import type { JsonObject } from '@bufbuild/protobuf';
import {
  Complexity,
  ErrorStrategy,
  type RunOptions,
  type StartRunRequest,
} from '../../../gen/mandate/workflows/v1/run_pb.js';
import { type Starter, starterOf } from '../../access/index.js';
import { setRunLimit } from '../../models/index.js';
import type { Transaction } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { checkDollars } from '../../platform/dollars.js';
import { ApiError, formatCount, invalidField, notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { requirePermission, requirePermissionOn } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { checkDefinition, type Definition } from '../definition/checks.js';
import { bindInputs } from '../definition/inputs.js';
import { blame, checkReferences, findApps } from '../definition/references.js';
import { withDefaults } from '../definition/settings.js';
import { toTask } from '../definition/tasks.js';
import { modelOf } from '../pipeline/asking.js';
import { definitionOf, getRecipe, type RecipeRow, recipeResource } from '../recipes/queries.js';
import type { Workflows } from '../workflows.js';
import { runResource } from './access.js';
import { blankStep, countUnfinished, insertRun, insertSteps, type NewStep } from './queries.js';
import type { Progress, Terms } from './run.js';

const maxNameLength = 80;

/** What a run is asked for with. */
export type Order = Partial<
  Pick<StartRunRequest, 'goal' | 'name' | 'inputs' | 'options' | 'spendLimitUsd' | 'appIds' | 'modelConfigId'>
>;

/** A run that has been checked, but for its starter's rights. */
export interface Draft {
  readonly id: string;
  readonly name: string;
  readonly recipe: RecipeRow | undefined;
  readonly inputs: JsonObject;
  readonly terms: Terms;
  readonly steps: readonly NewStep[];
}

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

export async function draftRun(
  workflows: Workflows,
  { organizationId, effectiveUserId }: Pick<Starter, 'organizationId' | 'effectiveUserId'>,
  definition: Definition,
  recipe: RecipeRow | undefined,
  { goal = '', name, inputs, options, spendLimitUsd = '', appIds = [], modelConfigId = '' }: Order,
): Promise<Draft> {
  const { steps, settings } = definition;
  const id = newId();
  const terms: Terms = {
    goal,
    settings,
    options: toOptions(options, goal, steps.length),
    appIds: [...new Set(appIds)],
    modelConfigId,
    spendLimitUsd: checkDollars(spendLimitUsd, 'spend_limit_usd'),
    subject: recipe ? recipeResource(recipe) : runResource({ id, user_id: effectiveUserId, recipe_id: null }),
  };
  const bound = bindInputs(definition, inputs);
  const apps = await findApps(workflows, organizationId, definition, goal !== '');
  if (goal) await checkChoices(workflows, organizationId, terms);
  return {
    id,
    name:
      name ||
      recipe?.name ||
      [...(goal || steps.map(({ key }) => key).join(', ')).trim().replace(/\s+/g, ' ')]
        .slice(0, maxNameLength)
        .join(''),
    recipe,
    inputs: bound,
    terms,
    steps: steps.map((step, index) => ({
      key: step.key,
      task: toTask(step, steps[index - 1], settings),
      app_id: apps[index] ?? null,
    })),
  };
}

function toOptions(given: Partial<RunOptions> = {}, goal: string, stepCount: number): Terms['options'] {
  if (given.errorStrategy === ErrorStrategy.REPLAN && !goal)
    throw invalidField('options.error_strategy', 'can be REPLAN only with a goal.');
  if (given.complexity && stepCount > 0)
    throw invalidField('options.complexity', 'is for a goal without given steps.');
  return {
    errorStrategy: given.errorStrategy || ErrorStrategy.ABORT,
    complexity: given.complexity ?? Complexity.UNSPECIFIED,
    fast: given.fast ?? false,
    enableLearning: given.enableLearning ?? true,
    enableMemory: given.enableMemory ?? true,
    skipQualityCheck: given.skipQualityCheck ?? false,
  };
}

async function checkChoices(
  { staff, gateway }: Workflows,
  organizationId: string,
  terms: Terms,
): Promise<void> {
  for (const [index, id] of terms.appIds.entries()) {
    const { needsResource } = await staff.find(organizationId, id).catch(blame(`app_ids[${index}]`));
    if (needsResource)
      throw invalidField(
        `app_ids[${index}]`,
        'is grounded, so it can only take a given step with a resource_id.',
      );
  }
  await gateway.resolve(organizationId, modelOf(terms));
}

/** Refuses at once what the run would be refused later. */
export function requireAppRights(call: Call, appIds: readonly (string | null)[]): void {
  for (const id of new Set(appIds))
    if (id) requirePermission(call, 'apps:chat', 'give the app a step', { type: 'app', id });
}

function launch(workflows: Workflows, call: Call, draft: Draft) {
  const { steps, terms } = draft;
  requireAppRights(call, [...steps.map(({ app_id }) => app_id), ...terms.appIds]);
  if (terms.goal) requirePermission(call, 'models:call', 'have a goal planned', { type: 'model', id: '' });
  const details = { recipe_id: draft.recipe?.id ?? '', spend_limit_usd: draft.terms.spendLimitUsd };
  return call.commit({ resource: `run/${draft.id}`, details }, (trx) =>
    queueRun(workflows, trx, starterOf(call), draft),
  );
}

export async function queueRun(
  workflows: Workflows,
  trx: Transaction,
  starter: Starter,
  draft: Draft,
  scheduledAt?: Date,
) {
  const { id, name, recipe, inputs, terms } = draft;
  const { organizationId } = starter;
  await requireRoom(workflows, trx, organizationId);
  const progress: Progress = {
    complexity: terms.options.complexity,
    stages: {},
    remarks: {},
    replanCount: 0,
    resumeCount: 0,
    resumedAtMs: 0,
  };
  const run = await insertRun(trx, {
    id,
    organization_id: organizationId,
    name,
    mode: !terms.goal ? 'recipe' : draft.steps.length > 0 ? 'hybrid' : 'autonomous',
    recipe_id: recipe?.id,
    recipe_version: recipe?.version ?? 0,
    scheduled_at: scheduledAt,
    inputs: JSON.stringify(inputs),
    terms: JSON.stringify(terms),
    user_id: starter.effectiveUserId,
    consent_id: starter.consentId,
    starter: JSON.stringify(starter),
    progress: JSON.stringify(progress),
    job_id: await workflows.enqueue(trx, organizationId, id),
  }).catch(onViolation({ runs_recipe_exists: () => notFound('recipe', String(recipe?.id)) }));
  const steps = draft.steps.map((step, position) => blankStep(run, step, position));
  await insertSteps(trx, steps);
  if (terms.spendLimitUsd) await setRunLimit(trx, organizationId, id, terms.spendLimitUsd);
  return { run, steps };
}

/** A run that waits has no job, so the cap on jobs does not see it. */
export async function requireRoom(
  { config }: Workflows,
  trx: Transaction,
  organizationId: string,
): Promise<void> {
  const { maxQueued } = config.jobs;
  if ((await countUnfinished(trx, organizationId)) < maxQueued) return;
  const message = `${formatCount(maxQueued)} runs have not ended, which is the limit. Cancel some, or try again later.`;
  throw new ApiError('CAP_REACHED', message, { retryAfterMs: 10_000 });
}
