import { cutToFit } from '../../../agents/index.js';
import { formatCount } from '../../../platform/errors.js';
import { isParallel } from '../../definition/settings.js';
import type { RunRecord } from '../../engine/record.js';
import type { StepRow } from '../../runs/run.js';
import { counted, type Stage } from '../stage.js';

const maxTokens = 100_000;

export const aggregation: Stage = {
  name: 'aggregation',
  number: '5',
  phase: 'evaluate',
  isChosen: ({ terms }) => !terms.options.fast,
  async run({ run, record }) {
    run.output = gather(record);
    return `It has made ${formatCount(run.output.length)} characters of ${counted(resultsOf(record).length, 'result')}.`;
  },
};

/** What a run's steps have come to, as one text. */
export function gather(record: RunRecord): string {
  const results = resultsOf(record);
  const remarks = Object.values(record.run.progress.remarks);
  if (results.length <= 1 && remarks.length === 0) return results[0]?.output ?? '';
  const sections = results.map(({ key, output }) => `## ${key}\n\n${output}`);
  if (remarks.length > 0) sections.push(`## Remarks\n\n${remarks.join('\n\n')}`);
  return cutToFit(sections, maxTokens).join('\n\n');
}

/** A recipe's are the steps that nothing builds on. A goal's are all that differ. */
function resultsOf({ run, steps }: RunRecord): StepRow[] {
  const completed = steps.filter(({ status }) => status === 'completed');
  if (run.mode !== 'recipe')
    return completed.filter((step) => step === completed.find(({ output }) => output === step.output));
  if (!isParallel(run.terms.settings)) return completed.slice(-1);
  return completed.filter(({ key }) => !completed.some(({ task }) => task.after.includes(key)));
}
