import { randomUUID } from 'node:crypto';
import { timestampFromMs, timestampMs } from '@bufbuild/protobuf/wkt';
import { createRemoteJWKSet, jwtVerify } from 'jose';
import { ConsentSource, ConsentStatus } from 'mandate/gen/mandate/access/v1/consent_pb';
import { describe, expect, test } from 'vitest';
import {
  burst,
  openSubscription,
  openTail,
  outcome,
  payloads,
  publish,
  range,
  refusal,
} from '../support/calls.js';
import { sharedNode } from '../support/fixtures.js';
import { addLogin, bearer, newEmail, password, whoIs } from '../support/sign-in.js';
import { actFor, connect, createTenant } from '../support/tenant.js';

const signals = ['signals:publish', 'signals:read'];
const records = ['records:read', 'records:write'];

async function setUp(agentRoles) {
  const tenant = await createTenant(sharedNode);
  const [ana, ben, agent] = [
    await tenant.addPerson(),
    await tenant.addPerson(),
    await tenant.addAgent(agentRoles),
  ];
  return { tenant, system: tenant.system, ana, ben, agent };
}

const allButMoney = async ({ auth }) =>
  (await auth.whoAmI({})).permissions.filter(
    (name) => !/^ledger:(transfer|hold|capture|release|any_account)/.test(name),
  );
const fetched = async (client, channelName = 'inbox') =>
  payloads((await client.signalChannels.fetch({ channelName })).messages);
const statusOf = async (client, { id }) =>
  ConsentStatus[(await client.consent.getConsent({ id })).consent.status];

describe('an agent, Ana and Ben, each with a private message and a personal record', () => {
  async function furnish() {
    const cast = await setUp();
    const { system, ana, ben, agent } = cast;
    const { entity } = await system.entity.createEntity({ name: 'notes', schema: {}, personal: true });
    const recordIds = {};
    for (const [name, client] of Object.entries({ ana, ben, agent })) {
      await publish(system, 'inbox', name, { toUserId: client.userId });
      recordIds[name] = (await client.record.createRecord({ entityId: entity.id, data: { name } })).record.id;
    }
    const view = async (client) => ({
      messages: await fetched(client),
      records: (await client.record.listRecords({ entityId: entity.id })).records.map(
        ({ data }) => data.name,
      ),
    });
    return { ...cast, entityId: entity.id, recordIds, view };
  }

  test('with no consent, the agent has its own', async () => {
    const { agent, ana, view } = await furnish();
    await actFor(ana, agent, [...signals, ...records]);
    expect(await view(agent)).toEqual({ messages: ['agent'], records: ['agent'] });
  });

  test("under Ana's consent it has hers, and the audit log names both", async () => {
    const { system, agent, ana, view, recordIds, entityId } = await furnish();
    const forAna = await actFor(ana, agent, [...signals, ...records]);
    expect(await view(forAna)).toEqual({ messages: ['ana'], records: ['ana'] });
    expect(await outcome(forAna.record.getRecord({ id: recordIds.ana }))).toBe('OK');
    for (const id of [recordIds.agent, recordIds.ben]) {
      expect(await outcome(forAna.record.getRecord({ id }))).toBe('NOT_FOUND');
      expect(await outcome(forAna.record.updateRecord({ id, data: {} }))).toBe('NOT_FOUND');
      expect(await outcome(forAna.record.deleteRecord({ id }))).toBe('NOT_FOUND');
    }
    const { record } = await forAna.record.createRecord({ entityId, data: { name: 'for ana' } });
    expect(record.ownerUserId).toBe(ana.userId);
    expect((await view(ana)).records).toEqual(['ana', 'for ana']);
    await publish(forAna, 'out', 1);
    expect((await ana.signalChannels.fetch({ channelName: 'out' })).messages).toMatchObject([
      { senderUserId: ana.userId, senderConsumerId: agent.consumerId },
    ]);

    const { events } = await system.audit.listEvents({ consentId: forAna.granted.id });
    const failed = events.filter(({ action }) => action === 'CallFailed');
    expect(new Set(failed.map(({ details }) => `${details.method} ${details.reason}`)).size).toBe(3);
    expect(
      events
        .filter((event) => !failed.includes(event))
        .map(({ action, resource }) => `${action} ${resource}`),
    ).toEqual([
      'Publish channel/out',
      `CreateRecord record/${record.id}`,
      `GetRecord record/${recordIds.ana}`,
      `ListRecords entity/${entityId}`,
      'Fetch channel/inbox',
    ]);
    for (const event of events)
      expect(event).toMatchObject({
        userId: agent.userId,
        effectiveUserId: ana.userId,
        consumerId: agent.consumerId,
      });
  });

  test('an expired consent gets nothing, and ends its stream', async () => {
    const { agent, ana, entityId } = await furnish();
    const forAna = await actFor(ana, agent, [...signals, ...records], { ttlSeconds: 1 });
    const tail = await openTail(forAna, { channelName: 'inbox' });
    expect(await refusal(tail.failure())).toMatchObject({
      code: 'Unauthenticated',
      reason: 'CONSENT_EXPIRED',
    });
    expect(Date.now() - timestampMs(forAna.granted.expireTime)).toBeLessThan(1000);
    expect(await outcome(fetched(forAna))).toBe('CONSENT_EXPIRED');
    expect(await outcome(forAna.record.listRecords({ entityId }))).toBe('CONSENT_EXPIRED');
    expect(await outcome(agent.consent.exchangeConsent({ id: forAna.granted.id }))).toBe('CONSENT_EXPIRED');
    expect(await statusOf(ana, forAna.granted)).toBe('EXPIRED');
  });

  test('calls with and without consents, all at once, each get their own user', async () => {
    const { agent, ana, ben, view } = await furnish();
    const clients = {
      agent,
      ana: await actFor(ana, agent, [...signals, ...records]),
      ben: await actFor(ben, agent, [...signals, ...records]),
    };
    const names = range(0, 30).map((index) => Object.keys(clients)[index % 3]);
    expect(await Promise.all(names.map((name) => view(clients[name])))).toEqual(
      names.map((name) => ({ messages: [name], records: [name] })),
    );
  });
});

describe('rights under a consent', () => {
  test("are what it lists and the grantor still has, and none of the agent's", async () => {
    const { tenant, system, ana, agent } = await setUp(['admin']);
    const forAna = await actFor(ana, agent, signals);
    expect(await forAna.auth.whoAmI({})).toMatchObject({
      userId: agent.userId,
      effectiveUserId: ana.userId,
      consumerId: agent.consumerId,
      consentId: forAna.granted.id,
      permissions: signals,
    });
    expect((await refusal(forAna.user.listUsers({}))).message).toContain(
      'The consent does not cover users:read',
    );
    await system.user.updateUser({ id: ana.userId, roles: [await tenant.addRole(['signals:read'])] });
    expect(await outcome(publish(forAna, 'c', 1))).toBe('PERMISSION_MISSING');
    expect(await outcome(fetched(forAna))).toBe('OK');
  });

  test('need no role of the agent', async () => {
    const { ana, agent } = await setUp([]);
    expect(await outcome(publish(await actFor(ana, agent, signals), 'c', 1))).toBe('OK');
  });

  test('can be limited to prefixes and named resources, in lists too', async () => {
    const { system, ana, agent } = await setUp();
    for (const name of ['support.eu', 'support', 'sales']) await publish(ana, name, 1);
    const [notes, diary] = await Promise.all(
      ['notes', 'diary'].map(
        async (name) => (await system.entity.createEntity({ name, schema: {}, personal: true })).entity.id,
      ),
    );
    const add = async (entityId) => (await ana.record.createRecord({ entityId, data: {} })).record.id;
    const ids = [await add(notes), await add(diary), await add(diary)];
    const reach = async (terms) => {
      const client = await actFor(ana, agent, ['signals:read', 'records:read'], terms);
      const listed = await Promise.all(
        [notes, diary].map((entityId) => client.record.listRecords({ entityId })),
      );
      const got = await Promise.all(ids.map((id) => outcome(client.record.getRecord({ id }))));
      expect(listed.flatMap((page) => page.records.map(({ id }) => id))).toEqual(
        ids.filter((_, at) => got[at] === 'OK'),
      );
      const { channels } = await client.signalChannels.listChannels({});
      return [
        ...channels.map(({ channelName }) => channelName),
        got.filter((result) => result === 'OK').length,
      ];
    };
    expect(await reach({ channelPrefixes: ['support.'] })).toEqual(['support.eu', 3]);
    expect(await reach({ resources: ['channel/support'] })).toEqual(['support', 0]);
    expect(await reach({ resources: [`entity/${diary.toUpperCase()}`] })).toEqual([2]);
    expect(await reach({ resources: [`record/${ids[1]}`], channelPrefixes: ['sa'] })).toEqual(['sales', 1]);
  });

  test('never make keys, consents or passwords, whatever is listed', async () => {
    const { tenant, ben, agent } = await setUp();
    const admin = await tenant.addPerson(['admin']);
    const forAdmin = await actFor(admin, agent, await allButMoney(admin));
    const { consumerId } = agent;
    const attempts = [
      forAdmin.consumer.createApiKey({ consumerId }),
      forAdmin.consent.createConsent({ consumerId, permissions: signals }),
      forAdmin.consent.exchangeConsent({ id: forAdmin.granted.id }),
      forAdmin.auth.changePassword({ currentPassword: password, newPassword: password }),
      forAdmin.user.setUserPassword({ id: ben.userId, newPassword: password }),
      forAdmin.user.createPasswordLink({ id: ben.userId }),
      forAdmin.user.createUser({ email: newEmail(), password }),
    ];
    expect(await Promise.all(attempts.map(outcome))).toEqual(attempts.map(() => 'NOT_UNDER_CONSENT'));
  });

  test('can manage others, but give the agent nothing that lasts', async () => {
    const { tenant, ben, agent } = await setUp();
    const admin = await tenant.addPerson(['admin']);
    const forAdmin = await actFor(admin, agent, await allButMoney(admin));
    const [own, other] = [await tenant.addGroup([agent]), await tenant.addGroup([], { roles: ['editor'] })];
    const attempts = [
      forAdmin.user.updateUser({ id: agent.userId, roles: ['editor'] }),
      forAdmin.group.addGroupMembers({ id: other.id, userIds: [agent.userId] }),
      forAdmin.group.updateGroup({ id: own.id, roles: ['editor'] }),
      forAdmin.user.inviteUser({ email: newEmail(), roles: ['member'] }),
    ];
    expect(await Promise.all(attempts.map(outcome))).toEqual(attempts.map(() => 'NOT_UNDER_CONSENT'));
    const promote = (role) => outcome(forAdmin.user.updateUser({ id: ben.userId, roles: [role] }));
    expect([await promote('editor'), await promote('admin')]).toEqual(['OK', 'RIGHT_NOT_YOURS']);
  });

  test("count against the consumer's rate limit", async () => {
    const { system, ana, agent } = await setUp();
    const forAna = await actFor(ana, agent, signals);
    await system.rateLimit.createRateLimit({ consumerId: agent.consumerId, perDay: 1n });
    expect([await outcome(fetched(agent)), await outcome(fetched(forAna))]).toEqual(['OK', 'RATE_LIMITED']);
  });
});

describe('a consent is usable', () => {
  test("only with a key that speaks for its consumer, in the consent's organization", async () => {
    const { tenant, system, ana, ben, agent } = await setUp();
    const { granted } = await actFor(ana, agent, signals);
    const { secret, apiKey } = await ben.consumer.createApiKey({ consumerId: agent.consumerId });
    expect(apiKey.usesConsents).toBe(false);
    const other = await createTenant(sharedNode);
    const login = await addLogin(sharedNode, system);
    const strangers = [ben.secret, secret, login.accessToken, (await other.addAgent()).secret];
    for (const stranger of strangers)
      expect(await outcome(fetched(connect(sharedNode, stranger, '', granted.id)))).toBe(
        'CREDENTIAL_INVALID',
      );
    expect(await outcome(connect(sharedNode, secret).consent.exchangeConsent({ id: granted.id }))).toBe(
      'CONSUMER_KEY_REQUIRED',
    );
    expect(await outcome(ben.consent.exchangeConsent({ id: granted.id }))).toBe('NOT_FOUND');
    for (const id of [randomUUID(), 'nonsense'])
      expect(await outcome(fetched(agent.under(id)))).toBe('CREDENTIAL_INVALID');
    expect(await outcome(fetched(connect(sharedNode, agent.secret, other.id, granted.id)))).toBe(
      'ORGANIZATION_MISMATCH',
    );
    expect(
      await outcome(fetched(connect(sharedNode, agent.secret, tenant.id, granted.id.toUpperCase()))),
    ).toBe('OK');
  });

  test("with an admin's own key only while they are one, and not with that of whoever manages consents", async () => {
    const { tenant, system, ana, agent } = await setUp(['admin']);
    const { granted } = await actFor(ana, agent, signals);
    const [admin, manager] = [
      await tenant.addPerson(['admin']),
      await tenant.addPerson(['member', await tenant.addRole(['consents:manage'])]),
    ];
    const keyOf = async ({ consumer }) =>
      connect(
        sharedNode,
        (await consumer.createApiKey({ consumerId: agent.consumerId })).secret,
        '',
        granted.id,
      );
    const [ofAdmin, ofManager] = [await keyOf(admin), await keyOf(manager)];
    expect([await outcome(fetched(ofAdmin)), await outcome(fetched(ofManager))]).toEqual([
      'OK',
      'CREDENTIAL_INVALID',
    ]);
    await system.user.updateUser({ id: admin.userId, roles: ['member'] });
    expect(await outcome(fetched(ofAdmin))).toBe('CREDENTIAL_INVALID');
  });

  test('as one token, wherever a key goes', async () => {
    const { ana, agent } = await setUp();
    const { granted } = await actFor(ana, agent, signals);
    const { token, expireTime } = await agent.consent.exchangeConsent({ id: granted.id });
    expect(expireTime).toEqual(granted.expireTime);
    for (const headers of [
      bearer(token),
      { 'x-api-key': token },
      { ...bearer(token), 'x-consent-id': granted.id },
    ])
      expect(await whoIs(sharedNode, headers)).toMatchObject({
        userId: agent.userId,
        effectiveUserId: ana.userId,
        permissions: signals,
      });
    const second = await actFor(ana, agent, records);
    expect(await whoIs(sharedNode, { ...bearer(token), 'x-consent-id': second.granted.id })).toBe(
      'CREDENTIAL_INVALID',
    );
    expect(await whoIs(sharedNode, bearer(`${token}x`))).toBe('CREDENTIAL_INVALID');
  });

  test.for([
    ['Ana revokes it', ({ ana }, id) => ana.consent.revokeConsent({ id }), 'CONSENT_REVOKED'],
    ['the agent gives it up', ({ agent }, id) => agent.consent.revokeConsent({ id }), 'CONSENT_REVOKED'],
    ['an admin revokes it', ({ system }, id) => system.consent.revokeConsent({ id }), 'CONSENT_REVOKED'],
    [
      'Ana is deactivated',
      ({ system, ana }) => system.user.deactivateUser({ id: ana.userId }),
      'CONSENT_REVOKED',
    ],
    ['Ana is deleted', ({ system, ana }) => system.user.deleteUser({ id: ana.userId }), 'CREDENTIAL_INVALID'],
    [
      "the agent's key is revoked",
      ({ system, agent }) => system.consumer.revokeApiKey({ id: agent.keyId }),
      'CREDENTIAL_REVOKED',
    ],
  ])('until %s, which ends its calls, tokens and streams', async ([, end, reason]) => {
    const cast = await setUp();
    const forAna = await actFor(cast.ana, cast.agent, signals);
    const byToken = connect(
      sharedNode,
      (await cast.agent.consent.exchangeConsent({ id: forAna.granted.id })).token,
    );
    const streams = [await openTail(forAna, { channelName: 'c' }), await openSubscription(byToken, 'c')];
    await end(cast, forAna.granted.id);
    const ends = [...streams.map((stream) => stream.failure()), fetched(forAna), fetched(byToken)];
    expect(await Promise.all(ends.map(outcome))).toEqual(ends.map(() => reason));
  });

  test('never again once its user was deactivated', async () => {
    const { system, ana, agent } = await setUp();
    const forAna = await actFor(ana, agent, signals);
    await system.user.deactivateUser({ id: ana.userId });
    await system.user.reactivateUser({ id: ana.userId });
    expect([await outcome(fetched(forAna)), await statusOf(agent, forAna.granted)]).toEqual([
      'CONSENT_REVOKED',
      'REVOKED',
    ]);
  });
});

describe('granting', () => {
  test('is for an hour by default, and for 90 days at most', async () => {
    const { ana, agent } = await setUp();
    const { granted } = await actFor(ana, agent, signals);
    expect(granted).toMatchObject({
      ttlSeconds: 3600,
      status: ConsentStatus.ACCEPTED,
      source: ConsentSource.USER,
      consumerName: 'App',
    });
    expect(timestampMs(granted.expireTime) - Date.now()).toBeCloseTo(3_600_000, -4.5);
    expect(await outcome(actFor(ana, agent, signals, { ttlSeconds: 90 * 86_400 }))).toBe('OK');
    expect((await refusal(actFor(ana, agent, signals, { ttlSeconds: 90 * 86_400 + 1 }))).fields).toEqual([
      'ttl_seconds',
    ]);
  });

  test.for([
    [['users:write'], {}, 'You cannot grant users:write'],
    [['system:manage'], {}, 'cannot be passed on'],
    [['signals:write'], {}, 'Of its kind there are signals:manage, signals:publish, signals:read'],
    [[], {}, 'needs at least one item'],
    [records, { channelPrefixes: ['a'] }, 'none of the permissions is for those'],
    [signals, { channelPrefixes: ['a.*'] }, "the start of a channel's name"],
    [signals, { resources: ['chanel/a'] }, 'has the type "chanel"'],
    [records, { resources: ['entity/notes'] }, 'must be a UUID'],
    [signals, { resources: ['channel/b'], channelPrefixes: ['a'] }, 'outside channel_prefixes'],
  ])('%j with %j is refused', async ([permissions, terms, words]) => {
    const { ana, agent } = await setUp();
    expect((await refusal(actFor(ana, agent, permissions, terms))).message).toContain(words);
  });

  test('with a narrowed or expiring key gives no more than the key has', async () => {
    const { tenant, agent } = await setUp();
    const expireTime = timestampFromMs(Date.now() + 600_000);
    const ana = await tenant.addPerson(['member'], {
      permissions: ['consents:own', 'signals:read'],
      channelPrefixes: ['a.'],
      expireTime,
    });
    const attempt = (permissions, terms) => outcome(actFor(ana, agent, permissions, terms));
    expect(await attempt(['signals:publish'], { channelPrefixes: ['a.'] })).toBe('RIGHT_NOT_YOURS');
    expect(await attempt(['signals:read'])).toBe('RIGHT_NOT_YOURS');
    expect(await attempt(['signals:read'], { resources: ['channel/b'] })).toBe('RIGHT_NOT_YOURS');
    expect(await attempt(['signals:read'], { resources: ['channel/a.b'], ttlSeconds: 3600 })).toBe(
      'INVALID_FIELD',
    );
    const { granted } = await actFor(ana, agent, ['signals:read'], { channelPrefixes: ['a.b'] });
    expect(granted.ttlSeconds).toBeLessThanOrEqual(600);
  });
});

describe('a request', () => {
  const ask = async ({ agent, ana }, terms) =>
    (
      await agent.consent.requestConsent({
        email: ` ${ana.email.toUpperCase()}`,
        permissions: signals,
        purpose: 'Help',
        ...terms,
      })
    ).consent;

  test('works once its user has accepted it, for its whole time from then', async () => {
    const cast = await setUp();
    const { ana, ben, agent } = cast;
    const { id } = await ask(cast, { ttlSeconds: 60 });
    expect(await outcome(fetched(agent.under(id)))).toBe('CONSENT_NOT_ACCEPTED');
    expect((await ana.consent.listConsents({ status: ConsentStatus.REQUESTED })).consents).toMatchObject([
      { id, purpose: 'Help', source: ConsentSource.REQUEST },
    ]);
    for (const other of [agent, ben, cast.system])
      expect(await outcome(other.consent.acceptConsent({ id }))).toBe('NOT_FOUND');
    const before = Date.now();
    const { consent } = await ana.consent.acceptConsent({ id });
    expect(timestampMs(consent.expireTime)).toBeGreaterThanOrEqual(before + 60_000);
    expect(timestampMs(consent.expireTime)).toBeLessThanOrEqual(Date.now() + 60_000);
    expect(await outcome(fetched(agent.under(id)))).toBe('OK');
    expect(await outcome(ana.consent.acceptConsent({ id }))).toBe('CONSENT_NOT_PENDING');
  });

  test('that is rejected or withdrawn stays so', async () => {
    const cast = await setUp();
    const { ana, agent } = cast;
    const [rejected, withdrawn] = [await ask(cast), await ask(cast)];
    await ana.consent.rejectConsent(rejected);
    for (const { id } of [rejected, withdrawn]) {
      await agent.consent.revokeConsent({ id });
      expect(await outcome(ana.consent.acceptConsent({ id }))).toBe('CONSENT_NOT_PENDING');
    }
    expect([await statusOf(agent, rejected), await statusOf(agent, withdrawn)]).toEqual([
      'REJECTED',
      'REVOKED',
    ]);
    expect(await outcome(fetched(agent.under(rejected.id)))).toBe('CONSENT_NOT_ACCEPTED');
  });

  test('cannot be accepted for more than its user has, or be made more than 20 times', async () => {
    const cast = await setUp();
    const { id } = await ask(cast, { permissions: ['audit:read'] });
    expect(await outcome(cast.ana.consent.acceptConsent({ id }))).toBe('RIGHT_NOT_YOURS');
    expect(await burst(100, () => ask(cast))).toEqual({ OK: 19, CAP_REACHED: 81 });
  });
});

describe('a user', () => {
  test('still sees what a deleted application did', async () => {
    const { system, ana, agent } = await setUp();
    const forAna = await actFor(ana, agent, signals);
    await fetched(forAna);
    await system.consumer.revokeApiKey({ id: agent.keyId });
    await system.consumer.deleteConsumer({ id: agent.consumerId });
    expect((await ana.consent.listConsents({})).consents).toMatchObject([
      { consumerName: 'App', status: ConsentStatus.REVOKED },
    ]);
    expect((await ana.consent.listConsentActivity({ id: forAna.granted.id })).events).toMatchObject([
      { action: 'Fetch' },
    ]);
  });

  test("sees their own consents, a consumer its own, and an admin everyone's", async () => {
    const { tenant, system, ana, ben, agent } = await setUp();
    const other = await tenant.addAgent();
    const ids = [];
    for (const [person, app] of [
      [ana, agent],
      [ana, other],
      [ben, agent],
    ])
      ids.unshift((await actFor(person, app, signals)).granted.id);
    const seen = async (client, filter) =>
      (await client.consent.listConsents(filter ?? {})).consents.map(({ id }) => ids.indexOf(id));
    expect([
      await seen(ana),
      await seen(agent),
      await seen(system),
      await seen(system, { userId: ben.userId }),
    ]).toEqual([[1, 2], [0, 2], [0, 1, 2], [0]]);
    expect(await outcome(ben.consent.revokeConsent({ id: ids[1] }))).toBe('NOT_FOUND');
    const { secret } = await ana.consumer.createApiKey({ consumerId: ana.consumerId, permissions: signals });
    expect(await seen(connect(sharedNode, secret))).toEqual([]);
  });

  test('sees what was done, read and refused under each, and can revoke it with no role at all', async () => {
    const { tenant, system, ana, ben, agent } = await setUp();
    const forAna = await actFor(ana, agent, ['signals:read']);
    const { id } = forAna.granted;
    await Promise.all(range(0, 25).map(() => fetched(forAna)));
    const tail = await openTail(forAna, { channelName: 'live' });
    await outcome(publish(forAna, 'inbox', 1));
    await fetched(await actFor(ben, agent, ['signals:read']));
    await system.user.updateUser({ id: ana.userId, updateMask: { paths: ['roles'] } });
    await outcome(tail.failure());
    await tenant.deny(['*'], 'true');

    const counts = {};
    for (const { action, resource, count } of (await ana.consent.listConsentActivity({ id })).events)
      counts[`${action} ${resource}`] = (counts[`${action} ${resource}`] ?? 0) + count;
    expect(counts).toEqual({ 'Fetch channel/inbox': 25, 'Tail channel/live': 1, 'AccessDenied channel': 2 });
    for (const other of [ben, agent])
      expect(await outcome(other.consent.listConsentActivity({ id }))).toBe('NOT_FOUND');
    expect((await ana.consent.revokeConsent({ id })).consent.status).toBe(ConsentStatus.REVOKED);
  });
});

test('a caller token names the user, the actor and the consent to one host, and Mandate refuses it', async () => {
  const { tenant, agent } = await setUp();
  const ana = await tenant.addPerson(['admin']);
  const forAna = await actFor(ana, agent, ['caller_tokens:create'], { ttlSeconds: 60 });
  const sign = async (client, url) =>
    (await client.consent.createCallerToken({ url }, { headers: { 'x-request-id': 'r-7' } })).token;
  const keys = createRemoteJWKSet(new URL('/.well-known/jwks.json', sharedNode.httpUrl));
  const token = await sign(forAna, 'https://CRM.example.com:8443/tools?x=1');
  const { payload } = await jwtVerify(token, keys, {
    audience: 'crm.example.com:8443',
    issuer: sharedNode.httpUrl,
    typ: 'caller+jwt',
  });
  expect(payload).toMatchObject({
    sub: ana.userId,
    act: { sub: agent.userId },
    client_id: agent.consumerId,
    organization_id: tenant.id,
    consent_id: forAna.granted.id,
    request_id: 'r-7',
  });
  expect(payload.exp - payload.iat).toBeLessThanOrEqual(60);
  for (const refused of [token, await sign(ana, 'http://mandate'), await sign(ana, sharedNode.httpUrl)])
    expect(await whoIs(sharedNode, bearer(refused))).toBe('CREDENTIAL_INVALID');
  expect((await refusal(sign(ana, 'crm.example.com'))).fields).toEqual(['url']);
});
