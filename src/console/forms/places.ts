import type { DescField, DescMessage, JsonObject, JsonValue } from '@bufbuild/protobuf';
import type { Field, Items, Part } from './fields.js';

export interface Place {
  readonly descriptor: DescField;
  /** The way to it in the request's JSON. */
  readonly keys: readonly (string | number)[];
  /** As the server names it, such as `steps[0].app_id`. */
  readonly wireName: string;
}

/** @param within the path of the item that the field is of, with its dot */
export function placeOf(
  schema: DescMessage,
  { name, inside = [] }: Pick<Field, 'name' | 'inside'>,
  within = '',
): Place {
  let [message, descriptor]: [DescMessage | undefined, DescField | undefined] = [schema, undefined];
  let wireName = '';
  const keys = (within + name).split('.').map((segment) => {
    if (/^\d+$/.test(segment)) {
      wireName += `[${segment}]`;
      return Number(segment);
    }
    descriptor = message?.field[segment];
    if (!descriptor) throw new Error(`${schema.name} has no ${within}${name}.`);
    message = descriptor.message;
    wireName += `${wireName && '.'}${descriptor.name}`;
    return descriptor.jsonName;
  });
  if (!descriptor) throw new Error(`${name} names no field.`);
  return { descriptor, keys: [...keys, ...inside], wireName: [wireName, ...inside].join('.') };
}

/** The fields and lists among the parts, those in sections too. */
function flatten(parts: readonly Part[]): (Field | Items)[] {
  return parts.flatMap((part) => (!part ? [] : 'heading' in part ? flatten(part.parts) : [part]));
}

/** Those of all fields and lists that are shown, and of the lists' items. */
export function placesOf(
  schema: DescMessage,
  parts: readonly Part[],
  values: JsonObject,
  within = '',
): Place[] {
  return flatten(parts).flatMap((part) => {
    const place = placeOf(schema, part, within);
    if (!('each' in part)) return [place];
    const inner = itemsAt(values, place).flatMap((_, index) =>
      placesOf(schema, part.each(index), values, `${within}${part.name}.${index}.`),
    );
    return [place, ...inner];
  });
}

export function valueAt(values: JsonValue | undefined, keys: Place['keys']): JsonValue | undefined {
  return keys.reduce(
    (parent, key) =>
      parent && typeof parent === 'object' && Object.hasOwn(parent, key)
        ? Reflect.get(parent, key)
        : undefined,
    values,
  );
}

export function itemsAt(values: JsonObject, { keys }: Place): JsonValue[] {
  return (valueAt(values, keys) ?? []) as JsonValue[];
}

/** A copy. `undefined` removes the value. */
export function withValue(values: JsonObject, keys: Place['keys'], value: JsonValue | undefined): JsonObject {
  if (value === undefined && valueAt(values, keys) === undefined) return values;
  const put = (parent: JsonValue | undefined, [key = '', ...rest]: Place['keys']): JsonValue => {
    const child = rest.length > 0 ? put(valueAt(parent, [key]), rest) : value;
    if (Array.isArray(parent)) return parent.with(Number(key), child ?? null);
    const { [key]: _, ...others } = (parent ?? {}) as JsonObject;
    return child === undefined ? others : { ...(parent as JsonObject), [key]: child };
  };
  return put(values, keys) as JsonObject;
}

export function isWithin(wireName: string, outer: string): boolean {
  return wireName === outer || wireName.startsWith(`${outer}.`) || wireName.startsWith(`${outer}[`);
}

/** For a `Struct` whose keys change one by one: those that differ, with null for those that are gone. */
export function changesBetween(before: JsonObject = {}, after: JsonObject = {}): JsonObject {
  const keys = [...new Set([...Object.keys(before), ...Object.keys(after)])];
  return Object.fromEntries(
    keys.filter((key) => !isSame(before[key], after[key])).map((key) => [key, after[key] ?? null]),
  );
}

export function isSame(one: JsonValue | undefined, other: JsonValue | undefined): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}
