import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ProviderType, SignInMethod } from 'mandate/gen/mandate/identity/v1/provider_pb';
import { describe, expect, test } from 'vitest';
import { outcome, refusal } from '../../support/calls.js';
import { forTest, sharedNode } from '../../support/fixtures.js';
import { adminKey, startNode } from '../../support/node.js';
import { freePort } from '../../support/programs.js';
import { clientSecret, newPerson, startProvider } from '../../support/provider.js';
import { addLogin, anyone, logIn, signInThrough } from '../../support/sign-in.js';
import { createStores } from '../../support/stores.js';
import { connect, createAgent, createTenant } from '../../support/tenant.js';

const oidc = (settings, more) => ({
  name: 'company',
  type: ProviderType.OIDC,
  secret: clientSecret,
  settings: { issuer: 'https://127.0.0.1:1', clientId: 'mandate', ...settings },
  ...more,
});

describe("an organization's admin", () => {
  test('manages its providers, and never gets a secret back', async () => {
    const admin = await createAgent(sharedNode, ['admin']);
    const providers = admin.identityProvider;
    const created = await providers.createIdentityProvider(
      oidc({ scopes: ['email groups'], clientId: ' mandate\n' }),
    );
    const { id } = created.identityProvider;
    expect(created.identityProvider).toMatchObject({
      secretSet: true,
      redirectUri: `${sharedNode.httpUrl}/auth/callback/${id}`,
      settings: { scopes: ['email', 'groups'], clientId: 'mandate' },
    });
    expect(await outcome(providers.createIdentityProvider(oidc()))).toBe('ALREADY_EXISTS');
    expect(await outcome(providers.createIdentityProvider(oidc({}, { system: true })))).toBe(
      'PERMISSION_MISSING',
    );

    const update = async (request) =>
      (await providers.updateIdentityProvider({ id, ...request })).identityProvider;
    await update({ settings: { displayName: 'Company' } });
    const updated = await update({
      settings: { clientId: 'ignored' },
      updateMask: { paths: ['settings.scopes'] },
    });
    expect(updated.settings).toMatchObject({ displayName: 'Company', scopes: [], clientId: 'mandate' });
    const moved = { settings: { issuer: 'https://127.0.0.1:2' } };
    expect((await refusal(update(moved))).fields).toEqual(['secret']);
    await update({ ...moved, secret: clientSecret });

    const seen = [created, await providers.listIdentityProviders({}), await admin.audit.listEvents({})];
    expect(JSON.stringify(seen, (_, value) => (typeof value === 'bigint' ? 0 : value))).not.toContain(
      clientSecret,
    );
    await providers.deleteIdentityProvider({ id });
    expect(await outcome(providers.getIdentityProvider({ id }))).toBe('NOT_FOUND');
  });

  const gateway = (settings, more) => ({
    name: 'gateway',
    type: ProviderType.GATEWAY_LOGIN,
    secret: 'x'.repeat(32),
    settings: { allowedAddresses: ['127.0.0.1'], ...settings },
    ...more,
  });

  test.for([
    [oidc({}, { type: ProviderType.SAML }), 'type is SAML, which Mandate does not support'],
    [oidc({}, { type: ProviderType.LDAP }), 'type is LDAP, which Mandate does not support'],
    [oidc({ clientId: ' ' }), 'settings.client_id is required'],
    [oidc({ issuer: 'http://login.example.com' }), 'settings.issuer must be an https:// address'],
    [oidc({ publicKey: 'x' }), 'settings.public_key is not used by the type OIDC'],
    [oidc({ defaultRoles: ['root'] }), 'settings.default_roles[0] is "root"'],
    [gateway({}, { secret: 'short' }), 'secret has 5 characters'],
    [
      gateway({ allowedAddresses: ['gateway.example.com'] }),
      'settings.allowed_addresses[0] is "gateway.example.com"',
    ],
    [
      gateway({ publicKey: 'no key' }, { type: ProviderType.DAUTH, secret: '' }),
      'settings.public_key must be an RSA public key',
    ],
  ])('is told what is wrong with provider %#', async ([request, message]) => {
    const admin = await createAgent(sharedNode, ['admin']);
    const found = await refusal(admin.identityProvider.createIdentityProvider(request));
    expect(found).toMatchObject({ code: 'InvalidArgument', message: expect.stringContaining(message) });
  });

  test('cannot reach a private address, by number or by name, where a system admin can', async () => {
    const idp = await forTest(startProvider());
    const tenant = await createTenant(sharedNode);
    const admin = await tenant.addAgent(['admin']);
    for (const issuer of [idp.issuer, idp.issuer.replace('127.0.0.1', 'localhost')]) {
      const { checks } = await admin.identityProvider.testIdentityProvider({ draft: oidc({ issuer }) });
      expect(checks.at(-1)).toMatchObject({
        passed: false,
        message: expect.stringContaining('MANDATE_OUTBOUND_ALLOW'),
      });
    }
    const { identityProvider } = await admin.identityProvider.createIdentityProvider(
      oidc({ issuer: idp.issuer }),
    );
    expect(await signInThrough(sharedNode, identityProvider.id)).toBe('ADDRESS_REFUSED');
    expect(idp.requests).toEqual([]);
    const draft = oidc({ issuer: idp.issuer }, { system: true });
    expect(await tenant.system.identityProvider.testIdentityProvider({ draft })).toMatchObject({
      passed: true,
    });
  });
});

test('a test names what is wrong with a provider', async () => {
  const idp = await forTest(startProvider());
  const finding = async (issuer = idp.issuer) => {
    const draft = oidc({ issuer }, { system: true });
    const { checks } = await connect(sharedNode, adminKey).identityProvider.testIdentityProvider({ draft });
    return checks.find(({ passed }) => !passed)?.message;
  };
  expect(await finding(`http://127.0.0.1:${await freePort()}`)).toMatch(/cannot be reached .*ECONNREFUSED/);
  for (const [metadata, cause] of [
    [{ issuer: `${idp.origin}/other` }, 'issuer does not match'],
    [{ code_challenge_methods_supported: ['plain'] }, 'PKCE'],
    [{ jwks_uri: undefined }, 'no jwks_uri'],
    [{ padding: 'x'.repeat(5_000_000) }, 'more than 4 MiB'],
  ]) {
    idp.metadata = metadata;
    expect(await finding()).toContain(cause);
  }
  Object.assign(idp, { metadata: {}, status: 503 });
  expect(await finding()).toContain('the status 503');
});

test('the environment updates its providers at each start, until an admin edits one', async () => {
  const [idp, { env }] = [await forTest(startProvider()), await forTest(createStores({ migrated: true }))];
  const secretFile = join(env.MANDATE_DATA_DIR, 'secret');
  const variables = (displayName) => ({
    ...env,
    MANDATE_SIGN_UP: 'open',
    MANDATE_PROVIDERS: 'our-idp, github',
    MANDATE_PROVIDER_OUR_IDP_ISSUER: idp.issuer,
    MANDATE_PROVIDER_OUR_IDP_CLIENT_ID: 'mandate',
    MANDATE_PROVIDER_OUR_IDP_CLIENT_SECRET_FILE: secretFile,
    MANDATE_PROVIDER_OUR_IDP_DISPLAY_NAME: displayName,
    MANDATE_PROVIDER_GITHUB_CLIENT_ID: 'never-used',
  });
  const offered = async (node) =>
    (await anyone(node).auth.listSignInOptions({})).providers.map(({ displayName }) => displayName);
  idp.claims = newPerson({ name: 'Ana' });

  writeFileSync(secretFile, 'an old secret\n');
  let node = await forTest(startNode(variables('First')));
  expect([await offered(node), await signInThrough(node, 'our-idp')]).toEqual([
    ['First', 'GitHub'],
    'PROVIDER_REFUSED',
  ]);
  await node.stop();

  writeFileSync(secretFile, `\uFEFF${clientSecret}\r\n`);
  node = await forTest(startNode(variables('Second')));
  expect(node.passwordLink).toBeUndefined();
  expect(await offered(node)).toEqual(['Second', 'GitHub']);
  // With open sign-up and no home, an organization of their own.
  const { call } = await signInThrough(node, 'our-idp');
  expect((await call('OrganizationService/ListOrganizations')).json.organizations).toMatchObject([
    { name: 'Ana' },
  ]);
  const providers = connect(node, adminKey).identityProvider;
  const [{ id }] = (await providers.listIdentityProviders({})).identityProviders;
  expect((await call('IdentityProviderService/GetIdentityProvider', { id })).reason).toBe('NOT_FOUND');
  await providers.updateIdentityProvider({ id, settings: { displayName: 'Edited' } });
  await node.stop();

  node = await forTest(startNode({ ...variables('Third'), MANDATE_PROVIDERS: 'our-idp' }));
  expect(await offered(node)).toEqual(['Edited']);
  await node.stop();

  const mistaken = { ...variables('Fourth'), MANDATE_PROVIDER_GITHUB_CLIENTID: 'x' };
  await expect(startNode(mistaken)).rejects.toThrow(
    'MANDATE_PROVIDER_GITHUB_CLIENTID is not a setting of a provider',
  );
});

test('password login and single sign-on are switched at run time, which outlasts a restart', async () => {
  const { env } = await forTest(createStores({ migrated: true }));
  let node = await forTest(startNode(env));
  const login = await addLogin(node, (await createTenant(node)).system);
  const set = (method, enabled) =>
    connect(node, adminKey).identityProvider.setSignInMethod({ method, enabled });
  const methods = async () => (await anyone(node).auth.listSignInOptions({})).methods;
  expect(await methods()).toEqual([
    SignInMethod.PASSWORD,
    SignInMethod.SINGLE_SIGN_ON,
    SignInMethod.DIRECT_LOGIN,
  ]);
  await set(SignInMethod.PASSWORD, false);
  await set(SignInMethod.SINGLE_SIGN_ON, false);
  for (const call of [
    logIn(node, login.email),
    login.auth.whoAmI({}),
    login.auth.refresh({ refreshToken: login.refreshToken }),
  ].map(refusal))
    expect(await call).toMatchObject({ code: 'Unauthenticated', reason: 'PASSWORD_LOGIN_DISABLED' });
  expect(await signInThrough(node, 'any')).toBe('SINGLE_SIGN_ON_DISABLED');
  await node.stop();

  node = await forTest(startNode(env));
  expect(await methods()).toEqual([]);
  await set(SignInMethod.PASSWORD, true);
  expect(await outcome(logIn(node, login.email))).toBe('OK');
});
