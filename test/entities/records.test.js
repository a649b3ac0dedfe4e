import { fromJson } from '@bufbuild/protobuf';
import { ValueSchema } from '@bufbuild/protobuf/wkt';
import { Operator } from 'mandate/gen/mandate/entities/v1/record_pb';
import { describe, expect, test } from 'vitest';
import { outcome, post, range, refusal } from '../support/calls.js';
import { forSuite, ownNode, sharedNode } from '../support/fixtures.js';
import { createTenant } from '../support/tenant.js';

async function setUp(personal, node = sharedNode) {
  const tenant = await createTenant(node);
  const entityId = (await tenant.system.entity.createEntity({ name: 'things', schema: {}, personal })).entity
    .id;
  const editor = await tenant.addPerson(['editor']);
  const add = async (data, client = editor) => (await client.record.createRecord({ entityId, data })).record;
  const list = async (client, more) => (await client.record.listRecords({ entityId, ...more })).records;
  return { ...tenant, entityId, editor, add, list };
}

test('shared records go by permission, and outlive their maker', async () => {
  const { system, editor, add, list, addPerson, addRole } = await setUp(false);
  const [member, onlyOwn] = [
    await addPerson(),
    await addPerson([await addRole(['records:read', 'records:write'])]),
  ];
  const { id } = await add({ a: 1 });
  const writes = (client) => [
    add({}, client),
    client.record.updateRecord({ id, data: {} }),
    client.record.deleteRecord({ id }),
  ];
  const refused = [...writes(member), list(onlyOwn), onlyOwn.record.getRecord({ id })];
  expect(await Promise.all(refused.map(outcome))).toEqual(refused.map(() => 'PERMISSION_MISSING'));
  await system.user.deleteUser({ id: editor.userId });
  expect(await list(member)).toMatchObject([{ id, data: { a: 1 }, ownerUserId: editor.userId }]);
  await system.record.deleteRecord({ id });
  expect(await list(member)).toEqual([]);
});

test('a personal record is hidden from admins by every route', async () => {
  const { system, add, list, addPerson } = await setUp(true);
  const { id } = await add({ secret: 'diary' });
  const resource = `record/${id}`;
  for (const admin of [system, await addPerson(['admin'])]) {
    const calls = [
      admin.record.getRecord({ id }),
      admin.policy.getAttributes({ resource }),
      admin.policy.checkAccess({ permission: 'records:read', resource }),
    ];
    expect(await Promise.all(calls.map(outcome))).toEqual(calls.map(() => 'NOT_FOUND'));
    expect(await list(admin)).toEqual([]);
  }
  expect(
    JSON.stringify((await system.audit.listEvents({})).events.map(({ details }) => details)),
  ).not.toContain('diary');
  expect(await outcome(add({}, system))).toBe('NOT_A_MEMBER');
});

test('of updates that build on one version, one wins', async () => {
  const { editor, add } = await setUp(false);
  const { id } = await add({});
  const update = (n, baseVersion) => outcome(editor.record.updateRecord({ id, data: { n }, baseVersion }));
  const results = await Promise.all(range(0, 5).map((n) => update(n, 1)));
  expect(results.toSorted()).toEqual(['OK', ...Array(4).fill('VERSION_CONFLICT')]);
  expect((await editor.record.getRecord({ id })).record).toMatchObject({
    version: 2,
    data: { n: results.indexOf('OK') },
  });
  await Promise.all(range(0, 5).map((n) => update(n, 0)));
  expect((await editor.record.getRecord({ id })).record.version).toBe(7);
});

test("policies see a record's owner, its data before and after, and its entity's attributes", async () => {
  const { system, entityId, editor, add, list, addPerson, allow, deny } = await setUp(false);
  const member = await addPerson();
  await system.policy.setAttributes({ resource: `entity/${entityId}`, attributes: { hidden: true } });
  await allow(['shared_records:write'], 'resource.owner_user_id == user.id && resource.data.total < 100');
  await deny(['shared_records:read'], 'resource.attributes.hidden');
  const [own, others] = [await add({ total: 1 }, member), await add({ total: 1 }, editor)];
  const update = ({ id }, total) => outcome(member.record.updateRecord({ id, data: { total } }));
  expect([
    await update(own, 2),
    await update(own, 500),
    await update(others, 2),
    await outcome(add({ total: 500 }, member)),
  ]).toEqual(['OK', ...Array(3).fill('PERMISSION_MISSING')]);
  await system.policy.setAttributes({ resource: `record/${others.id}`, attributes: { hidden: false } });
  expect(await list(member)).toMatchObject([{ id: others.id }]);
});

test("a page's token does not tell whether a hidden record matches a filter", async () => {
  const { editor, entityId, add, deny } = await setUp(false);
  await add({ salary: 1e7 });
  await add({ salary: 500, secret: true });
  await deny(['shared_records:read'], 'has(resource.data.secret)');
  for (const least of [499, 501]) {
    const filters = [{ field: 'salary', operator: Operator.GREATER, value: fromJson(ValueSchema, least) }];
    expect(await editor.record.listRecords({ entityId, filters, pageSize: 1 })).toMatchObject({
      records: [{}],
      nextPageToken: '',
    });
  }
});

test('a filter that passes over many megabytes ends its page, and the next goes on', async () => {
  const { editor, entityId, add } = await setUp(false);
  for (const _ of range(0, 36)) await add({ text: 'x'.repeat(250_000) });
  const { id } = await add({ wanted: true });
  const list = (pageToken) =>
    editor.record.listRecords({
      entityId,
      filters: [{ field: 'wanted', operator: Operator.EXISTS }],
      pageToken,
    });
  const first = await list('');
  expect([first.records, (await list(first.nextPageToken)).records]).toMatchObject([[], [{ id }]]);
});

test('writes that race with attributes and with deleting their maker never deadlock', async () => {
  const { system, editor, add, addPerson } = await setUp(true);
  await system.user.updateUser({ id: editor.userId, roles: ['admin'] });
  const { id } = await add({});
  const results = [];
  for (const n of range(0, 8)) {
    const ben = await addPerson();
    await add({}, ben);
    const calls = [
      editor.record.updateRecord({ id, data: { n } }),
      editor.policy.setAttributes({ resource: `record/${id}` }),
      add({}, ben),
      add({}, ben),
      system.user.deleteUser({ id: ben.userId }),
    ];
    results.push(...(await Promise.all(calls.map(outcome))));
  }
  expect(results.filter((result) => !['OK', 'NOT_A_MEMBER', 'CREDENTIAL_INVALID'].includes(result))).toEqual(
    [],
  );
});

describe('a filter', () => {
  const data = [
    { n: 9, s: 'apple', tags: ['a', 1, [2]], at: { city: 'Köln' } },
    { n: 10, s: "Zebra's 100%", tags: 'a', 'a.b': true },
    { n: '11', s: 'éclair', nothing: null },
    {},
  ];
  const suite = forSuite(async () => {
    const cast = await setUp(false);
    const ids = [];
    for (const item of data) ids.push((await cast.add(item)).id);
    return { ...cast, ids };
  });
  const filter = (field, operator, value) => ({
    field,
    operator: Operator[operator],
    value: value === undefined ? value : fromJson(ValueSchema, value),
  });
  const matching = async (...filters) =>
    (await suite.list(suite.editor, { filters })).map(({ id }) => suite.ids.indexOf(id));

  test.for([
    ['n', 'UNSPECIFIED', 10, [1]],
    ['n', 'EQUALS', '10', []],
    ['n', 'NOT_EQUALS', 10, [0, 2, 3]],
    ['n', 'GREATER', 9, [1]],
    ['n', 'AT_MOST', 10, [0, 1]],
    ['n', 'AT_LEAST', '1', [2]],
    ['s', 'LESS', 'b', [0, 1]],
    ['n', 'IN', [9, '11'], [0, 2]],
    ['tags', 'CONTAINS', 'a', [0, 1]],
    ['tags', 'CONTAINS', 2, []],
    ['s', 'CONTAINS', "'s 100%", [1]],
    ['s', 'CONTAINS', '_', []],
    ['at.city', 'EQUALS', 'Köln', [0]],
    ['tags', 'CONTAINS', [2], [0]],
    ['tags.length', 'EXISTS', true, []],
    ['constructor', 'EXISTS', true, []],
    ['tags.1', 'EQUALS', 1, [0]],
    ['a\\.b', 'EQUALS', true, [1]],
    ['nothing', 'EQUALS', null, [2]],
    ['nothing', 'EXISTS', undefined, [2]],
    ['tags', 'EXISTS', false, [2, 3]],
    ['\'"},{', 'EXISTS', true, []],
  ])('%s %s %j', async ([field, operator, value, expected]) => {
    expect(await matching(filter(field, operator, value))).toEqual(expected);
  });

  test('combines with others, and is refused with a value that it cannot use', async () => {
    expect(await matching(filter('n', 'AT_LEAST', 0), filter('s', 'GREATER', 'a'))).toEqual([0]);
    for (const bad of [
      filter('n', 'LESS', true),
      filter('n', 'IN', 1),
      filter('n', 'EQUALS'),
      filter('n', 'EXISTS', 1),
    ])
      expect((await refusal(matching(bad))).fields).toEqual(['filters[0].value']);
  });
});

test('large records page under 3 MiB, in either order, with none lost', async () => {
  const { entityId, editor, add } = await setUp(true);
  const ids = [];
  for (const index of range(0, 14)) ids.unshift((await add({ index, text: 'x'.repeat(260_000) })).id);
  const first = await editor.record.listRecords({ entityId, newestFirst: true });
  const second = await editor.record.listRecords({
    entityId,
    newestFirst: true,
    pageToken: first.nextPageToken,
  });
  expect([first.records.length, second.nextPageToken]).toEqual([11, '']);
  expect([...first.records, ...second.records].map(({ id }) => id)).toEqual(ids);
});

test('data comes back as it went in, or is refused with the cause', async () => {
  const { entityId, editor, add } = await setUp(false);
  const nested = (depth) => (depth === 0 ? 1 : { a: nested(depth - 1) });
  for (const data of [{ '': '😀\n"\\u0000', n: [0.1, -1e21, 2 ** 53 - 1, 5e-324] }, nested(30)]) {
    const { id } = await add(data);
    expect((await editor.record.getRecord({ id })).record.data).toEqual(data);
  }
  const asJson = (text) =>
    post(
      sharedNode,
      '/mandate.entities.v1.RecordService/CreateRecord',
      `{"entityId": "${entityId}", "data": ${text}}`,
      { 'x-api-key': editor.secret },
    );
  expect(JSON.stringify((await asJson('{"__proto__": {"a": 1}}')).json.record.data)).toBe(
    '{"__proto__":{"a":1}}',
  );
  expect((await asJson('{"a": "\\ud800"}')).json.code).toBe('invalid_argument');
  for (const [data, words] of [
    [{ 'a\0': 1 }, 'NUL'],
    [nested(31), 'more than 30 levels'],
    [{ a: Number.POSITIVE_INFINITY }, 'no number for'],
    [{ a: 'x'.repeat(262_144) }, 'has 262,152 bytes as JSON; the limit is 262,144'],
    [{ a: range(0, 40).map(() => Array(5000).fill(0)) }, 'has over 262,144 bytes'],
  ])
    expect((await refusal(add(data))).message).toContain(words);
});

test("an organization's records are capped, and what is deleted makes room", async () => {
  const { system, editor, add, addPerson } = await setUp(
    true,
    await ownNode({ MANDATE_ORGANIZATION_RECORD_BYTES: '3000' }),
  );
  const [ben, text] = [await addPerson(), 'x'.repeat(1000)];
  const { id } = await add({ text });
  await add({ text }, ben);
  expect([
    await outcome(add({})),
    await outcome(editor.record.updateRecord({ id, data: { text: text + text } })),
  ]).toEqual(['CAP_REACHED', 'CAP_REACHED']);
  await system.user.deleteUser({ id: ben.userId });
  await editor.record.updateRecord({ id, data: {} });
  expect(await outcome(add({ text: text + text }))).toBe('OK');
});

test('a schema can be changed while writes never pause, and none of them fails', async () => {
  const { system, entityId: id, add } = await setUp(false);
  let isDone = false;
  const writers = range(0, 6).map(async () => {
    while (!isDone) await add({ n: 1 });
  });
  const results = [];
  for (const maximum of [9, 8, 7])
    results.push(
      await outcome(system.entity.updateEntity({ id, schema: { properties: { n: { maximum } } } })),
    );
  isDone = true;
  await Promise.all(writers);
  expect(results).toEqual(['OK', 'OK', 'OK']);
});
