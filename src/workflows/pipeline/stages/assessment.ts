import { Complexity } from '../../../../gen/mandate/workflows/v1/run_pb.js';
import type { RunRow } from '../../runs/run.js';
import { ask } from '../asking.js';
import { assignApps } from '../staffing.js';
import type { Stage } from '../stage.js';

const instructions = `You are the assessor of goals. Do not work on the goal. Reply with one word for how much it asks:
ATOM for a greeting or small talk, which needs no knowledge;
SIMPLE for one task that one agent can do;
COMPLEX for several tasks, or for one that needs several skills.`;

/** The most demanding first: a plan can have a single step, so that is the safe guess. */
const words = ['COMPLEX', 'SIMPLE', 'ATOM'] as const;

export const isPlanned = ({ mode, progress }: RunRow) =>
  mode !== 'recipe' && progress.complexity !== Complexity.ATOM && progress.complexity !== Complexity.SIMPLE;
export const isPrepared = ({ mode, progress }: RunRow) =>
  mode !== 'recipe' && progress.complexity !== Complexity.ATOM;

/** Chooses the phases. A goal that needs no plan becomes one step here. */
export const assessment: Stage = {
  name: 'assessment',
  number: '',
  phase: '',
  isChosen: ({ mode }) => mode === 'autonomous',
  async run(leg) {
    const { run, terms } = leg;
    if (!run.progress.complexity) {
      const reply = await ask(leg, { stage: this.name, instructions, parts: [terms.goal] });
      const said = reply.toUpperCase().split(/\W+/);
      run.progress.complexity = Complexity[words.find((word) => said.includes(word)) ?? 'COMPLEX'];
    }
    const assigned = isPlanned(run) ? [] : await assignApps(leg);
    return [`The goal is ${String(Complexity[run.progress.complexity]).toLowerCase()}.`, ...assigned].join(
      ' ',
    );
  },
};
