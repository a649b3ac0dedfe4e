import type { Validator } from '../../entities/index.js';
import { ApiError, formatCount } from '../../platform/errors.js';
import { findJson } from '../json.js';
import type { StepRow } from '../runs/run.js';

const maxOutputLength = 100_000;

/** Gives a step's output, or throws why its app's answer is of no use. */
export async function readOutput(
  validator: Validator,
  { organization_id, task }: StepRow,
  { answer, flaw }: { answer: string; flaw: string | undefined },
): Promise<string> {
  const refusal = (why: string) => new ApiError('OUTPUT_INVALID', `The answer cannot be used. ${why}`);
  if (flaw) throw refusal(flaw);
  if (answer.length > maxOutputLength)
    throw refusal(
      `It has ${formatCount(answer.length)} characters; the limit is ${formatCount(maxOutputLength)}.`,
    );
  if (!task.outputSchema) return answer;
  const json = findJson(answer);
  if (!json) throw refusal('It is not JSON.');
  const found = await validator.findBreach(organization_id, task.outputSchema, [json.value]);
  if (!found) return json.text;
  const problems = found.breaches.map(({ path, problem }) => `${path.replace(/^\./, '') || 'it'} ${problem}`);
  throw refusal(`It does not fit the schema: ${problems.join('; ')}.`);
}
