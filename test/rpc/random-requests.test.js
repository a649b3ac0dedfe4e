import { randomUUID } from 'node:crypto';
import { create, fromJson, getOption, ScalarType } from '@bufbuild/protobuf';
import fc from 'fast-check';
import { Code, ConnectError, reasonOf } from 'mandate';
import { bounds } from 'mandate/gen/mandate/api/v1/options_pb';
import { test } from 'vitest';
import { forSuite, isLong, ownNode } from '../support/fixtures.js';
import { createHouse, fileFields, refusedUrl } from '../support/furnishing.js';
import { eur } from '../support/ledger.js';
import { withoutAddressLimits } from '../support/node.js';
import { invoke, rpcs } from '../support/rpcs.js';

const awkward = [
  '',
  ' ',
  '\0',
  'a\0',
  '\uFEFF{}',
  '{}',
  '"x"',
  '[1',
  "'; --",
  '%_\\',
  '😀'.repeat(150),
  'x'.repeat(70_000),
];
const plausible = [
  'furnished',
  'sys.x',
  'member',
  'admin',
  'a@example.com',
  'İ@ß.de',
  '2026-02-30-25',
  '0000-01-01-00',
  'name',
  'per_day',
  'end_time',
  'settings.scopes',
  'Passw0rd-of-a-test',
  'example.com',
  'signals:read',
  'signals:read',
  'channel/furnished',
  'true',
  'user.id == "x"',
  'free',
  'EUR',
  '1.5',
  'ledger:hold',
  'webui_title',
  'consents.max_ttl_seconds',
  'https://example.com',
  '{"type":"doc","content":[{"type":"paragraph"}]}',
];
const seconds = [-62_135_596_801n, -62_135_596_800n, -1n, 0n, 4_000_000_000n, 253_402_300_799n, 2n ** 62n];

function arbitraryValue(field, ids) {
  if (field.message?.name === 'Timestamp') {
    return fc.record({
      seconds: fc.constantFrom(...seconds),
      nanos: fc.constantFrom(0, 0, 999_999_999, -1),
    });
  }
  const json = fc
    .jsonValue({ maxDepth: 2, stringUnit: 'binary' })
    .map((value) => JSON.parse(JSON.stringify(value)));
  if (field.message?.name === 'Value') return json.map((value) => fromJson(field.message, value));
  if (field.message?.name === 'Struct')
    return fc.dictionary(fc.constantFrom('type', '$ref', '$id', 'properties', 'pattern', 'a\0'), json, {
      maxKeys: 2,
      noNullPrototype: true,
    });
  if (field.message?.name === 'Money')
    return fc.oneof(fc.constant(eur('1')), arbitraryMessage(field.message, ids));
  if (field.message) return arbitraryMessage(field.message, ids);
  if (field.enum) return fc.integer({ min: -1, max: field.enum.values.length });
  if (field.scalar === ScalarType.DOUBLE) return fc.oneof(fc.constantFrom(0, 1), fc.double());
  if (field.scalar === ScalarType.BOOL) return fc.boolean();
  if (field.scalar === ScalarType.INT32) return fc.oneof(fc.integer({ min: -1, max: 5 }), fc.integer());
  if (field.scalar === ScalarType.INT64)
    return fc.oneof(fc.bigInt(-1n, 10n ** 12n), fc.constantFrom(0n, 0n, 2n ** 63n - 1n));
  if (field.scalar === ScalarType.BYTES) return fc.oneof(fc.constant(fileFields.content), fc.uint8Array());
  if (field.scalar !== ScalarType.STRING) throw new Error(`Teach this test to make up a value for ${field}`);
  if (field.parent.name === 'AddMcpServerRequest' && field.name === 'url')
    return fc.constantFrom(refusedUrl, ...awkward);
  const text = fc.oneof(fc.constantFrom(...awkward), fc.string({ unit: 'binary' }));
  // Most values pass the bounds, or no handler would be reached.
  const likely = getOption(field, bounds).uuid ? ids : [...plausible, '{}', '{}'];
  return fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...likely) }, text);
}

function arbitraryMessage(schema, ids) {
  const fields = schema.members.map((field) => {
    if (field.kind === 'oneof') {
      const cases = field.fields.map((each) =>
        fc.record({ case: fc.constant(each.localName), value: arbitraryValue(each, ids) }),
      );
      return [field.localName, fc.oneof(fc.constant(undefined), ...cases)];
    }
    const value = arbitraryValue(field, ids);
    const whole = field.fieldKind === 'list' ? fc.array(value, { maxLength: 2 }) : value;
    return [
      field.localName,
      getOption(field, bounds).required ? whole : fc.option(whole, { nil: undefined, freq: 2 }),
    ];
  });
  return fc.record(Object.fromEntries(fields)).map((init) => create(schema, init));
}

// On a node of its own, since some of these change the whole installation.
const node = forSuite((keep) => ownNode({ ...withoutAddressLimits, MANDATE_SIGN_UP: 'open' }, keep));

/** Furnishing costs more than an RPC's calls, so an organization serves until one of them may have changed it. */
let unchanged;
const onlyReads = ({ name }) => /^(Get|List)[A-Z]/.test(name);

test.for(rpcs)('$name never gives INTERNAL', async (rpc) => {
  const furnished = unchanged ?? (await createHouse(node));
  unchanged = undefined;
  const { system, admin } = furnished;
  const area = rpc.service === 'run' ? 'runs' : rpc.method.parent.typeName.split('.')[1];
  const ids = await furnished.need(area === 'obp' ? 'signals' : area);
  // A visiting system admin has no policies, consents, records or notifications.
  const client = /\.(access|entities|documents|agents|workflows)\./.test(rpc.method.parent.typeName)
    ? admin
    : system;
  const requests = arbitraryMessage(rpc.method.input, Object.values(ids));
  const isAnswered = (error) =>
    reasonOf(error) !== undefined && ConnectError.from(error).code !== Code.Internal;
  let isChanged = false;
  const property = fc.asyncProperty(requests, fc.boolean(), (request, isKeyed) =>
    invoke(client, rpc, request, isKeyed ? { 'idempotency-key': randomUUID() } : {}).then(() => {
      isChanged ||= !onlyReads(rpc);
      return true;
    }, isAnswered),
  );
  await fc.assert(property, {
    seed: 20_261,
    numRuns: Math.min(isLong ? 60 : 20, 1 + (isLong ? 20 : 5) * rpc.method.input.fields.length),
  });
  if (!isChanged) unchanged = furnished;
});
