import type { JsonObject } from '@bufbuild/protobuf';
import { invalidFields, quote, shorten } from '../../platform/errors.js';
import type { Definition } from './checks.js';
import { placeholdersIn } from './tasks.js';

/** Gives a value for every input, and refuses one that is missing or unknown. */
export function bindInputs(
  { inputs, steps }: Definition,
  given: JsonObject = {},
  field = 'inputs',
): JsonObject {
  const named = steps.flatMap(placeholdersIn).flatMap((each) => (each.kind === 'input' ? [each.name] : []));
  const values = new Map([
    ...named.map((name) => [name, undefined] as const),
    ...inputs.map(({ name, defaultValue }) => [name, defaultValue] as const),
  ]);
  const known =
    values.size > 0
      ? `The inputs are ${shorten([...values.keys()].join(', '), 300)}.`
      : 'The steps take none.';
  const bound = [...values].map(
    ([name, fallback]) => [name, (Object.hasOwn(given, name) ? given[name] : null) ?? fallback] as const,
  );
  const faults = [
    ...Object.keys(given)
      .filter((name) => !values.has(name))
      .slice(0, 3)
      .map((name) => ({ field, problem: `has ${quote(name)}, which is unknown. ${known}` })),
    ...bound
      .filter(([, value]) => value === undefined)
      .map(([name]) => ({ field: `${field}.${name}`, problem: 'is required.' })),
  ];
  if (faults.length > 0) throw invalidFields(faults.slice(0, 10));
  return Object.fromEntries(bound) as JsonObject;
}
