import { timestampFromMs } from '@bufbuild/protobuf/wkt';
import { describe, expect, test } from 'vitest';
import { burst, openSubscription, openTail, outcome, post, refusal, whoAmIPath } from '../support/calls.js';
import { sharedNode } from '../support/fixtures.js';
import { adminKey } from '../support/node.js';
import { connect, createAgent, createTenant } from '../support/tenant.js';

const inMs = (milliseconds) => timestampFromMs(Date.now() + milliseconds);

describe('using a key', () => {
  test('says who the caller is, in either header', async () => {
    const tenant = await createTenant(sharedNode);
    const { secret, userId, consumerId } = await tenant.addAgent();
    const ways = [
      { authorization: `Bearer ${secret}` },
      { authorization: `bearer  ${secret}` },
      { 'x-api-key': secret, authorization: 'Basic eDp5' },
    ];
    for (const headers of ways) {
      expect((await post(sharedNode, whoAmIPath, {}, headers)).json).toEqual({
        userId,
        effectiveUserId: userId,
        confined: false,
        consentId: '',
        consumerId,
        organizationId: tenant.id,
        permissions: [
          'apps:chat',
          'apps:read',
          'consents:own',
          'consents:request',
          'consumers:read',
          'documents:read',
          'entities:read',
          'files:read',
          'keys:own',
          ...['capture', 'hold', 'open', 'read', 'release', 'transfer'].map((action) => `ledger:${action}`),
          'memories:read',
          'memories:write',
          'models:call',
          'organizations:read',
          'recipes:read',
          'records:read',
          'records:write',
          ...['approve', 'read', 'start'].map((action) => `runs:${action}`),
          'shared_records:read',
          'signals:publish',
          'signals:read',
        ],
      });
    }
  });

  test('refuses a wrong one without repeating it', async () => {
    const { secret } = await createAgent(sharedNode);
    for (const authorization of [`Bearer ${secret}x`, secret, `Basic ${secret}`, 'Bearer']) {
      const { status, reason, json } = await post(sharedNode, whoAmIPath, {}, { authorization });
      expect([status, reason]).toEqual([401, 'CREDENTIAL_INVALID']);
      expect(JSON.stringify(json)).not.toContain(secret);
    }
  });

  test('does not take a call under an unknown consent for one of its own', async () => {
    const { secret, userId } = await createAgent(sharedNode);
    expect(
      (await post(sharedNode, whoAmIPath, {}, { 'x-api-key': secret, 'x-consent-id': userId })).status,
    ).toBe(401);
  });

  test('works in its own organization only, unless it is a system admin’s', async () => {
    const [ours, theirs] = [await createTenant(sharedNode), await createTenant(sharedNode)];
    const { secret, userId } = await ours.addAgent(['admin']);
    const ask = async (key, headers) => {
      const { json, reason } = await post(sharedNode, whoAmIPath, {}, { 'x-api-key': key, ...headers });
      return reason ?? json.organizationId;
    };
    expect(await ask(secret, { 'x-org-id': ours.id.toUpperCase() })).toBe(ours.id);
    for (const name of [theirs.id, userId, '__all__'])
      expect(await ask(secret, { 'x-org-id': name })).toBe('ORGANIZATION_MISMATCH');
    expect(await ask(secret, { 'x-org-id': 'mine' })).toBe('INVALID_HEADER');
    expect(await ask(adminKey, { 'x-workspace-id': theirs.id })).toBe(theirs.id);
    expect(await ask(adminKey, { 'x-org-id': userId })).toBe('NOT_FOUND');
  });

  test('stops at its expiry, streams included', async () => {
    const agent = await (await createTenant(sharedNode)).addAgent(['member'], { expireTime: inMs(1500) });
    const streams = [await openSubscription(agent, 'c'), await openTail(agent, { channelName: 'c' })];
    for (const stream of streams) expect(await outcome(stream.failure())).toBe('CREDENTIAL_EXPIRED');
    expect(await outcome(agent.auth.whoAmI({}))).toBe('CREDENTIAL_EXPIRED');
  });
});

describe('making a key', () => {
  test('people make their own, admins those of service accounts, and a system admin anyone’s', async () => {
    const tenant = await createTenant(sharedNode);
    const [admin, person, agent] = [
      await tenant.addPerson(['admin']),
      await tenant.addPerson(),
      await tenant.addAgent(),
    ];
    const make = (maker, { userId }) =>
      outcome(maker.consumer.createApiKey({ consumerId: person.consumerId, userId }));
    const table = [];
    for (const maker of [tenant.system, admin, person, agent]) {
      table.push([await make(maker, admin), await make(maker, person), await make(maker, agent)]);
    }
    const no = 'PERMISSION_MISSING';
    expect(table).toEqual([
      ['OK', 'OK', 'OK'],
      ['OK', no, 'OK'],
      [no, 'OK', no],
      [no, no, no],
    ]);
  });

  test('a restricted consumer is for those who manage keys', async () => {
    const tenant = await createTenant(sharedNode);
    const [admin, person] = [await tenant.addPerson(['admin']), await tenant.addPerson()];
    const { consumer } = await admin.consumer.createConsumer({ name: 'Billing', restricted: true });
    expect(await outcome(person.consumer.createApiKey({ consumerId: consumer.id }))).toBe(
      'PERMISSION_MISSING',
    );
    expect(await outcome(admin.consumer.createApiKey({ consumerId: consumer.id }))).toBe('OK');
  });

  test('no key outlasts the one that made it, or is made already expired', async () => {
    const expireTime = inMs(3_600_000);
    const person = await (await createTenant(sharedNode)).addPerson(['member'], { expireTime });
    const make = (options) => person.consumer.createApiKey({ consumerId: person.consumerId, ...options });
    expect((await make()).apiKey.expireTime).toEqual(expireTime);
    for (const offset of [-1000, 7_200_000])
      expect((await refusal(make({ expireTime: inMs(offset) }))).fields).toEqual(['expire_time']);
  });

  test('a member has at most 1,000 that are live', async () => {
    const person = await (await createTenant(sharedNode)).addPerson();
    const make = () => person.consumer.createApiKey({ consumerId: person.consumerId });
    const { apiKey } = await make();
    for (let count = 2; count < 998; count += 2) await Promise.all([make(), make()]);
    expect(await burst(100, make)).toEqual({ OK: 2, CAP_REACHED: 98 });
    await person.consumer.revokeApiKey({ id: apiKey.id });
    expect(await outcome(make())).toBe('OK');
  });

  test('the secret is shown once', async () => {
    const admin = await createAgent(sharedNode, ['admin']);
    const { secret, apiKey } = await admin.consumer.createApiKey({
      consumerId: admin.consumerId,
      name: 'Second',
    });
    expect(apiKey.prefix).toBe(secret.slice(0, 10));
    const later = [await admin.consumer.listApiKeys({}), await admin.audit.listEvents({})];
    const text = JSON.stringify(later, (_, value) => (typeof value === 'bigint' ? '' : value));
    expect(text).toContain(apiKey.id);
    expect(text).not.toContain(secret.slice(10));
  });
});

describe('revoking a key', () => {
  test('ends its calls and streams at once, and no other key’s', async () => {
    const person = await (await createTenant(sharedNode)).addPerson();
    const { apiKey, secret } = await person.consumer.createApiKey({ consumerId: person.consumerId });
    const second = connect(sharedNode, secret);
    const stream = await openSubscription(second, 'c');
    const revoked = await person.consumer.revokeApiKey({ id: apiKey.id });
    expect(await outcome(second.auth.whoAmI({}))).toBe('CREDENTIAL_REVOKED');
    expect(await outcome(stream.failure())).toBe('CREDENTIAL_REVOKED');
    expect(await person.consumer.revokeApiKey({ id: apiKey.id })).toEqual(revoked);
  });

  test('a member sees and revokes only their own', async () => {
    const tenant = await createTenant(sharedNode);
    const [ana, ben] = [await tenant.addPerson(), await tenant.addPerson()];
    expect((await ana.consumer.listApiKeys({})).apiKeys).toMatchObject([{ id: ana.keyId }]);
    expect((await ana.consumer.listApiKeys({ userId: ben.userId })).apiKeys).toEqual([]);
    expect(await outcome(ana.consumer.revokeApiKey({ id: ben.keyId }))).toBe('NOT_FOUND');
  });

  test('an admin of the first organization cannot lock the system admin out', async () => {
    const system = connect(sharedNode, adminKey);
    const { userId, consumerId } = await system.auth.whoAmI({});
    const { user } = await system.user.createServiceAccount({ name: 'Rival', roles: ['admin'] });
    const { consumer } = await system.consumer.createConsumer({ name: 'Rival' });
    const rival = connect(
      sharedNode,
      (await system.consumer.createApiKey({ consumerId: consumer.id, userId: user.id })).secret,
    );
    const [key] = (await rival.consumer.listApiKeys({ userId })).apiKeys;
    expect(key.prefix).toBe('');
    expect(await outcome(rival.consumer.revokeApiKey({ id: key.id }))).toBe('SYSTEM_ADMIN_PROTECTED');
    expect(await outcome(rival.user.deleteUser({ id: userId }))).toBe('SYSTEM_ADMIN_PROTECTED');
    expect(await outcome(rival.consumer.deleteConsumer({ id: consumerId }))).toBe('SYSTEM_ADMIN_PROTECTED');
    expect(await outcome(rival.consumer.createApiKey({ consumerId, userId }))).toBe('PERMISSION_MISSING');
  });
});
