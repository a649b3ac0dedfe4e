import { ConsentSource, ConsentStatus } from 'mandate/gen/mandate/access/v1/consent_pb';
import { expect, test } from 'vitest';
import { openTail, outcome, publish, refusal } from '../support/calls.js';
import { sharedNode } from '../support/fixtures.js';
import { actFor, createTenant } from '../support/tenant.js';

const permissions = ['signals:publish', 'signals:read'];

async function setUp() {
  const tenant = await createTenant(sharedNode);
  const [ana, ben, bot] = [await tenant.addPerson(), await tenant.addPerson(), await tenant.addAgent()];
  const group = await tenant.addGroup([ana]);
  const terms = { consumerId: bot.consumerId, groupId: group.id, permissions, channelPrefixes: ['chat.'] };
  const { delegation } = await tenant.system.delegation.createDelegation(terms);
  const obtain = async (more) => (await bot.delegation.obtainConsent({ email: ana.email, ...more })).consent;
  return { tenant, system: tenant.system, ana, ben, bot, group, terms, delegation, obtain };
}

test("a bot obtains a short consent by a member's email, and she sees where it came from", async () => {
  const { ana, ben, bot, delegation, obtain } = await setUp();
  const consent = await obtain();
  expect((await ana.consent.listConsents({})).consents).toMatchObject([
    {
      id: consent.id,
      source: ConsentSource.DELEGATION,
      sourceId: delegation.id,
      ttlSeconds: 900,
      permissions,
    },
  ]);
  const forAna = bot.under(consent.id);
  expect((await forAna.auth.whoAmI({})).effectiveUserId).toBe(ana.userId);
  expect([await outcome(publish(forAna, 'chat.1', 1)), await outcome(publish(forAna, 'other', 1))]).toEqual([
    'OK',
    'PERMISSION_MISSING',
  ]);
  const seen = async (client) =>
    (await client.delegation.listDelegations({})).delegations.map(({ id }) => id);
  expect([await seen(ana), await seen(bot), await seen(ben)]).toEqual([[delegation.id], [delegation.id], []]);
});

test('only within the group, the permissions and the time, and only that consumer', async () => {
  const { tenant, ana, ben, obtain } = await setUp();
  expect(await obtain({ permissions: ['signals:read'], ttlSeconds: 5 })).toMatchObject({
    permissions: ['signals:read'],
    ttlSeconds: 5,
  });
  expect(await outcome(obtain({ permissions: ['records:read'] }))).toBe('NOT_DELEGATED');
  expect((await refusal(obtain({ ttlSeconds: 901 }))).message).toBe(
    'ttl_seconds is 901; the most is 900, by the delegation.',
  );
  expect(await outcome(obtain({ email: ben.email }))).toBe('NOT_DELEGATED');
  expect(await outcome(obtain({ email: 'nobody@example.com' }))).toBe('NOT_FOUND');
  expect(await outcome((await tenant.addAgent()).delegation.obtainConsent({ email: ana.email }))).toBe(
    'NOT_DELEGATED',
  );
});

test.for([
  ['she revokes it', ({ ana }, id) => ana.consent.revokeConsent({ id }), 'OK'],
  [
    'she opts out',
    ({ ana, bot }) => ana.delegation.setDelegationOptOut({ consumerId: bot.consumerId, optedOut: true }),
    'OPTED_OUT',
  ],
  [
    'she leaves the group',
    ({ system, group, ana }) => system.group.removeGroupMembers({ id: group.id, userIds: [ana.userId] }),
    'NOT_DELEGATED',
  ],
  [
    'the group is deleted',
    ({ system, group }) => system.group.deleteGroup({ id: group.id }),
    'NOT_DELEGATED',
  ],
  [
    'the delegation is deleted',
    ({ system, delegation }) => system.delegation.deleteDelegation({ id: delegation.id }),
    'NOT_DELEGATED',
  ],
])('the consent is revoked when %s, and one that she gave herself is not', async ([, end, next]) => {
  const cast = await setUp();
  const { ana, bot, obtain } = cast;
  const [{ id }, own] = [await obtain(), await actFor(ana, bot, permissions)];
  const tail = await openTail(bot.under(id), { channelName: 'chat.1' });
  await end(cast, id);
  expect(await outcome(tail.failure())).toBe('CONSENT_REVOKED');
  expect((await ana.consent.getConsent({ id })).consent.status).toBe(ConsentStatus.REVOKED);
  expect([await outcome(obtain()), await outcome(publish(own, 'c', 1))]).toEqual([next, 'OK']);
});

test('an opt-out outlasts the delegation, until she undoes it', async () => {
  const { system, ana, bot, terms, delegation, obtain } = await setUp();
  await ana.delegation.setDelegationOptOut({ consumerId: bot.consumerId, optedOut: true });
  await system.delegation.deleteDelegation({ id: delegation.id });
  await system.delegation.createDelegation(terms);
  expect((await ana.delegation.listDelegations({})).delegations).toMatchObject([{ optedOut: true }]);
  expect(await outcome(obtain())).toBe('OPTED_OUT');
  await ana.delegation.setDelegationOptOut({ consumerId: bot.consumerId });
  expect(await outcome(obtain())).toBe('OK');
});

test('no consent that races an opt-out survives it', async () => {
  const { ana, bot, obtain } = await setUp();
  const optOut = () => ana.delegation.setDelegationOptOut({ consumerId: bot.consumerId, optedOut: true });
  await Promise.allSettled([obtain(), obtain(), obtain(), optOut(), obtain(), obtain()]);
  expect((await ana.consent.listConsents({ status: ConsentStatus.ACCEPTED })).consents).toEqual([]);
});

test('adding members to a delegated group takes what delegating does, and no denial may be in the way', async () => {
  const { tenant, ben, group, terms } = await setUp();
  const add = async (...more) => {
    const { group: groups } = await tenant.addPerson([await tenant.addRole(['groups:write', ...more])]);
    return outcome(groups.addGroupMembers({ id: group.id, userIds: [ben.userId] }));
  };
  expect([
    await add(...permissions),
    await add('consents:manage'),
    await add('consents:manage', ...permissions),
  ]).toEqual(['RIGHT_NOT_YOURS', 'RIGHT_NOT_YOURS', 'OK']);
  const manager = await tenant.addPerson([await tenant.addRole(['consents:manage', ...permissions])]);
  await tenant.deny(['signals:read'], `user.id == "${manager.userId}" && resource.id == "chat.hr"`);
  expect(await outcome(manager.delegation.createDelegation(terms))).toBe('RIGHT_NOT_YOURS');
});

test('nobody delegates what they lack', async () => {
  const { tenant, terms } = await setUp();
  const manager = await tenant.addPerson([
    await tenant.addRole(['consents:manage', ...permissions], ['chat.']),
  ]);
  const attempt = (more) => outcome(manager.delegation.createDelegation({ ...terms, ...more }));
  expect([
    await attempt(),
    await attempt({ channelPrefixes: [] }),
    await attempt({ permissions: [...permissions, 'records:read'] }),
  ]).toEqual(['OK', 'RIGHT_NOT_YOURS', 'RIGHT_NOT_YOURS']);
});
