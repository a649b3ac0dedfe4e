import { expect, test } from 'vitest';
import { call } from '../support/agents.js';
import { outcome } from '../support/calls.js';
import { statesOf, workshopsForSuite } from '../support/console-workshop.js';
import { describeWith, testAll } from '../support/fixtures.js';
import { eur } from '../support/ledger.js';
import { pluginOf, zipOf } from '../support/plugins.js';
import { gate, inTurn, never, refuse } from '../support/workflows.js';

describeWith([testAll, 'chromium'], 'working in the console', () => {
  const open = workshopsForSuite();

  test('a consent is granted, shows what was done under it, and is revoked after asking', async () => {
    const { tab, addAgent, system, admin } = await open('/');
    const agent = await addAgent();
    await system.consumer.updateConsumer({ id: agent.consumerId, name: 'Support bot' });
    await tab.page.goto('/consents');
    await tab.open('Grant a consent');
    await tab.fill({
      Application: ['Support bot'],
      'It may': ['Search and read files'],
      'For how long': ['8 hours'],
      'Spend limit in dollars': 'two',
    });
    await tab.click('Grant');
    await tab.see(/^Spend limit in dollars .*such as 2.50/);
    await tab.fill({ 'Spend limit in dollars': '2' });
    await tab.finish('Grant');
    await tab.heading('Support bot may act for you');
    for (const words of ['Search and read files', '8 hours, unless', 'At most $2.00']) await tab.see(words);

    const search = () =>
      outcome(agent.under(tab.page.url().split('/').at(-1)).search.search({ query: 'leave' }));
    expect(await search()).toBe('OK');
    await tab.row('Search').waitFor();
    await tab.open('Revoke');
    expect(await search()).toBe('OK');
    await tab.finish('Revoke');
    await expect.poll(search).toBe('CONSENT_REVOKED');

    const { consent } = await agent.consent.requestConsent({
      userId: admin.userId,
      permissions: ['apps:chat'],
    });
    await tab.go('/notifications');
    await tab.click('Review the request');
    await tab.click('Allow');
    await tab.heading('Support bot may act for you');
    expect(await outcome(agent.under(consent.id).auth.whoAmI({}))).toBe('OK');
  });

  test('a recipe is made and run, on a live timeline, through an approval, a failure and a resume', async () => {
    const { tab, work, admin } = await open('/recipes/new');
    const { page } = tab;
    const { open: release, opened } = gate();
    Object.assign(work, { Find: () => opened, Send: inTurn(refuse, 'It is **sent**.') });
    await tab.fill({ Name: 'Briefing', App: ['Worker'], Prompt: 'Find {input.topic}' });
    await tab.click('Add step');
    await tab.fill({ App: ['Worker'], Prompt: 'Send {steps.nope}' });
    await page.getByText('Dependencies, approval and output').last().click();
    await page.getByText('Execution', { exact: true }).click();
    await tab.fill({ 'It waits for approval': true, Retries: '1.5' });
    await tab.click('Create');
    await tab.see('Retries must be a whole number');
    await tab.fill({ Retries: '0' });
    await tab.click('Create');
    await tab.see(/^Prompt .*nope/, page.getByRole('group', { name: 'Step 2' }));
    await tab.fill({ Prompt: 'Send {steps.step-1}' });
    await tab.click('Create');

    await tab.open('Run');
    await tab.fill({ Topic: 'otters' });
    await tab.finish('Start');
    await expect.poll(() => statesOf(tab, 'step-1')).toEqual(['RUNNING']);
    release('the facts');
    await expect.poll(() => statesOf(tab, 'step-2')).toEqual(['WAITING']);
    await tab.see('Send the facts');
    await tab.click('Approve');
    await tab.see(/step "step-2" failed with/);
    await tab.click('Resume');
    await page.getByRole('strong').filter({ hasText: 'sent' }).waitFor();
    await tab.heading(/^Quality: 0\.\d\d/);
    await expect.poll(() => statesOf(tab, 'step-2')).toEqual(['WAITING', 'FAILED', 'COMPLETED']);

    await tab.click('version 1 of its recipe');
    await tab.click('Edit');
    await page.getByText('Schedule', { exact: true }).click();
    await tab.fill({ Cron: '0 9 * * MON', Topic: 'seals' });
    await tab.click('Save');
    await tab.see('0 9 * * MON');
    expect((await admin.recipe.listRecipes({})).recipes).toMatchObject([
      { version: 1, settings: { maxRetries: 0 }, schedule: { inputs: { topic: 'seals' } } },
    ]);
  });

  test("tabs on one channel see each other's messages, and leave connections for calls", async () => {
    const { tab, openTab } = await open('/signals');
    await tab.fill({ Channel: 'orders' });
    await tab.click('Follow');
    const tabs = [tab, await openTab('/signals/orders'), await openTab('/signals/orders')];
    for (const [index, sender] of tabs.entries()) {
      await sender.see('Live');
      await sender.fill({ Message: `{"id": ${index}}` });
      await sender.click('Publish');
      for (const reader of tabs) await reader.see(`{"id": ${index}}`, reader.page.getByRole('log'));
    }
    await tab.click('Pause');
    await tabs[1].click('Publish');
    await tab.click('Go on');
    await expect
      .poll(() => tab.page.getByRole('log').locator('pre').allTextContents())
      .toEqual([1, 2, 1, 0].map((id) => `{"id": ${id}}`));
    await tab.fill({ Message: 'no JSON' });
    await tab.click('Publish');
    await tab.see(/^Message is not/);
  });

  test("markup in a file's name and text, a title, a signal and a model's answer stays text", async () => {
    const { tab, add, admin, system, model, modelConfig, addApp } = await open('/');
    const markup = '<img src=x onerror=alert(1)><b>leave</b>';
    const file = await add(`${markup}.txt`, `About ${markup}`);
    const { space } = await system.document.createSpace({ name: markup });
    const { document } = await admin.document.createDocument({ spaceId: space.id, title: markup });
    await admin.signalChannels.publish({
      channelName: 'orders',
      messageType: markup,
      payloadJson: JSON.stringify(markup),
    });
    const [hit] = (await admin.search.search({ query: 'leave' })).hits;
    const staysText = async () => {
      await tab.see(markup, tab.main);
      expect(
        await tab.page.locator('main :is(img, b:text-is("leave"), script, [href^=javascript])').count(),
      ).toBe(0);
    };
    for (const address of [
      '/files',
      `/files/${file.id}?chunk=${hit.chunkId}`,
      '/search?q=leave',
      '/documents',
      `/documents/${document.id}`,
      '/signals/orders',
    ]) {
      await tab.go(address);
      await staysText();
    }
    model.script.synthesizer = `${markup} ![pixel](https://example.com/pixel.png) [click](javascript:alert(1)) [1]\n\n<script>alert(1)</script>`;
    await tab.go(`/chat?app=${(await addApp({ modelConfigId: modelConfig.id })).id}`);
    await tab.fill({ Message: 'Hello' });
    await tab.click('Send');
    for (const text of ['<script>alert(1)</script>', 'Image: pixel', '$0.20']) await tab.see(text);
    await staysText();
  });

  test('a chat can be stopped, and waits for approval also across a reload', async () => {
    const { tab, admin, addWorker, model } = await open('/');
    const openAccount = async (name) =>
      (await admin.ledger.createAccount({ name, currency: 'EUR' })).account.id;
    const [from, to] = [await openAccount('From'), await openAccount('To')];
    await admin.ledger.deposit({ accountId: from, value: eur('9') });
    const pay = [
      call('transfer', { from_account_id: from, to_account_id: to, amount: '5', currency: 'EUR' }),
    ];
    model.script.peer = inTurn(never, pay, 'It is paid.');
    await tab.go(`/chat?app=${(await addWorker({ pluginPids: ['mandate.ledger'] })).id}`);
    await tab.fill({ Message: 'Wait' });
    await tab.click('Send');
    await expect.poll(() => model.asked).toHaveLength(1);
    await tab.click('Stop');
    await expect.poll(() => model.asked[0].request.isClosed).toBe(true);
    await tab.fill({ Message: 'Pay' });
    await tab.click('Send');
    await tab.heading('The app wants to use transfer');
    await tab.page.reload();
    await tab.see('"amount": "5"');
    await tab.click('Approve');
    await tab.see('It is paid.');
    expect((await admin.ledger.getAccount({ id: to })).account.available).toBe('5.00');
  });

  test("a plugin is uploaded and switched, and an app's form is made from its settings", async () => {
    const { tab, admin } = await open('/plugins');
    const settings = [
      { name: 'days', type: 'number', required: true },
      { name: 'api_key', type: 'secret' },
    ];
    const choosing = tab.page.waitForEvent('filechooser');
    await tab.click('Upload a plugin');
    const buffer = zipOf(
      pluginOf('export const show = (_, { settings }) => settings.days * 2;', {
        pid: 'com.example.x',
        settings,
      }),
    );
    await (await choosing).setFiles({ name: 'x.zip', mimeType: 'application/zip', buffer });
    await tab.click('Disable');
    await tab.click('Enable');
    await tab.open('Try');
    await tab.fill({ Days: '21' });
    await tab.click('Run');
    await tab.see('42', tab.dialog);
    await tab.finish('Done');

    await tab.go('/apps');
    await tab.open('New app');
    await tab.fill({ Name: 'Forecaster', Plugins: ['Test'], 'API key': 'a secret' });
    await tab.click('Create');
    await tab.see(/^Days is required/);
    await tab.fill({ Days: '3' });
    await tab.finish('Create');
    await tab.page.getByRole('img', { name: /Router to Planner/ }).waitFor();
    await tab.page.getByText('How it works').click();
    await tab.fill({ 'API key': 'x' });
    await tab.fill({ Days: '4', 'API key': '', 'A model checks each answer': true });
    await tab.click('Save');
    await tab.page.getByRole('img', { name: /Synthesizer to Validator/ }).waitFor();
    expect((await admin.app.listApps({})).apps.at(-1).pluginSettings).toMatchObject({
      'com.example.x': { days: 4, api_key: true },
    });
  });

  test('a rule is tried as it is typed, and a model and a credential are tested', async () => {
    const { tab, model, admin } = await open('/rules');
    await tab.fill({ Pattern: 'Invoice (\\d+', 'A text to try it on': 'See invoice 114.' });
    await tab.see(/missing closing/);
    await tab.fill({ Pattern: 'Invoice (\\d+)' });
    await tab.see(/^114$/);

    await tab.go('/models');
    await tab.open('Test');
    await tab.see('large has answered');
    await tab.finish('Done');
    await tab.go('/credentials');
    await tab.open('New credential');
    await tab.fill({
      Name: 'Spare',
      Type: ['OpenAI'],
      'API key': 'sk-spare',
      'Base URL': 'http://127.0.0.1:9',
    });
    await tab.finish('Create');
    await tab.openFromMenu('Edit', tab.row('Spare'));
    await tab.fill({ 'Base URL': model.url });
    await tab.click('Save');
    await tab.see(/again/, tab.dialog);
    await tab.fill({ 'API key': 'sk-other' });
    await tab.finish('Save');
    const { id } = (await admin.credential.listCredentials({ name: 'Spare' })).credentials[0];
    expect((await admin.credential.revealCredential({ id })).data).toMatchObject({
      api_key: 'sk-other',
      base_url: model.url,
    });
  });
});
