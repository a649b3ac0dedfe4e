import type { Profile } from '../../../agents/index.js';
import { shorten } from '../../../platform/errors.js';
import type { Leg } from '../../engine/leg.js';
import { findJson } from '../../json.js';
import type { StepRow } from '../../runs/run.js';
import { askEach } from '../asking.js';
import { appIdsOf, describeApps } from '../staffing.js';
import type { Stage } from '../stage.js';
import { isPlanned } from './assessment.js';

const leastApps = 3;

const instructionsFor = ({
  name,
  abilities,
}: Profile) => `You are the negotiator of the agent ${name}, which is this:
${shorten(abilities, 4000)}
The steps of a plan have been shared out among several agents. Do none of them. Say which of its own steps it cannot do well, and which of the others' it can.
Reply with nothing but JSON, with the keys of steps: {"decline": [], "claim": []}`;

/** The steps whose app was chosen, and that are yet to run. */
const openSteps = ({ record }: Leg) =>
  record.steps.filter(({ status, scores }) => status === 'pending' && scores.length > 0);

/** A step that its app declines goes to the best-scored app that claims it. With no claim, it stays. */
export const negotiation: Stage = {
  name: 'negotiation',
  number: '2b',
  phase: 'plan',
  isChosen: isPlanned,
  findIdleness: (leg) =>
    appIdsOf(openSteps(leg)).length < leastApps ? 'Fewer than three apps were chosen.' : undefined,
  async run(leg) {
    const steps = openSteps(leg);
    const replies = await askEach(leg, await describeApps(leg, steps), (app) => ({
      stage: this.name,
      instructions: instructionsFor(app),
      parts: steps.map(
        ({ key, app_id, task }) => `${key} (${app_id === app.id ? 'its own' : "another's"}):\n${task.prompt}`,
      ),
    }));
    const says = (word: string, reply: string, { key }: StepRow) =>
      [Object(findJson(reply)?.value)[word]].flat().includes(key);
    const moves = steps.flatMap((step) => {
      if (!replies.some(({ app, reply }) => app.id === step.app_id && says('decline', reply, step)))
        return [];
      const scoreOf = ({ id }: Profile) => step.scores.find(({ appId }) => appId === id)?.score ?? 0;
      const [taker] = replies
        .filter(({ app, reply }) => app.id !== step.app_id && says('claim', reply, step))
        .map(({ app }) => app)
        .sort((one, other) => scoreOf(other) - scoreOf(one));
      if (taker) leg.record.change(step, { app_id: taker.id });
      return taker
        ? `${step.key} goes to ${taker.name}.`
        : `${step.key} is declined, but no other app claims it.`;
    });
    return shorten(moves.join(' '), 1000) || 'Every app keeps its steps.';
  },
};
