import { setTimeout as sleep } from 'node:timers/promises';
import { ProviderType } from 'mandate/gen/mandate/identity/v1/provider_pb';
import { expect, test } from 'vitest';
import { outcome, post, range } from '../../support/calls.js';
import {
  describeContract,
  describeWith,
  forTest,
  ownNode,
  servers,
  sharedNode,
} from '../../support/fixtures.js';
import { reachingLoopback } from '../../support/models.js';
import { metric, startNode } from '../../support/node.js';
import { clientSecret, newPerson, startProvider } from '../../support/provider.js';
import { anyone, createBrowser, newEmail, password } from '../../support/sign-in.js';
import { createStores } from '../../support/stores.js';
import { createTenant } from '../../support/tenant.js';

const loginPath = '/mandate.identity.v1.AuthService/Login';
const attempt = (node, address, username, secret = 'Wrong') =>
  post(node, loginPath, { username, password: secret }, { 'x-forwarded-for': address });

async function tally(attempts) {
  const counts = {};
  for (const { reason = 'OK' } of await Promise.all(attempts)) counts[reason] = (counts[reason] ?? 0) + 1;
  return counts;
}

const env = { MANDATE_TRUSTED_PROXIES: '127.0.0.1', MANDATE_RATE_LIMIT_ANONYMOUS_PER_HOUR: '70' };

describeContract('the sign-in limiter', env, (node) => {
  async function addPeople(count) {
    const { system } = await createTenant(node);
    const emails = range(0, count).map(() => newEmail());
    for (const email of emails) await system.user.createUser({ email, password });
    return emails;
  }

  test('admits 10 failures a minute from an address, and then not even a right password', async () => {
    const [email] = await addPeople(1);
    expect(await tally(range(0, 25).map(() => attempt(node, '192.0.2.1', newEmail())))).toEqual({
      LOGIN_FAILED: 10,
      RATE_LIMITED: 15,
    });
    const { status, headers, json } = await attempt(node, '192.0.2.1', email, password);
    expect(status).toBe(429);
    expect(json.message).toContain('10 a minute from one address');
    expect(Number(headers.get('retry-after'))).toBeGreaterThan(40);
    expect((await attempt(node, '192.0.2.2', email, password)).status).toBe(200);
  });

  test('counts its minute from the first attempt, even a right one', async () => {
    const [email] = await addPeople(1);
    await attempt(node, '192.0.2.5', email, password);
    await sleep(1100);
    await tally(range(0, 10).map(() => attempt(node, '192.0.2.5', newEmail())));
    const { reason, headers } = await attempt(node, '192.0.2.5', email, password);
    expect([reason, headers.get('retry-after') < 60]).toEqual(['RATE_LIMITED', true]);
  });

  test('admits 6 a minute for an account, from wherever and however it is spelled', async () => {
    const [email] = await addPeople(1);
    const attempts = range(0, 50).map((n) =>
      attempt(node, `198.51.100.${n}`, n % 2 ? email : ` ${email.toUpperCase()}`),
    );
    expect(await tally(attempts)).toEqual({ LOGIN_FAILED: 5, ACCOUNT_LOCKED: 1, RATE_LIMITED: 44 });
  });

  test('lets one account sign in from many addresses at once', async () => {
    const [email] = await addPeople(1);
    expect(
      await tally(range(100, 115).map((n) => attempt(node, `198.51.100.${n}`, email, password))),
    ).toEqual({ OK: 15 });
  });

  test('is not used up by a client that loops on a dead token', async () => {
    const [email] = await addPeople(1);
    const headers = { 'x-forwarded-for': '192.0.2.4', authorization: 'Bearer dead' };
    for (const [method, request] of [
      ['WhoAmI', {}],
      ['Refresh', { refreshToken: 'dead' }],
    ]) {
      const calls = range(0, 71).map(() => post(node, loginPath.replace(/Login$/, method), request, headers));
      expect(await tally(calls)).toEqual({ CREDENTIAL_INVALID: 70, RATE_LIMITED: 1 });
    }
    expect((await attempt(node, '192.0.2.4', email, password)).status).toBe(200);
  });

  test('lets an office behind one address sign in, at once and past the anonymous limit', async () => {
    const emails = await addPeople(5);
    await tally(range(0, 9).map(() => attempt(node, '192.0.2.3', newEmail())));
    for (const _ of range(0, 2))
      expect(
        await tally(range(0, 55).map((n) => attempt(node, '192.0.2.3', emails[n % 5], password))),
      ).toEqual({ OK: 55 });
    expect(await tally(range(0, 2).map(() => attempt(node, '192.0.2.3', newEmail())))).toEqual({
      LOGIN_FAILED: 1,
      RATE_LIMITED: 1,
    });
  });
});

describeWith([servers], 'on two nodes', () => {
  test('single sign-ons that end on the other node do not use up the anonymous limit', async () => {
    const stores = await forTest(createStores({ migrated: true }));
    const shared = { ...stores.env, ...reachingLoopback, MANDATE_RATE_LIMIT_ANONYMOUS_PER_HOUR: '3' };
    const last = await forTest(startNode(shared));
    const first = await forTest(startNode({ ...shared, MANDATE_PUBLIC_URL: last.httpUrl }));
    const [{ system }, idp] = [await createTenant(first), await forTest(startProvider())];
    const { identityProvider } = await system.identityProvider.createIdentityProvider({
      name: 'office',
      type: ProviderType.OIDC,
      secret: clientSecret,
      settings: { clientId: 'mandate', issuer: idp.issuer, autoCreateUsers: true },
    });
    idp.claims = newPerson();
    for (const _ of range(0, 6)) {
      const browser = createBrowser();
      const { location, reason } = await browser.visit(
        `${first.httpUrl}/auth/start?provider=${identityProvider.id}`,
      );
      expect(reason ?? (await browser.goThrough(location)).reason).toBeUndefined();
    }
  });
});

test('counts the hour as well as the minute', async () => {
  const node = await ownNode({ MANDATE_SIGN_IN_ADDRESS_PER_HOUR: '3' });
  expect(await tally(range(0, 3).map(() => attempt(node, '', newEmail())))).toEqual({ LOGIN_FAILED: 3 });
  expect((await attempt(node, '', newEmail())).json.message).toContain('3 an hour from one address');
});

test('in shadow mode, only counts and logs what it would refuse', async () => {
  const node = await ownNode({ MANDATE_SIGN_IN_LIMITER: 'shadow' });
  for (const _ of range(0, 13)) expect((await attempt(node, '', newEmail())).reason).toBe('LOGIN_FAILED');
  expect(await metric(node, 'mandate_sign_in_limited_total{mode="shadow"}')).toBe(3);
  expect(node.logs().filter(({ msg }) => msg.includes('would have refused'))).toHaveLength(1);
});

test('a public RPC reads no large request, on either transport', async () => {
  const request = { username: 'ana', password: 'x'.repeat(1_000_000) };
  expect(await outcome(anyone(sharedNode).auth.login(request))).toBe('REQUEST_TOO_LARGE');
  expect((await post(sharedNode, loginPath, request)).reason).toBe('REQUEST_TOO_LARGE');
});
