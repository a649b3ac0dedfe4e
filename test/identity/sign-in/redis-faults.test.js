// The limits against abuse hold whatever becomes of Redis.
import { expect, test } from 'vitest';
import { outcome, range } from '../../support/calls.js';
import { describeWith, forSuite, ownNode } from '../../support/fixtures.js';

import { startRedis } from '../../support/redis-server.js';
import { addLogin, anyone, newEmail } from '../../support/sign-in.js';
import { startSmtp } from '../../support/smtp.js';
import { createTenant } from '../../support/tenant.js';

describeWith(['redis-server'], 'a limit against abuse', () => {
  const suite = forSuite(async (keep) => {
    const [redis, smtp] = [await keep(startRedis()), await keep(startSmtp())];
    const limits = { MANDATE_SIGN_IN_ADDRESS_PER_MINUTE: '100', MANDATE_SIGN_IN_ACCOUNT_PER_MINUTE: '4' };
    const node = await ownNode({ ...smtp.env, ...limits, REDIS_URL: redis.url }, keep);
    return { redis, node, system: (await createTenant(node)).system };
  });

  const faults = {
    frozen: ({ freeze, thaw }) => [freeze, thaw],
    down: ({ kill, start }) => [kill, start],
    wiped: ({ command }) => [() => command('FLUSHALL'), () => {}],
  };

  /** Uses a limit up, half before a fault and half during it, and then asks during it and after it. */
  async function acrossFault(fault, limit, call) {
    const { redis, system } = suite;
    const [harm, mend] = faults[fault](redis);
    const outcomes = [];
    for (const n of range(0, limit + 1)) {
      if (n === Math.floor(limit / 2)) await harm();
      outcomes.push(await outcome(call()));
    }
    await mend();
    await expect.poll(async () => (await system.rateLimit.getLimiterState({})).serviceAvailable).toBe(true);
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

  test('holds for refreshes when Redis is frozen', async () => {
    let { refreshToken } = await addLogin(suite.node, suite.system);
    const { auth } = anyone(suite.node);
    async function refresh() {
      ({ refreshToken } = await auth.refresh({ refreshToken }));
    }
    expect(await acrossFault('frozen', 600, refresh)).toEqual(upTo(600, 'OK'));
  });
});
