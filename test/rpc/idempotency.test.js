import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { openTail, outcome, payloads, post, range, refusal } from '../support/calls.js';
import { describeContract, sharedNode } from '../support/fixtures.js';
import { withKey } from '../support/ledger.js';
import { addLogin, otherPassword, password } from '../support/sign-in.js';
import { actFor, connect, createTenant } from '../support/tenant.js';

/** A reply, and whether it was a replay. */
async function send(method, request, key) {
  let isReplay;
  const onHeader = (headers) => {
    isReplay = headers.get('idempotency-replay') === 'true';
  };
  return { reply: await method(request, { ...withKey(key), onHeader }), isReplay };
}

describe('a change with an idempotency key', () => {
  async function setUp() {
    const tenant = await createTenant(sharedNode);
    return { ...tenant, admin: await tenant.addPerson(['admin']) };
  }

  test('gets its first answer again, on either transport, and happens and is audited once', async () => {
    const { admin } = await setUp();
    const create = () => send(admin.consumer.createConsumer, { name: 'Once' }, 'k');
    const results = await Promise.all(range(0, 10).map(create));
    const { reply } = results.find(({ isReplay }) => !isReplay);
    expect(results.filter(({ isReplay }) => isReplay)).toEqual(Array(9).fill({ reply, isReplay: true }));
    await admin.consumer.updateConsumer({ id: reply.consumer.id, name: 'Renamed' });
    const { json, headers } = await post(
      sharedNode,
      '/mandate.identity.v1.ConsumerService/CreateConsumer',
      { description: '', name: 'Once' },
      { 'x-api-key': admin.secret, 'idempotency-key': 'k' },
    );
    expect([json.consumer.name, headers.get('idempotency-replay')]).toEqual(['Once', 'true']);
    expect(
      (await admin.audit.listEvents({ action: 'CreateConsumer', userId: admin.userId })).events,
    ).toHaveLength(1);
    expect(await refusal(send(admin.consumer.createConsumer, { name: 'Other' }, 'k'))).toMatchObject({
      code: 'InvalidArgument',
      reason: 'IDEMPOTENCY_KEY_REUSED',
    });
  });

  test('is the same request whatever the order of its keys', async () => {
    const { admin } = await setUp();
    const create = (schema) => send(admin.entity.createEntity, { name: 'e', schema }, 'k');
    await create({ title: 'a', properties: { x: {}, y: {} } });
    expect((await create({ properties: { y: {}, x: {} }, title: 'a' })).isReplay).toBe(true);
  });

  test('is apart for each organization, consumer, user, consent and method', async () => {
    const { system, admin, addPerson } = await setUp();
    const other = await addPerson(['admin']);
    const keyOn = async ({ consumerId }, { userId }) =>
      connect(sharedNode, (await system.consumer.createApiKey({ consumerId, userId })).secret);
    const callers = [
      admin,
      await keyOn(other, admin),
      await keyOn(admin, other),
      await actFor(other, admin, ['consumers:write']),
      await actFor(other, admin, ['consumers:write']),
      system,
      (await setUp()).system,
    ];
    for (const { consumer } of callers)
      expect((await send(consumer.createConsumer, { name: 'x' }, 'k')).isReplay).toBe(false);
    expect((await send(admin.group.createGroup, { name: 'x' }, 'k')).isReplay).toBe(false);
    expect((await send((await keyOn(admin, admin)).group.createGroup, { name: 'x' }, 'k')).isReplay).toBe(
      true,
    );
  });

  test('that was refused has not used it up', async () => {
    const { admin } = await setUp();
    const add = () => send(admin.user.createServiceAccount, { name: 'bot', roles: ['late'] }, 'k');
    expect(await outcome(add())).toBe('INVALID_FIELD');
    await admin.role.createRole({ name: 'late' });
    expect((await add()).isReplay).toBe(false);
    expect(await outcome(send(admin.group.createGroup, { name: 'x' }, 'k'.repeat(256)))).toBe(
      'INVALID_HEADER',
    );
  });

  test('whose answer held a secret gives only its id again', async () => {
    const { admin } = await setUp();
    const create = () => send(admin.consumer.createApiKey, { consumerId: admin.consumerId }, 'k');
    const { reply } = await create();
    expect(await refusal(create())).toMatchObject({
      code: 'AlreadyExists',
      message: expect.stringContaining(reply.apiKey.id),
    });
    expect((await admin.consumer.listApiKeys({})).apiKeys).toHaveLength(2);
  });

  test('is answered before checks that would now fail', async () => {
    const { system, admin } = await setUp();
    const login = await addLogin(sharedNode, system);
    const { auth } = connect(
      sharedNode,
      (await login.consumer.createApiKey({ consumerId: admin.consumerId })).secret,
    );
    const change = () =>
      send(auth.changePassword, { currentPassword: password, newPassword: otherPassword }, 'k');
    expect([(await change()).isReplay, (await change()).isReplay]).toEqual([false, true]);
  });
});

const shortLived = {
  MANDATE_IDEMPOTENCY_SECONDS: '2',
  MANDATE_SIGNAL_IDEMPOTENCY_SECONDS: '2',
  MANDATE_ORGANIZATION_SIGNAL_KEYS: '3',
  MANDATE_ORGANIZATION_ANSWER_BYTES: '50000',
};

describeContract('a publish with an idempotency key', shortLived, (node) => {
  const batch = (...values) => ({
    channelName: 'c',
    messages: values.map((value) => ({ payloadJson: String(value) })),
  });

  test('is delivered once, and answered the same each time', async () => {
    const tenant = await createTenant(node);
    const [agent, other] = [await tenant.addAgent(), await tenant.addAgent()];
    const tail = await openTail(agent, { channelName: 'c' });
    const results = await Promise.all(
      range(0, 5).map(() => send(agent.signal.publishBatch, batch(1, 2), 'k')),
    );
    const single = (client) =>
      send(client.signalChannels.publish, { channelName: 'c', payloadJson: '3' }, 'k');
    const first = await single(agent);
    await single(other);
    expect(await single(agent)).toEqual({ reply: first.reply, isReplay: true });
    expect(results.map(({ isReplay }) => isReplay).sort()).toEqual([false, true, true, true, true]);
    expect(results.map(({ reply }) => reply)).toEqual(Array(5).fill(results[0].reply));
    for (const request of [batch(1), { ...batch(1, 2), channelName: 'd' }])
      expect(await outcome(send(agent.signal.publishBatch, request, 'k'))).toBe('IDEMPOTENCY_KEY_REUSED');
    await agent.signal.publishBatch(batch(4));
    expect(await tail.until(4)).toEqual([1, 2, 3, 3, 4]);
    const { messages } = await agent.signalChannels.fetch({ channelName: 'c', limit: 2 });
    expect(messages).toMatchObject(
      results[0].reply.messageIds.map((messageId) => ({
        messageId,
        timestamp: results[0].reply.publishTime,
      })),
    );
  });

  test('and large answers of other changes are capped for each organization', async () => {
    const agent = await (await createTenant(node)).addAgent(['admin']);
    const entityId = (await agent.entity.createEntity({ name: 'things', schema: {} })).entity.id;
    const add = (length, key) =>
      outcome(send(agent.record.createRecord, { entityId, data: { text: 'x'.repeat(length) } }, key));
    expect([await add(30_000, 'a'), await add(30_000, 'b'), await add(10, 'c')]).toEqual([
      'OK',
      'CAP_REACHED',
      'OK',
    ]);
    expect((await agent.record.listRecords({ entityId })).records).toHaveLength(2);
  });

  test('is remembered for its time and up to a cap, as any change is for its own', async () => {
    const agent = await (await createTenant(node)).addAgent(['admin']);
    const both = (n) => [
      send(agent.signal.publishBatch, batch(n), 'k0'),
      send(agent.group.createGroup, { name: `g${n}` }, 'k0'),
    ];
    await Promise.all(both(0));
    for (const n of [1, 2]) await send(agent.signal.publishBatch, batch(n), `k${n}`);
    expect(await outcome(send(agent.signal.publishBatch, batch(3), 'k3'))).toBe('CAP_REACHED');
    expect(await Promise.all(both(9).map(outcome))).toEqual([
      'IDEMPOTENCY_KEY_REUSED',
      'IDEMPOTENCY_KEY_REUSED',
    ]);
    await sleep(2100);
    expect(await Promise.all(both(9))).toMatchObject([{ isReplay: false }, { isReplay: false }]);
    expect(await Promise.all(both(9))).toMatchObject([{ isReplay: true }, { isReplay: true }]);
    expect(payloads((await agent.signalChannels.fetch({ channelName: 'c' })).messages)).toEqual([0, 1, 2, 9]);
  });
});
