import type { Profile } from '../../agents/index.js';
import { ApiError } from '../../platform/errors.js';
import { plannedTask } from '../definition/tasks.js';
import type { Leg } from '../engine/leg.js';
import { selectTrackRecords } from '../learning/queries.js';
import { needOfApp } from '../runs/rights.js';
import type { StepRow } from '../runs/run.js';

const maxCandidates = 200;
const maxScoresKept = 5;
const weights = { skill: 0.4, results: 0.3, load: 0.2, cost: 0.1 };

/** The apps that a run can choose from now. */
export async function findCandidates(leg: Leg): Promise<Profile[]> {
  const { run, terms, workflows } = leg;
  const candidates: Profile[] = [];
  let problem = 'You may chat with none.';
  for (const id of terms.appIds.length > 0
    ? terms.appIds
    : await workflows.staff.listIds(run.organization_id)) {
    if (candidates.length === maxCandidates || !(await leg.may(needOfApp(id)))) continue;
    try {
      candidates.push(await workflows.staff.describe(run.organization_id, id));
    } catch (error) {
      if (!(error instanceof ApiError) || error.details.retryAfterMs) throw error;
      problem = error.message;
    }
  }
  if (candidates.length === 0) throw new ApiError('APP_UNAVAILABLE', `No app can take a step. ${problem}`);
  return candidates;
}

/** The apps that some steps have. */
export function appIdsOf(steps: readonly StepRow[]): string[] {
  return [...new Set(steps.flatMap(({ app_id }) => app_id ?? []))];
}

export function describeApps({ run, workflows }: Leg, steps: readonly StepRow[]): Promise<Profile[]> {
  return Promise.all(appIdsOf(steps).map((id) => workflows.staff.describe(run.organization_id, id)));
}

/** The key is not the model's choice, since it is shown where the run's texts are not. */
export function addPlannedStep({ record, terms }: Leg, prompt: string, after: readonly string[]): StepRow {
  let number = 1;
  while (record.steps.some(({ key }) => key === `task-${number}`)) number++;
  return record.addStep({
    key: `task-${number}`,
    task: plannedTask(prompt, after, terms.settings),
    app_id: null,
  });
}

/** Gives each step that has no app the one with the best score, and says which. With no plan, the goal is the last step. */
export async function assignApps(leg: Leg): Promise<string[]> {
  const { run, record, terms, workflows } = leg;
  const lacksPlan =
    run.progress.stages.decomposition?.status === 'failed' &&
    !record.liveSteps.some(({ task }) => task.isPlanned);
  if (record.liveSteps.length === 0 || lacksPlan)
    addPlannedStep(
      leg,
      terms.goal,
      record.liveSteps.map(({ key }) => key),
    );
  const steps = record.liveSteps.filter(({ app_id }) => !app_id);
  if (steps.length === 0) return [];
  const apps = await findCandidates(leg);
  const { matcher, db } = workflows;
  const abilities = await matcher.analyse(
    apps.map(({ name, abilities }) => `${name}\n${abilities}`),
    'index',
  );
  const queries = await matcher.analyse(
    steps.map(({ task }) => task.prompt),
    'query',
  );
  const records = await selectTrackRecords(
    db,
    run.organization_id,
    apps.map(({ id }) => id),
  );
  const cheapest = Math.min(...records.flatMap(({ mean_cost }) => mean_cost ?? []));
  const standings = records.map(({ app_id, successes, failures, running, mean_cost }) => {
    // So that a new plan does not pick the same app again.
    const setbacks = record.steps.filter(
      (step) => step.app_id === app_id && step.failure && step.status !== 'completed' && !step.is_learned,
    );
    return {
      appId: app_id,
      results: (successes + 1) / (successes + failures + setbacks.length + 2),
      load: 1 / (1 + running),
      cost: mean_cost === null ? 0.5 : mean_cost === 0 ? 1 : cheapest / mean_cost,
    };
  });
  return queries.map((query, index) => {
    const [step, skills] = [steps[index] as StepRow, matcher.score(query, abilities)];
    const scores = standings
      .map((standing, at) => withScore({ ...standing, skill: Number(skills[at]) }))
      .sort((one, other) => other.score - one.score);
    record.change(step, { app_id: scores[0]?.appId, scores: scores.slice(0, maxScoresKept) });
    return `${step.key} goes to ${apps.find(({ id }) => id === step.app_id)?.name}.`;
  });
}

function withScore<Parts extends typeof weights>(parts: Parts) {
  const { skill, results, load, cost } = parts;
  return {
    ...parts,
    score: weights.skill * skill + weights.results * results + weights.load * load + weights.cost * cost,
  };
}
