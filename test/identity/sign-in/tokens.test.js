import { setTimeout as sleep } from 'node:timers/promises';
import {
  createLocalJWKSet,
  decodeJwt,
  decodeProtectedHeader,
  generateKeyPair,
  jwtVerify,
  SignJWT,
} from 'jose';
import { describe, expect, test } from 'vitest';
import { openTail, outcome, post, publish, range, refusal } from '../../support/calls.js';
import {
  describeWith,
  forSuite,
  forTest,
  sharedNode as node,
  ownNode,
  servers,
} from '../../support/fixtures.js';
import { adminKey, startNode } from '../../support/node.js';
import { startRedis } from '../../support/redis-server.js';
import {
  addLogin,
  anyone,
  bearer,
  createBrowser,
  logIn,
  otherPassword,
  password,
  whoIs,
} from '../../support/sign-in.js';
import { createStores } from '../../support/stores.js';
import { connect, createTenant } from '../../support/tenant.js';

const newLogin = async (on = node, roles) => addLogin(on, (await createTenant(on)).system, roles);
const jwksOf = async ({ httpUrl }) => (await fetch(`${httpUrl}/.well-known/jwks.json`)).json();
const refresh = (refreshToken, on = node) => anyone(on).auth.refresh({ refreshToken });
const works = (token, on = node) => outcome(connect(on, token).auth.whoAmI({}));

test('an access token verifies against the published keys, and no forgery of it is taken', async () => {
  const { accessToken, userId, refreshToken } = await newLogin();
  const jwks = await jwksOf(node);
  expect(jwks.keys.filter((key) => 'd' in key)).toEqual([]);
  const { payload } = await jwtVerify(accessToken, createLocalJWKSet(jwks), {
    issuer: node.httpUrl,
    subject: userId,
  });
  expect(payload.exp - payload.iat).toBe(86_400);

  const header = decodeProtectedHeader(accessToken);
  const encode = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');
  const [head, body, signature] = accessToken.split('.');
  const forgeries = [
    `${encode({ ...header, alg: 'none' })}.${body}.`,
    `${head}.${encode({ ...payload, exp: payload.exp + 1 })}.${signature}`,
    await new SignJWT(payload).setProtectedHeader(header).sign((await generateKeyPair('ES256')).privateKey),
    await new SignJWT(payload)
      .setProtectedHeader({ ...header, alg: 'HS256' })
      .sign(Buffer.from(JSON.stringify(jwks.keys[0]))),
    accessToken.slice(0, -10),
    refreshToken,
  ];
  for (const forgery of forgeries) expect(await works(forgery)).toBe('CREDENTIAL_INVALID');
  expect(await outcome(refresh(accessToken))).toBe('CREDENTIAL_INVALID');
});

test('a refresh token has one successor, and its reuse after 10 s ends that login alone', async () => {
  const login = await newLogin();
  const bystander = await logIn(node, login.email);
  const replies = await Promise.all(range(0, 5).map(() => refresh(login.refreshToken)));
  expect(new Set(replies.map(({ refreshToken }) => refreshToken)).size).toBe(1);
  const latest = await refresh(replies[0].refreshToken);
  expect(await works(latest.accessToken)).toBe('OK');

  await sleep(10_100);
  expect(await outcome(refresh(login.refreshToken))).toBe('CREDENTIAL_REVOKED');
  expect([await works(latest.accessToken), await works(login.accessToken)]).toEqual([
    'CREDENTIAL_REVOKED',
    'CREDENTIAL_REVOKED',
  ]);
  expect(await outcome(refresh(latest.refreshToken))).toBe('CREDENTIAL_INVALID');
  expect(await works(bystander.accessToken)).toBe('OK');
});

test('logout ends one login, with its earlier tokens and its streams', async () => {
  const tenant = await createTenant(node);
  const login = await addLogin(node, tenant.system);
  const other = await logIn(node, login.email);
  const tail = await openTail(login, { channelName: 'c' });
  const renewed = await refresh(login.refreshToken);
  await connect(node, renewed.accessToken).auth.logout({});
  expect(await outcome(tail.failure())).toBe('CREDENTIAL_REVOKED');
  expect(await outcome(refresh(renewed.refreshToken))).toBe('CREDENTIAL_INVALID');
  expect(await works(other.accessToken)).toBe('OK');
  // The dead token that a client still sends along is no obstacle.
  expect(await outcome(login.auth.login({ username: login.email, password }))).toBe('OK');
  expect(await outcome((await tenant.addAgent()).auth.logout({}))).toBe('LOGIN_REQUIRED');
});

test('new roles hold for a token that is already out', async () => {
  const { system, addAgent } = await createTenant(node);
  await addAgent(['admin']);
  const login = await addLogin(node, system, ['admin']);
  expect(await outcome(login.user.listUsers({}))).toBe('OK');
  await system.user.updateUser({ id: login.userId, roles: ['member'] });
  expect(await outcome(login.user.listUsers({}))).toBe('PERMISSION_MISSING');
});

test("an exchanged token is a service's for an hour, and not Mandate's", async () => {
  const login = await newLogin();
  const { accessToken, expiresInSeconds } = await login.auth.exchangeToken({ audience: 'hrm' });
  const { payload } = await jwtVerify(accessToken, createLocalJWKSet(await jwksOf(node)), {
    audience: 'hrm',
  });
  expect(payload).toMatchObject({
    sub: login.userId,
    organization_id: login.organizationId,
    exp: payload.iat + 3600,
  });
  expect(payload.permissions).toContain('signals:read');
  expect(expiresInSeconds).toBe(3600);
  expect((await refusal(connect(node, accessToken).auth.whoAmI({}))).message).toContain(
    'for another service',
  );
  expect(await outcome(login.auth.exchangeToken({ audience: 'mandate' }))).toBe('INVALID_FIELD');
  const ofAdmin = await connect(node, adminKey).auth.exchangeToken({ audience: 'hrm' });
  expect(decodeJwt(ofAdmin.accessToken).permissions).not.toContain('system:manage');
});

test("the built-in consumer's limits count for each user, across their logins", async () => {
  const { system } = await createTenant(node);
  const [ana, ben] = [await addLogin(node, system), await addLogin(node, system)];
  const { consumerId } = await ana.auth.whoAmI({});
  expect((await system.consumer.listConsumers({})).consumers).toMatchObject([
    { id: consumerId, builtIn: true },
  ]);
  await system.rateLimit.createRateLimit({ consumerId, perHour: 2n });
  const calls = [ana, await logIn(node, ana.email), ana, ben, ben, ben];
  const outcomes = [];
  for (const client of calls) outcomes.push(await outcome(publish(client, 'c', 1)));
  expect(outcomes).toEqual(['OK', 'OK', 'RATE_LIMITED', 'OK', 'OK', 'RATE_LIMITED']);

  await system.rateLimit.resetCounters({ consumerId, userId: ana.userId });
  expect(await outcome(publish(ana, 'c', 1))).toBe('OK');
  const made = async ({ userId }) =>
    (await system.rateLimit.getCounters({ consumerId, userId })).counters[0].callsMade;
  expect([await made(ana), await made(ben)]).toEqual([1n, 2n]);
  expect(await outcome(system.rateLimit.getCounters({ consumerId }))).toBe('INVALID_FIELD');
  for (const call of [
    system.consumer.deleteConsumer({ id: consumerId }),
    system.consumer.updateConsumer({ id: consumerId, name: 'Mine' }),
    system.consumer.createApiKey({ consumerId, userId: ana.userId }),
  ].map(outcome))
    expect(await call).toBe('CONSUMER_BUILT_IN');
});

describe('the cookie', () => {
  const logInByCookie = (on, username, headers) =>
    post(on, '/mandate.identity.v1.AuthService/Login', { username, password, useCookie: true }, headers);

  test('holds the login instead of tokens, for pages on this origin only', async () => {
    const { email, userId } = await newLogin();
    const browser = createBrowser();
    const { headers, json } = await logInByCookie(node, email);
    expect(json).toMatchObject({ accessToken: '', refreshToken: '', userId });
    expect(headers.get('set-cookie')).toMatch(
      /^mandate_login=\S+; Max-Age=604800; Path=\/; HttpOnly; SameSite=Strict$/,
    );
    browser.keep(headers);
    const from = (more) => whoIs(node, { ...browser.headers, ...more });
    for (const ours of [{}, { origin: node.httpUrl }, { 'sec-fetch-site': 'same-origin' }])
      expect(await from(ours)).toMatchObject({ userId });
    for (const theirs of [
      { origin: 'http://127.0.0.1:1' },
      { origin: 'null' },
      { 'sec-fetch-site': 'same-site' },
    ]) {
      expect(await from(theirs)).toBe('CROSS_SITE_REQUEST');
      expect((await logInByCookie(node, email, theirs)).reason).toBe('CROSS_SITE_REQUEST');
    }
    expect(await whoIs(node, bearer(browser.headers.cookie.split('=')[1]))).toBe('CREDENTIAL_INVALID');

    const out = await post(node, '/mandate.identity.v1.AuthService/Logout', {}, browser.headers);
    expect(out.headers.get('set-cookie')).toContain('mandate_login=; Max-Age=0');
    expect(await from({})).toBe('CREDENTIAL_REVOKED');
  });
});

describe('with lifetimes of 2 and 4 seconds, behind https', () => {
  const own = forSuite((keep) => {
    const env = { MANDATE_ACCESS_TOKEN_SECONDS: '2', MANDATE_REFRESH_TOKEN_SECONDS: '4' };
    return ownNode({ ...env, MANDATE_PUBLIC_URL: 'https://mandate.example.com' }, keep);
  });

  test('tokens expire, and a refresh renews both', async () => {
    const login = await newLogin(own);
    const idle = await logIn(own, login.email);
    expect(login.expiresInSeconds).toBe(2);
    const tail = await openTail(login, { channelName: 'c' });
    await sleep(2100);
    expect(await outcome(tail.failure())).toBe('CREDENTIAL_EXPIRED');
    const renewed = await refresh(login.refreshToken, own);
    expect(await works(renewed.accessToken, own)).toBe('OK');
    await sleep(2100);
    expect(await outcome(refresh(idle.refreshToken, own))).toBe('CREDENTIAL_EXPIRED');
    expect(await outcome(refresh(renewed.refreshToken, own))).toBe('OK');
  });

  test('the cookie is secure, and bound to the host', async () => {
    const { email } = await newLogin(own);
    const { headers } = await post(own, '/mandate.identity.v1.AuthService/Login', {
      username: email,
      password,
      useCookie: true,
    });
    expect(headers.get('set-cookie')).toMatch(/^__Host-mandate_login=.*; Secure/);
  });
});

test('a rotated key signs new tokens, the old ones live on, and all survive a restart', async () => {
  const { env } = await forTest(createStores({ migrated: true }));
  let own = await forTest(startNode(env));
  const before = await newLogin(own);
  const { keyId } = await connect(own, adminKey).auth.rotateSigningKey({});
  const after = await logIn(own, before.email);
  expect(decodeProtectedHeader(after.accessToken).kid).toBe(keyId);
  await own.stop();

  own = await forTest(startNode(env));
  expect((await jwksOf(own)).keys.map(({ kid }) => kid)).toEqual([
    keyId,
    decodeProtectedHeader(before.accessToken).kid,
  ]);
  expect([await works(before.accessToken, own), await works(after.accessToken, own)]).toEqual(['OK', 'OK']);
  await connect(own, adminKey).auth.rotateSigningKey({ revokeEarlier: true });
  expect((await jwksOf(own)).keys).toHaveLength(1);
  expect(await works(after.accessToken, own)).toBe('CREDENTIAL_INVALID');
  expect(await works((await refresh(after.refreshToken, own)).accessToken, own)).toBe('OK');
});

describeWith([servers, 'redis-server'], 'on two nodes', () => {
  const pair = forSuite(async (keep) => {
    const redis = await keep(startRedis());
    const env = { ...(await keep(createStores({ migrated: true }))).env, REDIS_URL: redis.url };
    const [a, b] = await Promise.all([keep(startNode(env)), keep(startNode(env))]);
    return { a, b, redis };
  });

  test('a logout and a new password hold on the other within a second, and across a wipe of Redis', async () => {
    const { a, b, redis } = pair;
    const first = await newLogin(a);
    const second = await logIn(b, first.email);
    const onB = () => Promise.all([first, second].map(({ accessToken }) => works(accessToken, b)));
    expect(await onB()).toEqual(['OK', 'OK']);
    await first.auth.logout({});
    await sleep(1000);
    expect(await onB()).toEqual(['CREDENTIAL_REVOKED', 'OK']);
    await connect(a, second.accessToken).auth.changePassword({
      currentPassword: password,
      newPassword: otherPassword,
    });
    await redis.command('FLUSHALL');
    await sleep(1000);
    expect(await onB()).toEqual(['CREDENTIAL_REVOKED', 'CREDENTIAL_REVOKED']);
  });

  test("an office's logins on one node make those on the other wait, not fail", async () => {
    const { a, b } = pair;
    const emails = (await Promise.all(range(0, 4).map(() => newLogin(a)))).map(({ email }) => email);
    const onA = range(0, 40).map((n) => outcome(logIn(a, emails[n % 3])));
    await onA[0];
    expect(new Set(await Promise.all([outcome(logIn(b, emails[3])), ...onA]))).toEqual(new Set(['OK']));
  });

  test('with Redis gone, 50 wrong passwords at once still try 5, and each node limits for itself', async () => {
    const { a, b, redis } = pair;
    const { email } = await newLogin(a);
    await redis.kill();
    const outcomes = await Promise.all(
      range(0, 50).map((n) => outcome(logIn(n % 2 ? a : b, email, 'Wrong'))),
    );
    const count = (reason) => outcomes.filter((found) => found === reason).length;
    expect(['LOGIN_FAILED', 'ACCOUNT_LOCKED', 'RATE_LIMITED'].map(count)).toEqual([5, 7, 38]);
  });
});
