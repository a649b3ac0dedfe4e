import { expect, test } from 'vitest';
import { startScriptedModel } from '../support/agents.js';
import { openProfile, startBrowser, weighScripts } from '../support/browser.js';
import { describeWith, forSuite, forTest, ownNode, testAll } from '../support/fixtures.js';
import { reachingLoopback } from '../support/models.js';
import { withoutAddressLimits } from '../support/node.js';
import { clientSecret, newPerson, startProvider } from '../support/provider.js';
import { addLogin, newEmail, otherPassword, password } from '../support/sign-in.js';
import { startSmtp } from '../support/smtp.js';
import { createTenant } from '../support/tenant.js';

describeWith([testAll, 'chromium'], 'getting into the console', () => {
  const suite = forSuite(async (keep) => {
    const smtp = await keep(startSmtp());
    const env = { ...reachingLoopback, ...withoutAddressLimits, ...smtp.env, MANDATE_SIGN_UP: 'open' };
    return { smtp, node: await ownNode(env, keep), browser: await keep(startBrowser()) };
  });
  const open = async (address, username) =>
    (await forTest(openProfile(suite.browser, suite.node, username))).openTab(address);

  async function signIn(tab, username, secret = password) {
    await tab.fill({ 'Email or username': username, Password: secret });
    await tab.page.keyboard.press('Enter');
  }

  test('a first start leads to a cited answer, and its first page has under 300 KB of script', async () => {
    const model = await forTest(startScriptedModel());
    const profile = await forTest(openProfile(suite.browser, suite.node));
    const scripts = weighScripts(profile);
    const tab = await profile.openTab(suite.node.passwordLink);
    const { page } = tab;
    await tab.fill({ 'New password': 'short' });
    await tab.click('Set password');
    await tab.see(/^New password (needs|must|has)/);
    expect(await page.evaluate('document.activeElement.ariaInvalid')).toBe('true');
    expect(await tab.barriers()).toEqual([]);
    await tab.fill({ 'New password': password });
    await tab.click('Set password');
    await tab.heading('Get your first cited answer');
    await tab.settle();
    expect(scripts.bytes()).toBeLessThan(300_000);
    expect(scripts.names()).not.toMatch(/rich-text|graph|chart/);
    expect(await tab.barriers()).toEqual([]);

    await tab.open('Add a model');
    await tab.fill({ Provider: ['A server that speaks like OpenAI'], Model: 'large', 'Base URL': 'nowhere' });
    await tab.click('Add');
    await tab.see(/^Base URL .*http/);
    await tab.fill({ 'Base URL': model.url, 'API key': 'sk-a-key' });
    await tab.finish('Add');
    await page.getByLabel('Add a model: done').waitFor();

    const dataTransfer = await page.evaluateHandle(`(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(['# Leave\\n\\nEveryone has 30 days of leave.'], 'leave.md'));
      transfer.items.add(new File(['%PDF-1.7 and no more'], 'broken.pdf'));
      return transfer;
    })()`);
    await page.getByRole('button', { name: /^Drop files/ }).dispatchEvent('drop', { dataTransfer });
    await tab.see('1 file ready, 1 failed');
    await tab.see(/broken.pdf: The PDF is damaged/);
    await page.getByLabel('Drop in files: done').waitFor();

    await tab.fill({ 'Ask about your files': 'How much leave?' });
    await page.keyboard.press('Enter');
    await tab.see(/90 tokens|120 tokens/);
    await page.getByText(/^\s*\d steps$/).click();
    await tab.see('Tool: search');
    expect([page.url(), model.by('router').length]).toEqual([expect.stringMatching(/\/chat\/[\w-]{36}$/), 1]);
    await tab.open('Source 1: leave.md');
    await tab.see('Everyone has 30 days of leave.', tab.dialog);
    await tab.click('Open it in the file');
    expect(await page.locator('mark').textContent()).toContain('Everyone has 30 days');
    await tab.go('/');
    expect(await page.getByText('Get your first cited answer').count()).toBe(0);
  });

  test('a password leads back to the address that was asked for, also after the login has ended', async () => {
    const login = await addLogin(suite.node, (await createTenant(suite.node)).system);
    const tab = await open('/search?q=leave');
    await signIn(tab, login.email, otherPassword);
    await tab.page.getByRole('alert').waitFor();
    expect(await tab.barriers()).toEqual([]);
    await signIn(tab, login.email);
    await tab.see('Nothing matches');

    await login.auth.changePassword({ currentPassword: password, newPassword: otherPassword });
    await tab.click('Consents');
    await signIn(tab, login.email, otherPassword);
    await tab.dialog.waitFor({ state: 'hidden' });
    await tab.heading('Consents');
    await tab.click('Your account');
    await tab.click('Sign out');
    await tab.heading('Sign in');
  });

  test('a person signs up, resets their password, accepts an invitation and switches organization', async () => {
    const email = newEmail();
    const tab = await open('/');
    const follow = async () => tab.page.goto((await suite.smtp.take(email)).link);
    await tab.click('Create an account');
    await tab.fill({ Name: 'Ana', Email: email, Password: password });
    await tab.click('Sign up');
    await tab.heading('Check your mail');
    await follow();
    await tab.fill({ Password: password });
    await tab.click('Verify');
    await tab.heading('Welcome, Ana');

    await tab.page.goto('/reset');
    await tab.fill({ Email: email });
    await tab.click('Send the link');
    await follow();
    await tab.fill({ 'New password': otherPassword });
    await tab.click('Set password');
    await tab.heading('Welcome, Ana');

    const { system } = await createTenant(suite.node);
    await system.user.inviteUser({ email, name: 'Guest', roles: ['member'] });
    await follow();
    await tab.click('Accept');
    await tab.heading('Welcome, Guest');
    await tab.click('Test: switch organization');
    await tab.page.getByRole('menuitem').filter({ hasNotText: 'Test' }).click();
    await tab.heading('Welcome, Ana');
  });

  test("an organization's page has its branding, and its provider signs a person in", async () => {
    const [tenant, idp] = [await createTenant(suite.node), await forTest(startProvider())];
    const admin = await open('/providers', (await addLogin(suite.node, tenant.system, ['admin'])).email);
    await admin.open('New provider');
    await admin.click('OpenID Connect');
    await admin.fill({
      Name: 'company',
      'Text of its button': 'Company',
      Issuer: idp.issuer,
      'Client id': 'mandate',
      'Client secret': clientSecret,
    });
    await admin.click('Create');
    await admin.see('/auth/callback/', admin.dialog);
    await admin.finish('Done');
    await admin.open('Test');
    await admin.finish('Done');

    await admin.go('/branding');
    for (const [label, value] of Object.entries({ Title: 'Acme <b>', Colour: '#0f766e' })) {
      await admin.open('Change', admin.row(label));
      await admin.fill({ [label]: value });
      await admin.finish('Save');
    }
    await admin.open('Change', admin.row('Logo'));
    const choosing = admin.page.waitForEvent('filechooser');
    await admin.click('Choose an image');
    await (await choosing).setFiles({
      name: 'logo.png',
      mimeType: 'image/png',
      buffer: await admin.page.screenshot(),
    });
    await admin.page.getByAltText('The logo').waitFor();
    await admin.finish('Save');

    const tab = await open(`/profile?organization=${tenant.id}`);
    await expect.poll(() => tab.page.title()).toBe('Sign in · Acme <b>');
    const button = tab.page.getByRole('button', { name: 'Sign in' });
    expect(await button.evaluate((element) => getComputedStyle(element).backgroundColor)).toBe(
      'rgb(15, 118, 110)',
    );
    expect(await tab.page.locator('img').getAttribute('src')).toMatch(/^data:image\/webp/);
    idp.claims = newPerson();
    await tab.click('Continue with Company');
    await tab.see(idp.claims.email);
  });
});
