// The limits against abuse hold whatever becomes of Redis.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { burst, outcome, range } from '../../support/calls.js';
import { describeWith, forSuite, longTest, ownNode } from '../../support/fixtures.js';

import { startRedis } from '../../support/redis-server.js';
import { addLogin, anyone, newEmail, password } from '../../support/sign-in.js';
import { startSmtp } from '../../support/smtp.js';
import { createTenant } from '../../support/tenant.js';

describeWith(['redis-server'], 'a limit against abuse', () => {
  const suite = forSuite(async (keep) => {
    const [redis, smtp] = [await keep(startRedis()), await keep(startSmtp())];
    const limits = {
      MANDATE_TRUSTED_PROXIES: '127.0.0.1',
      MANDATE_RATE_LIMIT_ANONYMOUS_PER_HOUR: '15',
      MANDATE_SIGN_IN_ADDRESS_PER_MINUTE: '100',
      MANDATE_SIGN_IN_ACCOUNT_PER_MINUTE: '4',
    };
    const node = await ownNode({ ...smtp.env, ...limits, REDIS_URL: redis.url }, keep);
    return { redis, node, system: (await createTenant(node)).system };
  });

  // The header only names an address. Each call is from loopback, and to it.
  const from = (n) => ({ headers: { 'x-forwarded-for': `192.0.2.${n}` } });
  const isAnswering = async () => (await suite.system.rateLimit.getLimiterState({})).serviceAvailable;

  const faults = {
    frozen: ({ freeze, thaw }) => [freeze, thaw],
    down: ({ kill, start }) => [kill, start],
    wiped: ({ command }) => [() => command('FLUSHALL'), () => {}],
  };

  /** Uses a limit up, half before a fault and half during it, and then asks during it and after it. */
  async function acrossFault(fault, limit, call) {
    const [harm, mend] = faults[fault](suite.redis);
    const outcomes = [];
    for (const n of range(0, limit + 1)) {
      if (n === Math.floor(limit / 2)) await harm();
      outcomes.push(await outcome(call()));
    }
    await mend();
    await expect.poll(isAnswering).toBe(true);
    return [...outcomes, await outcome(call())];
  }
  const upTo = (limit, admitted) => [...Array(limit).fill(admitted), 'RATE_LIMITED', 'RATE_LIMITED'];

  test.for(Object.keys(faults))('holds for invitations to one address when Redis is %s', async (fault) => {
    const email = newEmail();
    expect(await acrossFault(fault, 5, () => suite.system.user.inviteUser({ email }))).toEqual(upTo(5, 'OK'));
  });

  test.for(Object.keys(faults))('holds for wrong passwords when Redis is %s', async (fault) => {
    const request = { username: newEmail(), password: 'Wrong' };
    const guess = () => anyone(suite.node).auth.login(request);
    expect(await acrossFault(fault, 4, guess)).toEqual(upTo(4, 'LOGIN_FAILED'));
  });

  test.for(['frozen', 'down'])('holds for calls with no credential while Redis is %s', async (fault) => {
    const [harm, mend] = faults[fault](suite.redis);
    await harm();
    const outcomes = await burst(100, () => anyone(suite.node).auth.whoAmI({}, from(fault.length)));
    await mend();
    await expect.poll(isAnswering).toBe(true);
    expect(outcomes).toEqual({ CREDENTIAL_MISSING: 15, RATE_LIMITED: 85 });
  });

  test('keeps no count of right passwords through stalls of Redis', async () => {
    const { redis, node, system } = suite;
    const { email } = await addLogin(node, system);
    const logIn = () => anyone(node).auth.login({ username: email, password }, from(10));
    // Stalls begin before a count, and between a count and its return.
    for (const delayMs of [0, 5, 10, 20, 40, 0, 5, 10]) {
      const attempts = burst(3, logIn);
      await sleep(delayMs);
      redis.freeze();
      await sleep(200);
      redis.thaw();
      expect(await attempts).toEqual({ OK: 3 });
      await expect.poll(isAnswering).toBe(true);
    }
    const guess = () => anyone(node).auth.login({ username: email, password: 'Wrong' }, from(11));
    expect(await burst(4, guess)).toEqual({ LOGIN_FAILED: 4 });
  });

  longTest('holds for refreshes when Redis is frozen', async () => {
    let { refreshToken } = await addLogin(suite.node, suite.system);
    const { auth } = anyone(suite.node);
    async function refresh() {
      ({ refreshToken } = await auth.refresh({ refreshToken }));
    }
    expect(await acrossFault('frozen', 600, refresh)).toEqual(upTo(600, 'OK'));
  });
});
