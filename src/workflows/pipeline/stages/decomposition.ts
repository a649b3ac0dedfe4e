import { cleaned } from '../../../agents/index.js';
import { ApiError, shorten } from '../../../platform/errors.js';
import { isIsolated } from '../../definition/settings.js';
import type { Leg } from '../../engine/leg.js';
import { findJson } from '../../json.js';
import type { StepRow } from '../../runs/run.js';
import { describeDeeds } from '../../steps/prompt.js';
import { ask } from '../asking.js';
import { addPlannedStep, findCandidates } from '../staffing.js';
import { counted, type Stage } from '../stage.js';
import { isPlanned } from './assessment.js';

const maxTasks = 12;
const maxAppsShown = 30;

const instructions = `You are the decomposer of goals. Split the goal into as few tasks as it needs, at most ${maxTasks}, each for one agent.
An agent sees only its task, so put in it every name, number and wish of the goal that it needs.
Reply with nothing but JSON: {"tasks": [{"id": "a", "task": "…", "after": []}, {"id": "b", "task": "…", "after": ["a"]}]}
"after" has the ids of the earlier tasks, or of the existing steps, that a task needs.`;

interface Planned {
  readonly id: string;
  readonly task: string;
  readonly after: readonly string[];
}

export const decomposition: Stage = {
  name: 'decomposition',
  number: '1',
  phase: 'plan',
  isChosen: isPlanned,
  async run(leg) {
    const { run, record, terms } = leg;
    const { setback } = run.progress;
    const [kept, dropped] = [
      record.liveSteps.filter(staysInPlan),
      record.liveSteps.filter((step) => !staysInPlan(step)),
    ];
    const apps = (await findCandidates(leg)).slice(0, maxAppsShown);
    const parts = [
      `The goal:\n${terms.goal}`,
      `The agents:\n${apps.map(({ name, abilities }) => `- ${name}: ${shorten(abilities.replaceAll('\n', ' '), 400)}`).join('\n')}`,
      isIsolated(terms.settings) && 'No task sees the result of another.',
      kept.length > 0 &&
        'These steps exist. Plan only what the goal needs besides them, which may be nothing.',
      ...kept.map(describe),
      setback && `The plan before has failed. Find another way. ${setback.message}`,
      ...dropped.map(({ key, status, task }) => `Its step ${key} (${status}) is dropped:\n${task.prompt}`),
      describeDeeds(record, dropped),
    ];
    const plan = readPlan(
      await ask(leg, { stage: this.name, instructions, parts }),
      kept.map(({ key }) => key),
    );
    // A failure is not mended by leaving its step out.
    if (plan.length === 0 && (kept.length === 0 || dropped.length > 0)) throw invalidPlan('It has no task.');
    adopt(leg, plan, dropped);
    return `It has planned ${counted(plan.length, 'step')}.`;
  },
};

/** Given steps run as they are, whatever the plan. */
function staysInPlan({ task, status }: StepRow): boolean {
  return !task.isPlanned || status === 'completed';
}

function describe({ key, status, task, output }: StepRow): string {
  return `The step ${key}:\n${task.prompt}${status === 'completed' ? `\nIt is done, with this result:\n${output}` : ''}`;
}

function adopt(leg: Leg, plan: readonly Planned[], dropped: readonly StepRow[]): void {
  for (const step of dropped) leg.record.change(step, { status: 'replaced' });
  const keys = new Map<string, string>();
  for (const { id, task, after } of plan)
    keys.set(id, addPlannedStep(leg, task, [...new Set(after.map((each) => keys.get(each) ?? each))]).key);
}

/** A task can only follow earlier ones, so a plan has no cycle. */
function readPlan(reply: string, existing: readonly string[]): Planned[] {
  const json = findJson(reply)?.value;
  const tasks: unknown = Array.isArray(json) ? json : Object(json).tasks;
  if (!Array.isArray(tasks)) throw invalidPlan('It is not JSON with a list of tasks.');
  if (tasks.length > maxTasks) throw invalidPlan(`It has ${tasks.length} tasks; the limit is ${maxTasks}.`);
  const known = new Set(existing);
  return tasks.map((each: unknown, index) => {
    const given: Record<string, unknown> = typeof each === 'string' ? { task: each } : Object(each);
    const [id, after] = [toId(given.id ?? index + 1), [given.after ?? []].flat().map(toId)];
    const task = typeof given.task === 'string' ? cleaned(given.task).trim() : '';
    if (!task) throw invalidPlan(`Its task ${index + 1} has no text.`);
    if (!after.every((other) => known.has(other)))
      throw invalidPlan(`Its task ${index + 1} follows one that does not come before it.`);
    known.add(id);
    return { id, task, after };
  });
}

const toId = (given: unknown) => (typeof given === 'string' ? given : JSON.stringify(given));

function invalidPlan(why: string): ApiError {
  return new ApiError('PLAN_INVALID', `The model's plan cannot be used. ${why}`);
}
