import type { Starter } from '../../access/index.js';
import { setRunLimit } from '../../models/index.js';
import type { Transaction } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { ApiError, formatCount, notFound } from '../../platform/errors.js';
import type { Workflows } from '../workflows.js';
import type { Draft } from './drafting.js';
import { blankStep, countUnfinished, insertRun, insertSteps } from './queries.js';
import type { Progress } from './run.js';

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
