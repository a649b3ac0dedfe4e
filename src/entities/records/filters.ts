import { isDeepStrictEqual } from 'node:util';
import { type JsonValue, toJson } from '@bufbuild/protobuf';
import { ValueSchema } from '@bufbuild/protobuf/wkt';
import { type Filter, Operator } from '../../../gen/mandate/entities/v1/record_pb.js';
import { invalidField } from '../../platform/errors.js';

type Found = JsonValue | undefined;

const orders = new Map<Operator, (sign: number) => boolean>([
  [Operator.LESS, (sign) => sign < 0],
  [Operator.AT_MOST, (sign) => sign <= 0],
  [Operator.GREATER, (sign) => sign > 0],
  [Operator.AT_LEAST, (sign) => sign >= 0],
]);

/**
 * Turns a filter into a test of a record's data. It is not SQL: no index could serve it, a statement cannot
 * be paused for other calls, and a record that fails it must look the same as one that the caller may not see.
 */
export function compileFilter(filter: Filter, index: number): (data: JsonValue) => boolean {
  const path = filter.field.split(/(?<!\\)\./).map((name) => name.replaceAll('\\.', '.'));
  const holds = compileOperator(filter, index);
  return (data) => holds(path.reduce<Found>(step, data));
}

function compileOperator({ operator, value: given }: Filter, index: number): (found: Found) => boolean {
  const value = given && toJson(ValueSchema, given);
  const mistake = (needed: string) =>
    invalidField(
      `filters[${index}].value`,
      `must be ${needed} for OPERATOR_${Operator[operator || Operator.EQUALS]}.`,
    );
  if (operator === Operator.EXISTS) {
    if (value !== undefined && typeof value !== 'boolean') throw mistake('true, false or unset');
    return (found) => (found !== undefined) === (value ?? true);
  }
  if (value === undefined) throw mistake('set');
  const order = orders.get(operator);
  if (order && typeof value === 'number') return (found) => typeof found === 'number' && order(found - value);
  if (order && typeof value === 'string') {
    // UTF-8 sorts by code point, and JavaScript's UTF-16 does not.
    const bytes = Buffer.from(value);
    return (found) => typeof found === 'string' && order(Buffer.from(found).compare(bytes));
  }
  if (order) throw mistake('a number or a text');
  switch (operator) {
    case Operator.NOT_EQUALS:
      return (found) => !equals(found, value);
    case Operator.IN:
      if (!Array.isArray(value)) throw mistake('a list');
      return (found) => has(value, found);
    case Operator.CONTAINS:
      return (found) =>
        Array.isArray(found)
          ? has(found, value)
          : typeof found === 'string' && typeof value === 'string' && found.includes(value);
    default:
      return (found) => equals(found, value);
  }
}

function step(json: Found, name: string): Found {
  const isThere =
    typeof json === 'object' && json !== null && Object.prototype.propertyIsEnumerable.call(json, name);
  return isThere ? Reflect.get(json, name) : undefined;
}

function has(items: readonly JsonValue[], wanted: Found): boolean {
  return typeof wanted === 'object'
    ? items.some((item) => equals(item, wanted))
    : items.includes(wanted as JsonValue);
}

function equals(one: Found, other: Found): boolean {
  return one === other || (typeof one === 'object' && isDeepStrictEqual(one, other));
}
