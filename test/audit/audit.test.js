import { randomUUID } from 'node:crypto';
import { services } from 'mandate';
import { expect, test } from 'vitest';
import { outcome, publish } from '../support/calls.js';
import { sharedNode } from '../support/fixtures.js';
import { createTenant } from '../support/tenant.js';

test('every RPC that changes something leaves an event', async () => {
  const { id, system, ...tenant } = await createTenant(sharedNode);
  const { userId, consumerId, keyId } = await tenant.addAgent();
  const guest = await (await createTenant(sharedNode)).addPerson();
  await system.user.createUser({ email: guest.email });
  await guest.user.acceptInvitation({ organizationId: id });
  await system.user.updateUser({ id: userId, name: 'Renamed' });
  await system.organization.updateOrganization({ id, name: 'Renamed' });
  await system.organization.suspendOrganization({ id });
  await system.organization.resumeOrganization({ id });
  const { rateLimit } = await system.rateLimit.createRateLimit({ consumerId, perDay: 1n });
  await system.rateLimit.updateRateLimit({ id: rateLimit.id, perDay: 2n });
  await system.rateLimit.resetCounters({ consumerId });
  await system.rateLimit.deleteRateLimit({ id: rateLimit.id });
  await publish(system, 'c', 1);
  await system.signal.deleteChannel({ channelName: 'c' });
  await system.consumer.updateConsumer({ id: consumerId, name: 'Renamed' });
  await system.consumer.revokeApiKey({ id: keyId });
  await system.consumer.deleteConsumer({ id: consumerId });
  await system.user.deleteUser({ id: userId });

  const changing = Object.values(services)
    .flatMap(({ methods }) => methods.map(({ name }) => name))
    .filter((name) => !/^(Get|List|WhoAmI|Fetch|Subscribe|Tail|Publish)/.test(name));
  const actions = (await system.audit.listEvents({})).events.map(({ action }) => action);
  expect([actions[0], actions.at(-1)]).toEqual(['DeleteUser', 'CreateOrganization']);
  expect(actions.sort()).toEqual(changing.sort());
});

test('an event says who did what, and a refused change leaves none', async () => {
  const admin = await (await createTenant(sharedNode)).addAgent(['admin']);
  const { user } = await admin.user.createServiceAccount(
    { name: 'bot', roles: ['member'] },
    { headers: { 'x-request-id': 'r-1' } },
  );
  expect(await outcome(admin.user.createServiceAccount({ name: 'bot' }))).toBe('ALREADY_EXISTS');
  expect((await admin.audit.listEvents({ userId: admin.userId })).events).toMatchObject([
    {
      action: 'CreateServiceAccount',
      resource: `user/${user.id}`,
      effectiveUserId: admin.userId,
      consumerId: admin.consumerId,
      consentId: '',
      requestId: 'r-1',
      address: '127.0.0.1',
      details: { name: 'bot', roles: ['member'] },
    },
  ]);
});

test('filters combine, and pages go from new to old', async () => {
  const tenant = await createTenant(sharedNode);
  const admin = await tenant.addAgent(['admin']);
  await admin.consumer.updateConsumer({ id: admin.consumerId, name: 'Renamed' });
  const list = (filter) => admin.audit.listEvents(filter);
  const actions = async (filter) => (await list(filter)).events.map(({ action }) => action);
  expect(await actions({ resource: 'consumer' })).toEqual(['UpdateConsumer', 'CreateConsumer']);
  expect(await actions({ resource: `consumer/${admin.consumerId}`, action: 'CreateConsumer' })).toEqual([
    'CreateConsumer',
  ]);
  expect(await actions({ resource: `consumer/${randomUUID()}` })).toEqual([]);
  expect(await actions({ resource: 'consumer', consumerId: admin.consumerId })).toEqual(['UpdateConsumer']);

  const { events } = await list({});
  const time = events[1].createTime;
  expect([...(await actions({ startTime: time })), ...(await actions({ endTime: time }))]).toEqual(
    await actions({}),
  );
  expect(await actions({ startTime: time })).toContain('CreateApiKey');
  expect(await actions({ endTime: time })).toContain('CreateOrganization');
  const first = await list({ pageSize: 2 });
  expect([...first.events, ...(await list({ pageToken: first.nextPageToken })).events]).toEqual(events);
});
