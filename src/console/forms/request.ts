import { create, type DescMessage, fromJson, type JsonObject, type MessageShape } from '@bufbuild/protobuf';
import { FieldMaskSchema } from '@bufbuild/protobuf/wkt';
import { messageOf, violationsOf } from '../api/errors.js';
import { isSame, isWithin, type Place, valueAt, withValue } from './places.js';

/** What is wrong, by the wire name of a field. The form's own has the empty name. */
export type Problems = ReadonlyMap<string, string>;

/**
 * What was typed into a field that is no longer shown is left out. An update names the fields that differ from
 * `initial`, and is `undefined` if none does.
 */
export function toRequest<In extends DescMessage>(
  schema: In,
  initial: JsonObject,
  values: JsonObject,
  shown: readonly Place[],
): MessageShape<In> | undefined {
  const json = shown.reduce((sum, { keys }) => withValue(sum, keys, valueAt(values, keys)), initial);
  const request = fromJson(schema, json);
  if (!schema.field.updateMask) return request;
  const paths = schema.fields
    .filter(({ jsonName }) => !isSame(json[jsonName], initial[jsonName]))
    .map(({ name }) => name);
  return paths.length > 0 ? { ...request, updateMask: create(FieldMaskSchema, { paths }) } : undefined;
}

/** Gives each violation to the innermost field that holds it. */
export function problemsOf(error: unknown, shown: readonly Place[]): Problems {
  const violations = violationsOf(error);
  if (violations.length === 0) return new Map([['', messageOf(error)]]);
  const problems = new Map<string, string>();
  for (const { field, description } of violations) {
    const at = shown.findLast(({ wireName }) => isWithin(field, wireName))?.wireName ?? '';
    problems.set(at, problems.has(at) ? `${problems.get(at)} ${description}` : description);
  }
  return problems;
}
