import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { outcome, publish, range, refusal } from '../support/calls.js';
import { forSuite, forTest, sharedNode } from '../support/fixtures.js';
import { createTenant } from '../support/tenant.js';

const suite = forSuite(() => createTenant(sharedNode));
let count = 0;

async function define(schema, more, { system } = suite) {
  const { entity } = await system.entity.createEntity({ name: `e${count++}`, schema, ...more });
  return {
    ...entity,
    add: async (data, client = system) =>
      (await client.record.createRecord({ entityId: entity.id, data })).record,
  };
}

test.for([
  [{ type: 'objekt' }, 'type must be equal to one of the allowed values'],
  [{ type: 'array' }, 'its type must be "object"'],
  [{ properties: { a: { minimum: 'x' } } }, 'properties.a.minimum must be number'],
  [{ $schema: 'http://json-schema.org/draft-04/schema#' }, 'the drafts are'],
  [{ properties: { a: { pattern: '(?=x)' } } }, 'is not RE2'],
  [{ patternProperties: { '(a)\\1': {} } }, 'is not RE2'],
  [{ $ref: '#/$defs/none' }, 'is not within the schema'],
  [{ $ref: 'file:///schema.json' }, 'none is fetched'],
  [{ $ref: '#' }, 'refers to itself without end'],
])('the schema %j is refused', async ([schema, words]) => {
  expect(await refusal(define(schema))).toMatchObject({
    reason: 'SCHEMA_INVALID',
    message: expect.stringContaining(words),
  });
});

test("no reference is fetched, or reaches another entity's schema", async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(`{"title": "${++requests}"}`)).listen(
    0,
    '127.0.0.1',
  );
  await once(server, 'listening');
  await forTest({ stop: () => server.close() });
  const url = `http://127.0.0.1:${server.address().port}/schema.json`;
  await define({ $id: url });
  await define({ $id: url, title: 'The same id' });
  expect([await outcome(define({ $ref: url })), requests]).toEqual(['SCHEMA_INVALID', 0]);
});

test.for([
  [
    'draft 7',
    {
      $schema: 'http://json-schema.org/draft-07/schema#',
      properties: { a: { items: [{ type: 'string' }] } },
    },
    ['x', 1],
    [1],
    'data.a[0]',
  ],
  [
    '$defs',
    { properties: { a: { $ref: '#/$defs/n' } }, $defs: { n: { type: 'integer' } }, 'x-note': 1, id: 'x' },
    1,
    1.5,
    'data.a',
  ],
  ['a format', { properties: { a: { format: 'date' } } }, '2024-02-29', '2026-02-29', 'data.a'],
  ['cents', { properties: { a: { multipleOf: 0.01 } } }, 19.99, 19.995, 'data.a'],
  [
    'two patterns',
    { properties: { b: { pattern: '^b' }, a: { pattern: '^\\p{Lu}\\u00e9\\d$' } } },
    'Éé1',
    'b',
    'data.a',
  ],
  [
    'a pattern that would backtrack',
    { properties: { a: { pattern: '^(a+)+$' } } },
    'aa',
    `${'a'.repeat(50_000)}!`,
    'data.a',
  ],
  [
    'an inherited name',
    { properties: { a: { required: ['constructor'] } } },
    { constructor: 1 },
    {},
    'data.a.constructor',
  ],
  ['$async', { $async: true, properties: { a: { additionalProperties: false } } }, {}, { b: 1 }, 'data.a.b'],
])('a schema with %s takes what fits, and names what does not', async ([, schema, good, bad, field]) => {
  const entity = await define(schema);
  expect((await entity.add({ a: good })).data).toEqual({ a: good });
  expect(await refusal(entity.add({ a: bad }))).toMatchObject({ reason: 'RECORD_INVALID', fields: [field] });
});

test('a schema that would take for ever is stopped, and holds up no other call', async () => {
  const $defs = Object.fromEntries(
    range(0, 60).map((at) => [`d${at}`, { allOf: [1, 2].map(() => ({ $ref: `#/$defs/d${at + 1}` })) }]),
  );
  const costly = await define({
    properties: { a: { $ref: '#/$defs/d0' } },
    $defs: { ...$defs, d60: { type: 'number' } },
  });
  const order = [];
  const slow = outcome(costly.add({ a: 1 })).then((result) => order.push(result));
  for (const index of range(0, 5)) await publish(suite.system, 'c', index);
  order.push('published');
  await slow;
  expect(order).toEqual(['published', 'SCHEMA_TOO_COSTLY']);

  const elsewhere = await define({}, {}, await createTenant(sharedNode));
  const again = outcome(costly.add({ a: 1 })).then((result) => order.push(result));
  for (const _ of range(0, 3)) await elsewhere.add({});
  order.push('written');
  await again;
  expect(order.slice(2)).toEqual(['written', 'SCHEMA_TOO_COSTLY']);
  expect(await outcome(costly.add({}))).toBe('OK');
});

test("a change that a stored record breaks is refused, naming it but not its content, whoever's it is", async () => {
  const entity = await define({}, { personal: true });
  const ana = await suite.addPerson();
  for (const _ of range(0, 6)) await entity.add({ age: 1, filler: 'x'.repeat(200_000) }, ana);
  const odd = await entity.add({ age: 'secret' }, ana);
  const schema = { properties: { age: { type: 'number' } } };
  const change = () => suite.system.entity.updateEntity({ id: entity.id, schema });
  const { reason, message } = await refusal(change());
  expect([reason, message]).toEqual([
    'SCHEMA_BREAKS_RECORD',
    expect.stringContaining(`${odd.id} does not fit the new schema: it breaks #/properties/age/type`),
  ]);
  expect(message).not.toContain('secret');
  const admin = await suite.addPerson(['admin']);
  await outcome(admin.entity.updateEntity({ id: entity.id, schema }));
  expect((await admin.audit.listEvents({ userId: admin.userId })).events).toMatchObject([
    { action: 'CallFailed' },
  ]);
  await ana.record.updateRecord({ id: odd.id, data: { age: 2 } });
  expect((await change()).entity.schema).toEqual(schema);
  expect(await outcome(entity.add({ age: 'x' }, ana))).toBe('RECORD_INVALID');
});

test('of a change and the writes that race it, never both get through', async () => {
  for (const round of range(0, 8)) {
    const entity = await define({});
    const write = () => outcome(entity.add({ a: round }));
    const change = () =>
      outcome(suite.system.entity.updateEntity({ id: entity.id, schema: { required: ['b'] } }));
    const writing = round % 2 ? [write()] : [];
    const changing = change();
    for (const _ of range(0, round)) await suite.system.auth.whoAmI({});
    const written = await Promise.all([...writing, write(), write()]);
    expect(await changing).toBe(written.includes('OK') ? 'SCHEMA_BREAKS_RECORD' : 'OK');
  }
});

test('an entity with records is deleted only on purpose', async () => {
  const { system } = suite;
  const entity = await define({ properties: { z: {}, a: {} } });
  expect(await outcome(system.entity.createEntity({ name: entity.name, schema: {} }))).toBe('ALREADY_EXISTS');
  const { id } = await entity.add({});
  expect(await outcome(system.entity.deleteEntity({ id: entity.id }))).toBe('ENTITY_IN_USE');
  await system.entity.deleteEntity({ id: entity.id, deleteRecords: true });
  expect(await outcome(system.record.getRecord({ id }))).toBe('NOT_FOUND');
});
