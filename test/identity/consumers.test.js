import { expect, test } from 'vitest';
import { outcome, range, refusal } from '../support/calls.js';
import { sharedNode } from '../support/fixtures.js';
import { adminKey } from '../support/node.js';
import { connect, createTenant } from '../support/tenant.js';

test('an update changes what its mask names, or else what is not empty', async () => {
  const { system } = await createTenant(sharedNode);
  const { id } = (await system.consumer.createConsumer({ name: 'A', description: 'First', restricted: true }))
    .consumer;
  const update = (request) => system.consumer.updateConsumer({ id, ...request });
  expect((await update({ name: 'B' })).consumer).toMatchObject({
    name: 'B',
    description: 'First',
    restricted: true,
  });
  const { consumer } = await update({ name: 'C', updateMask: { paths: ['description', 'restricted'] } });
  expect(consumer).toMatchObject({ name: 'B', description: '', restricted: false });
  expect((await system.consumer.getConsumer({ id })).consumer).toEqual(consumer);
  for (const request of [{}, { updateMask: { paths: ['id'] } }])
    expect((await refusal(update(request))).fields).toEqual(['update_mask']);
});

test('a consumer is deleted once its keys are dead, and takes its limits along', async () => {
  const tenant = await createTenant(sharedNode);
  const { system } = tenant;
  const { consumerId, keyId } = await tenant.addAgent();
  await system.rateLimit.createRateLimit({ consumerId, perDay: 1n });
  expect(await outcome(system.consumer.deleteConsumer({ id: consumerId }))).toBe('CONSUMER_IN_USE');
  await system.consumer.revokeApiKey({ id: keyId });
  await system.consumer.deleteConsumer({ id: consumerId });
  expect(await outcome(system.consumer.getConsumer({ id: consumerId }))).toBe('NOT_FOUND');
  expect((await system.rateLimit.listRateLimits({})).rateLimits).toEqual([]);
});

test('a list pages by count and by size, and survives a deletion between pages', async () => {
  const { system } = await createTenant(sharedNode);
  const names = range(0, 400).map(String);
  for (const name of names) await system.consumer.createConsumer({ name, description: '😀'.repeat(2000) });
  const list = (request) => system.consumer.listConsumers(request);
  expect((await list({})).consumers).toHaveLength(50);

  const first = await list({ pageSize: 1000 });
  expect(first.consumers.length * 8000).toBeLessThan(3 * 2 ** 20);
  await system.consumer.deleteConsumer({ id: first.consumers.at(-1).id });
  const rest = await list({ pageSize: 400 - first.consumers.length, pageToken: first.nextPageToken });
  expect([...first.consumers, ...rest.consumers].map(({ name }) => name)).toEqual(names);
  expect(rest.nextPageToken).toBe('');
  expect((await refusal(list({ pageToken: 'x' }))).fields).toEqual(['page_token']);
  expect((await refusal(list({ pageSize: 1001 }))).message).toBe('page_size is 1,001; the most is 1,000.');
});

test('__all__ lists across organizations', async () => {
  const tenants = [await createTenant(sharedNode), await createTenant(sharedNode)];
  const name = tenants[0].id;
  for (const { system } of tenants) await system.consumer.createConsumer({ name });
  const { consumers } = await connect(sharedNode, adminKey, '__all__').consumer.listConsumers({ name });
  expect(consumers.map(({ organizationId }) => organizationId)).toEqual(tenants.map(({ id }) => id));
  expect((await tenants[1].system.consumer.listConsumers({ name })).consumers).toHaveLength(1);
});
