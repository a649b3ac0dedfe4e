import type { JsonObject } from '@bufbuild/protobuf';
import type { Field, Kind } from './fields.js';

const kinds = new Map<unknown, Kind>([
  ['string', 'text'],
  ['number', 'number'],
  ['integer', 'number'],
  ['boolean', 'boolean'],
]);

/** A field for each property of a flat schema. Any other is filled in as JSON. */
export function fieldsOfSchema<Struct extends string>(
  name: Struct,
  schema: JsonObject = {},
): Field<Struct>[] {
  const properties = Object.entries(Object(schema.properties) as Record<string, JsonObject>);
  if (!schema.properties || properties.some(([, each]) => !kinds.has(Object(each).type)))
    return [{ name, as: 'json' }];
  return properties.map(([key, { type, title, description, enum: options, default: fallback }]) => ({
    name,
    inside: [key],
    as: kinds.get(type),
    label: typeof title === 'string' ? title : undefined,
    hint: typeof description === 'string' ? description : undefined,
    required: [schema.required].flat().includes(key),
    placeholder: fallback === undefined ? undefined : String(fallback),
    isOnByDefault: fallback === true,
    choices:
      Array.isArray(options) && type !== 'boolean'
        ? options.map((value) => ({ value: String(value), label: String(value) }))
        : undefined,
  }));
}

/** A switch that is required has a value before it is touched. */
export function blankOf(fields: readonly Field[]): JsonObject {
  const switches = fields.filter(({ as, required }) => as === 'boolean' && required);
  return Object.fromEntries(
    switches.map(({ inside = [], isOnByDefault = false }) => [inside[0], isOnByDefault]),
  );
}
