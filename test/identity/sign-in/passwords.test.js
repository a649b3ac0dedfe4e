import { describe, expect, test } from 'vitest';
import { openTail, outcome, publish, range, refusal } from '../../support/calls.js';
import { openNode as node, ownNode } from '../../support/fixtures.js';
import { adminKey, withoutAddressLimits } from '../../support/node.js';
import {
  addLogin,
  anyone,
  logIn,
  newEmail,
  otherPassword,
  password,
  tokenOf,
} from '../../support/sign-in.js';
import { connect, createTenant } from '../../support/tenant.js';

const tryLogin = (username, secret, on = node) => outcome(logIn(on, username, secret));
const count = (outcomes, reason) => outcomes.filter((found) => found === reason).length;

test('logs in by username or address, in any case and with stray spaces', async () => {
  const { id, system } = await createTenant(node);
  const [email, username] = [newEmail(), `Zoë-${id}`];
  const { user } = await system.user.createUser({ email, username, password, roles: ['member'] });
  for (const name of [` ${email.toUpperCase()}\t`, ` ${username.toUpperCase().normalize('NFD')} `]) {
    const login = await logIn(node, name);
    expect(login).toMatchObject({
      userId: user.id,
      organizationId: id,
      expiresInSeconds: 86_400,
      tokenType: 'Bearer',
    });
    expect(await login.auth.whoAmI({})).toMatchObject({
      userId: user.id,
      organizationId: id,
      confined: false,
    });
  }
  expect(await tryLogin(email, ` ${password}`)).toBe('LOGIN_FAILED');
  expect(await outcome(system.user.createUser({ email: newEmail(), username }))).toBe('ALREADY_EXISTS');
});

test.for([
  ['Sh0rt-1', 'has 7 characters'],
  [`Aa1${'x'.repeat(126)}`, 'has 129 characters'],
  ['no-capital-1', 'a capital letter'],
  ['NO-SMALL-1', 'a small letter'],
  ['No-digit-here', 'a digit'],
])('refuses the password %s', async ([weak, cause]) => {
  const { system } = await createTenant(node);
  const found = await refusal(system.user.createUser({ email: newEmail(), password: weak }));
  expect(found).toMatchObject({ code: 'InvalidArgument', reason: 'PASSWORD_WEAK', fields: ['password'] });
  expect(found.message).toContain(cause);
  expect(found.message).not.toContain(weak);
});

test('a long password counts to its end, however its accents are composed', async () => {
  const { system } = await createTenant(node);
  const [email, long] = [newEmail(), `Aé1${'😀'.repeat(124)}x`];
  await system.user.createUser({ email, password: long });
  expect(await tryLogin(email, long.normalize('NFD'))).toBe('OK');
  expect(await tryLogin(email, long.replace(/x$/, 'y'))).toBe('LOGIN_FAILED');
});

test('a change ends every login and its streams, and keeps keys', async () => {
  const { system } = await createTenant(node);
  const first = await addLogin(node, system);
  const second = await logIn(node, first.email);
  const { consumer } = await system.consumer.createConsumer({ name: 'App' });
  const { apiKey, secret } = await first.consumer.createApiKey({ consumerId: consumer.id });
  expect(apiKey.expireTime).toBeUndefined();
  const tail = await openTail(second, { channelName: 'c' });

  const change = (currentPassword) =>
    first.auth.changePassword({ currentPassword, newPassword: otherPassword });
  expect(await outcome(change('Wr0ng-password'))).toBe('LOGIN_FAILED');
  await change(password);
  expect(await outcome(tail.failure())).toBe('CREDENTIAL_REVOKED');
  for (const login of [first, second]) {
    expect(await outcome(login.auth.whoAmI({}))).toBe('CREDENTIAL_REVOKED');
    expect((await refusal(anyone(node).auth.refresh({ refreshToken: login.refreshToken }))).code).toBe(
      'Unauthenticated',
    );
  }
  expect(await outcome(publish(connect(node, secret), 'c', 1))).toBe('OK');
  expect([await tryLogin(first.email, password), await tryLogin(first.email, otherPassword)]).toEqual([
    'LOGIN_FAILED',
    'OK',
  ]);
});

test('the last 10 passwords cannot come back, and the one before them can', async () => {
  const { system, addPerson } = await createTenant(node);
  const person = await addPerson();
  const nth = (n) => `Password-${n}`;
  const change = (from, to) =>
    outcome(person.auth.changePassword({ currentPassword: nth(from), newPassword: nth(to) }));
  expect(await change(0, 1)).toBe('PASSWORD_NOT_SET');
  await system.user.setUserPassword({ id: person.userId, newPassword: nth(0) });
  for (const n of range(0, 10)) expect(await change(n, n + 1)).toBe('OK');
  expect([await change(10, 10), await change(10, 1), await change(10, 0)]).toEqual([
    'PASSWORD_REUSED',
    'PASSWORD_REUSED',
    'OK',
  ]);
});

describe('the lock', () => {
  test('lets 5 of 50 wrong passwords at once be tried, and answers the same for a name with no account', async () => {
    const { system } = await createTenant(node);
    const { email, userId } = await addLogin(node, system);
    const messages = [];
    for (const username of [email, newEmail()]) {
      const refusals = await Promise.all(
        range(0, 50).map((n) => refusal(logIn(node, username, `Wrong-${n}`))),
      );
      const reasons = refusals.map(({ reason }) => reason);
      expect([count(reasons, 'LOGIN_FAILED'), count(reasons, 'ACCOUNT_LOCKED')]).toEqual([5, 45]);
      messages.push(refusals.map(({ code, message }) => `${code} ${message}`).sort());
    }
    expect(messages[0]).toEqual(messages[1]);
    expect((await refusal(logIn(node, email))).message).toContain('locked for 30 more minutes');
    const locks = async () => (await system.audit.listEvents({ action: 'LockAccount' })).events;
    await expect.poll(locks).toMatchObject([{ resource: `user/${userId}` }]);

    await system.user.setUserPassword({ id: userId, newPassword: otherPassword });
    expect(await tryLogin(email, otherPassword)).toBe('OK');
  });

  test('counts only failures in a row, and lifts by itself', async () => {
    const own = await ownNode({ ...withoutAddressLimits, MANDATE_LOCK_SECONDS: '2' });
    const { email } = await addLogin(own, (await createTenant(own)).system);
    const fail = (times) => Promise.all(range(0, times).map(() => tryLogin(email, 'Wrong', own)));
    for (const _ of range(0, 2)) {
      await fail(4);
      expect(await tryLogin(email, password, own)).toBe('OK');
    }
    await fail(5);
    expect(await tryLogin(email, password, own)).toBe('ACCOUNT_LOCKED');
    // Tries during the lock must not prolong it.
    await expect.poll(() => tryLogin(email, password, own), { interval: 200 }).toBe('OK');
  });
});

test('signals are delivered while a storm of logins waits its turn', async () => {
  const tenant = await createTenant(node);
  const agent = await tenant.addAgent();
  const tail = await openTail(agent, { channelName: 'c' });
  let answered = 0;
  const storm = range(0, 200).map(() => tryLogin(newEmail(), password).then(() => answered++));
  await Promise.race(storm);
  for (const n of range(0, 5)) {
    await publish(agent, 'c', n);
    await tail.until(n);
  }
  expect(answered).toBeLessThan(150);
  await Promise.all(storm);
});

describe("an organization's admin", () => {
  async function setUp() {
    const [home, away] = [await createTenant(node), await createTenant(node)];
    return { home, away, admin: await home.addAgent(['admin']), person: await addLogin(node, home.system) };
  }
  const reset = (link, newPassword) =>
    outcome(anyone(node).auth.resetPassword({ token: tokenOf(link), newPassword }));

  test('sets a password, or gets a link that works once', async () => {
    const { admin, person } = await setUp();
    await admin.user.setUserPassword({ id: person.userId, newPassword: otherPassword });
    expect(await outcome(person.auth.whoAmI({}))).toBe('CREDENTIAL_REVOKED');
    const links = [
      await admin.user.createPasswordLink({ id: person.userId }),
      await admin.user.createPasswordLink({ username: person.email.toUpperCase() }),
    ].map(({ link }) => link);
    expect([await reset(links[0], 'weak'), await reset(links[0], password)]).toEqual([
      'PASSWORD_WEAK',
      'PASSWORD_REUSED',
    ]);
    const outcomes = await Promise.all(range(0, 3).map(() => reset(links[0], 'Third-password-3')));
    expect(count(outcomes, 'OK')).toBe(1);
    expect([await reset(links[0], 'Fourth-4-x'), await reset(links[1], 'Fourth-4-x')]).toEqual([
      'LINK_INVALID',
      'LINK_INVALID',
    ]);
    expect(await tryLogin(person.email, 'Third-password-3')).toBe('OK');
  });

  test("cannot guess at a person's password through a link, nor skip the check of their own", async () => {
    const { home, admin, person } = await setUp();
    const { link } = await admin.user.createPasswordLink({ id: person.userId });
    const outcomes = await Promise.all(range(0, 20).map(() => reset(link, password)));
    expect([count(outcomes, 'PASSWORD_REUSED'), count(outcomes, 'ACCOUNT_LOCKED')]).toEqual([5, 15]);
    const self = await addLogin(node, home.system, ['admin']);
    expect(await outcome(self.user.setUserPassword({ id: self.userId, newPassword: otherPassword }))).toBe(
      'INVALID_FIELD',
    );
  });

  test('cannot once the person has joined another organization, even with an earlier link', async () => {
    const { away, admin, person } = await setUp();
    const { link } = await admin.user.createPasswordLink({ id: person.userId });
    const awayAdmin = await away.addAgent(['admin']);
    await awayAdmin.user.inviteUser({ email: person.email });
    const attempts = (client) =>
      Promise.all([
        outcome(client.user.setUserPassword({ id: person.userId, newPassword: otherPassword })),
        outcome(client.user.createPasswordLink({ id: person.userId })),
      ]);
    expect(await attempts(awayAdmin)).toEqual(['ACCOUNT_NOT_YOURS', 'ACCOUNT_NOT_YOURS']);
    await person.user.acceptInvitation({ organizationId: away.id });
    expect(await attempts(admin)).toEqual(['ACCOUNT_NOT_YOURS', 'ACCOUNT_NOT_YOURS']);
    expect(await reset(link, otherPassword)).toBe('ACCOUNT_NOT_YOURS');
    expect(await tryLogin(person.email, password)).toBe('OK');
  });

  test("cannot touch the system admin's, nor give an existing account a password by adding it", async () => {
    const { away, home, person } = await setUp();
    const { userId, organizationId } = await connect(node, adminKey).auth.whoAmI({});
    const system = connect(node, adminKey, organizationId);
    const neighbour = await addLogin(node, system, ['admin']);
    expect(await outcome(neighbour.user.setUserPassword({ id: userId, newPassword: password }))).toBe(
      'ACCOUNT_NOT_YOURS',
    );
    expect(await outcome(neighbour.user.createPasswordLink({ username: 'admin' }))).toBe('ACCOUNT_NOT_YOURS');
    expect(await outcome(neighbour.user.deactivateUser({ id: userId }))).toBe('SYSTEM_ADMIN_PROTECTED');
    expect(await outcome(neighbour.user.createPasswordLink({ username: person.email }))).toBe('NOT_FOUND');

    await away.system.user.createUser({ email: person.email, password: otherPassword, roles: ['admin'] });
    expect(await tryLogin(person.email, otherPassword)).toBe('LOGIN_FAILED');
    const again = await logIn(node, person.email);
    expect(again.organizationId).toBe(home.id);
    expect(await outcome(connect(node, again.accessToken, away.id).auth.whoAmI({}))).toBe(
      'ORGANIZATION_MISMATCH',
    );
  });
});

test("deactivation ends a member's keys and logins there, for good, and nothing elsewhere", async () => {
  const [home, away] = [await createTenant(node), await createTenant(node)];
  const key = await home.addPerson();
  const id = key.userId;
  await home.system.user.setUserPassword({ id, newPassword: password });
  await away.system.user.inviteUser({ email: key.email, roles: ['member'] });
  await key.user.acceptInvitation({ organizationId: away.id });
  const { accessToken } = await logIn(node, key.email);
  const [atHome, whenAway] = [home, away].map((tenant) => connect(node, accessToken, tenant.id));
  expect((await atHome.organization.listOrganizations({})).organizations).toMatchObject([
    { id: home.id },
    { id: away.id },
  ]);
  const tail = await openTail(atHome, { channelName: 'c' });
  const standing = () =>
    Promise.all([key, atHome, whenAway].map((client) => outcome(client.auth.whoAmI({}))));

  await home.system.user.deactivateUser({ id });
  expect(await outcome(tail.failure())).toBe('MEMBER_DEACTIVATED');
  expect(await standing()).toEqual(['CREDENTIAL_REVOKED', 'MEMBER_DEACTIVATED', 'OK']);
  expect((await logIn(node, key.email)).organizationId).toBe(away.id);
  expect(await outcome(home.system.consumer.createApiKey({ consumerId: key.consumerId, userId: id }))).toBe(
    'USER_DEACTIVATED',
  );
  await away.system.user.deactivateUser({ id });
  expect(await tryLogin(key.email, password)).toBe('MEMBER_DEACTIVATED');

  await home.system.user.reactivateUser({ id });
  expect(await standing()).toEqual(['CREDENTIAL_REVOKED', 'CREDENTIAL_REVOKED', 'MEMBER_DEACTIVATED']);
  expect(await outcome((await logIn(node, key.email)).auth.whoAmI({}))).toBe('OK');
});
