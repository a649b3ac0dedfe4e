import { create, toJson } from '@bufbuild/protobuf';
import {
  RecipeService,
  RunRecipeRequestSchema,
  type Schedule,
  ScheduleSchema,
} from '../../../gen/mandate/workflows/v1/recipe_pb.js';
import { type Starter, starterOf } from '../../access/index.js';
import { checkDollars } from '../../platform/dollars.js';
import { ApiError } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { requirePermission } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { toApiError } from '../../rpc/faults.js';
import type { Definition } from '../definition/checks.js';
import { bindInputs } from '../definition/inputs.js';
import { draftRun } from '../runs/drafting.js';
import { countUnfinished } from '../runs/queries.js';
import { queueRun } from '../runs/queueing.js';
import { requireAppRights } from '../runs/starting.js';
import type { Workflows } from '../workflows.js';
import { firstTime, nextTime } from './cron.js';
import { claimTime, selectDueRecipes } from './queries.js';
import { definitionOf, type RecipeRow, recipeResource, scheduleOf } from './recipe.js';

const maxAtOnce = 100;

/** A recipe's columns for a schedule that runs as the caller. It refuses one that could not run now. */
export function toScheduleColumns(
  call: Call,
  id: string,
  schedule: Schedule | undefined,
  definition: Definition,
  appIds: readonly (string | null)[],
) {
  if (!schedule) return { schedule: null, scheduler: null, next_run_at: null, schedule_problem: '' };
  const { inputs, spendLimitUsd } = schedule;
  const next_run_at = firstTime(schedule);
  bindInputs(definition, inputs, 'schedule.inputs');
  checkDollars(spendLimitUsd, 'schedule.spend_limit_usd');
  requirePermission(call, 'runs:start', 'save a recipe that has a schedule', recipeResource({ id }));
  requireAppRights(call, appIds);
  const message = create(RunRecipeRequestSchema, { id, inputs, spendLimitUsd });
  return {
    schedule: JSON.stringify(toJson(ScheduleSchema, schedule)),
    scheduler: JSON.stringify(starterOf(call, { method: RecipeService.method.runRecipe, message })),
    next_run_at,
    schedule_problem: '',
  };
}

/** Every node does this. Of those that find a time due, the one that moves the schedule on starts the run. */
export async function startDue(workflows: Workflows): Promise<void> {
  const { db, log } = workflows;
  for (const recipe of await selectDueRecipes(db, maxAtOnce)) {
    const schedule = scheduleOf(recipe) as Schedule;
    const next = nextTime(schedule, recipe.now);
    await start(workflows, recipe, schedule, next).catch((thrown) => {
      const error = toApiError(thrown, newId());
      if (error.reason === 'STORE_UNAVAILABLE') throw thrown;
      if (error.reason === 'INTERNAL')
        log.error({ err: thrown, recipe: recipe.id }, 'Could not start a scheduled run');
      return db.transaction().execute((trx) => claimTime(trx, recipe, next, error.message));
    });
  }
}

async function start(
  workflows: Workflows,
  recipe: RecipeRow,
  schedule: Schedule,
  next: Date | null,
): Promise<void> {
  const { db, starters } = workflows;
  const starter = { ...(recipe.scheduler as unknown as Starter), requestId: newId() };
  await starters.require(starter, 'runs:start', recipeResource(recipe), 'run the recipe');
  const draft = await draftRun(workflows, starter, definitionOf(recipe), recipe, schedule);
  await db.transaction().execute(async (trx) => {
    if (!(await claimTime(trx, recipe, next, ''))) return;
    if ((await countUnfinished(trx, recipe.organization_id, recipe.id)) > 0)
      throw new ApiError('RUN_NOT_ENDED', 'The run of the time before had not ended.');
    await queueRun(workflows, trx, starter, draft, recipe.next_run_at as Date);
  });
}
