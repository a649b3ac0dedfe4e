import { expect, test } from 'vitest';
import { openSubscription, openTail, outcome, post, publish, whoAmIPath } from '../support/calls.js';
import { describeWith, forSuite, forTest, ownNode } from '../support/fixtures.js';
import { metric } from '../support/node.js';
import { startRedis } from '../support/redis-server.js';
import { createTenant } from '../support/tenant.js';

describeWith(['redis-server'], 'when Redis', () => {
  const suite = forSuite(async (keep) => {
    const redis = await keep(startRedis());
    return { redis, node: await ownNode({ REDIS_URL: redis.url }, keep) };
  });

  async function setUp(record) {
    const tenant = await createTenant(suite.node);
    const [admin, agent] = [await tenant.addAgent(['admin']), await tenant.addAgent()];
    await admin.rateLimit.createRateLimit({ consumerId: agent.consumerId, ...record });
    await expect.poll(() => outcome(publish(admin, 'warm', 0))).toBe('OK');
    await expect.poll(async () => (await admin.rateLimit.getLimiterState({})).currentlyActive).toBe(true);
    await expect.poll(() => outcome(openTail(admin, { channelName: 'warm' }))).toBe('OK');
    return { ...suite, admin, agent };
  }

  test('is in use, every key has an expiry, and nothing asks for KEYS', async () => {
    const { redis, node, admin, agent } = await setUp({ perSecond: 100n, perMonth: 100n });
    await publish(agent, 'c', 1, { toUserId: admin.userId });
    await admin.signal.deleteChannel({ channelName: 'warm' });
    await agent.signalChannels.listChannels({});
    await post(node, whoAmIPath, {});
    const keys = await redis.command('SCAN', 0, 'COUNT', 1000).then(([, found]) => found);
    expect(keys.filter((key) => key.includes(':counters:'))).toHaveLength(2);
    for (const key of keys) expect(await redis.command('PTTL', key), key).toBeGreaterThan(0);
    expect(await redis.command('INFO', 'commandstats')).not.toContain('cmdstat_keys');
  });

  test.for([
    ['is frozen', 'freeze', 'thaw'],
    ['is down', 'kill', 'start'],
  ])('%s, calls pass uncounted, signals are unavailable, and all mends by itself', async ([, harm, mend]) => {
    const { redis, node, admin, agent } = await setUp({ perHour: 1n });
    const ping = () => outcome(agent.auth.whoAmI({}));
    const uncounted = () => metric(node, 'mandate_rate_limit_fail_open_total');
    expect([await ping(), await ping()]).toEqual(['OK', 'RATE_LIMITED']);
    const [before, subscription] = [await uncounted(), await openSubscription(admin, 'c')];

    await redis[harm]();
    expect([await ping(), await ping(), await uncounted()]).toEqual(['OK', 'OK', before + 2]);
    expect(await admin.rateLimit.getLimiterState({})).toMatchObject({
      enabled: true,
      serviceAvailable: false,
    });
    expect(await outcome(publish(admin, 'other', 1))).toBe('STORE_UNAVAILABLE');
    expect(await outcome(subscription.failure())).toBe('STORE_UNAVAILABLE');

    await redis[mend]();
    await expect.poll(ping).toBe('RATE_LIMITED');
    await expect.poll(() => outcome(publish(admin, 'other', 1))).toBe('OK');
  });

  test('is wiped, only a reader who was away has a gap, and a revoked key stays so', async () => {
    const { redis, admin, agent } = await setUp({});
    const stayed = await openTail(admin, { channelName: 'c' });
    await publish(admin, 'c', 1);
    await stayed.until(1);
    const { cursor } = stayed;
    await admin.consumer.revokeApiKey({ id: agent.keyId });
    await redis.command('FLUSHALL');
    await redis.command('SCRIPT', 'FLUSH');
    await Promise.all([publish(admin, 'c', 2), publish(admin, 'other', 0)]);
    expect([await stayed.until(2), stayed.gaps]).toEqual([[1, 2], 0]);
    expect(await openTail(admin, { channelName: 'c', cursor })).toMatchObject({ values: [2], gaps: 1 });
    expect(await outcome(agent.auth.whoAmI({}))).toBe('CREDENTIAL_REVOKED');
  });

  test('comes back from an older snapshot, a reader has a gap, and nothing twice', async () => {
    const { redis, admin } = await setUp({});
    const tail = await openTail(admin, { channelName: 'c' });
    await publish(admin, 'c', 1);
    await redis.command('SAVE');
    for (const value of [2, 3]) await publish(admin, 'c', value);
    await tail.until(3);
    await redis.kill();
    await redis.start();
    await expect.poll(() => outcome(publish(admin, 'c', 4))).toBe('OK');
    expect([await tail.until(4), tail.gaps]).toEqual([[1, 2, 3, 4], 1]);
    expect((await openTail(admin, { channelName: 'c', fromOldest: true })).values).toEqual([1, 4]);
  });

  test("evicts a channel's messages, the channel ends", async () => {
    const { redis, admin } = await setUp({});
    const { cursor } = await openTail(admin, { channelName: 'evicted' });
    await publish(admin, 'evicted', 1);
    const [, keys] = await redis.command('SCAN', 0, 'MATCH', '*evicted:bodies', 'COUNT', 10_000);
    await redis.command('DEL', ...keys);
    expect((await publish(admin, 'evicted', 2)).channelMessageCount).toBe(1n);
    expect(await openTail(admin, { channelName: 'evicted', cursor })).toMatchObject({ values: [2], gaps: 1 });
  });

  test("evicts an organization's list of channels, its bytes are freed and readers are told", async () => {
    const { redis, admin } = await setUp({});
    const { cursor } = await openTail(admin, { channelName: 'warm' });
    const { organizationId } = await admin.auth.whoAmI({});
    const [, keys] = await redis.command('SCAN', 0, 'MATCH', `*${organizationId}}:channels`, 'COUNT', 10_000);
    await redis.command('DEL', ...keys);
    expect(await admin.signal.getStats({})).toMatchObject({ channelCount: 0, storedBytes: 0n });
    expect((await openTail(admin, { channelName: 'warm', cursor })).gaps).toBe(1);
  });

  test('is out of memory, a publish is refused whole, and the log says why', async () => {
    const redis = await forTest(startRedis());
    const node = await ownNode({ REDIS_URL: redis.url });
    const { system } = await createTenant(node);
    await publish(system, 'old', 1);
    await redis.command('CONFIG', 'SET', 'maxmemory', 1);
    for (const name of ['old', 'new'])
      expect(await outcome(publish(system, name, 2))).toBe('STORE_UNAVAILABLE');
    await redis.command('CONFIG', 'SET', 'maxmemory', 0);
    expect(await system.signal.getStats({})).toMatchObject({ channelCount: 1, messageCount: 1 });
    expect(JSON.stringify(node.logs())).toContain('OOM');
  });

  test('cannot be reached at the start, the start says so', async () => {
    const redis = await forTest(startRedis());
    await redis.command('CONFIG', 'SET', 'requirepass', 'right');
    const failure = await ownNode({ REDIS_URL: redis.url.replace('//', '//:hunter2@') }).catch(
      (error) => error.message,
    );
    expect(failure).toContain('The Redis in REDIS_URL cannot be used: WRONGPASS');
    expect(failure).not.toContain('hunter2');
  });
});
