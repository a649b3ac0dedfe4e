import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair } from 'jose';
import Provider from 'oidc-provider';
import { expect, test } from 'vitest';
import { startBrowser } from '../../support/browser.js';
import { outcome } from '../../support/calls.js';
import { describeWith, forSuite, forTest, ownNode, testAll } from '../../support/fixtures.js';
import { adminKey } from '../../support/node.js';
import { freePort } from '../../support/programs.js';
import { logIn, password } from '../../support/sign-in.js';
import { connect } from '../../support/tenant.js';

async function serve(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => server.close().closeAllConnections();
  return { server, port: server.address().port, stop };
}

/** A real OpenID provider, which takes any name and password. */
async function openIdProvider(issuer, redirectUri) {
  const { privateKey } = await generateKeyPair('RS256', { extractable: true });
  const provider = new Provider(issuer, {
    clients: [{ client_id: 'mandate', client_secret: 'a secret', redirect_uris: [redirectUri] }],
    jwks: { keys: [await exportJWK(privateKey)] },
    cookies: { keys: ['a key for cookies'] },
    pkce: { required: () => true },
    claims: { email: ['email', 'email_verified'], profile: ['name', 'groups'] },
    ttl: { AccessToken: 60, Grant: 60, IdToken: 60, Interaction: 60, Session: 60 },
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: () => ({
        sub,
        email: `${sub}@example.com`,
        email_verified: true,
        name: 'Ana Lee',
        groups: ['Admins'],
      }),
    }),
  });
  return provider.callback();
}

// As text, since the test runner would rewrite a function.
const callFromPage = (url, options = '') => `fetch('${url}', {
  method: 'POST', body: '{}', headers: { 'content-type': 'application/json' }, ${options}
}).then((response) => response.json()).catch(() => 'blocked')`;

describeWith([testAll, 'chromium'], 'in a browser', () => {
  const suite = forSuite(async (keep) => {
    const [idp, port] = [await keep(serve(createServer())), await freePort()];
    // Another site than Mandate's, as a real one is, and with a slash at its end.
    const issuer = `http://localhost:${idp.port}/`;
    idp.server.on('request', await openIdProvider(issuer, `http://127.0.0.1:${port}/auth/callback/company`));
    const neighbour = await keep(serve(createServer((_, response) => response.end('Another application'))));
    const node = await ownNode(
      {
        MANDATE_HTTP_PORT: String(port),
        MANDATE_CORS_ORIGINS: `http://127.0.0.1:${neighbour.port}`,
        MANDATE_PROVIDERS: 'company',
        MANDATE_PROVIDER_COMPANY_ISSUER: issuer,
        MANDATE_PROVIDER_COMPANY_CLIENT_ID: 'mandate',
        MANDATE_PROVIDER_COMPANY_CLIENT_SECRET: 'a secret',
        MANDATE_PROVIDER_COMPANY_ADMIN_GROUPS: 'Admins',
        MANDATE_PROVIDER_COMPANY_HOME_ORGANIZATION_ID: 'default',
      },
      keep,
    );
    const browser = await keep(startBrowser());
    return { node, browser, neighbourUrl: `http://127.0.0.1:${neighbour.port}` };
  });

  async function openPage() {
    const context = await suite.browser.newContext();
    await forTest({ stop: () => context.close() });
    // The provider's own pages ask for a font from the web.
    await context.route(
      ({ hostname }) => !['localhost', '127.0.0.1'].includes(hostname),
      (route) => route.abort(),
    );
    return context.newPage();
  }

  test('a person signs in at a real OpenID provider, and the cookie serves this origin alone', async () => {
    const { node, neighbourUrl } = suite;
    const page = await openPage();
    const callbacks = [];
    page.on(
      'request',
      (request) => request.url().includes('/auth/callback/') && callbacks.push(request.url()),
    );
    await page.goto(`${node.httpUrl}/auth/start?provider=company&return_url=/healthz`);
    await page.fill('[name=login]', 'ana');
    await page.fill('[name=password]', 'any');
    await page.click('button[type=submit]');
    await page.getByRole('button', { name: 'Continue' }).click();
    await page.waitForURL(`${node.httpUrl}/healthz`);
    expect(await page.evaluate('document.cookie')).toBe('');

    // The probe's own policy lets it fetch nothing, so a page of the console's kind stands in for it.
    await page.route(`${node.httpUrl}/console`, (route) =>
      route.fulfill({ contentType: 'text/html', body: 'Console' }),
    );
    await page.goto(`${node.httpUrl}/console`);
    const profileUrl = `${node.httpUrl}/mandate.identity.v1.ProfileService/GetProfile`;
    const { profile } = await page.evaluate(callFromPage(profileUrl));
    expect(profile).toMatchObject({
      email: 'ana@example.com',
      emailVerified: true,
      name: 'Ana Lee',
      roles: ['member', 'admin'],
    });

    await page.goto(neighbourUrl);
    const logoutUrl = `${node.httpUrl}/mandate.identity.v1.AuthService/Logout`;
    for (const mode of ['cors', 'no-cors'])
      expect(await page.evaluate(callFromPage(logoutUrl, `credentials: 'include', mode: '${mode}'`))).toBe(
        'blocked',
      );
    await page.goto(callbacks[0]);
    expect(await page.getByRole('alert').textContent()).toContain('SIGN_IN_STATE_INVALID');
    await page.goto(`${node.httpUrl}/console`);
    expect(await page.evaluate(callFromPage(profileUrl))).toEqual({ profile });
  });

  test('the test of that provider passes, and fails with a wrong secret', async () => {
    const providers = connect(suite.node, adminKey).identityProvider;
    const [{ id, type, settings }] = (await providers.listIdentityProviders({})).identityProviders;
    expect((await providers.testIdentityProvider({ id })).checks).toMatchObject(
      ['switch', 'discovery', 'keys', 'client'].map((name) => ({ name, passed: true })),
    );
    const basic = {
      name: 'draft',
      type,
      system: true,
      secret: 'a secret',
      settings: { ...settings, useBasicAuth: true },
    };
    expect(await providers.testIdentityProvider({ draft: basic })).toMatchObject({ passed: true });
    const { passed, checks } = await providers.testIdentityProvider({
      draft: { ...basic, secret: 'a guess' },
    });
    expect([passed, checks.at(-1).message]).toEqual([false, expect.stringContaining('invalid_client')]);
  });

  test("without the console, the first start's link sets the admin's password, once", async () => {
    const { node } = suite;
    const page = await openPage();
    await page.route(node.passwordLink, async (route) =>
      route.fulfill({ response: await route.fetch({ headers: {} }) }),
    );
    const violations = [];
    page.on(
      'console',
      (message) => /Content.Security.Policy/i.test(message.text()) && violations.push(message.text()),
    );
    const submit = async (text) => {
      await page.getByLabel('New password').fill(text);
      await page.getByRole('button').click();
    };
    await page.goto(node.passwordLink);
    await submit('too-weak');
    expect(await page.getByRole('alert').textContent()).toBe(
      'The new password needs a capital letter (A-Z) and a digit.',
    );
    await submit(`${password} é&=+`);
    await page.getByText('Sign in as admin.').waitFor();
    const login = await logIn(node, 'Admin', `${password} é&=+`);
    expect(await outcome(login.organization.createOrganization({ name: 'Mine' }))).toBe('OK');

    await page.goto(node.passwordLink);
    await submit(password);
    expect(await page.getByRole('alert').textContent()).toContain('This link has been used');
    expect(violations).toEqual([]);
  });
});
