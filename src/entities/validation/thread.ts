// The validator's thread.
import { parentPort } from 'node:worker_threads';
import type { ValidateFunction } from 'ajv';
import { messageOf, shorten } from '../../platform/errors.js';
import type { Report, Task } from './messages.js';
import { Schemas, toBreach } from './schemas.js';

const schemas = new Schemas();
const report = (message: Report) => parentPort?.postMessage(message);

report({ kind: 'started' });
parentPort?.on('message', ({ schema, values }: Task) => {
  try {
    const validate = schemas.compile(schema);
    report({ kind: 'compiled' });
    report(check(validate, values));
  } catch (error) {
    const problem =
      error instanceof RangeError ? 'it refers to itself without end' : shorten(messageOf(error), 300);
    report({ kind: 'bad_schema', problem });
  }
});

function check(validate: ValidateFunction, values: readonly string[]): Report {
  // So that a schema that cannot check anything is refused before it has records.
  if (values.length === 0) validate({});
  const index = values.findIndex((value) => !validate(JSON.parse(value)));
  if (index < 0) return { kind: 'valid' };
  return { kind: 'bad_value', index, breaches: (validate.errors ?? []).slice(0, 4).map(toBreach) };
}
