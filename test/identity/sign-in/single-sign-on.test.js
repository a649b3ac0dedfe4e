import { hash, randomUUID } from 'node:crypto';
import { generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { ProviderType } from 'mandate/gen/mandate/identity/v1/provider_pb';
import { describe, expect, test } from 'vitest';
import { outcome } from '../../support/calls.js';
import { forSuite, forTest, ownNode } from '../../support/fixtures.js';
import { adminKey, withoutAddressLimits } from '../../support/node.js';
import { clientSecret, newPerson, startProvider } from '../../support/provider.js';
import {
  addLogin,
  anyone,
  createBrowser,
  logIn,
  newEmail,
  password,
  signInThrough,
  tokenOf,
  whoIs,
} from '../../support/sign-in.js';
import { startSmtp } from '../../support/smtp.js';
import { connect, createTenant } from '../../support/tenant.js';

const appUrl = 'https://app.example.com/signed-in';

const suite = forSuite(async (keep) => {
  const smtp = await keep(startSmtp());
  const env = { ...withoutAddressLimits, MANDATE_OUTBOUND_ALLOW: '127.0.0.1', MANDATE_RETURN_URLS: appUrl };
  return { smtp, node: await ownNode({ ...env, ...smtp.env }, keep) };
});

/** An organization and a provider of its own, or one of the system's that is at home there. */
async function setUp({ system = false, path, type = ProviderType.OIDC, settings, ...more } = {}) {
  const { node } = suite;
  const [tenant, idp] = [await createTenant(node), await forTest(startProvider({ path }))];
  const { identityProvider } = await tenant.system.identityProvider.createIdentityProvider({
    name: `p${randomUUID().slice(0, 8)}`,
    type,
    system,
    secret: clientSecret,
    settings: {
      clientId: 'mandate',
      ...(settings?.(idp) ?? { issuer: idp.issuer }),
      ...(system && { homeOrganizationId: tenant.id }),
      ...more,
    },
  });
  const { id, name } = identityProvider;
  const signIn = (claims) => {
    idp.claims = claims;
    return signInThrough(node, id);
  };
  return { tenant, idp, id, name, signIn, start: `${node.httpUrl}/auth/start?provider=${id}` };
}

/** A member who has a password and has proved their address. */
async function addVerified({ system }, roles) {
  const login = await addLogin(suite.node, system, roles);
  await login.profile.requestEmailVerification({});
  await anyone(suite.node).registration.verifyEmail({
    token: (await suite.smtp.take(login.email)).token,
    password,
  });
  return login;
}

describe('the ID token', () => {
  test.for([
    ['/', '/'],
    ['/realms/a/', '/realms/a/'],
    ['/realms/a/', '/realms/a'],
    ['/realms/a', '/realms/a/'],
    ['/realms/a/', '/realms/a/.well-known/openid-configuration'],
  ])('of the issuer %s is taken when it is set as %s', async ([path, typed]) => {
    const { signIn, tenant } = await setUp({ path, settings: ({ origin }) => ({ issuer: origin + typed }) });
    expect(await signIn(newPerson())).toMatchObject({ organizationId: tenant.id });
  });

  test('is taken from a clock 5 s ahead, and after the provider has rotated its key', async () => {
    const { signIn, idp } = await setUp();
    const person = newPerson();
    const { userId } = await signIn({ ...person, aheadSeconds: 5 });
    expect(userId).toBeDefined();
    await idp.rotate();
    expect(await signIn(person)).toMatchObject({ userId });
  });

  const forged = async (claims, { issuer }) => ({
    ...claims,
    iss: issuer,
    aud: 'mandate',
    iat: Date.now() / 1000,
    exp: Date.now() / 1000 + 60,
  });

  test.for([
    [
      'a clock 10 minutes ahead',
      (claims, idp) => idp.sign({ ...claims, aheadSeconds: 600 }),
      'in the future',
    ],
    ['a past expiry', (claims, idp) => idp.sign({ ...claims, aheadSeconds: -600 }), 'exp'],
    ['a wrong nonce', (claims, idp) => idp.sign({ ...claims, nonce: 'other' }), 'nonce'],
    ['no nonce', (claims, idp) => idp.sign({ ...claims, nonce: undefined }), 'nonce'],
    ['a wrong audience', (claims, idp) => idp.sign({ ...claims, aud: 'other' }), 'aud'],
    ['a wrong issuer', (claims, idp) => idp.sign({ ...claims, iss: 'https://other.example.com' }), 'iss'],
    ['alg none', async (claims, idp) => new UnsecuredJWT(await forged(claims, idp)).encode(), 'alg'],
    [
      'the client secret as its key',
      async (claims, idp) =>
        new SignJWT(await forged(claims, idp))
          .setProtectedHeader({ alg: 'HS256' })
          .sign(Buffer.from(clientSecret)),
      'alg',
    ],
    [
      "a stranger's signature",
      async (claims, idp) =>
        new SignJWT(await forged(claims, idp))
          .setProtectedHeader({ alg: 'RS256' })
          .sign((await generateKeyPair('RS256')).privateKey),
      'signature',
    ],
    ['nothing at all', () => undefined, 'id_token'],
  ])('is refused with %s', async ([, make, cause]) => {
    const { idp, tenant, start } = await setUp();
    idp.metadata = { id_token_signing_alg_values_supported: ['RS256', 'HS256', 'none'] };
    idp.claims = newPerson();
    idp.idToken = (claims) => make(claims, idp);
    const browser = createBrowser();
    const { reason, text } = await browser.goThrough((await browser.visit(start)).location);
    expect(reason).toBe('PROVIDER_REFUSED');
    expect(/role="alert">.*/.exec(text)[0]).toContain(cause);
    expect((await tenant.system.user.listUsers({})).users).toEqual([]);
  });
});

describe('the state', () => {
  test('comes with PKCE and a nonce, and works once, in its own browser, at its own provider', async () => {
    const { idp, start, id } = await setUp();
    const other = await setUp();
    idp.claims = newPerson();
    const [browser, stranger] = [createBrowser(), createBrowser()];
    const callbacks = [];
    for (const _ of ['one tab', 'another tab']) {
      const { location } = await browser.visit(start);
      expect(location).toMatch(/code_challenge=[\w-]{43}&code_challenge_method=S256.*nonce=/);
      callbacks.push((await browser.visit(location)).location);
    }
    expect((await stranger.visit(callbacks[0])).reason).toBe('SIGN_IN_STATE_INVALID');
    await stranger.visit(start);
    expect((await stranger.visit(callbacks[0])).reason).toBe('SIGN_IN_STATE_INVALID');
    expect((await browser.visit(callbacks[0])).location).toBe(`${suite.node.httpUrl}/auth/done`);
    expect((await browser.visit(callbacks[0])).reason).toBe('SIGN_IN_STATE_INVALID');
    expect((await browser.visit(callbacks[1].replace(id, other.id))).reason).toBe('SIGN_IN_STATE_INVALID');
  });

  test("brings a provider's refusal back as text", async () => {
    const { start } = await setUp();
    const browser = createBrowser();
    const { searchParams } = new URL((await browser.visit(start)).location);
    const answer = new URLSearchParams({
      state: searchParams.get('state'),
      error: 'access_denied',
      error_description: '<img src=x>',
    });
    const { text } = await browser.visit(`${searchParams.get('redirect_uri')}?${answer}`);
    expect(text).toContain('it answered access_denied (&#60;img src=x&#62;)');
  });
});

describe('the return address', () => {
  test.for([
    'https://evil.example.com/',
    `${appUrl}.evil.example.com`,
    `${appUrl}/../other`,
    'javascript:alert(1)',
    'elsewhere',
  ])('cannot be %s', async (url) => {
    const { start } = await setUp();
    expect((await createBrowser().visit(`${start}&return_url=${encodeURIComponent(url)}`)).reason).toBe(
      'INVALID_FIELD',
    );
  });

  test.for(['/files?a=1', '//evil.example.com', '/\\evil.example.com'])(
    'stays on this server for %s',
    async (path) => {
      const { start, idp } = await setUp();
      idp.claims = newPerson();
      const browser = createBrowser();
      const { location } = await browser.goThrough(
        (await browser.visit(`${start}&return_url=${encodeURIComponent(path)}`)).location,
      );
      expect(new URL(location).origin).toBe(suite.node.httpUrl);
    },
  );

  test('of a listed application gets a code that only it can trade, once, for tokens that stay confined', async () => {
    const { node } = suite;
    const { start, idp, tenant } = await setUp();
    idp.claims = newPerson();
    const [browser, verifier] = [createBrowser(), randomUUID()];
    const query = new URLSearchParams({
      return_url: `${appUrl}?tab=2`,
      code_challenge: hash('sha256', verifier, 'base64url'),
    });
    const { location } = await browser.goThrough((await browser.visit(`${start}&${query}`)).location);
    expect(await whoIs(node, browser.headers)).toBe('CREDENTIAL_MISSING');
    const [, code] = location.split(`${appUrl}?tab=2&code=`);
    const redeem = (codeVerifier) => anyone(node).auth.redeemSignInCode({ code, codeVerifier });
    expect(await outcome(redeem('a guess'))).toBe('CREDENTIAL_INVALID');
    const { refreshToken } = await redeem(verifier);
    expect(await outcome(redeem(verifier))).toBe('CREDENTIAL_INVALID');
    const { accessToken } = await anyone(node).auth.refresh({ refreshToken });
    expect(await connect(node, accessToken).auth.whoAmI({})).toMatchObject({
      organizationId: tenant.id,
      confined: true,
    });
  });
});

describe('roles and groups', () => {
  async function standingOf({ tenant: { system } }, { userId }) {
    const { groups } = await system.group.listGroups({ userId });
    return {
      roles: (await system.user.getUser({ id: userId })).user.roles,
      groups: groups.map(({ name }) => name).sort(),
    };
  }

  test('come from the claims at the first login, and are left alone later', async () => {
    const setup = await setUp({ adminGroups: ['Admins'], rolesClaim: 'realm_access.roles' });
    const person = newPerson({
      given_name: 'Ana\0',
      family_name: 'Lee',
      groups: ['Admins', 'Sales'],
      realm_access: { roles: ['editor', 'offline_access'] },
    });
    const caller = await setup.signIn(person);
    const expected = { roles: ['editor', 'admin'], groups: ['Admins', 'Sales'] };
    expect(await standingOf(setup, caller)).toEqual(expected);
    expect((await caller.call('ProfileService/GetProfile')).json.profile).toMatchObject({
      name: 'Ana  Lee',
      email: person.email,
    });
    expect(
      await setup.signIn({ ...person, email: newEmail(), groups: ['Other'], realm_access: {} }),
    ).toMatchObject({ userId: caller.userId });
    expect(await standingOf(setup, caller)).toEqual(expected);
  });

  test('can be custom roles, by a claim or by a group', async () => {
    const setup = await setUp({ rolesClaim: 'roles', syncGroups: true });
    const { addRole, addGroup } = setup.tenant;
    await addGroup([], { name: 'Audit', roles: [await addRole(['audit:read'])] });
    const person = newPerson({ roles: [await addRole(['signals:read']), 'unknown'], groups: ['Audit'] });
    expect((await setup.signIn(person)).permissions).toEqual(['audit:read', 'signals:read']);
    expect((await setup.signIn({ ...person, groups: [] })).permissions).toEqual(['signals:read']);
  });

  test('are kept in step if the provider is set to, but for what an admin has given', async () => {
    const setup = await setUp({ adminGroups: ['Admins'], syncGroups: true });
    const { system } = setup.tenant;
    const person = newPerson({ groups: ['Admins', 'Sales'] });
    const caller = await setup.signIn(person);
    const { group } = await system.group.createGroup({ name: 'By hand' });
    await system.group.addGroupMembers({ id: group.id, userIds: [caller.userId] });
    await system.user.updateUser({ id: caller.userId, roles: ['admin', 'reviewer'] });
    await setup.signIn({ ...person, groups: 'Support' });
    expect((await standingOf(setup, caller)).roles, 'The last admin stays one').toContain('admin');
    await setup.tenant.addAgent(['admin']);
    await setup.signIn({ ...person, groups: 'Support' });
    expect(await standingOf(setup, caller)).toEqual({ roles: ['reviewer'], groups: ['By hand', 'Support'] });
    expect((await caller.call('UserService/ListUsers')).reason).toBe('PERMISSION_MISSING');
  });

  test('are added to those of an invitation', async () => {
    const setup = await setUp({ adminGroups: ['Admins'] });
    const person = newPerson({ groups: ['Admins'] });
    await setup.tenant.system.user.inviteUser({ email: person.email, roles: ['editor'] });
    expect((await standingOf(setup, await setup.signIn(person))).roles).toEqual([
      'editor',
      'member',
      'admin',
    ]);
  });

  test('need a working userinfo only if a setting depends on them', async () => {
    for (const [settings, reason] of [
      [{}, undefined],
      [{ adminGroups: ['Admins'] }, 'PROVIDER_REFUSED'],
    ]) {
      const { idp, start } = await setUp(settings);
      Object.assign(idp, { claims: newPerson(), metadata: { userinfo_endpoint: `${idp.origin}/missing` } });
      const browser = createBrowser();
      const end = await browser.goThrough((await browser.visit(start)).location);
      expect([end.reason, end.text.includes('userinfo')]).toEqual([reason, reason !== undefined]);
    }
  });

  test('are found in userinfo if the ID token lacks them', async () => {
    const setup = await setUp();
    const person = newPerson({ groups: ['Sales'] });
    setup.idp.userinfo = person;
    expect(await standingOf(setup, await setup.signIn({ sub: person.sub }))).toEqual({
      roles: ['member'],
      groups: ['Sales'],
    });
    expect(await setup.signIn({ sub: 'someone else' })).toBe('PROVIDER_REFUSED');
  });

  test.for([
    {
      _claim_names: { groups: 'src1' },
      _claim_sources: { src1: { endpoint: 'https://graph.example.com/' } },
    },
    { hasgroups: true },
  ])('that Entra withholds (%j) give a named error, and are never taken for none', async (overage) => {
    const setup = await setUp({ syncGroups: true });
    expect(await setup.signIn(newPerson(overage))).toBe('GROUPS_OVERAGE');
    expect((await setup.tenant.system.user.listUsers({})).users).toEqual([]);
    const person = newPerson();
    const caller = await setup.signIn({ ...person, groups: ['Sales'] });
    expect(await setup.signIn({ ...person, ...overage })).toBe('GROUPS_OVERAGE');
    expect((await standingOf(setup, caller)).groups).toEqual(['Sales']);
  });
});

describe('an existing account', () => {
  test.for([false, undefined, 'false', 0, 'yes'])(
    'is not linked if email_verified is %j',
    async (email_verified) => {
      const { tenant, signIn } = await setUp({ system: true });
      const login = await addVerified(tenant);
      expect(await signIn(newPerson({ email: login.email, email_verified }))).toBe('EMAIL_NOT_VERIFIED');
      expect((await login.profile.getProfile({})).profile.identities).toEqual([]);
    },
  );

  test('is linked only if Mandate has verified the address too, and keeps its roles', async () => {
    const { tenant, signIn } = await setUp({ system: true, adminGroups: ['Admins'] });
    const [unverified, verified] = [await addLogin(suite.node, tenant.system), await addVerified(tenant)];
    expect(await signIn(newPerson({ email: unverified.email }))).toBe('EMAIL_NOT_VERIFIED');
    const caller = await signIn(newPerson({ email: verified.email.toUpperCase(), groups: ['Admins'] }));
    expect(caller).toMatchObject({ userId: verified.userId, confined: false });
    expect(caller.permissions).not.toContain('users:write');
  });

  test("is not linked on userinfo's word for another address", async () => {
    const { tenant, signIn, idp } = await setUp({ system: true });
    const { email } = await addVerified(tenant);
    idp.userinfo = newPerson();
    expect(await signIn({ sub: idp.userinfo.sub, email })).toBe('EMAIL_NOT_VERIFIED');
  });

  test("is linked once an admin has confirmed the address, which counts at that admin's providers alone", async () => {
    const [own, foreign] = [await setUp(), await setUp({ system: true })];
    const [admin, { userId, email }] = [await own.tenant.addAgent(['admin']), await own.tenant.addPerson()];
    expect(await own.signIn(newPerson({ email }))).toBe('EMAIL_NOT_VERIFIED');
    expect((await admin.user.confirmUserEmail({ id: userId })).user.emailVerified).toBe(true);
    expect(await own.signIn(newPerson({ email }))).toMatchObject({ userId });
    expect(await foreign.signIn(newPerson({ email }))).toBe('EMAIL_NOT_VERIFIED');
    const foreignAdmin = await foreign.tenant.addAgent(['admin']);
    await foreignAdmin.user.inviteUser({ email });
    expect(await outcome(foreignAdmin.user.confirmUserEmail({ id: userId }))).toBe('INVITATION_PENDING');
    await own.tenant.system.user.confirmUserEmail({ id: userId });
    expect(await foreign.signIn(newPerson({ email }))).toMatchObject({ userId });
  });

  test("that another organization's admin has made does not draw a company's staff in", async () => {
    const { node, smtp } = suite;
    const [company, rival] = [await setUp({ system: true }), await setUp()];
    const [admin, person] = [await rival.tenant.addAgent(['admin']), newPerson()];
    await admin.user.createUser({ email: person.email });
    await anyone(node).auth.requestPasswordReset({ email: person.email });
    await anyone(node).auth.resetPassword({
      token: (await smtp.take(person.email)).token,
      newPassword: password,
    });
    expect(await company.signIn(person)).toBe('NOT_A_MEMBER');

    // In the company's own domain, no one else can so much as make the account.
    const domain = `${company.tenant.id}.example.com`;
    await company.tenant.system.organization.updateOrganization({
      id: company.tenant.id,
      emailDomains: [domain],
    });
    const colleague = newPerson({ email: newEmail(domain) });
    await admin.user.createUser({ email: colleague.email, password });
    expect(await outcome(logIn(node, colleague.email))).toBe('LOGIN_FAILED');
    const namesake = await rival.signIn(colleague);
    expect((await namesake.call('ProfileService/GetProfile')).json.profile.email).toBe('');
    expect(await company.signIn(colleague)).toMatchObject({ organizationId: company.tenant.id });
  });

  test('is found again by a provider that was deleted and made anew', async () => {
    const { tenant, idp, id, signIn } = await setUp();
    const { userId } = await signIn(newPerson());
    const providers = tenant.system.identityProvider;
    const { name, type, settings } = (await providers.getIdentityProvider({ id })).identityProvider;
    await providers.deleteIdentityProvider({ id });
    const { identityProvider } = await providers.createIdentityProvider({
      name,
      type,
      settings,
      secret: clientSecret,
    });
    idp.claims = { ...idp.claims, sub: 'another' };
    expect(await signInThrough(suite.node, identityProvider.id)).toMatchObject({ userId });
  });

  test("works in the provider's home by default, once it has joined that", async () => {
    const { tenant, signIn } = await setUp({ system: true });
    const login = await addVerified(await createTenant(suite.node));
    await tenant.system.user.inviteUser({ email: login.email });
    await login.user.acceptInvitation({ organizationId: tenant.id });
    expect(await signIn(newPerson({ email: login.email }))).toMatchObject({ organizationId: tenant.id });
  });

  test('is linked by its signed-in owner, who can unlink it again', async () => {
    const { node } = suite;
    const { tenant, idp, id, signIn } = await setUp({ system: true });
    const link = async (login) => {
      const browser = createBrowser();
      const { authorizationUrl } = await login.profile.linkIdentity(
        { provider: id },
        { onHeader: (headers) => browser.keep(headers) },
      );
      return (await browser.goThrough(authorizationUrl)).reason;
    };
    const [owner, other] = [await addLogin(node, tenant.system), await addLogin(node, tenant.system)];
    const person = newPerson({ email_verified: false });
    idp.claims = person;
    expect([await link(owner), await link(other)]).toEqual([undefined, 'ALREADY_EXISTS']);
    const caller = await signIn(person);
    expect(caller.userId).toBe(owner.userId);
    expect(await outcome((await tenant.addPerson()).profile.linkIdentity({ provider: id }))).toBe(
      'LOGIN_REQUIRED',
    );

    const [identity] = (await owner.profile.getProfile({})).profile.identities;
    expect(await outcome(other.profile.unlinkIdentity({ id: identity.id }))).toBe('NOT_FOUND');
    await owner.profile.unlinkIdentity({ id: identity.id });
    expect(await whoIs(node, caller.browser.headers)).toBe('CREDENTIAL_REVOKED');
    expect(await outcome(owner.auth.whoAmI({}))).toBe('OK');
  });

  test("does not join an organization through that one's provider", async () => {
    const { signIn, tenant } = await setUp();
    const { email } = await addVerified(await createTenant(suite.node));
    expect(await signIn(newPerson({ email }))).toBe('NOT_A_MEMBER');
    await tenant.system.user.inviteUser({ email });
    expect(await signIn(newPerson({ email }))).toBe('NOT_A_MEMBER');
  });

  test('that was made with an unverified address passes whole to the owner of that address', async () => {
    const { node, smtp } = suite;
    const { signIn } = await setUp({ system: true });
    const squatter = newPerson({ email_verified: false });
    const caller = await signIn(squatter);
    await anyone(node).auth.requestPasswordReset({ email: squatter.email });
    await anyone(node).auth.resetPassword({
      token: (await smtp.take(squatter.email)).token,
      newPassword: password,
    });
    expect(await whoIs(node, caller.browser.headers)).toBe('CREDENTIAL_REVOKED');
    expect(await signIn(squatter)).toBe('EMAIL_NOT_VERIFIED');
  });
});

describe("a login through an organization's provider", () => {
  test('works only there, and cannot get out by a key, a password, an address or an identity', async () => {
    const { node } = suite;
    const { tenant, signIn, id } = await setUp();
    const [away, third] = [await createTenant(node), await createTenant(node)];
    const owner = await addVerified(tenant, ['admin']);
    for (const { system } of [away, third])
      await system.user.inviteUser({ email: owner.email, roles: ['admin'] });
    await owner.user.acceptInvitation({ organizationId: away.id });
    const { call, userId, confined } = await signIn(newPerson({ email: owner.email }));
    expect({ userId, confined }).toEqual({ userId: owner.userId, confined: true });
    expect((await call('AuthService/WhoAmI', {}, { 'x-org-id': away.id })).reason).toBe(
      'ORGANIZATION_MISMATCH',
    );
    expect((await call('OrganizationService/ListOrganizations')).json.organizations).toMatchObject([
      { id: tenant.id },
    ]);

    const newPassword = 'Taken-0ver';
    for (const [method, request] of [
      ['AuthService/ChangePassword', { currentPassword: password, newPassword }],
      ['ProfileService/SetPassword', { newPassword }],
      ['ProfileService/ChangeEmail', { email: newEmail(), currentPassword: password }],
      ['ProfileService/UpdateProfile', { username: 'taken' }],
      ['ProfileService/LinkIdentity', { provider: id }],
      ['UserService/SetUserPassword', { id: userId, newPassword }],
      ['UserService/CreatePasswordLink', { id: userId }],
      ['UserService/CreateUser', { email: newEmail(), password }],
      ['UserService/ListInvitations', {}],
      ['UserService/AcceptInvitation', { organizationId: third.id }],
    ])
      expect((await call(method, request)).reason, method).toBe('CREDENTIAL_CONFINED');
    const { consumer } = await tenant.system.consumer.createConsumer({ name: 'App' });
    const key = connect(
      node,
      (await call('ConsumerService/CreateApiKey', { consumerId: consumer.id })).json.secret,
    );
    expect(await outcome(key.user.acceptInvitation({ organizationId: third.id }))).toBe(
      'CREDENTIAL_CONFINED',
    );
  });

  test('carries no system rights, and makes no key for a system admin', async () => {
    const { node, smtp } = suite;
    const [system, email] = [connect(node, adminKey), newEmail()];
    await anyone(node).auth.resetPassword({ token: tokenOf(node.passwordLink), newPassword: password });
    await system.profile.changeEmail({ email, currentPassword: password });
    await anyone(node).registration.verifyEmail({ token: (await smtp.take(email)).token, password });
    const { tenant, signIn } = await setUp();
    await tenant.system.user.inviteUser({ email, roles: ['member'] });
    await system.user.acceptInvitation({ organizationId: tenant.id });

    const { call, userId, permissions } = await signIn(newPerson({ email }));
    expect(userId).toBe((await system.auth.whoAmI({})).userId);
    const { consumer } = await tenant.system.consumer.createConsumer({ name: 'App' });
    expect((await call('ConsumerService/CreateApiKey', { consumerId: consumer.id })).reason).toBe(
      'CREDENTIAL_CONFINED',
    );
    expect(permissions).not.toContain('system:manage');
    expect((await (await logIn(node, email)).auth.whoAmI({})).permissions).toContain('system:manage');
  });

  test('ends while the provider is off, or the member deactivated', async () => {
    const { node } = suite;
    const { tenant, signIn, id } = await setUp();
    const person = newPerson();
    const { browser, userId } = await signIn(person);
    const listed = async () =>
      (await anyone(node).auth.listSignInOptions({ organizationId: tenant.id })).providers.some(
        (provider) => provider.id === id,
      );
    const setDisabled = (disabled) =>
      tenant.system.identityProvider.updateIdentityProvider({
        id,
        disabled,
        updateMask: { paths: ['disabled'] },
      });
    await setDisabled(true);
    expect([await listed(), await signIn(person), await whoIs(node, browser.headers)]).toEqual([
      false,
      'PROVIDER_DISABLED',
      'PROVIDER_DISABLED',
    ]);
    await setDisabled(false);
    expect(await listed()).toBe(true);
    await tenant.system.user.deactivateUser({ id: userId });
    expect([await signIn(person), await whoIs(node, browser.headers)]).toEqual([
      'MEMBER_DEACTIVATED',
      'MEMBER_DEACTIVATED',
    ]);
  });
});

describe("a new user of one of the system's providers", () => {
  test('needs a home, a domain or an invitation while sign-up is closed', async () => {
    const { tenant, signIn, id } = await setUp({ system: true });
    const { system } = tenant;
    await system.identityProvider.updateIdentityProvider({
      id,
      updateMask: { paths: ['settings.home_organization_id'] },
    });
    const domain = `${tenant.id}.example.com`;
    await system.organization.updateOrganization({ id: tenant.id, emailDomains: [domain] });
    expect(await signIn(newPerson())).toBe('SIGN_UP_CLOSED');
    expect(await signIn(newPerson({ email: newEmail(domain), email_verified: false }))).toBe(
      'SIGN_UP_CLOSED',
    );
    expect(await signIn(newPerson({ email: newEmail(domain) }))).toMatchObject({ organizationId: tenant.id });
    const invited = newPerson();
    await system.user.inviteUser({ email: invited.email, roles: ['admin'] });
    // Anyone's admin can invite, so an invitation is accepted by its link alone.
    expect(await signIn(invited)).toBe('SIGN_UP_CLOSED');
    await anyone(suite.node).registration.redeemInvitation({
      token: (await suite.smtp.take(invited.email)).token,
    });
    expect((await signIn(invited)).permissions).toContain('users:write');
  });

  test('has no password until they set one, and cannot drop their only way in', async () => {
    const { signIn } = await setUp({ system: true });
    const person = newPerson();
    const { call, userId } = await signIn(person);
    expect(await outcome(logIn(suite.node, person.email))).toBe('LOGIN_FAILED');
    const [{ id }] = (await call('ProfileService/GetProfile')).json.profile.identities;
    expect((await call('ProfileService/UnlinkIdentity', { id })).reason).toBe('LAST_WAY_IN');
    await call('ProfileService/SetPassword', { newPassword: password });
    const login = await logIn(suite.node, person.email);
    expect(login.userId).toBe(userId);
    expect(await outcome(login.profile.setPassword({ newPassword: 'An0ther-one' }))).toBe(
      'PASSWORD_ALREADY_SET',
    );
  });
});

test('allowed_domains admits verified addresses in them alone', async () => {
  const { signIn, idp } = await setUp({ allowedDomains: ['Example.com'] });
  expect(await signIn(newPerson({ email: newEmail('example.org') }))).toBe('EMAIL_DOMAIN_REFUSED');
  expect(await signIn(newPerson({ email_verified: false }))).toBe('EMAIL_DOMAIN_REFUSED');
  expect(await signIn(newPerson())).toHaveProperty('userId');
  idp.userinfo = newPerson();
  expect(await signIn({ ...idp.userinfo, email_verified: undefined, groups: [] })).toHaveProperty('userId');
});

test('plain OAuth 2 believes the list of verified addresses, not the profile', async () => {
  const { tenant, signIn, idp, id } = await setUp({
    system: true,
    type: ProviderType.OAUTH2,
    settings: ({ origin }) => ({
      authorizationUrl: `${origin}/authorize`,
      tokenUrl: `${origin}/token`,
      userinfoUrl: `${origin}/user`,
      emailsUrl: `${origin}/emails`,
    }),
  });
  const { email, userId } = await addVerified(tenant);
  Object.assign(idp, {
    hidesErrors: true,
    addsIdToken: true,
    userinfo: { id: 1, login: 'eve', email, email_verified: true },
  });
  idp.emails = [{ email, primary: true, verified: false }];
  const stranger = await signIn({});
  expect((await stranger.call('ProfileService/GetProfile')).json.profile).toMatchObject({
    name: 'eve',
    email: '',
  });

  idp.userinfo = { id: 2, login: 'ana', email: null };
  idp.emails = [
    { email: newEmail(), verified: true },
    { email, primary: true, verified: true },
  ];
  expect(await signIn({})).toMatchObject({ userId });
  const providers = tenant.system.identityProvider;
  expect(await providers.testIdentityProvider({ id })).toMatchObject({ passed: true });
  await providers.updateIdentityProvider({ id, secret: 'wrong' });
  expect((await providers.testIdentityProvider({ id })).checks.at(-1).message).toContain(
    'it answered invalid_client',
  );
});

test('newcomers, and people whose groups have changed, sign in at once', async () => {
  const { tenant, idp, start } = await setUp({ syncGroups: true });
  await tenant.addPerson(['admin']);
  const claimsByNonce = new Map();
  idp.idToken = ({ nonce }) => idp.sign({ nonce, ...claimsByNonce.get(nonce) });
  async function signInAll(people) {
    const arrivals = await Promise.all(
      people.map(async (claims) => {
        const browser = createBrowser();
        const { location } = await browser.visit(start);
        claimsByNonce.set(new URL(location).searchParams.get('nonce'), claims);
        return [browser, (await browser.visit(location)).location];
      }),
    );
    const pages = await Promise.all(arrivals.map(([browser, url]) => browser.visit(url)));
    expect(pages.flatMap(({ reason }) => reason ?? [])).toEqual([]);
  }
  const newcomers = () => [1, 2, 3].map(() => newPerson({ groups: ['a'] }));
  const known = newcomers();
  await signInAll(known);
  for (const group of 'bab')
    await signInAll([...known.map((each) => ({ ...each, groups: [group] })), ...newcomers()]);
});
