import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { openSubscription, openTail, outcome, post, publish, publishAll, range } from '../support/calls.js';
import { describeWith, forSuite, forTest, servers } from '../support/fixtures.js';
import { metric, startNode } from '../support/node.js';
import { startProxy } from '../support/proxy.js';
import { createStores } from '../support/stores.js';
import { actFor, connect, createTenant } from '../support/tenant.js';

/** How soon a change must hold on every node. */
const promisedMs = 1000;

describeWith([servers], 'two nodes', () => {
  const pair = forSuite(async (keep) => {
    const stores = await keep(createStores());
    const env = {
      ...stores.env,
      MANDATE_SIGNAL_CHANNEL_MESSAGES: '50000',
      MANDATE_ORGANIZATION_STREAMS: '4',
    };
    const [redis, database] = [
      await keep(startProxy(env.REDIS_URL)),
      await keep(startProxy(env.DATABASE_URL)),
    ];
    // At once, on an empty database. Only the second can be cut off.
    const [a, b] = await Promise.all([
      keep(startNode(env)),
      keep(startNode({ ...env, REDIS_URL: redis.url, DATABASE_URL: database.url })),
    ]);
    return { a, b, redis, database, env };
  });

  /** An agent of a new organization, with a client for each node. */
  async function setUp() {
    const tenant = await createTenant(pair.a);
    const onA = await tenant.addAgent();
    const onB = connect(pair.b, onA.secret);
    await expect.poll(() => outcome(publish(onB, 'warm', 0))).toBe('OK');
    return { system: tenant.system, onA, onB };
  }

  const cut = (proxy) => {
    proxy.cut();
    return forTest({ stop: proxy.mend });
  };

  test('that start at once migrate once, and make one organization', async () => {
    const migrations = [pair.a, pair.b].flatMap((node) => node.logs()).filter(({ migrations }) => migrations);
    expect(migrations).toHaveLength(1);
    const { system } = await createTenant(pair.b);
    const { organizations } = await system.organization.listOrganizations({});
    expect(organizations.filter(({ name }) => name === 'Default')).toHaveLength(1);
  });

  test('end a limit against abuse at one time, also for the one that has lost Redis', async () => {
    const request = { username: 'nobody@example.com', password: 'Wrong' };
    const guess = (node) => post(node, '/mandate.identity.v1.AuthService/Login', request);
    await guess(pair.a);
    await sleep(2100);
    await guess(pair.b);
    await cut(pair.redis);
    for (const _ of range(0, 5)) await guess(pair.b);
    const { reason, headers } = await guess(pair.b);
    expect([reason, headers.get('retry-after') < 59]).toEqual(['RATE_LIMITED', true]);
  });

  /** Gives nothing if the machine kept Redis from answering, since calls then pass uncounted by design. */
  async function burst() {
    const uncounted = async () =>
      (await metric(pair.a, 'mandate_rate_limit_fail_open_total')) +
      (await metric(pair.b, 'mandate_rate_limit_fail_open_total'));
    const { system, onA, onB } = await setUp();
    await system.rateLimit.createRateLimit({ consumerId: onA.consumerId, perHour: 100n });
    await sleep(promisedMs);
    const before = await uncounted();
    const outcomes = await Promise.all(
      range(0, 1000).map((n) => outcome(publish(n % 2 ? onA : onB, 'c', n))),
    );
    return (await uncounted()) === before ? { system, outcomes } : undefined;
  }

  test('admit exactly 100 of 1,000 calls at once', async () => {
    const counted = (await burst()) ?? (await burst()) ?? (await burst());
    expect(counted, 'a burst in which Redis answered in time').toBeDefined();
    const { system, outcomes } = counted;
    expect(outcomes.sort()).toEqual([...Array(100).fill('OK'), ...Array(900).fill('RATE_LIMITED')]);
    expect((await system.signalChannels.fetch({ channelName: 'c' })).totalCount).toBe(100n);
  });

  test('give a Tail that hops between them under load every message once and in order', async () => {
    const { onA, onB } = await setUp();
    let tail = await openTail(onA, { channelName: 'c' });
    let hops = 0;
    const publishers = [onA, onB].map(async (client, sender) => {
      let count = 0;
      for (; hops < 100; count += 5)
        await publishAll(
          client,
          'c',
          range(count, count + 5).map((n) => `${sender}:${n}`),
        );
      return range(0, count).map((n) => `${sender}:${n}`);
    });
    const sent = Promise.all(publishers).then((values) => publish(onA, 'c', 'end').then(() => values));
    const seen = [];
    for (;;) {
      for (let reads = hops % 4; reads > 0 && tail.values.at(-1) !== 'end'; reads--) await tail.next();
      tail.close();
      expect(tail.gaps).toBe(0);
      seen.push(...tail.values);
      if (seen.at(-1) === 'end') break;
      tail = await openTail(++hops % 2 ? onB : onA, { channelName: 'c', cursor: tail.cursor });
    }
    expect(['0:', '1:'].map((sender) => seen.filter((value) => value.startsWith(sender)))).toEqual(
      await sent,
    );
  });

  test('hold an organization to its streams together', async () => {
    const { system, onA, onB } = await setUp();
    for (const client of [onA, onA, onB, onB]) await openSubscription(client, 'c');
    expect(await outcome(openSubscription(onA, 'c'))).toBe('CAP_REACHED');
    expect((await system.signal.getStats({})).openStreamCount).toBe(4);
  });

  test.for(['nothing', 'redis', 'database'])(
    'end a revoked key within 1 s, cut off from %s',
    async (store) => {
      const { system, onA, onB } = await setUp();
      const tail = await openTail(onB, { channelName: 'c' });
      const ended = outcome(tail.failure());
      // A node that is still hearing of the new key would need the database to load it again.
      await sleep(promisedMs);
      await onB.auth.whoAmI({});
      if (pair[store]) await cut(pair[store]);
      await sleep(promisedMs);
      expect(await outcome(onB.auth.whoAmI({}))).toBe('OK');

      await system.consumer.revokeApiKey({ id: onA.keyId });
      await sleep(promisedMs);
      const reason = store === 'database' ? 'STORE_UNAVAILABLE' : 'CREDENTIAL_REVOKED';
      expect(await Promise.race([ended, 'still open'])).toBe(reason);
      expect(await outcome(onB.auth.whoAmI({}))).toBe(reason);
    },
  );

  test.for([
    ['a revocation', ({ ana, id }) => ana.consent.revokeConsent({ id }), 'CONSENT_REVOKED'],
    [
      'a deactivation',
      ({ system, ana }) => system.user.deactivateUser({ id: ana.userId }),
      'CONSENT_REVOKED',
    ],
    ['a new policy', ({ deny }) => deny(['signals:*'], 'true'), 'POLICY_DENIED'],
  ])('end what is done under a consent within 1 s of %s', async ([, change, reason]) => {
    const tenant = await createTenant(pair.a);
    const [ana, agent] = [await tenant.addPerson(), await tenant.addAgent()];
    const { id } = (await actFor(ana, agent, ['signals:publish', 'signals:read'])).granted;
    const onB = connect(pair.b, (await agent.consent.exchangeConsent({ id })).token);
    await expect.poll(() => outcome(publish(onB, 'c', 0))).toBe('OK');
    const ended = outcome((await openTail(onB, { channelName: 'c' })).failure());
    await change({ ...tenant, ana, id });
    await sleep(promisedMs);
    expect([await Promise.race([ended, 'still open']), await outcome(publish(onB, 'c', 1))]).toEqual([
      reason,
      reason,
    ]);
    const actions = async () =>
      (await tenant.system.audit.listEvents({ consentId: id })).events.map(({ action }) => action);
    await expect.poll(actions).toEqual(expect.arrayContaining(['Publish', 'Tail']));
  });

  test('refuse calls when cut off from both stores, and serve again by themselves', async () => {
    const { onB } = await setUp();
    const readiness = async () => (await fetch(`${pair.b.httpUrl}/readyz`)).status;
    const cuts = [await cut(pair.redis), await cut(pair.database)];
    await sleep(promisedMs);
    expect([await outcome(onB.auth.whoAmI({})), await readiness()]).toEqual(['STORE_UNAVAILABLE', 503]);
    for (const { stop } of cuts) stop();
    await expect.poll(() => outcome(publish(onB, 'c', 1))).toBe('OK');
    expect(await readiness()).toBe(200);
  });

  test('stay ready through a pause of their own', async () => {
    process.kill(pair.b.pid, 'SIGSTOP');
    const probe = fetch(`${pair.b.httpUrl}/readyz`);
    await sleep(promisedMs);
    process.kill(pair.b.pid, 'SIGCONT');
    expect((await probe).status).toBe(200);
  });

  test('fill a Tail in, and end a Subscribe, when one loses Redis', async () => {
    const { onA, onB } = await setUp();
    const [tail, subscription] = [
      await openTail(onB, { channelName: 'c' }),
      await openSubscription(onB, 'c'),
    ];
    await publish(onA, 'c', 1);
    await subscription.until(1);
    const { stop: mend } = await cut(pair.redis);
    await publish(onA, 'c', 2);
    expect([await outcome(subscription.failure()), subscription.values]).toEqual(['STORE_UNAVAILABLE', [1]]);
    mend();
    await tail.until(2);
    await publish(onA, 'c', 3);
    expect([await tail.until(3), tail.gaps]).toEqual([[1, 2, 3], 0]);
  });

  test('keep out a third that shares no Redis with them', async () => {
    await Promise.all([
      expect(startNode({ ...pair.env, REDIS_URL: '' })).rejects.toThrow('no REDIS_URL'),
      expect(startNode({ ...pair.env, MANDATE_REDIS_PREFIX: 'another' })).rejects.toThrow(
        'another Redis or key prefix',
      ),
    ]);
  });
});
