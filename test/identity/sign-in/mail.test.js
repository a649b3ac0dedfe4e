import { randomUUID } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { outcome, range, refusal } from '../../support/calls.js';
import { forSuite, forTest, ownNode } from '../../support/fixtures.js';
import { withoutAddressLimits } from '../../support/node.js';
import { addLogin, anyone, logIn, newEmail, otherPassword, password } from '../../support/sign-in.js';
import { smtpError, startSmtp } from '../../support/smtp.js';
import { connect, createTenant } from '../../support/tenant.js';

const suite = forSuite(async (keep) => {
  const smtp = await keep(startSmtp());
  const node = await ownNode({ ...smtp.env, ...withoutAddressLimits, MANDATE_SIGN_UP: 'open' }, keep);
  return { smtp, node, guest: anyone(node) };
});

describe('a reset', () => {
  test('mails a link that works once, and answers the same for an address with no account', async () => {
    const { smtp, node, guest } = suite;
    const login = await addLogin(node, (await createTenant(node)).system);
    const stranger = newEmail();
    const answers = [];
    for (const email of [stranger, ` ${login.email.toUpperCase()} `])
      answers.push(await guest.auth.requestPasswordReset({ email }));
    expect(answers[0]).toEqual(answers[1]);
    const { link, token, from } = await smtp.take(login.email);
    expect(from).toBe('"Mandate" <mandate@example.com>');

    // As a mail scanner would.
    expect((await fetch(link)).status).toBe(200);
    const submit = () =>
      fetch(link, { method: 'POST', body: new URLSearchParams({ token, new_password: otherPassword }) });
    expect([(await submit()).status, (await submit()).status]).toEqual([200, 401]);
    expect(await outcome(login.auth.whoAmI({}))).toBe('CREDENTIAL_REVOKED');
    const { profile } = await (await logIn(node, login.email, otherPassword)).profile.getProfile({});
    expect(profile.emailVerified).toBe(true);
    expect(smtp.mails.filter(({ to }) => to === stranger)).toEqual([]);
    expect(JSON.stringify(node.logs())).not.toContain(token);
  });

  test('is sent again after a passing refusal, and given up after a final one', async () => {
    const { smtp, node, guest } = suite;
    const { addPerson } = await createTenant(node);
    const [greylisted, unknown] = [(await addPerson()).email, (await addPerson()).email];
    const tries = [];
    smtp.onRecipient = async (address) => {
      const isFirst = !tries.includes(address);
      tries.push(address);
      if (isFirst) throw smtpError(address === unknown ? 550 : 451);
    };
    await forTest({ stop: () => Object.assign(smtp, { onRecipient: async () => {} }) });
    for (const email of [unknown, greylisted]) await guest.auth.requestPasswordReset({ email });
    const { token } = await smtp.take(greylisted);
    expect(await outcome(guest.auth.resetPassword({ token, newPassword: password }))).toBe('OK');
    expect(tries.sort()).toEqual([greylisted, greylisted, unknown].sort());
    expect(node.logs().filter(({ msg }) => msg === 'Gave up sending a mail')).toHaveLength(1);
  });
});

describe('open sign-up', () => {
  async function signUp(email, more) {
    await suite.guest.registration.register({ email, password, ...more });
    return (await suite.smtp.take(email)).token;
  }
  const verify = (token, more) => outcome(suite.guest.registration.verifyEmail({ token, password, ...more }));

  test('gives an organization of their own, once the address is verified', async () => {
    const { node } = suite;
    const [email, username] = [newEmail(), randomUUID()];
    const token = await signUp(email, { username, name: 'Jane Doe' });
    expect(await outcome(logIn(node, email))).toBe('LOGIN_FAILED');
    expect([await verify(token), await verify(token)]).toEqual(['OK', 'LINK_INVALID']);
    const login = await logIn(node, username);
    expect((await login.organization.listOrganizations({})).organizations).toMatchObject([
      { name: 'Jane Doe' },
    ]);
    expect((await login.user.listUsers({})).users).toMatchObject([
      { email, roles: ['admin'], emailVerified: true },
    ]);
  });

  test("joins the organization that a system admin has given the address's domain", async () => {
    const { node } = suite;
    const [tenant, rival] = [await createTenant(node), await createTenant(node)];
    const domain = `${tenant.id}.example.com`;
    const claim = (client, { id }) =>
      outcome(client.organization.updateOrganization({ id, emailDomains: [`@${domain.toUpperCase()}`] }));
    expect(await claim(await rival.addAgent(['admin']), rival)).toBe('PERMISSION_MISSING');
    expect([await claim(tenant.system, tenant), await claim(rival.system, rival)]).toEqual([
      'OK',
      'ALREADY_EXISTS',
    ]);
    const [inside, beside] = [newEmail(domain), newEmail(`sub.${domain}`)];
    const tokens = [await signUp(inside), await signUp(beside)];
    expect((await tenant.system.user.listUsers({})).users).toEqual([]);
    for (const token of tokens) await verify(token);
    expect((await tenant.system.user.listUsers({})).users).toMatchObject([
      { email: inside, roles: ['member'] },
    ]);
    expect((await logIn(node, beside)).organizationId).not.toBe(tenant.id);
  });

  test("a stranger's sign-up with someone's address comes to nothing, even if they follow the link", async () => {
    const email = newEmail();
    const ofStranger = await signUp(email, { password: otherPassword });
    const ofOwner = await signUp(email);
    expect([await verify(ofStranger), await verify(ofOwner)]).toEqual(['LOGIN_FAILED', 'OK']);
    expect(await verify(ofStranger, { password: otherPassword })).toBe('LINK_INVALID');
  });

  test('shows that an address or a username is taken only to the mailbox', async () => {
    const { node, smtp, guest } = suite;
    const [email, username] = [newEmail(), randomUUID()];
    await verify(await signUp(email, { username }));
    await guest.registration.register({ email, password: otherPassword });
    expect((await smtp.take(email)).subject).toBe('You have a Mandate account already');
    expect(await outcome(logIn(node, email))).toBe('OK');

    const token = await signUp(newEmail(), { username });
    expect([await verify(token), await verify(token, { username: randomUUID() })]).toEqual([
      'ALREADY_EXISTS',
      'OK',
    ]);
  });

  test('tells the mailbox that its address is taken, even if the first try is put off', async () => {
    const { smtp, guest } = suite;
    const email = newEmail();
    await verify(await signUp(email));
    smtp.onRecipient = async () => {
      smtp.onRecipient = async () => {};
      throw smtpError(451);
    };
    await guest.registration.register({ email, password: otherPassword });
    const { subject, token } = await smtp.take(email);
    expect(subject).toBe('You have a Mandate account already');
    expect(await outcome(guest.auth.resetPassword({ token, newPassword: otherPassword }))).toBe('OK');
  });

  test('is not blocked by an invitation, and does not accept it', async () => {
    const { node, smtp } = suite;
    const [tenant, email] = [await createTenant(node), newEmail()];
    await tenant.system.user.inviteUser({ email });
    await smtp.take(email);
    await verify(await signUp(email));
    const login = await logIn(node, email);
    expect(login.organizationId).not.toBe(tenant.id);
    expect((await login.user.listInvitations({})).invitations).toMatchObject([{ organizationId: tenant.id }]);
  });
});

describe('a mailed invitation', () => {
  async function invite(email, name = 'Test') {
    const tenant = await createTenant(suite.node);
    await tenant.system.organization.updateOrganization({ id: tenant.id, name });
    const admin = await tenant.addAgent(['admin']);
    expect((await admin.user.inviteUser({ email, roles: ['editor'] })).invitationLink).toBe('');
    return { ...tenant, ...(await suite.smtp.take(email)) };
  }
  const redeem = (token, more) => outcome(suite.guest.registration.redeemInvitation({ token, ...more }));

  test("makes a new person a member, and keeps the organization's name as text", async () => {
    const email = newEmail();
    const { id, token, subject, html } = await invite(email, '<b>Acme</b>\r\nBcc: eve@example.com');
    expect([subject, html]).toEqual(['Join "<b>Acme</b> Bcc: eve@example.com" on Mandate', false]);
    const response = await fetch(`${suite.node.httpUrl}/auth/invitation`, {
      method: 'POST',
      body: new URLSearchParams({ token, new_password: password }),
    });
    expect(await response.text()).toContain('<h1>You have joined &#60;b&#62;Acme');
    const login = await logIn(suite.node, email);
    expect(login.organizationId).toBe(id);
    expect((await login.profile.getProfile({})).profile).toMatchObject({
      roles: ['editor'],
      emailVerified: true,
    });
    expect(await redeem(token)).toBe('LINK_INVALID');
  });

  test('adds an existing account, and cannot set its password', async () => {
    const login = await addLogin(suite.node, (await createTenant(suite.node)).system);
    const { id, token } = await invite(login.email);
    expect([await redeem(token, { newPassword: otherPassword }), await redeem(token)]).toEqual([
      'INVALID_FIELD',
      'OK',
    ]);
    expect(await outcome(connect(suite.node, login.accessToken, id).auth.whoAmI({}))).toBe('OK');
  });

  test('goes to the owner of the address, not to an admin who made an account for it first', async () => {
    const { node } = suite;
    const admin = await (await createTenant(node)).addAgent(['admin']);
    const squatter = await addLogin(node, admin);
    const { consumer } = await admin.consumer.createConsumer({ name: 'App' });
    const key = connect(node, (await squatter.consumer.createApiKey({ consumerId: consumer.id })).secret);
    const { id, token } = await invite(squatter.email);
    expect((await squatter.user.listInvitations({})).invitations).toEqual([]);
    expect(await outcome(squatter.user.acceptInvitation({ organizationId: id }))).toBe('EMAIL_NOT_VERIFIED');
    expect([await redeem(token), await redeem(token, { newPassword: otherPassword })]).toEqual([
      'INVALID_FIELD',
      'OK',
    ]);
    expect(await outcome(squatter.auth.whoAmI({}))).toBe('CREDENTIAL_REVOKED');
    expect(await outcome(logIn(node, squatter.email))).toBe('LOGIN_FAILED');
    expect(await outcome(key.user.listInvitations({}))).toBe('CREDENTIAL_CONFINED');

    const owner = await logIn(node, squatter.email, otherPassword);
    expect(owner.organizationId).toBe(id);
    await owner.user.leaveOrganization({ organizationId: squatter.organizationId });
    expect((await owner.organization.listOrganizations({})).organizations).toMatchObject([{ id }]);
    expect(await outcome(key.auth.whoAmI({}))).toBe('CREDENTIAL_REVOKED');
  });

  test('goes to one address five times an hour, and only the newest works', async () => {
    const email = newEmail();
    const { system, token } = await invite(email);
    const outcomes = [];
    for (const _ of range(0, 5)) outcomes.push(await outcome(system.user.inviteUser({ email })));
    expect(outcomes).toEqual(['OK', 'OK', 'OK', 'OK', 'RATE_LIMITED']);
    expect(await redeem(token)).toBe('LINK_INVALID');
    expect(await outcome(system.user.inviteUser({ email: `<${email}>` }))).toBe('INVALID_FIELD');
  });

  test('is what someone who asks for a reset instead is pointed to', async () => {
    const email = newEmail();
    await invite(email);
    await suite.guest.auth.requestPasswordReset({ email });
    expect(await suite.smtp.take(email)).toMatchObject({
      subject: 'You have no Mandate account yet',
      link: undefined,
    });
  });
});

describe('an address', () => {
  const verify = (token, secret) =>
    outcome(suite.guest.registration.verifyEmail({ token, password: secret }));

  test('is verified with its link and the password', async () => {
    const login = await addLogin(suite.node, (await createTenant(suite.node)).system);
    await login.profile.requestEmailVerification({});
    const { token } = await suite.smtp.take(login.email);
    expect([await verify(token, ''), await verify(token, password)]).toEqual(['LOGIN_FAILED', 'OK']);
    expect((await login.profile.getProfile({})).profile.emailVerified).toBe(true);
  });

  test("takes no invitation along, and finds the new one's", async () => {
    const { node, smtp } = suite;
    const [login, email] = [await addLogin(node, (await createTenant(node)).system), newEmail()];
    const [ofOld, ofNew] = [await createTenant(node), await createTenant(node)];
    await ofOld.system.user.inviteUser({ email: login.email, roles: ['admin'] });
    const { user } = await ofNew.system.user.inviteUser({ email });
    const { group } = await ofNew.system.group.createGroup({ name: 'Sales' });
    await ofNew.system.group.addGroupMembers({ id: group.id, userIds: [user.id] });
    const [{ token }, toNew] = [await smtp.take(login.email), await smtp.take(email)];
    await login.profile.changeEmail({ email, currentPassword: password });
    expect(await verify((await smtp.take(email)).token, password)).toBe('OK');
    expect((await login.user.listInvitations({})).invitations).toMatchObject([{ organizationId: ofNew.id }]);
    expect(await outcome(suite.guest.registration.redeemInvitation({ token }))).toBe('LINK_INVALID');
    await suite.guest.registration.redeemInvitation({ token: toNew.token });
    expect((await ofNew.system.user.listUsers({ groupId: group.id })).users).toMatchObject([
      { id: login.userId },
    ]);
  });

  test('changes once the new one is verified, which voids the links sent to the old', async () => {
    const { node, smtp, guest } = suite;
    const { system } = await createTenant(node);
    const [login, neighbour, email] = [
      await addLogin(node, system),
      await addLogin(node, system),
      newEmail(),
    ];
    const change = (address, currentPassword) =>
      outcome(login.profile.changeEmail({ email: address, currentPassword }));
    expect(await change(email, 'Wrong')).toBe('LOGIN_FAILED');
    expect(await change(neighbour.email, password)).toBe('OK');
    expect(await verify((await smtp.take(neighbour.email)).token, password)).toBe('ALREADY_EXISTS');

    await guest.auth.requestPasswordReset({ email: login.email });
    const reset = await smtp.take(login.email);
    await change(email, password);
    expect(await outcome(logIn(node, email))).toBe('LOGIN_FAILED');
    await verify((await smtp.take(email)).token, password);
    expect([await outcome(logIn(node, email)), await outcome(logIn(node, login.email))]).toEqual([
      'OK',
      'LOGIN_FAILED',
    ]);
    expect(await outcome(guest.auth.resetPassword({ token: reset.token, newPassword: otherPassword }))).toBe(
      'LINK_INVALID',
    );
  });
});

test('a wrong SMTP password fails TestPasswordLogin, and drops no mail', async () => {
  const check = async (node) => (await createTenant(node)).system.identityProvider.testPasswordLogin({});
  expect(await check(suite.node)).toMatchObject({ passed: true });
  const { env } = suite.smtp;
  const node = await ownNode({ ...env, MANDATE_SMTP_URL: env.MANDATE_SMTP_URL.replace('p%40ss', 'guess') });
  const [wrong, email] = [await check(node), newEmail()];
  await (await createTenant(node)).system.user.inviteUser({ email });
  await expect.poll(() => node.logs().find(({ to }) => to === email)?.msg).toBe('Could not send a mail yet');
  expect(wrong.checks.filter(({ passed }) => !passed)).toMatchObject([
    { name: 'mail', message: expect.stringContaining('Wrong password') },
  ]);
});

test("an organization's queued jobs are capped, and a refused call leaves nothing behind", async () => {
  const smtp = await forTest(startSmtp());
  smtp.onRecipient = () => new Promise(() => {});
  const node = await ownNode({
    ...smtp.env,
    MANDATE_ORGANIZATION_JOBS: '2',
    MANDATE_STOP_TIMEOUT_SECONDS: '0',
  });
  const [busy, quiet] = [await createTenant(node), await createTenant(node)];
  const invite = ({ system }) => system.user.inviteUser({ email: newEmail() });
  await Promise.all([invite(busy), invite(busy)]);
  expect(await refusal(invite(busy))).toMatchObject({ code: 'ResourceExhausted', reason: 'CAP_REACHED' });
  expect((await busy.system.user.listUsers({})).users).toHaveLength(2);
  expect(await outcome(invite(quiet))).toBe('OK');
});
