import { randomUUID } from 'node:crypto';
import { ProviderType } from 'mandate/gen/mandate/identity/v1/provider_pb';
import { describe, expect, test } from 'vitest';
import { outcome } from '../../support/calls.js';
import { forTest, sharedNode as node, ownNode } from '../../support/fixtures.js';
import { adminKey } from '../../support/node.js';
import { clientSecret, newPerson, startProvider } from '../../support/provider.js';
import {
  addLogin,
  anyone,
  createBrowser,
  logIn,
  newEmail,
  otherPassword,
  password,
  signInThrough,
  tokenOf,
} from '../../support/sign-in.js';
import { connect, createTenant } from '../../support/tenant.js';

const guest = anyone(node);
const redeem = (link, more) =>
  outcome(guest.registration.redeemInvitation({ token: tokenOf(link), ...more }));

async function invite(email) {
  const tenant = await createTenant(node);
  const admin = await tenant.addAgent(['admin']);
  return { ...tenant, admin, ...(await admin.user.inviteUser({ email, roles: ['member'] })) };
}

test('sign-up is closed by default, and a reset says to ask an admin', async () => {
  expect(await outcome(guest.registration.register({ email: newEmail(), password }))).toBe('SIGN_UP_CLOSED');
  expect(await outcome(guest.auth.requestPasswordReset({ email: newEmail() }))).toBe('MAIL_NOT_CONFIGURED');
  expect(await guest.auth.listSignInOptions({})).toMatchObject({ signUpOpen: false });
});

describe('the link that an admin gets for an invitation', () => {
  test('lets a new person choose a password', async () => {
    const email = newEmail();
    const { id, invitationLink } = await invite(email);
    expect([await redeem(invitationLink), await redeem(invitationLink, { newPassword: password })]).toEqual([
      'INVALID_FIELD',
      'OK',
    ]);
    const login = await logIn(node, email);
    expect(login.organizationId).toBe(id);
    expect((await login.profile.getProfile({})).profile.emailVerified).toBe(false);
  });

  test('neither opens nor enrols an existing account without its password', async () => {
    const login = await addLogin(node, (await createTenant(node)).system);
    await login.profile.updateProfile({ username: login.userId });
    const { id, user, invitationLink } = await invite(login.email);
    expect(user).toMatchObject({
      username: '',
      emailVerified: false,
      status: (await invite(newEmail())).user.status,
    });
    expect(await redeem(invitationLink, { newPassword: otherPassword })).toBe('INVALID_FIELD');
    expect(await redeem(invitationLink, { password: otherPassword })).toBe('LOGIN_FAILED');
    const there = connect(node, login.accessToken, id);
    expect(await outcome(there.auth.whoAmI({}))).toBe('ORGANIZATION_MISMATCH');
    expect(await redeem(invitationLink, { password })).toBe('OK');
    expect(await outcome(there.auth.whoAmI({}))).toBe('OK');
  });

  test("replaces a password that another organization's admin knows", async () => {
    const { email } = await addLogin(node, await (await createTenant(node)).addAgent(['admin']));
    const { invitationLink } = await invite(email);
    expect(await redeem(invitationLink, { password })).toBe('INVALID_FIELD');
    expect(await redeem(invitationLink, { password, newPassword: otherPassword })).toBe('OK');
    expect(await outcome(logIn(node, email))).toBe('LOGIN_FAILED');
  });

  test("drops an identity that another organization's admin has linked", async () => {
    const idp = await forTest(startProvider());
    const { system, addAgent } = await createTenant(node);
    const name = `p${randomUUID().slice(0, 8)}`;
    const settings = { issuer: idp.issuer, clientId: 'mandate' };
    await system.identityProvider.createIdentityProvider({
      name,
      type: ProviderType.OIDC,
      system: true,
      secret: clientSecret,
      settings,
    });
    const [login, browser] = [await addLogin(node, await addAgent(['admin'])), createBrowser()];
    idp.claims = newPerson();
    await browser.goThrough(
      (await login.profile.linkIdentity({ provider: name }, { onHeader: browser.keep })).authorizationUrl,
    );
    expect(await signInThrough(node, name)).toMatchObject({ userId: login.userId });
    await redeem((await invite(login.email)).invitationLink, { password, newPassword: otherPassword });
    expect(await signInThrough(node, name)).toBe('SIGN_UP_CLOSED');
  });

  test('is all that they get for someone who has not joined', async () => {
    const { admin, user } = await invite(newEmail());
    expect(await outcome(admin.user.setUserPassword({ id: user.id, newPassword: password }))).toBe(
      'ACCOUNT_NOT_YOURS',
    );
  });

  test('dies with the invitation', async () => {
    const { admin, user, invitationLink } = await invite(newEmail());
    await admin.user.deleteUser({ id: user.id });
    expect(await redeem(invitationLink, { newPassword: password })).toBe('LINK_INVALID');
  });
});

test('with open sign-up, a system admin passes the link on', async () => {
  const own = await ownNode({ MANDATE_SIGN_UP: 'open' });
  const [system, email] = [connect(own, adminKey), newEmail()];
  await anyone(own).registration.register({ email, password });
  const { registrations } = await system.registration.listRegistrations({});
  expect(registrations).toMatchObject([{ email }]);
  const { link } = await system.registration.createVerificationLink({ id: registrations[0].id });
  await anyone(own).registration.verifyEmail({ token: tokenOf(link), password });
  expect(await outcome(logIn(own, email))).toBe('OK');
  expect((await system.registration.listRegistrations({})).registrations).toEqual([]);
});
