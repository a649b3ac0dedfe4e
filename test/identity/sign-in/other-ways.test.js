import { randomUUID } from 'node:crypto';
import { exportSPKI, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { ProviderType, SignInMethod } from 'mandate/gen/mandate/identity/v1/provider_pb';
import { describe, expect, test } from 'vitest';
import { openTail, outcome, post, range, refusal } from '../../support/calls.js';
import { forSuite, forTest, ownNode, sharedNode } from '../../support/fixtures.js';
import { adminKey } from '../../support/node.js';
import { newPerson, startProvider } from '../../support/provider.js';
import { addLogin, anyone, bearer, newEmail, password, whoIs } from '../../support/sign-in.js';
import { connect, createTenant } from '../../support/tenant.js';

const node = forSuite((keep) =>
  ownNode(
    {
      MANDATE_OUTSIDE_JWT: 'on',
      MANDATE_GATEWAY_LOGIN: 'on',
      MANDATE_DAUTH: 'on',
      MANDATE_OUTBOUND_ALLOW: '127.0.0.1',
      MANDATE_TRUSTED_PROXIES: '127.0.0.1',
      MANDATE_SIGN_IN_ADDRESS_PER_MINUTE: '100',
    },
    keep,
  ),
);

const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;
const overGrpc = (headers) => anyone(node).auth.whoAmI({}, { headers });

async function addProvider(type, settings, more) {
  const tenant = await createTenant(node);
  const request = { name: `p${randomUUID().slice(0, 8)}`, type, settings, ...more };
  const { identityProvider } = await tenant.system.identityProvider.createIdentityProvider(request);
  return { tenant, id: identityProvider.id };
}

test.for([
  [{ authorization: 'GatewayLogin token="a.b.c"' }, 'GATEWAY_LOGIN_DISABLED'],
  [{ dauth: 'a.b.c' }, 'DAUTH_DISABLED'],
  [bearer(new UnsecuredJWT({ iss: 'https://clerk.example.com' }).encode()), 'OUTSIDE_JWT_DISABLED'],
])('%j is refused as switched off by default', async ([headers, reason]) => {
  expect(await refusal(anyone(sharedNode).auth.whoAmI({}, { headers }))).toMatchObject({
    code: 'Unauthenticated',
    reason,
  });
});

describe("an outside issuer's JWT", () => {
  async function setUp(settings, more) {
    const idp = await forTest(startProvider());
    const added = await addProvider(
      ProviderType.JWT_ISSUER,
      { issuer: idp.issuer, audience: 'mandate', ...settings },
      more,
    );
    return { ...added, idp, present: async (claims) => whoIs(node, bearer(await idp.sign(claims))) };
  }

  test('makes its user once, and is checked for signature, issuer, audience and time', async () => {
    const { tenant, idp, present } = await setUp();
    const person = newPerson();
    const callers = await Promise.all(range(0, 8).map((jti) => present({ ...person, jti })));
    expect(new Set(callers.map(({ userId }) => userId)).size).toBe(1);
    expect(callers[0]).toMatchObject({ organizationId: tenant.id, confined: true });
    expect(await present({ ...person, aud: ['account', 'mandate'], aheadSeconds: 5 })).toEqual(callers[0]);
    for (const flaw of [
      { aud: 'other' },
      { iss: `${idp.issuer}/` },
      { aheadSeconds: 600 },
      { nbf: inSeconds(600) },
      { exp: undefined },
      { iss: 'a\0' },
      { iss: { toString: 1 } },
    ])
      expect(await present({ ...person, ...flaw }), JSON.stringify(flaw)).toBe('CREDENTIAL_INVALID');
    expect(await present({ ...person, exp: inSeconds(-1) })).toBe('CREDENTIAL_EXPIRED');
    const unsigned = new UnsecuredJWT({
      ...person,
      iss: idp.issuer,
      aud: 'mandate',
      exp: inSeconds(60),
    }).encode();
    expect(await whoIs(node, bearer(unsigned))).toBe('CREDENTIAL_INVALID');

    const withOldKey = await idp.sign({ ...person, jti: 'old' });
    await idp.rotate();
    expect(await present(person)).toEqual(callers[0]);
    expect(await whoIs(node, bearer(withOldKey))).toBe('CREDENTIAL_INVALID');
  });

  test("that fits two organizations' providers must name one the first time, and one that is switched off gives way", async () => {
    const { idp, present, tenant } = await setUp();
    const rival = await addProvider(ProviderType.JWT_ISSUER, { issuer: idp.issuer, audience: 'account' });
    const person = newPerson({ aud: ['account', 'mandate'] });
    expect(await present(person)).toBe('ORGANIZATION_MISMATCH');
    const known = newPerson({ aud: person.aud });
    expect(await whoIs(node, { ...bearer(await idp.sign(known)), 'x-org-id': tenant.id })).toHaveProperty(
      'userId',
    );
    expect(await present({ ...known, jti: '2' })).toMatchObject({ organizationId: tenant.id });
    await rival.tenant.system.identityProvider.updateIdentityProvider({ id: rival.id, disabled: true });
    expect(await present(person)).toMatchObject({ organizationId: tenant.id });
    // No tenant's pair keeps the operator from it.
    const settings = { issuer: idp.issuer, audience: 'mandate', homeOrganizationId: tenant.id };
    await addProvider(ProviderType.JWT_ISSUER, settings, { system: true });
    expect(await present(newPerson())).toMatchObject({ confined: false });
  });

  test('is not blamed for keys that cannot be fetched', async () => {
    const { idp, present } = await setUp();
    idp.metadata = { jwks_uri: `${idp.origin}/missing` };
    expect(await present(newPerson())).toBe('PROVIDER_UNAVAILABLE');
  });

  test('ends its stream when it expires', async () => {
    const { idp } = await setUp();
    const tail = await openTail(connect(node, await idp.sign(newPerson({ exp: inSeconds(3) }))), {
      channelName: 'c',
    });
    expect(await outcome(tail.failure())).toBe('CREDENTIAL_EXPIRED');
  });

  test("names the organization by a claim, and an organization's issuer can name no other", async () => {
    const [shared, own] = [
      await setUp({ organizationClaim: 'o.id' }, { system: true }),
      await setUp({ organizationClaim: 'o.id' }),
    ];
    const { id, system } = await createTenant(node);
    const externalId = `org_${randomUUID()}`;
    await system.organization.updateOrganization({ id, externalId });
    const of = (reference) => newPerson({ o: { id: reference } });
    for (const reference of [id, externalId])
      expect(await shared.present(of(reference))).toMatchObject({ organizationId: id });
    expect(await own.present(of(own.tenant.id))).toMatchObject({ organizationId: own.tenant.id });
    for (const refused of [
      shared.present(of('org_unknown')),
      shared.present(newPerson()),
      own.present(of(id)),
    ])
      expect(await refused).toBe('ORGANIZATION_MISMATCH');
  });

  test('is exchanged for a login that stays confined, and ends with the provider', async () => {
    const idp = await forTest(startProvider());
    const settings = { issuer: 'a name only', audience: randomUUID(), jwksUrl: `${idp.origin}/jwks` };
    const { tenant, id } = await addProvider(ProviderType.JWT_ISSUER, settings);
    const token = await idp.sign(newPerson({ iss: settings.issuer, aud: settings.audience }));
    const { refreshToken } = await anyone(node).auth.exchangeOutsideToken({ token });
    const { accessToken } = await anyone(node).auth.refresh({ refreshToken });
    const both = () => Promise.all([token, accessToken].map((each) => whoIs(node, bearer(each))));
    expect(await both()).toMatchObject(Array(2).fill({ organizationId: tenant.id, confined: true }));
    await tenant.system.identityProvider.deleteIdentityProvider({ id });
    expect(await both()).toEqual(['CREDENTIAL_INVALID', 'CREDENTIAL_REVOKED']);
  });

  test('that is older than the last one cannot bring a lost role back', async () => {
    const { tenant, present } = await setUp({ adminGroups: ['Admins'], syncGroups: true });
    await tenant.addAgent(['admin']);
    const person = newPerson();
    const isAdmin = async (groups, aheadSeconds) =>
      (await present({ ...person, groups, aheadSeconds })).permissions.includes('users:write');
    expect([await isAdmin(['Admins'], -30), await isAdmin([], -10), await isAdmin(['Admins'], -20)]).toEqual([
      true,
      false,
      false,
    ]);
  });
});

describe('DirectLogin', () => {
  const logInDirectly = (headers) => post(node, '/my/logins/direct', '', headers);

  async function setUp(secret = password) {
    const tenant = await createTenant(node);
    const email = newEmail();
    const { user } = await tenant.system.user.createUser({ email, password: secret, roles: ['member'] });
    const { consumer } = await tenant.system.consumer.createConsumer({ name: 'App' });
    return {
      tenant,
      email,
      expected: { userId: user.id, consumerId: consumer.id, organizationId: tenant.id, confined: true },
    };
  }

  test('gives 201 and a token that works in both headers, on both transports, until it is switched off', async () => {
    const { email, expected } = await setUp();
    const { status, json } = await logInDirectly({
      directlogin: `username=${email}, password=${password}, consumer_key=${expected.consumerId}`,
    });
    expect([status, Object.keys(json)]).toEqual([201, ['token']]);
    const forms = [
      { authorization: `DirectLogin token=${json.token}` },
      { authorization: `directlogin token="${json.token}"` },
      { directlogin: `token=${json.token}` },
    ];
    for (const headers of forms) {
      expect(await whoIs(node, headers)).toMatchObject(expected);
      expect(await overGrpc(headers)).toMatchObject(expected);
    }
    const set = (enabled) =>
      connect(node, adminKey).identityProvider.setSignInMethod({
        method: SignInMethod.DIRECT_LOGIN,
        enabled,
      });
    await set(false);
    await forTest({ stop: () => set(true) });
    for (const headers of [...forms, bearer(json.token)])
      expect(await whoIs(node, headers)).toBe('DIRECT_LOGIN_DISABLED');
    const again = await logInDirectly({
      directlogin: `username=${email},password=${password},consumer_key=${expected.consumerId}`,
    });
    expect([again.status, again.reason]).toEqual([401, 'DIRECT_LOGIN_DISABLED']);
  });

  test.for([
    ['Pa55, word=x', '"Pa55, word=x"'],
    ['Pa55,w=o,rd==', '"Pa55,w=o,rd=="'],
    ['Pa55, word!', 'Pa55, word!'],
    ['Pa55"wo\\rd', '"Pa55\\"wo\\\\rd"'],
    ['Pa55wo"rd', 'Pa55wo"rd'],
    ['Pa55word,', 'Pa55word,'],
    ['Pa55wörd', 'Pa55wörd'],
    ['Pa55wörd€', Buffer.from('Pa55wörd€').toString('latin1')],
  ])('reads the password %s from %s', async ([secret, written]) => {
    const { email, expected } = await setUp(secret);
    const authorization = `DirectLogin username="${email}",password=${written} , consumer_key="${expected.consumerId}"`;
    expect((await logInDirectly({ authorization })).status).toBe(201);
  });

  test('needs the password, a membership, and for a restricted consumer one of its keys', async () => {
    const { tenant, email, expected } = await setUp();
    const attempt = async (username, secret, key) =>
      (await logInDirectly({ directlogin: `username=${username}, password=${secret}, consumer_key=${key}` }))
        .reason;
    const outsider = await addLogin(node, (await createTenant(node)).system);
    expect(await attempt(email, 'Wrong', expected.consumerId)).toBe('LOGIN_FAILED');
    expect(await attempt(outsider.email, password, expected.consumerId)).toBe('NOT_A_MEMBER');
    const agent = await tenant.addAgent();
    await tenant.system.consumer.updateConsumer({ id: agent.consumerId, restricted: true });
    expect(await attempt(email, password, agent.consumerId)).toBe('CREDENTIAL_INVALID');
    expect(await attempt(email, password, agent.secret)).toBeUndefined();
    expect((await logInDirectly({})).json.message).toContain('consumer_key is required');
  });
});

describe('GatewayLogin', () => {
  async function setUp(allowedAddresses = ['127.0.0.0/8']) {
    const secret = randomUUID();
    const headersFor = async (claims, key = secret) => {
      const payload = {
        login_user_name: 'ana',
        app_id: 'app-1',
        app_name: 'Mobile',
        jti: randomUUID(),
        ...claims,
      };
      const token = await new SignJWT(payload).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from(key));
      return { authorization: `GatewayLogin token="${token}"` };
    };
    return {
      ...(await addProvider(ProviderType.GATEWAY_LOGIN, { allowedAddresses }, { secret })),
      headersFor,
    };
  }

  test("makes the user and the consumer on first use, once, in the gateway's organization", async () => {
    const [{ tenant, headersFor }, other] = [await setUp(), await setUp()];
    const callers = await Promise.all(range(0, 20).map(async () => whoIs(node, await headersFor())));
    expect(new Set(callers.map(JSON.stringify)).size).toBe(1);
    const { userId, consumerId } = await overGrpc(await headersFor());
    expect((await tenant.system.user.listUsers({})).users).toMatchObject([
      { id: userId, name: 'ana', roles: ['member'] },
    ]);
    expect((await tenant.system.consumer.listConsumers({})).consumers).toMatchObject([
      { id: consumerId, name: 'Mobile' },
    ]);
    const namesake = await whoIs(node, await other.headersFor());
    expect([namesake.organizationId, namesake.userId === userId]).toEqual([other.tenant.id, false]);
    expect(await whoIs(node, { ...(await headersFor()), 'x-org-id': other.tenant.id })).toBe(
      'ORGANIZATION_MISMATCH',
    );
    expect((await whoIs(node, await headersFor({ login_user_name: 'admin' }))).permissions).not.toContain(
      'system:manage',
    );
  });

  test("is not broken or crowded out by other tenants' gateways", async () => {
    const address = { 'x-forwarded-for': '203.0.113.5' };
    for (const { system } of [await createTenant(node), await createTenant(node)]) {
      for (const n of range(0, 50)) {
        const settings = { allowedAddresses: ['fe80::1%eth0', '203.0.113.4/30'] };
        await system.identityProvider.createIdentityProvider({
          name: `g${n}`,
          type: ProviderType.GATEWAY_LOGIN,
          secret: randomUUID(),
          settings,
        });
      }
    }
    const [closer, wider] = [await setUp(['203.0.113.5']), await setUp(['203.0.113.0/24'])];
    expect(await whoIs(node, { ...(await closer.headersFor()), ...address })).toMatchObject({
      organizationId: closer.tenant.id,
    });
    const naming = { ...address, 'x-org-id': wider.tenant.id };
    expect(await whoIs(node, { ...(await wider.headersFor()), ...naming })).toMatchObject({
      organizationId: wider.tenant.id,
    });
  });

  test('honours exp, and refuses a wrong key or a missing claim', async () => {
    const { headersFor } = await setUp();
    for (const _ of range(0, 8))
      expect(await whoIs(node, await headersFor({ exp: inSeconds(-1) }))).toBe('CREDENTIAL_EXPIRED');
    const shortLived = await headersFor({ exp: inSeconds(2) });
    expect(await whoIs(node, shortLived)).toHaveProperty('userId');
    await expect.poll(() => whoIs(node, shortLived), { interval: 200 }).toBe('CREDENTIAL_EXPIRED');
    for (const headers of [
      headersFor({}, randomUUID()),
      headersFor({ app_id: '' }),
      headersFor({ login_user_name: 'a\0' }),
      { authorization: 'GatewayLogin' },
    ])
      expect(await whoIs(node, await headers)).toBe('CREDENTIAL_INVALID');
  });

  test('is taken from a listed address only, even once it is known, and is limited like any sign-in', async () => {
    const { headersFor } = await setUp(['192.0.2.0/28', '2001:db8::1']);
    const headers = await headersFor();
    const from = (address, sent = headers) => whoIs(node, { ...sent, 'x-forwarded-for': address });
    for (const address of ['192.0.2.7', '2001:db8::1']) expect(await from(address)).toHaveProperty('userId');
    expect(await from('192.0.2.17')).toBe('ADDRESS_NOT_LISTED');
    const guesses = [];
    for (const _ of range(0, 7)) guesses.push(await from('192.0.2.8', await headersFor({}, randomUUID())));
    expect(guesses).toEqual([...Array(6).fill('CREDENTIAL_INVALID'), 'RATE_LIMITED']);
  });
});

test('DAuth makes a user for each network and contract, and takes its consumer from the token', async () => {
  const { publicKey, privateKey } = await generateKeyPair('RS256');
  const settings = { publicKey: await exportSPKI(publicKey), allowedAddresses: ['127.0.0.1'] };
  // Two organizations behind one gateway.
  await addProvider(ProviderType.DAUTH, settings);
  const { tenant } = await addProvider(ProviderType.DAUTH, settings);
  const { consumerId, secret, userId } = await tenant.addAgent();
  const claims = { smart_contract_address: '0xe123', network_name: 'mainnet', consumer_key: consumerId };
  const sign = (more, key = privateKey, alg = 'RS256') =>
    new SignJWT({ ...claims, ...more }).setProtectedHeader({ alg }).sign(key);
  const present = async (...how) => whoIs(node, { dauth: await sign(...how) });

  const caller = await overGrpc({ dauth: await sign() });
  expect(caller).toMatchObject({ organizationId: tenant.id, consumerId, confined: true });
  expect((await present({ jti: '2' })).userId).toBe(caller.userId);
  expect((await present({ network_name: 'testnet' })).userId).not.toBe(caller.userId);
  expect(await present({ exp: inSeconds(-1) })).toBe('CREDENTIAL_EXPIRED');
  expect(await present({ consumer_key: (await (await createTenant(node)).addAgent()).consumerId })).toBe(
    'CREDENTIAL_INVALID',
  );
  expect(await present({}, Buffer.from(settings.publicKey), 'HS256')).toBe('CREDENTIAL_INVALID');
  expect(await present({}, (await generateKeyPair('RS256')).privateKey)).toBe('CREDENTIAL_INVALID');
  expect(await whoIs(node, { dauth: await sign(), 'x-forwarded-for': '198.51.100.1' })).toBe(
    'ADDRESS_NOT_LISTED',
  );

  const byKey = { dauth: await sign({ consumer_key: secret }) };
  expect(await whoIs(node, byKey)).toMatchObject({ consumerId });
  await tenant.system.user.deactivateUser({ id: userId });
  expect(await whoIs(node, byKey)).toBe('CREDENTIAL_INVALID');
});
