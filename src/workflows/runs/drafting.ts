import type { JsonObject } from '@bufbuild/protobuf';
import {
  Complexity,
  ErrorStrategy,
  type RunOptions,
  type StartRunRequest,
} from '../../../gen/mandate/workflows/v1/run_pb.js';
import type { Starter } from '../../access/index.js';
import { checkDollars } from '../../platform/dollars.js';
import { invalidField } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Definition } from '../definition/checks.js';
import { bindInputs } from '../definition/inputs.js';
import { blame, findApps } from '../definition/references.js';
import { toTask } from '../definition/tasks.js';
import { type RecipeRow, recipeResource } from '../recipes/recipe.js';
import type { Workflows } from '../workflows.js';
import { runResource } from './access.js';
import type { NewStep } from './queries.js';
import { modelOf, type Terms } from './run.js';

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
