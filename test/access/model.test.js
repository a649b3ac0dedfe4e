// Random roles, keys, consents and policies, against a model that shares no code with the server.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { outcome, publish } from '../support/calls.js';
import { sharedNode } from '../support/fixtures.js';
import { connect, createTenant } from '../support/tenant.js';

const channels = ['a', 'a.x', 'a.y', 'b'];
const calls = {
  'signals:publish': (client, channel) => publish(client, channel, 1),
  'signals:read': (client, channelName) => client.signalChannels.fetch({ channelName }),
  'signals:manage': (client, channelName) => client.signal.deleteChannel({ channelName }),
  'statistics:read': (client) => client.statistics.getCallStatistics({}),
};
const permissions = Object.keys(calls);
const isSignals = (permission) => permission.startsWith('signals:');

/** Each as CEL, and as a function that gives true, false, or `undefined` for a failure. */
const atoms = [
  ['true', () => true],
  ['false', () => false],
  ['resource.id == "a.x"', ({ channel }) => channel === 'a.x'],
  ['resource.id.startsWith("a")', ({ channel }) => channel.startsWith('a')],
  ['resource.attributes.open', ({ channel }) => ({ a: true, b: false })[channel]],
  ['user.attributes.level > 1', ({ level }) => (level === undefined ? undefined : level > 1)],
  ['"team" in user.groups', ({ isInGroup }) => isInGroup],
  ['actor.id != user.id', ({ isUnderConsent }) => isUnderConsent],
  ['request.permission == "signals:read"', ({ permission }) => permission === 'signals:read'],
];
const combine =
  (sign, decisive) =>
  ([[textA, a], [textB, b]]) => [
    `(${textA}) ${sign} (${textB})`,
    (facts) => {
      const values = [a(facts), b(facts)];
      if (values.includes(decisive)) return decisive;
      return values.includes(undefined) ? undefined : !decisive;
    },
  ];
const atom = fc.constantFrom(...atoms);
const condition = fc.oneof(
  atom,
  atom.map(([text, holds]) => [
    `!(${text})`,
    (facts) => (holds(facts) === undefined ? undefined : !holds(facts)),
  ]),
  fc.tuple(atom, atom).map(combine('&&', false)),
  fc.tuple(atom, atom).map(combine('||', true)),
);

const somePermissions = fc.subarray(permissions, { minLength: 1 });
const scope = fc
  .record({
    permissions: somePermissions,
    channelPrefixes: fc.oneof(fc.constant([]), fc.subarray(['a', 'a.', 'a.x', 'b'], { maxLength: 2 })),
  })
  .map((chosen) => (chosen.permissions.some(isSignals) ? chosen : { ...chosen, channelPrefixes: [] }));
const world = fc.record({
  ownRoles: fc.array(scope, { maxLength: 2 }),
  groupRole: scope,
  isInGroup: fc.boolean(),
  level: fc.constantFrom(undefined, 1, 2),
  key: scope,
  consent: fc.oneof(
    scope,
    fc.record({ permissions: somePermissions, named: fc.subarray(channels, { minLength: 1 }) }),
  ),
  policies: fc.array(fc.record({ isAllow: fc.boolean(), permissions: somePermissions, condition }), {
    maxLength: 4,
  }),
});

function covers({ permissions: listed, channelPrefixes = [], named }, permission, channel) {
  if (!listed.includes(permission) || (named && !named.includes(channel))) return false;
  return (
    !isSignals(permission) ||
    channelPrefixes.length === 0 ||
    channelPrefixes.some((prefix) => channel.startsWith(prefix))
  );
}

function expected(given, way, permission, channel) {
  if (way !== 'own' && !covers(given[way], permission, channel)) return false;
  const facts = { ...given, permission, channel, isUnderConsent: way === 'consent' };
  const valuesOf = (isAllow) =>
    given.policies
      .filter((policy) => policy.isAllow === isAllow && policy.permissions.includes(permission))
      .map(({ condition: [, holds] }) => holds(facts));
  if (valuesOf(false).some((value) => value !== false)) return false;
  const roles = [...given.ownRoles, ...(given.isInGroup ? [given.groupRole] : [])];
  return roles.some((role) => covers(role, permission, channel)) || valuesOf(true).includes(true);
}

/** The key and the consent are made while Ana has everything, as the rights behind them can change at any time. */
async function build(given) {
  const { system, ...tenant } = await createTenant(sharedNode);
  await tenant.addAgent(['admin']);
  const [ana, agent] = [await tenant.addPerson(['admin']), await tenant.addAgent(['admin'])];
  const { secret } = await ana.consumer.createApiKey({ consumerId: ana.consumerId, ...given.key });
  const { named, ...terms } = given.consent;
  const resources = named?.map((channel) => `channel/${channel}`);
  const { consent } = await ana.consent.createConsent({ consumerId: agent.consumerId, ...terms, resources });

  const addRole = (role) => tenant.addRole(role.permissions, role.channelPrefixes);
  const roles = await Promise.all(given.ownRoles.map(addRole));
  await system.user.updateUser({ id: ana.userId, roles, updateMask: { paths: ['roles'] } });
  await tenant.addGroup(given.isInGroup ? [ana] : [], {
    name: 'team',
    roles: [await addRole(given.groupRole)],
  });
  if (given.level)
    await system.policy.setAttributes({ resource: `user/${ana.userId}`, attributes: { level: given.level } });
  await system.policy.setAttributes({ resource: 'channel/a', attributes: { open: true } });
  await system.policy.setAttributes({ resource: 'channel/b', attributes: { open: false } });
  for (const policy of given.policies)
    await tenant[policy.isAllow ? 'allow' : 'deny'](policy.permissions, policy.condition[0]);
  return {
    system,
    own: ana,
    key: connect(sharedNode, secret),
    consent: agent.under(consent.id),
    consentId: consent.id,
    agent,
  };
}

const isLetThrough = (result) =>
  ({ OK: true, NOT_FOUND: true, PERMISSION_MISSING: false, POLICY_DENIED: false })[result] ?? result;

test('calls, lists and CheckAccess decide as the model does', async () => {
  const verdicts = { true: 0, false: 0 };
  const property = fc.asyncProperty(world, async (given) => {
    const built = await build(given);
    for (const way of ['own', 'key', 'consent']) {
      const client = built[way];
      const [asker, consentId] = way === 'consent' ? [built.agent, built.consentId] : [client, ''];
      const questions = permissions.flatMap((permission) =>
        (isSignals(permission) ? channels : ['']).map((channel) => [permission, channel]),
      );
      const answers = await Promise.all(
        questions.map(async ([permission, channel]) => {
          const { allowed } = await asker.policy.checkAccess({
            permission,
            resource: channel && `channel/${channel}`,
            consentId,
          });
          return [
            way,
            permission,
            channel,
            isLetThrough(await outcome(calls[permission](client, channel))),
            allowed,
          ];
        }),
      );
      expect(answers).toEqual(
        questions.map(([permission, channel]) => {
          const verdict = expected(given, way, permission, channel);
          verdicts[verdict]++;
          return [way, permission, channel, verdict, verdict];
        }),
      );
      await Promise.all(channels.map((channel) => publish(built.system, channel, 1)));
      const listed = await client.signalChannels.listChannels({}).then(
        (reply) => reply.channels,
        () => [],
      );
      expect(listed.map(({ channelName }) => channelName)).toEqual(
        channels.filter((channel) => expected(given, way, 'signals:read', channel)),
      );
    }
  });
  await fc.assert(property, { seed: 20_264, numRuns: 40, endOnFailure: true });
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(200);
});
