import { describe, expect, test } from 'vitest';
import { outcome, post, range, whoAmIPath } from '../support/calls.js';
import { forSuite, ownNode } from '../support/fixtures.js';
import { adminKey } from '../support/node.js';
import { connect, createAgent, createTenant } from '../support/tenant.js';

async function countAdmitted(attempts, call) {
  let admitted = 0;
  for (const _ of range(0, attempts)) admitted += (await call()) !== 'RATE_LIMITED';
  return admitted;
}

const anonymous = (node, forwardedFor) => async () =>
  (await post(node, whoAmIPath, {}, forwardedFor && { 'x-forwarded-for': forwardedFor })).reason;

test('an address gets 1,000 anonymous calls an hour, whatever it claims, and probes and keys go on', async () => {
  const node = await ownNode({});
  let claim = 0;
  expect(await countAdmitted(998, () => anonymous(node, `10.0.0.${claim++ % 250}`)())).toBe(998);
  expect(await countAdmitted(5, () => outcome(connect(node, 'a wrong key').auth.whoAmI({})))).toBe(2);
  const { status, headers } = await post(node, whoAmIPath, {});
  expect([status, headers.get('x-rate-limit-limit'), headers.get('x-rate-limit-remaining')]).toEqual([
    429,
    '1000',
    '0',
  ]);
  for (const path of ['/healthz', '/readyz', '/metrics'])
    expect((await fetch(node.httpUrl + path)).status).toBe(200);
  expect(await outcome(connect(node, adminKey).auth.whoAmI({}))).toBe('OK');
});

describe('behind listed proxies', () => {
  const node = forSuite((keep) =>
    ownNode(
      { MANDATE_TRUSTED_PROXIES: '127.0.0.1, 10.0.0.0/8', MANDATE_RATE_LIMIT_ANONYMOUS_PER_HOUR: '1' },
      keep,
    ),
  );

  test.for([
    ['192.0.2.1', '192.0.2.1:4711', true],
    ['192.0.2.2', '192.0.2.3', false],
    ['192.0.2.4', '::ffff:192.0.2.4', true],
    ['198.51.100.1, 192.0.2.5', '198.51.100.2, 192.0.2.5', true],
    ['192.0.2.6, 10.1.1.1:80', '192.0.2.6,10.2.2.2', true],
    ['2001:db8:0:1::1', '[2001:DB8:0:1:ffff::2]:443', true],
    ['2001:db8:0:2::1', '[2001:db8:0:3::1]', false],
    ['unknown', '', true],
  ])('%j and %j count together: %s', async ([first, second, together]) => {
    expect(await anonymous(node, first)()).toBe('CREDENTIAL_MISSING');
    expect(await anonymous(node, second)()).toBe(together ? 'RATE_LIMITED' : 'CREDENTIAL_MISSING');
  });

  test('the audit log has the forwarded address, over gRPC too', async () => {
    const { system } = await createTenant(node);
    await system.consumer.createConsumer(
      { name: 'A' },
      { headers: { 'x-forwarded-for': '[2001:db8::7]:1' } },
    );
    expect((await system.audit.listEvents({})).events[0].address).toBe('2001:db8::7');
  });
});

test('the defaults hold until a consumer has a record, and the system admin can always mend a limit', async () => {
  const node = await ownNode({ MANDATE_RATE_LIMIT_PER_DAY: '6' });
  const tenant = await createTenant(node);
  const agent = await tenant.addAgent();
  const ping = () => outcome(agent.auth.whoAmI({}));
  expect(await countAdmitted(10, ping)).toBe(6);
  expect(await countAdmitted(10, () => outcome(tenant.system.auth.whoAmI({})))).toBe(2);
  expect(
    (await tenant.system.rateLimit.getActiveLimits({ consumerId: agent.consumerId })).limits,
  ).toMatchObject([{ perDay: 6n }]);
  await tenant.system.rateLimit.createRateLimit({ consumerId: agent.consumerId, perHour: 8n });
  expect(await countAdmitted(10, ping)).toBe(8);
});

test('the master switch turns every limit off', async () => {
  const node = await ownNode({
    MANDATE_RATE_LIMITS: 'off',
    MANDATE_RATE_LIMIT_PER_DAY: '1',
    MANDATE_RATE_LIMIT_ANONYMOUS_PER_HOUR: '1',
  });
  const system = connect(node, adminKey);
  expect(await countAdmitted(3, () => outcome(system.auth.whoAmI({})))).toBe(3);
  expect(await countAdmitted(3, anonymous(node))).toBe(3);
  expect(await system.rateLimit.getLimiterState({})).toMatchObject({
    enabled: false,
    technology: process.env.REDIS_URL ? 'redis' : 'memory',
    serviceAvailable: true,
    currentlyActive: false,
  });
});

test("an organization's cap spares other organizations, and refused calls do not use it up", async () => {
  const node = await ownNode({ MANDATE_ORGANIZATION_CALLS_PER_SECOND: '20' });
  const tenant = await createTenant(node);
  const [runaway, calm, outsider] = [
    await tenant.addAgent(),
    await tenant.addAgent(),
    await createAgent(node),
  ];
  await tenant.system.rateLimit.createRateLimit({ consumerId: runaway.consumerId, perDay: 1n });
  const ping = (client) => outcome(client.auth.whoAmI({}));
  expect(await countAdmitted(40, () => ping(runaway))).toBe(1);
  expect(await ping(calm)).toBe('OK');
  expect(await Promise.all(range(0, 100).map(() => ping(calm)))).toContain('RATE_LIMITED');
  expect(await ping(outsider)).toBe('OK');
});
