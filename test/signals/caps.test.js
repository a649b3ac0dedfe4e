import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import {
  openSubscription,
  openTail,
  outcome,
  publish,
  publishAll,
  range,
  refusal,
} from '../support/calls.js';
import { describeContract } from '../support/fixtures.js';
import { createAgent } from '../support/tenant.js';

const settings = {
  MANDATE_SIGNAL_TTL_SECONDS: '2',
  MANDATE_SIGNAL_PAYLOAD_BYTES: '2000',
  MANDATE_SIGNAL_CHANNEL_BYTES: '3000',
  MANDATE_ORGANIZATION_CHANNELS: '3',
  MANDATE_ORGANIZATION_SIGNAL_BYTES: '5000',
  MANDATE_ORGANIZATION_STREAMS: '2',
};

describeContract("an organization's caps, and expiry", settings, (node) => {
  const kilobyte = 'x'.repeat(1000);
  const channelCount = async (admin) => (await admin.signal.getStats({})).channelCount;

  test('channels are capped, until one is deleted or expires', async () => {
    const admin = await createAgent(node, ['admin']);
    for (const name of ['a', 'b', 'c']) await publish(admin, name, 1);
    expect(await refusal(publish(admin, 'd', 1))).toMatchObject({
      code: 'ResourceExhausted',
      reason: 'CAP_REACHED',
    });
    expect(await outcome(publish(admin, 'a', 2))).toBe('OK');
    expect(await outcome(publish(await createAgent(node), 'd', 1))).toBe('OK');
    await admin.signal.deleteChannel({ channelName: 'b' });
    expect(await outcome(publish(admin, 'd', 1))).toBe('OK');
    await expect.poll(() => outcome(publish(admin, 'e', 1))).toBe('OK');
  });

  test('bytes are capped, a refusal changes nothing, and a full channel goes on rolling', async () => {
    const admin = await createAgent(node, ['admin']);
    for (const name of ['a', 'b']) await publishAll(admin, name, [kilobyte, kilobyte]);
    const before = await admin.signal.getStats({});
    expect((await refusal(publish(admin, 'c', kilobyte))).message).toContain('the limit is 5,000');
    expect(await admin.signal.getStats({})).toEqual(before);
    expect((await publish(admin, 'a', kilobyte)).channelMessageCount).toBe(2n);
    expect(await outcome(publish(admin, 'a', kilobyte.repeat(2)))).toBe('PAYLOAD_TOO_LARGE');
  });

  test('of publishes that are sent at once, those that fit the cap are kept', async () => {
    const admin = await createAgent(node, ['admin']);
    await publishAll(admin, 'a', [kilobyte, kilobyte]);
    await publish(admin, 'b', kilobyte);
    const outcomes = await Promise.all(range(0, 8).map(() => outcome(publish(admin, 'c', kilobyte))));
    expect(outcomes.sort()).toEqual([...Array(7).fill('CAP_REACHED'), 'OK']);
    expect((await admin.signal.getStats({})).messageCount).toBe(4);
  });

  test('streams of both kinds are capped together', async () => {
    const agent = await createAgent(node);
    const subscription = await openSubscription(agent, 'a');
    await openTail(agent, { channelName: 'b' });
    expect(await outcome(openTail(agent, { channelName: 'c' }))).toBe('CAP_REACHED');
    subscription.close();
    await expect.poll(() => outcome(openTail(agent, { channelName: 'c' }))).toBe('OK');
  });

  test('a channel expires after its last publish, not its first', async () => {
    const admin = await createAgent(node, ['admin']);
    await publish(admin, 'quiet', 1);
    let count = 0n;
    await expect
      .poll(
        async () => {
          expect((await publish(admin, 'busy', 1)).channelMessageCount).toBe(++count);
          return channelCount(admin);
        },
        { interval: 300 },
      )
      .toBe(1);
    expect((await admin.signalChannels.fetch({ channelName: 'quiet' })).totalCount).toBe(0n);
    expect((await admin.signalChannels.fetch({ channelName: 'busy' })).totalCount).toBe(count);
    await expect.poll(() => admin.signal.getStats({})).toMatchObject({ channelCount: 0, storedBytes: 0n });
  });

  test('expiry is a gap for a reader who was away, and none for one who stayed', async () => {
    const admin = await createAgent(node, ['admin']);
    const stayed = await openTail(admin, { channelName: 'c' });
    await publish(admin, 'c', 1);
    await stayed.until(1);
    const away = stayed.cursor;
    await expect.poll(() => channelCount(admin)).toBe(0);
    expect((await stayed.next()).gap).toBe(false);
    stayed.close();

    await publish(admin, 'c', 2);
    for (const [cursor, gap] of [
      [away, true],
      [stayed.cursor, false],
    ]) {
      await expect.poll(async () => (await admin.signal.getStats({})).openStreamCount).toBe(0);
      const tail = await openTail(admin, { channelName: 'c', cursor });
      expect([tail.first.gap, tail.values]).toEqual([gap, [2]]);
      tail.close();
    }
  });

  test('a cursor from before the first message outlives the expiry time', async () => {
    const agent = await createAgent(node);
    const { cursor, close } = await openTail(agent, { channelName: 'late' });
    close();
    await publish(agent, 'other', 0);
    await sleep(2200);
    await publish(agent, 'late', 1);
    expect(await openTail(agent, { channelName: 'late', cursor })).toMatchObject({ values: [1], gaps: 0 });
  });
});
