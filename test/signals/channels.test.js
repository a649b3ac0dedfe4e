import { expect, test } from 'vitest';
import { outcome, payloads, publish, publishAll, range, refusal } from '../support/calls.js';
import { describeContract } from '../support/fixtures.js';
import { adminKey } from '../support/node.js';
import { connect, createAgent, createTenant } from '../support/tenant.js';

const fetchAll = async (client, channelName) =>
  payloads((await client.signalChannels.fetch({ channelName, limit: 2000 })).messages);

describeContract('channels with the default limits', {}, (node) => {
  test('a message names its sender, and its payload comes back byte for byte', async () => {
    const agent = await createAgent(node);
    const texts = [
      ' {"b":1.10,\r\n\t"a" : 1e400, "b":12345678901234567890} ',
      '"\\ud800 \\u0000 é 😀"',
      'null',
      '-0',
    ];
    const receipts = [];
    for (const payloadJson of texts) {
      receipts.push(
        await agent.signalChannels.publish({ channelName: 'A.b_c-1', messageType: 'a;b\n', payloadJson }),
      );
    }
    const { messages } = await agent.signalChannels.fetch({ channelName: 'A.b_c-1' });
    expect(messages).toMatchObject(
      receipts.map(({ messageId, timestamp }, index) => ({
        messageId,
        timestamp,
        channelName: 'A.b_c-1',
        senderUserId: agent.userId,
        senderConsumerId: agent.consumerId,
        messageType: 'a;b\n',
        payloadJson: texts[index],
      })),
    );
    expect(receipts.map(({ channelMessageCount }) => channelMessageCount)).toEqual([1n, 2n, 3n, 4n]);
  });

  test('bad names and payloads are refused by name', async () => {
    const agent = await createAgent(node);
    for (const name of ['', 'a b', 'a:b', '{a}', 'é', 'a\n', 'x'.repeat(129)]) {
      expect((await refusal(publish(agent, name, 1))).fields).toEqual(['channel_name']);
    }
    for (const payloadJson of ['', ' ', '{a: 1}', "'a'", 'NaN', '{} {}', '\uFEFF{}']) {
      const { fields } = await refusal(agent.signalChannels.publish({ channelName: 'c', payloadJson }));
      expect(fields).toEqual(['payload_json']);
    }
    expect(await refusal(publish(agent, 'c', 'é'.repeat(32_768)))).toMatchObject({
      reason: 'PAYLOAD_TOO_LARGE',
      message: 'payload_json has 65,538 bytes; the limit is 65,536.',
    });
    expect(await outcome(publish(agent, 'x'.repeat(128), 'é'.repeat(32_767)))).toBe('OK');
  });

  test('only the server writes to sys. channels', async () => {
    const { system } = await createTenant(node);
    expect(await outcome(publish(system, 'sys.jobs', 1))).toBe('CHANNEL_RESERVED');
    expect(await outcome(publishAll(system, 'sys.jobs', [1]))).toBe('CHANNEL_RESERVED');
    expect(await outcome(system.signal.deleteChannel({ channelName: 'sys.jobs' }))).toBe('CHANNEL_RESERVED');
    expect(await outcome(publish(system, 'system', 1))).toBe('OK');
  });

  test('a batch is all or nothing', async () => {
    const agent = await createAgent(node);
    const messages = [{ payloadJson: '1' }, { payloadJson: '{' }];
    expect((await refusal(agent.signal.publishBatch({ channelName: 'c', messages }))).fields).toEqual([
      'messages[1].payload_json',
    ]);
    expect((await refusal(publishAll(agent, 'c', range(0, 1001)))).message).toBe(
      'messages has 1,001 items; the limit is 1,000.',
    );
    expect((await refusal(publishAll(agent, 'c', []))).fields).toEqual(['messages']);
    expect(await fetchAll(agent, 'c')).toEqual([]);

    const { messageIds } = await publishAll(agent, 'c', range(0, 1000));
    const page = await agent.signalChannels.fetch({ channelName: 'c', limit: 1000 });
    expect(page.messages.map(({ messageId }) => messageId)).toEqual(messageIds);
    expect((await publish(agent, 'c', 1000)).channelMessageCount).toBe(1000n);
    expect(await fetchAll(agent, 'c')).toEqual(range(1, 1001));
  });

  test('publishes that are sent at once each get the count of their own place', async () => {
    const tenant = await createTenant(node);
    const [ana, ben] = [await tenant.addAgent(), await tenant.addAgent()];
    await publishAll(ana, 'c', range(0, 950));
    const replies = await Promise.all(range(950, 1050).map((n) => publish(n % 10 ? ana : ben, 'c', n)));
    const counts = new Map(replies.map((reply) => [reply.messageId, Number(reply.channelMessageCount)]));
    const { messages } = await ana.signalChannels.fetch({ channelName: 'c', offset: 900, limit: 100 });
    expect(messages.map(({ messageId }) => counts.get(messageId))).toEqual(
      range(951, 1051).map((count) => Math.min(count, 1000)),
    );
    for (const { payloadJson, senderUserId } of messages)
      expect(senderUserId).toBe((Number(payloadJson) % 10 ? ana : ben).userId);
  });

  test('a private message shows to its two ends only, in every count', async () => {
    const tenant = await createTenant(node);
    const [ana, ben, eve] = [
      await tenant.addAgent(),
      await tenant.addAgent(),
      await tenant.addAgent(['admin']),
    ];
    await publish(ana, 'mixed', 'all');
    await publish(ana, 'mixed', 'to Ben', { toUserId: ben.userId.toUpperCase() });
    await publish(ben, 'mixed', 'to himself', { toUserId: ben.userId });
    await publish(ana, 'private', 'hidden', { toUserId: ben.userId });
    expect((await publish(eve, 'mixed', 'last')).channelMessageCount).toBe(2n);

    expect(await fetchAll(ana, 'mixed')).toEqual(['all', 'to Ben', 'last']);
    expect(await fetchAll(ben, 'mixed')).toEqual(['all', 'to Ben', 'to himself', 'last']);
    expect(await fetchAll(eve, 'mixed')).toEqual(['all', 'last']);
    for (const [reader, messageCount] of [
      [ana, 3n],
      [ben, 4n],
      [eve, 2n],
    ]) {
      expect((await reader.signalChannels.listChannels({})).channels).toMatchObject([
        { channelName: 'mixed', messageCount },
      ]);
      expect((await reader.signal.getChannel({ channelName: 'mixed' })).channel.messageCount).toBe(
        messageCount,
      );
    }
    expect(await outcome(eve.signal.getChannel({ channelName: 'private' }))).toBe('NOT_FOUND');
    expect((await ben.signal.getChannel({ channelName: 'private' })).channel.ttlSeconds).toBeGreaterThan(
      3590n,
    );
  });

  test('Fetch filters before it pages', async () => {
    const tenant = await createTenant(node);
    const [ana, ben] = [await tenant.addAgent(), await tenant.addAgent()];
    const messages = range(0, 600).map((n) => ({
      payloadJson: String(n),
      toUserId: n % 10 ? ana.userId : '',
    }));
    await ana.signal.publishBatch({ channelName: 'c', messages });
    const page = async (range) => {
      const { messages, totalCount, hasMore } = await ben.signalChannels.fetch({
        channelName: 'c',
        ...range,
      });
      return [payloads(messages), totalCount, hasMore];
    };
    expect(await page({})).toEqual([range(0, 50).map((n) => n * 10), 60n, true]);
    expect(await page({ offset: 58, limit: 2 })).toEqual([[580, 590], 60n, false]);
    expect(await page({ offset: 2 ** 31 - 1 })).toEqual([[], 60n, false]);
  });

  test('a channel keeps 8 MiB, and Fetch pages before 3 MiB', async () => {
    const agent = await createAgent(node);
    const large = (n) => String(n).padEnd(65_000, 'x');
    for (const first of [0, 100]) await publishAll(agent, 'c', range(first, first + 100).map(large));
    const seen = [];
    for (let hasMore = true; hasMore; ) {
      const page = await agent.signalChannels.fetch({ channelName: 'c', offset: seen.length, limit: 1000 });
      expect(page.messages.length * 65_000).toBeLessThan(3 * 2 ** 20);
      seen.push(...payloads(page.messages).map((text) => Number.parseInt(text, 10)));
      hasMore = page.hasMore;
    }
    expect(seen).toEqual(range(72, 200));
  });

  test('organizations do not share channels', async () => {
    const [ours, theirs] = [await createAgent(node, ['admin']), await createAgent(node)];
    await publish(theirs, 'c', 'theirs');
    expect(await fetchAll(ours, 'c')).toEqual([]);
    expect((await ours.signalChannels.listChannels({})).channels).toEqual([]);
    expect(await outcome(ours.signal.deleteChannel({ channelName: 'c' }))).toBe('NOT_FOUND');
    expect(await fetchAll(theirs, 'c')).toEqual(['theirs']);
  });

  test('a recipient can be addressed as soon as they join, and not after they leave', async () => {
    const tenant = await createTenant(node);
    const [sender, reader] = [await tenant.addAgent(), await tenant.addAgent()];
    const send = () => outcome(publish(sender, 'c', 1, { toUserId: reader.userId }));
    expect(await send()).toBe('OK');
    await tenant.system.user.deleteUser({ id: reader.userId });
    expect(await send()).toBe('NOT_FOUND');
  });

  test('statistics follow publishing and deleting, and sum over all organizations', async () => {
    const admin = await createAgent(node, ['admin']);
    const everywhere = () => connect(node, adminKey, '__all__').signal.getStats({});
    const before = await everywhere();
    await publishAll(admin, 'a', [1, 2]);
    await publish(admin, 'b', 3, { toUserId: admin.userId });
    const stats = await admin.signal.getStats({});
    expect(stats).toMatchObject({
      channelCount: 2,
      messageCount: 3,
      maxChannelCount: 10_000,
      maxStoredBytes: 256n * 2n ** 20n,
      maxOpenStreamCount: 20_000,
    });
    expect((await everywhere()).storedBytes - before.storedBytes).toBe(stats.storedBytes);
    for (const channelName of ['a', 'b']) await admin.signal.deleteChannel({ channelName });
    expect(await admin.signal.getStats({})).toMatchObject({
      channelCount: 0,
      messageCount: 0,
      storedBytes: 0n,
    });
    expect((await publish(admin, 'b', 4)).channelMessageCount).toBe(1n);
  });
});
