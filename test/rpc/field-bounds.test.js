import { getOption, ScalarType } from '@bufbuild/protobuf';
import { bounds } from 'mandate/gen/mandate/api/v1/options_pb';
import { expect, test } from 'vitest';
import { forSuite, sharedNode } from '../support/fixtures.js';
import { invoke, rpcs } from '../support/rpcs.js';
import { createTenant } from '../support/tenant.js';

const suite = forSuite(async () => ({ admin: await (await createTenant(sharedNode)).addPerson(['admin']) }));

/** The bounds of a request's own fields: the figure, a value of a given size, and how a refusal of its size ends. */
function boundsOf(field) {
  const { maxLength, maxCount, maxBytes, max } = getOption(field, bounds);
  const isList = field.fieldKind === 'list';
  const item = field.message ? {} : field.scalar === ScalarType.STRING ? 'a' : 1;
  const found = [];
  if (maxLength) found.push([maxLength, (size) => (isList ? ['a'.repeat(size)] : 'a'.repeat(size))]);
  if (maxCount && isList) found.push([maxCount, (size) => Array(size).fill(item)]);
  if (maxBytes && field.message?.name === 'Struct')
    found.push([maxBytes, (size) => ({ a: 'a'.repeat(size - '{"a":""}'.length) })]);
  if (max !== undefined && !isList)
    found.push([
      Number(max),
      (size) => (field.scalar === ScalarType.INT64 ? BigInt(size) : Math.min(size, 2 ** 31 - 1)),
    ]);
  return found.map(([figure, sized]) => ({ field, figure, sized }));
}

const bounded = rpcs
  .filter(({ method, rule }) => method.methodKind === 'unary' && !rule.allOf.includes('system:manage'))
  .map((rpc) => ({ ...rpc, cases: rpc.method.input.fields.filter(({ oneof }) => !oneof).flatMap(boundsOf) }))
  .filter(({ cases }) => cases.length > 0);

test.for(bounded)(
  '$name takes each field at its bound, and refuses ten times that by name and figure',
  async (rpc) => {
    for (const { field, figure, sized } of rpc.cases) {
      const ofBound = new RegExp(
        `(^| )${field.name}(\\[0\\])? [^.]*(limit|most) is ${figure.toLocaleString('en')}\\b`,
      );
      const isRefused = (size) =>
        invoke(suite.admin, rpc, { [field.localName]: sized(size) }).then(
          () => false,
          ({ rawMessage }) => ofBound.test(rawMessage) || /^The request has/.test(rawMessage),
        );
      expect(
        [await isRefused(figure), await isRefused(Math.min(10 * figure, figure + 5_000_000))],
        field.name,
      ).toEqual([false, true]);
    }
  },
);
