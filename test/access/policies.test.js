import { ConsentSource } from 'mandate/gen/mandate/access/v1/consent_pb';
import { Effect, Ground } from 'mandate/gen/mandate/access/v1/policy_pb';
import { describe, expect, test } from 'vitest';
import { openTail, outcome, publish, publishAll, range, refusal } from '../support/calls.js';
import { sharedNode } from '../support/fixtures.js';
import { newEmail, password } from '../support/sign-in.js';
import { actFor, connect, createTenant } from '../support/tenant.js';

async function setUp(roles) {
  const tenant = await createTenant(sharedNode);
  return { ...tenant, ana: await tenant.addPerson(roles) };
}

const tries = (client, channel = 'c') => outcome(publish(client, channel, 1));

describe('a policy', () => {
  test('that denies wins over roles and over one that allows, until it is changed', async () => {
    const { system, ana, allow, deny } = await setUp();
    await allow(['signals:publish'], 'true');
    const { id } = await deny(['signals:*'], 'resource.id.startsWith("hr.")');
    expect(await refusal(publish(ana, 'hr.pay', 1))).toMatchObject({
      code: 'PermissionDenied',
      reason: 'POLICY_DENIED',
      message: expect.stringContaining('The policy "Test" denies signals:publish on channel/hr.pay'),
    });
    expect(await tries(ana)).toBe('OK');
    await system.policy.updatePolicy({ id, disabled: true });
    expect(await tries(ana, 'hr.pay')).toBe('OK');
    await system.policy.updatePolicy({
      id,
      condition: 'true',
      updateMask: { paths: ['condition', 'disabled'] },
    });
    expect(await tries(ana)).toBe('POLICY_DENIED');
    await system.policy.deletePolicy({ id });
    expect(await tries(ana)).toBe('OK');
  });

  test('that allows adds to roles, but widens no key or consent, and stays in its organization', async () => {
    const { system, ana, allow, addAgent } = await setUp();
    const stranger = await (await createTenant(sharedNode)).addPerson();
    const agent = await addAgent();
    await allow(['users:read'], 'true');
    const keyWith = async (permissions) =>
      connect(
        sharedNode,
        (await system.consumer.createApiKey({ consumerId: ana.consumerId, userId: ana.userId, permissions }))
          .secret,
      );
    const clients = [ana, await keyWith(['users:read']), await actFor(ana, agent, ['users:read'])];
    const others = [stranger, await keyWith(['signals:read']), await actFor(ana, agent, ['signals:read'])];
    for (const client of clients) expect(await outcome(client.user.listUsers({}))).toBe('OK');
    for (const client of others) expect(await outcome(client.user.listUsers({}))).toBe('PERMISSION_MISSING');
  });

  test('that fails denies, or does not allow', async () => {
    const { system, ana, allow, deny } = await setUp();
    await allow(['users:read'], 'user.attributes.level > 2');
    await deny(['signals:publish'], 'user.attributes.level < 2');
    expect(await outcome(ana.user.listUsers({}))).toBe('PERMISSION_MISSING');
    expect((await refusal(publish(ana, 'c', 1))).message).toContain(
      'its condition failed at line 1, column 16',
    );
    await system.policy.setAttributes({ resource: `user/${ana.userId}`, attributes: { level: 3 } });
    expect([await outcome(ana.user.listUsers({})), await tries(ana)]).toEqual(['OK', 'OK']);
  });

  test('reads the user, the actor, the consumer, the resource, the request and the time', async () => {
    const { system, ana, deny, addAgent, addGroup } = await setUp();
    const agent = await addAgent(['reviewer']);
    await addGroup([ana], { name: 'Sales', roles: ['editor'] });
    const forAna = await actFor(ana, agent, ['signals:publish']);
    const attributes = {
      [`user/${ana.userId}`]: 'u',
      [`user/${agent.userId}`]: 'a',
      [`consumer/${agent.consumerId}`]: 'c',
      'channel/c': 'r',
    };
    for (const [resource, tag] of Object.entries(attributes))
      await system.policy.setAttributes({ resource, attributes: { tag, constructor: { $typeName: null } } });
    const facts = [
      `user.id == "${ana.userId}" && user.email == "${ana.email}" && !user.is_service_account`,
      'user.roles == ["editor", "member"] && user.groups == ["Sales"] && user.attributes.tag == "u"',
      `actor.id == "${agent.userId}" && actor.is_service_account && actor.roles == ["reviewer"] && actor.attributes.tag == "a"`,
      `consumer.id == "${agent.consumerId}" && consumer.attributes.tag == "c" && size(consumer.attributes.constructor) == 1`,
      'resource.type == "channel" && resource.id == "c" && resource.owner_user_id == "" && resource.attributes.tag == "r"',
      `request.method == "PublishBatch" && request.permission == "signals:publish" && request.consent_id == "${forAna.granted.id}"`,
      'request.address == "127.0.0.1" && request.id != "" && request.body.messages.map(m, m.payload_json) == ["1", "2"]',
      `now > timestamp("${new Date().toISOString()}") && now < timestamp("${new Date().toISOString()}") + duration("1m")`,
    ];
    for (const fact of facts) await deny(['signals:publish'], `!(${fact})`);
    expect(await outcome(publishAll(forAna, 'c', [1, 2]))).toBe('OK');
    expect(await outcome(publishAll(forAna, 'c', [1, 3]))).toBe('POLICY_DENIED');
  });

  test('sees no password', async () => {
    const { ana, deny } = await setUp(['admin']);
    await deny(['users:write'], '!has(request.body.email) || has(request.body.password)');
    expect(await outcome(ana.user.createUser({ email: newEmail(), password }))).toBe('OK');
  });

  test('cannot lock admins out of managing policies, or hold a visiting system admin', async () => {
    const { system, ana, deny, addPerson, addRole, addAgent, addGroup } = await setUp([]);
    await addGroup([ana], { roles: ['admin'] });
    const writer = await addPerson([await addRole(['policies:read'])]);
    const forAna = await actFor(ana, await addAgent(), ['policies:read']);
    const { id } = await deny(['*'], 'true');
    expect([await tries(ana), await tries(system)]).toEqual(['POLICY_DENIED', 'OK']);
    for (const client of [writer, forAna])
      expect(await outcome(client.policy.listPolicies({}))).toBe('POLICY_DENIED');
    expect((await ana.policy.listPolicies({})).policies).toMatchObject([{ id }]);
    await ana.policy.deletePolicy({ id });
    expect(await tries(ana)).toBe('OK');
  });

  test.for([
    ['a new policy', ({ deny }) => deny(['signals:read'], 'resource.id == "c"')],
    [
      "the user's attributes",
      ({ system, ana }) =>
        system.policy.setAttributes({ resource: `user/${ana.userId}`, attributes: { out: 1 } }),
    ],
    [
      "the channel's attributes",
      ({ system }) => system.policy.setAttributes({ resource: 'channel/c', attributes: { out: 1 } }),
    ],
    ['a group', ({ addGroup, ana }) => addGroup([ana], { name: 'out' })],
    [
      'the time',
      ({ deny }) => deny(['signals:read'], `now > timestamp("${new Date(Date.now() + 600).toISOString()}")`),
    ],
  ])('ends an open stream that %s comes to deny', async ([, change]) => {
    const cast = await setUp();
    await cast.deny(
      ['signals:read'],
      'has(user.attributes.out) || has(resource.attributes.out) || "out" in user.groups',
    );
    const tail = await openTail(cast.ana, { channelName: 'c' });
    await change(cast);
    expect(await outcome(tail.failure())).toBe('POLICY_DENIED');
  });
});

describe('a list', () => {
  test('leaves out what is denied, and still fills its pages', async () => {
    const { system, ana, deny } = await setUp();
    const ids = [];
    for (const index of range(0, 40))
      ids.push((await system.consumer.createConsumer({ name: `n${index}` })).consumer.id);
    const shown = [ids[0], ids[1], ids[25], ids[26], ids[39]];
    for (const id of shown)
      await system.policy.setAttributes({ resource: `consumer/${id}`, attributes: { open: true } });
    await deny(['consumers:read'], '!has(resource.attributes.open)');
    const pages = [];
    for (let pageToken = ''; pages.length === 0 || pageToken; ) {
      const page = await ana.consumer.listConsumers({ pageSize: 2, pageToken });
      pages.push(page.consumers.map(({ id }) => id));
      pageToken = page.nextPageToken;
    }
    expect(pages).toEqual([shown.slice(0, 2), shown.slice(2, 4), shown.slice(4)]);
    expect([
      await outcome(ana.consumer.getConsumer({ id: ids[1] })),
      await outcome(ana.consumer.getConsumer({ id: ids[2] })),
    ]).toEqual(['OK', 'POLICY_DENIED']);
  });

  test('ends a page short rather than read on without bound', async () => {
    const { system, ana, deny } = await setUp(['admin']);
    // Each of these leaves an event.
    for (const from of [0, 800, 1600]) {
      await Promise.all(
        range(from, from + 800).map((index) => system.signalChannels.fetch({ channelName: `c${index}` })),
      );
      await ana.audit.listEvents({ pageSize: 1 });
    }
    const { events: oldest } = await ana.audit.listEvents({ action: 'CreateOrganization' });
    await deny(['audit:read'], `resource.id != "${oldest[0].id}"`);
    const first = await ana.audit.listEvents({ pageSize: 1000 });
    expect(first.events).toEqual([]);
    expect(await ana.audit.listEvents({ pageToken: first.nextPageToken })).toMatchObject({
      events: oldest,
      nextPageToken: '',
    });
  });

  test('shows only what is allowed to someone with no role, and is refused if nothing could be', async () => {
    const { system, ana, allow, deny, addPerson } = await setUp([]);
    for (const name of ['a', 'b', 'c']) await publish(system, name, 1);
    await allow(['signals:read'], `user.id == "${ana.userId}" && resource.id != "a"`);
    await deny(['signals:read'], 'resource.id == "c"');
    expect((await ana.signalChannels.listChannels({})).channels).toMatchObject([{ channelName: 'b' }]);
    expect(await outcome((await addPerson([])).signalChannels.listChannels({}))).toBe('PERMISSION_MISSING');
  });

  test("of keys heeds a denial of managing others'", async () => {
    const { ana, deny, addAgent } = await setUp(['admin']);
    const [hidden, seen] = [await addAgent(), await addAgent()];
    await deny(['keys:manage'], `resource.owner_user_id == "${hidden.userId}"`);
    expect((await ana.consumer.listApiKeys({})).apiKeys.map(({ id }) => id)).toEqual([ana.keyId, seen.keyId]);
    expect(await outcome(ana.consumer.revokeApiKey({ id: hidden.keyId }))).toBe('NOT_FOUND');
  });
});

describe('the audit log', () => {
  const decisions = async (system, action) =>
    (await system.audit.listEvents({ action })).events.map(({ resource, details }) => ({
      resource,
      ...details,
    }));

  test('has each denial, with its policy and reason', async () => {
    const { system, ana, deny } = await setUp();
    const { id } = await deny(['signals:publish'], 'resource.id == "x" || {}[request.body.payload_json]');
    await tries(ana, 'x');
    await outcome(publish(ana, 'y', 'private'));
    await outcome(ana.user.listUsers({}));
    const common = {
      method: 'Publish',
      reason: 'POLICY_DENIED',
      permission: 'signals:publish',
      policy_id: id,
      policy: 'Test',
    };
    expect(await decisions(system, 'AccessDenied')).toEqual([
      {
        resource: 'user',
        method: 'ListUsers',
        reason: 'PERMISSION_MISSING',
        permission: 'users:read',
        ground: 'not_given',
      },
      {
        ...common,
        resource: 'channel/y',
        ground: 'policy_failed',
        failed_at: expect.stringMatching(/^line 1, column \d+$/),
      },
      { ...common, resource: 'channel/x', ground: 'policy_denies' },
    ]);
    expect(await decisions(system, 'AccessAllowed')).toEqual([]);
  });

  test('has every decision once the setting says so', async () => {
    const { system, ana, allow } = await setUp();
    await tries(ana, 'before');
    await system.setting.setSetting({ name: 'audit.all_decisions', value: 'on' });
    await tries(ana);
    const { id } = await allow(['users:read'], 'true');
    await ana.user.getUser({ id: ana.userId });
    expect(await decisions(system, 'AccessAllowed')).toMatchObject([
      { resource: `user/${ana.userId}`, method: 'GetUser', ground: 'policy_allows', policy_id: id },
      { resource: 'channel/c', method: 'Publish', ground: 'role' },
    ]);
  });
});

describe('CheckAccess', () => {
  test('says why, for a user, a key or a consent, and makes nothing', async () => {
    const { system, ana, allow, deny, addAgent } = await setUp();
    const failing = await allow(['signals:publish'], 'user.attributes.team == "x"');
    const { id } = await deny(
      ['signals:publish'],
      'request.method == "Publish" && request.body.message_type == "order"',
    );
    const ask = (more) =>
      system.policy.checkAccess({
        permission: 'signals:publish',
        resource: 'channel/c',
        userId: ana.userId,
        ...more,
      });
    expect(await ask({ method: 'Publish', body: { message_type: 'order' } })).toMatchObject({
      allowed: false,
      ground: Ground.POLICY_DENIES,
      policyId: id,
      reason: 'The policy "Test" denies signals:publish on channel/c.',
      evaluations: [
        {
          policyId: failing.id,
          effect: Effect.ALLOW,
          matched: false,
          failure: 'At line 1, column 16: field not found: team.',
        },
        { policyId: id, matched: true, failure: '' },
      ],
    });
    expect(await ask()).toMatchObject({ allowed: true, ground: Ground.ROLE });
    const agent = await addAgent(['member'], { channelPrefixes: ['x'] });
    expect((await ask({ userId: '', apiKeyId: agent.keyId })).ground).toBe(Ground.OUTSIDE_KEY);
    const { granted } = await actFor(ana, agent, ['signals:read']);
    expect((await ask({ userId: '', consentId: granted.id })).ground).toBe(Ground.OUTSIDE_CONSENT);
    await ana.consent.revokeConsent({ id: granted.id });
    expect((await refusal(ask({ userId: '', consentId: granted.id }))).message).toContain(
      'The consent was revoked',
    );
    expect((await system.consent.listConsents({})).consents).toHaveLength(1);
  });

  test('finds a personal record as the real call would, and only for one who can reach it', async () => {
    const { system, ana, addAgent, addPerson } = await setUp(['admin']);
    const [agent, ben] = [await addAgent(), await addPerson()];
    const { entity } = await system.entity.createEntity({ name: 'notes', schema: {}, personal: true });
    const { record } = await ana.record.createRecord({ entityId: entity.id, data: {} });
    const ask = ({ policy }, more) =>
      policy.checkAccess({ permission: 'records:read', resource: `record/${record.id}`, ...more });
    const consentFor = async (permission) => ({
      consentId: (await actFor(ana, agent, [permission])).granted.id,
    });
    expect((await ask(agent, await consentFor('records:read'))).allowed).toBe(true);
    const hidden = [
      ask(agent, await consentFor('signals:read')),
      ask(ana, { userId: ben.userId }),
      ask(system, { userId: ana.userId }),
    ];
    expect(await Promise.all(hidden.map(outcome))).toEqual(hidden.map(() => 'NOT_FOUND'));
  });

  test('tells a member only of themselves', async () => {
    const { ana, deny, addPerson } = await setUp();
    await deny(['signals:read'], 'true');
    expect(await ana.policy.checkAccess({ permission: 'signals:read' })).toMatchObject({
      ground: Ground.POLICY_DENIES,
      evaluations: [],
    });
    const { userId } = await addPerson();
    expect(await outcome(ana.policy.checkAccess({ permission: 'signals:read', userId }))).toBe(
      'PERMISSION_MISSING',
    );
  });
});

test("only a call of its own turns a policy's decision into a consent, which is short and marked", async () => {
  const { system, ana, allow, addAgent } = await setUp();
  const agent = await addAgent();
  const policy = await allow(['signals:manage'], 'resource.id.startsWith("team.")');
  for (const name of ['team.a', 'team.b', 'team.c', 'team.d']) await publish(ana, name, 1);
  await ana.signal.deleteChannel({ channelName: 'team.a' });
  expect((await system.consent.listConsents({})).consents).toEqual([]);

  const ask = (permission, resource) =>
    ana.consent.createPolicyConsent({ consumerId: agent.consumerId, permission, resource });
  expect(await outcome(ask('signals:manage', 'channel/other'))).toBe('PERMISSION_MISSING');
  expect((await refusal(ask('signals:read', 'channel/team.b'))).message).toContain('call CreateConsent');
  const { consent } = await ask('signals:manage', 'channel/team.b');
  expect(consent).toMatchObject({
    source: ConsentSource.POLICY,
    sourceId: policy.id,
    ttlSeconds: 900,
    resources: ['channel/team.b'],
  });
  const remove = (channelName) => outcome(agent.under(consent.id).signal.deleteChannel({ channelName }));
  expect([await remove('team.c'), await remove('team.b')]).toEqual(['PERMISSION_MISSING', 'OK']);
  await system.policy.deletePolicy({ id: policy.id });
  expect(await remove('team.b')).toBe('PERMISSION_MISSING');
});

describe('attributes', () => {
  test("are replaced whole, and never one's own", async () => {
    const { ana, addAgent } = await setUp(['admin']);
    const agent = await addAgent();
    for (const resource of [`user/${agent.userId}`, `consumer/${agent.consumerId}`, 'channel/c']) {
      for (const attributes of [{ a: [1, 'ü', null], b: { c: true } }, { d: 1.5 }, {}]) {
        await ana.policy.setAttributes({ resource, attributes });
        expect((await ana.policy.getAttributes({ resource })).attributes).toEqual(attributes);
      }
    }
    for (const resource of [`user/${ana.userId.toUpperCase()}`, `consumer/${ana.consumerId}`])
      expect(await outcome(ana.policy.setAttributes({ resource }))).toBe('OWN_ATTRIBUTES');
    expect((await refusal(ana.policy.getAttributes({ resource: `api_key/${ana.keyId}` }))).message).toContain(
      'account, channel, collection, consumer, entity, file, record, user',
    );
  });

  test("of another organization's resource are NOT_FOUND", async () => {
    const [{ ana }, { ana: stranger }] = [await setUp(['admin']), await setUp()];
    for (const resource of [`user/${stranger.userId}`, `consumer/${stranger.consumerId}`]) {
      const calls = [
        ana.policy.setAttributes({ resource }),
        ana.policy.getAttributes({ resource }),
        ana.policy.checkAccess({ permission: 'users:read', resource }),
      ];
      expect(await Promise.all(calls.map(outcome))).toEqual(calls.map(() => 'NOT_FOUND'));
    }
  });
});
