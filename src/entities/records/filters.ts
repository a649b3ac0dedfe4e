import { type JsonValue, toJson } from '@bufbuild/protobuf';
import { ValueSchema } from '@bufbuild/protobuf/wkt';
import { type RawBuilder, sql } from 'kysely';
import { type Filter, Operator } from '../../../gen/mandate/entities/v1/record_pb.js';
import { invalidField } from '../../platform/errors.js';

export type Test = RawBuilder<boolean>;

const orders = new Map([
  [Operator.LESS, sql`<`],
  [Operator.AT_MOST, sql`<=`],
  [Operator.GREATER, sql`>`],
  [Operator.AT_LEAST, sql`>=`],
]);

/** Turns a filter into SQL on the column `data`. Its path and its value are parameters. */
export function compileFilter({ field, operator, value: given }: Filter, index: number): Test {
  const path = field.split(/(?<!\\)\./).map((name) => name.replaceAll('\\.', '.'));
  const found = sql`(data #> ${path}::text[])`;
  const value = given && toJson(ValueSchema, given);
  const mistake = (needed: string) =>
    invalidField(
      `filters[${index}].value`,
      `must be ${needed} for OPERATOR_${Operator[operator || Operator.EQUALS]}.`,
    );

  if (operator === Operator.EXISTS) {
    if (value !== undefined && typeof value !== 'boolean') throw mistake('true, false or unset');
    return sql`(${found} is not null) = ${value ?? true}`;
  }
  if (value === undefined) throw mistake('set');
  const order = orders.get(operator);
  if (order && typeof value === 'number')
    return sql`(jsonb_typeof(${found}) = 'number' and ${found} ${order} ${jsonb(value)})`;
  if (order && typeof value === 'string') return sql`${textOf(found)} collate "C" ${order} ${value}`;
  if (order) throw mistake('a number or a text');
  switch (operator) {
    case Operator.NOT_EQUALS:
      return sql`${found} is distinct from ${jsonb(value)}`;
    case Operator.IN:
      if (!Array.isArray(value)) throw mistake('a list');
      return sql`${found} in (select jsonb_array_elements(${jsonb(value)}))`;
    case Operator.CONTAINS: {
      const items = sql`jsonb_array_elements(case jsonb_typeof(${found}) when 'array' then ${found} end)`;
      const isItem = sql<boolean>`${jsonb(value)} in (select ${items})`;
      return typeof value === 'string' ? sql`(${isItem} or strpos(${textOf(found)}, ${value}) > 0)` : isItem;
    }
    default:
      return sql`${found} = ${jsonb(value)}`;
  }
}

function jsonb(value: JsonValue) {
  return sql`${JSON.stringify(value)}::jsonb`;
}

/** Null unless it is a text. */
function textOf(json: RawBuilder<unknown>) {
  return sql`(case jsonb_typeof(${json}) when 'string' then ${json} #>> '{}' end)`;
}
