import { cleaned } from '../../../agents/index.js';
import { shorten } from '../../../platform/errors.js';
import { findJson } from '../../json.js';
import { ask } from '../asking.js';
import { describeApps } from '../staffing.js';
import { counted, type Stage } from '../stage.js';
import { isPrepared } from './assessment.js';
import { findNothingToPrepare, stepsToPrepare } from './context.js';

const instructions = `You are the optimizer of prompts. Each task below goes to an agent, as a part of the goal. Do none of them.
For each, write a few sentences that will be added to it: what of the goal the agent must know, which of its abilities to use, and what form its result should have.
Reply with nothing but JSON, from the key of a task to those sentences. Leave out a task that is clear as it is.`;

const maxAdviceLength = 4000;

/** It only adds to a task, so that a weak model cannot lose what the user has asked for. */
export const optimization: Stage = {
  name: 'optimization',
  number: '3b',
  phase: 'prepare',
  isChosen: isPrepared,
  findIdleness: findNothingToPrepare,
  async run(leg) {
    const steps = stepsToPrepare(leg);
    const apps = await describeApps(leg, steps);
    const parts = [
      `The goal:\n${leg.terms.goal}`,
      ...apps.map(
        ({ name, abilities }) => `The agent ${name}: ${shorten(abilities.replaceAll('\n', ' '), 1000)}`,
      ),
      ...steps.map(
        ({ key, app_id, task }) =>
          `The task ${key}, for ${apps.find(({ id }) => id === app_id)?.name ?? 'any agent'}:\n${task.prompt}`,
      ),
    ];
    const advice = Object(findJson(await ask(leg, { stage: this.name, instructions, parts }))?.value);
    const improved = steps.filter(({ key }) => typeof advice[key] === 'string' && advice[key].trim());
    for (const step of improved) {
      const added = cleaned(advice[step.key].slice(0, maxAdviceLength)).trim();
      leg.record.change(step, { task: { ...step.task, advice: added } });
    }
    return `It has added to ${improved.length} of ${counted(steps.length, 'prompt')}.`;
  },
};
