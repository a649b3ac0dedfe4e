import { expect, test, vi } from 'vitest';
import { openTail, outcome, publish, range } from '../support/calls.js';
import { makeCertificate } from '../support/certificate.js';
import { describeWith, forTest, servers } from '../support/fixtures.js';
import { startNode } from '../support/node.js';
import { startCluster, startSentinel } from '../support/redis-topologies.js';
import { createStores } from '../support/stores.js';
import { connect, createTenant } from '../support/tenant.js';

describeWith([servers, 'redis-server', 'openssl'], 'over TLS, with a password', { timeout: 180_000 }, () => {
  test.for([
    ['a cluster', startCluster],
    ['Sentinel', startSentinel],
  ])('two nodes share signals and limits through %s, and outlast its primary', async ([, startTopology]) => {
    const certificate = await forTest(makeCertificate());
    const redis = await startTopology(forTest, { certificate, password: 'p@ss' });
    const env = {
      ...(await forTest(createStores({ migrated: true }))).env,
      REDIS_URL: redis.url,
      NODE_EXTRA_CA_CERTS: certificate.cert,
      MANDATE_OUTBOUND_ALLOW: '127.0.0.1',
    };
    const nodes = [await forTest(startNode(env)), await forTest(startNode(env))];
    // Until every shard has one.
    const readers = [];
    const hasKeys = async (server) => (await server.command('KEYS', '*:signals:*')).length > 0;
    while ((await Promise.all(redis.servers.map(hasKeys))).includes(false)) {
      const tenant = await createTenant(nodes[0]);
      const agent = await tenant.addAgent();
      const tail = await openTail(connect(nodes[1], agent.secret), { channelName: 'c' });
      await publish(agent, 'c', 1);
      expect(await tail.until(1)).toEqual([1]);
      readers.push({ ...tenant, agent, tail });
    }

    const { system, addAgent } = readers[0];
    const limited = await addAgent();
    await system.rateLimit.createRateLimit({ consumerId: limited.consumerId, perHour: 4n });
    const outcomes = [];
    for (const n of range(0, 6))
      outcomes.push(await outcome(publish(connect(nodes[n % 2], limited.secret), 'd', n)));
    expect(outcomes.at(-1)).toBe('RATE_LIMITED');
    const baseUrl = `https://127.0.0.1:${redis.primary.port}`;
    await system.modelConfig.createModelConfig({
      name: 'store',
      provider: 'openai_compatible',
      baseUrl,
      defaultModel: 'a',
    });
    expect(await outcome(system.model.embed({ model: 'store', texts: ['Hi'] }))).toBe('ADDRESS_REFUSED');

    await redis.primary.kill();
    for (const { agent, tail } of readers) {
      await vi.waitFor(() => publish(agent, 'c', 2), { timeout: 40_000, interval: 200 });
      // A stream gives up after 10 s without Redis.
      const resume = async () =>
        (await openTail(connect(nodes[1], agent.secret), { channelName: 'c', cursor: tail.cursor })).until(2);
      expect((await tail.until(2).catch(resume)).at(-1)).toBe(2);
    }
    expect(await redis.replica.command('INFO')).toContain('role:master');
    expect(nodes.flatMap((node) => node.logs()).filter(({ level }) => level === 'error')).toEqual([]);
  });
});
