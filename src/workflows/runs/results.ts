import { cutToFit } from '../../agents/index.js';
import { isParallel } from '../definition/settings.js';
import type { RunRow, StepRow } from './run.js';

const maxTokens = 100_000;

interface Worked {
  readonly run: RunRow;
  readonly steps: readonly StepRow[];
}

/** What a run's steps have come to, as one text. */
export function gather(record: Worked): string {
  const results = resultsOf(record);
  const remarks = Object.values(record.run.progress.remarks);
  if (results.length <= 1 && remarks.length === 0) return results[0]?.output ?? '';
  const sections = results.map(({ key, output }) => `## ${key}\n\n${output}`);
  if (remarks.length > 0) sections.push(`## Remarks\n\n${remarks.join('\n\n')}`);
  return cutToFit(sections, maxTokens).join('\n\n');
}

/** A recipe's are the steps that nothing builds on. A goal's are all that differ. */
export function resultsOf({ run, steps }: Worked): StepRow[] {
  const completed = steps.filter(({ status }) => status === 'completed');
  if (run.mode !== 'recipe')
    return completed.filter((step) => step === completed.find(({ output }) => output === step.output));
  if (!isParallel(run.terms.settings)) return completed.slice(-1);
  return completed.filter(({ key }) => !completed.some(({ task }) => task.after.includes(key)));
}
