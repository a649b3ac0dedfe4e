import { cleaned, fileIdsIn } from '../../../agents/index.js';
import { newId } from '../../../platform/ids.js';
import { errandOf } from '../../../rpc/local.js';
import { type NewMemory, replaceMemories } from '../../memories/queries.js';
import { needOfApp } from '../../runs/rights.js';
import { counted, type Stage } from '../stage.js';

const [maxTaskLength, maxResultLength] = [500, 2000];

/** Keeps each task with its result, for its app and the run's user. */
export const memory: Stage = {
  name: 'memory',
  number: '8',
  phase: 'learn',
  isChosen: ({ mode, terms: { options } }) =>
    mode !== 'recipe' && options.enableLearning && options.enableMemory,
  async run(leg) {
    const { run, record, workflows } = leg;
    const errand = await errandOf(leg.originOf(`stage/${this.name}`));
    // What one step has read reaches the others, through their prompts, the channel or a new plan.
    const file_ids = [
      ...new Set(
        record.steps.flatMap(({ status, file_ids, journal, context }) =>
          status === 'replaced'
            ? [...fileIdsIn(journal), ...context.flatMap(({ fileIds }) => fileIds)]
            : file_ids,
        ),
      ),
    ];
    const memories: NewMemory[] = [];
    for (const { app_id, status, task, prompt, output } of record.steps) {
      if (!app_id || status !== 'completed' || task.resourceId) continue;
      if (!(await leg.may(needOfApp(app_id, 'memories:write')))) continue;
      const asked = task.isPlanned ? task.prompt : prompt;
      const text = cleaned(
        `Task: ${asked.slice(0, maxTaskLength)}\nResult: ${output.slice(0, maxResultLength)}`,
      );
      memories.push({
        id: newId(),
        app_id,
        text,
        file_ids,
        ...(await workflows.matcher.index(errand, text, 'index')),
      });
    }
    if (memories.length > 0) record.alongside((trx) => replaceMemories(trx, run, memories));
    return `It has stored ${counted(memories.length, 'memory', 'memories')}.`;
  },
};
