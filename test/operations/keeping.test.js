import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { expect, test } from 'vitest';
import { outcome, publish } from '../support/calls.js';
import { forSuite, forTest } from '../support/fixtures.js';
import { allAreas, createHouse } from '../support/furnishing.js';
import { startModelServer } from '../support/models.js';
import { adminKey, startNode } from '../support/node.js';
import { createStores, openDatabase } from '../support/stores.js';
import { connect } from '../support/tenant.js';

/** Two furnished organizations, on a node that comes back on its ports. */
const suite = forSuite(async (keep) => {
  const model = await keep(startModelServer());
  const env = {
    ...(await keep(createStores({ migrated: true }))).env,
    MANDATE_OUTBOUND_ALLOW: model.address,
  };
  let node = await keep(startNode(env));
  const [doomed, other] = [await createHouse(node, model.url), await createHouse(node, model.url)];
  await doomed.need(...allAreas);
  await other.need('models', 'agents', 'knowledge');
  for (const { admin, ids } of [doomed, other, other])
    await admin.chat.chat({ appId: ids.appId, message: 'Hi' });
  async function restart(meanwhile, more) {
    await node.stop();
    expect(node.logs().filter(({ level, msg }) => level === 'error' || /^Could not/.test(msg))).toEqual([]);
    const { execute, close } = await openDatabase(env);
    await meanwhile(execute).finally(close);
    node = await keep(startNode({ ...env, ...node.ports, ...more }));
  }
  return { env, node, doomed, other, restart };
});

test("deleting an organization removes its rows, keys, blobs and own users, and nothing of another's", {
  timeout: 120_000,
}, async () => {
  const { env, node, doomed, other, restart } = suite;
  const [{ id }, system] = [doomed, connect(node, adminKey)];
  await doomed.system.user.createUser({ email: other.admin.email });
  await other.admin.user.acceptInvitation({ organizationId: id });
  const remove = (which) => outcome(system.organization.deleteOrganization({ id: which }));
  expect([await remove(id), await remove((await system.auth.whoAmI({})).organizationId)]).toEqual([
    'ORGANIZATION_NOT_SUSPENDED',
    'SYSTEM_ADMIN_PROTECTED',
  ]);
  await system.organization.suspendOrganization({ id });
  expect([await remove(id), await outcome(system.organization.resumeOrganization({ id }))]).toEqual([
    'OK',
    expect.stringMatching(/BEING_DELETED|NOT_FOUND/),
  ]);
  // Its refused calls leave events, which wait in memory as it goes.
  await expect
    .poll(
      () => outcome(doomed.system.user.getUser({ id })).then(() => outcome(publish(doomed.agent, 'c', 1))),
      { timeout: 60_000 },
    )
    .toBe('CREDENTIAL_INVALID');
  await expect.poll(() => outcome(system.organization.getOrganization({ id }))).toBe('NOT_FOUND');
  expect((await system.audit.listEvents({ action: 'DeleteOrganization' })).events).toMatchObject([
    { resource: `organization/${id}` },
  ]);

  await restart(async (execute) => {
    const tables = await execute(
      "select table_name from information_schema.columns where column_name = 'organization_id'",
    );
    for (const { table_name } of tables)
      expect(await execute(`select from ${table_name} where organization_id = '${id}'`), table_name).toEqual(
        [],
      );
    expect(await execute('select from users')).toHaveLength(3);
    // A plugin's archive waits an hour.
    await execute('update discarded_blobs set discard_at = now()');
  });
  await expect.poll(() => readdirSync(join(env.MANDATE_DATA_DIR, 'blobs', id))).toEqual([]);
  await expect
    .poll(async () => (await other.admin.search.search({ query: 'furnished' })).hits)
    .toHaveLength(1);
  if (!env.REDIS_URL) return;
  const redis = new Redis(env.REDIS_URL);
  await forTest({ stop: () => redis.disconnect() });
  expect([await redis.keys(`*${id}*`), (await redis.keys(`*${other.id}*`)).length > 0]).toEqual([[], true]);
});

test('audit events, usage records and conversations go once they are older than their retention', async () => {
  const { other, restart } = suite;
  const { admin, ids } = other;
  const counts = async () => [
    (await admin.audit.listEvents({ action: 'CreateApp' })).events.length,
    (await admin.usage.listUsage({})).records.length,
    (await admin.conversation.listConversations({})).conversations.length,
  ];
  const [, usageCount] = await counts();
  const spent = await admin.budget.getBudget({ id: ids.budgetId });
  const days = {
    MANDATE_AUDIT_RETENTION_DAYS: '30',
    MANDATE_USAGE_RETENTION_DAYS: '20',
    MANDATE_CONVERSATION_RETENTION_DAYS: '10',
  };
  await restart(async (execute) => {
    const idOf = (age) => (Date.now() - age * 86_400_000).toString(16).padStart(12, '0').padEnd(32, '0');
    await execute(`update audit_events set id = '${idOf(31)}' where action = 'CreateApp'`);
    await execute(`update audit_events set id = '${idOf(29)}' where action = 'CreateBudget'`);
    for (const [table, column, age] of [
      ['usage_records', 'created_at', 20],
      ['conversations', 'updated_at', 10],
    ])
      await execute(
        `update ${table} set ${column} = now() - interval '1 day' * (${age} - 1 + 2 * (id::text = (select min(id::text) from ${table}))::int)`,
      );
  }, days);
  await expect.poll(counts).toEqual([0, usageCount - 1, 1]);
  expect((await admin.audit.listEvents({ action: 'CreateBudget' })).events).toHaveLength(1);
  expect(await admin.budget.getBudget({ id: ids.budgetId })).toEqual(spent);
});
