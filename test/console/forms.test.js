// Makes, changes and deletes each plain kind of thing by its forms, and reads it back through the API.
import { expect, test } from 'vitest';
import { addModelConfig } from '../support/agents.js';
import { openProfile, startBrowser } from '../support/browser.js';
import { describeWith, forSuite, forTest, sharedNode, testAll } from '../support/fixtures.js';
import { addLogin } from '../support/sign-in.js';
import { createTenant } from '../support/tenant.js';

const kinds = [
  {
    at: '/applications',
    add: ['New application', { Name: 'Made', Description: 'Old' }],
    change: { Description: '', 'Only those who manage keys can make keys for it': true },
    list: async (admin) => (await admin.consumer.listConsumers({ name: 'Made' })).consumers,
    becomes: { description: '', restricted: true },
  },
  {
    at: '/roles',
    add: ['New role', { Name: 'Made', Permissions: ['audit:read'] }],
    change: { Permissions: ['usage:read'] },
    list: async (admin) => (await admin.role.listRoles({})).roles,
    becomes: { permissions: ['audit:read', 'usage:read'] },
  },
  {
    at: '/groups',
    add: ['New group', { Name: 'Made' }],
    change: { Roles: ['editor'] },
    list: async (admin) => (await admin.group.listGroups({})).groups,
    becomes: { roles: ['editor'] },
  },
  {
    at: '/policies',
    add: ['New policy', { Name: 'Made', Permissions: ['signals:publish'], Condition: 'false' }],
    change: { Effect: ['Allow'] },
    list: async (admin) => (await admin.policy.listPolicies({})).policies,
    becomes: { effect: 1, permissions: ['signals:publish'] },
  },
  {
    at: '/collections',
    add: ['New collection', { Name: 'Made' }],
    change: { Language: 'german' },
    list: async (admin) => (await admin.collection.listCollections({})).collections,
    becomes: { language: 'german' },
  },
  {
    at: '/budgets',
    add: ['New budget', { Name: 'Made', 'Limit in dollars': '100' }, 'Each person apart'],
    change: { 'Limit in dollars': '2.5' },
    list: async (admin) => (await admin.budget.listBudgets({})).budgets,
    becomes: { limitUsd: '2.500000000', scope: 4 },
  },
  {
    at: '/prices',
    add: ['Set a price', { Model: 'Made', Input: '1', Output: '2' }],
    change: { Output: '3' },
    list: async (admin) => (await admin.price.listPrices({})).prices.filter(({ global }) => !global),
    becomes: { rates: { inputUsdPerMillion: '1.000000000', outputUsdPerMillion: '3.000000000' } },
  },
  {
    at: '/limits',
    add: ['New limit', { Application: ['Logins'], 'Per day': '90000', Until: '2099-01-01T00:00' }],
    row: 'Logins',
    change: { 'Per day': '', 'Per hour': '80000' },
    list: async (admin) => (await admin.rateLimit.listRateLimits({})).rateLimits,
    becomes: { perDay: 0n, perHour: 80_000n, endTime: { seconds: 4_070_908_800n } },
  },
  {
    at: '/entities',
    add: ['New entity', { Name: 'Made' }],
    change: { Schema: '{"type": "object"}' },
    list: async (admin) => (await admin.entity.listEntities({})).entities,
    becomes: { schema: { type: 'object' } },
  },
];

describeWith([testAll, 'chromium'], "the console's forms", () => {
  const suite = forSuite(async (keep) => {
    const admin = await addLogin(sharedNode, (await createTenant(sharedNode)).system, ['admin']);
    const browser = await keep(startBrowser());
    const profile = await keep(openProfile(browser, sharedNode, admin.email, { timezoneId: 'UTC' }));
    return { admin, browser, tab: await profile.openTab() };
  });

  test.for(kinds)(
    'at $at make, change and delete a thing',
    async ({ at, add: [button, values, choice], row = 'Made', change, list, becomes }) => {
      const { tab, admin } = suite;
      await tab.go(at);
      await tab.open(button);
      if (choice) await tab.click(choice);
      await tab.fill(values);
      await tab.page.locator('[type=submit]').click();
      await tab.dialog.waitFor({ state: 'hidden' });
      await tab.go(at);
      await tab.openFromMenu('Edit', tab.row(row));
      await tab.fill(change);
      await tab.finish('Save');
      await tab.openFromMenu('Delete', tab.row(row));
      expect(await list(admin)).toMatchObject([becomes]);
      await tab.finish('Delete');
      expect(await list(admin)).toEqual([]);
    },
  );

  test('deposit once, though a reply is lost and Enter is held', async () => {
    const { admin, browser } = suite;
    const { id } = (await admin.ledger.createAccount({ name: 'Till', currency: 'EUR' })).account;
    const { context, openTab, faults } = await forTest(
      openProfile(browser, sharedNode, admin.email, { reducedMotion: 'no-preference' }),
    );
    await context.route('**/Deposit', (route) => route.fetch().then(() => route.abort()), { times: 1 });
    const tab = await openTab(`/accounts/${id}`);
    await tab.open('Deposit');
    await tab.fill({ 'Amount in EUR': '100' });
    await tab.click('Deposit');
    await tab.see('cannot be reached', tab.dialog);
    expect(faults.splice(0)).toEqual([expect.stringContaining('ERR_FAILED')]);
    await (await tab.field('Amount in EUR')).focus();
    while (await tab.dialog.locator('form').isVisible())
      await tab.page.evaluate("document.querySelector('[role=dialog] form')?.requestSubmit()");
    await tab.settle();
    expect((await admin.ledger.getAccount({ id })).account.available).toBe('100.00');
  });

  test("keep a record's lines, and let it be changed after a conflict", async () => {
    const { tab, admin } = suite;
    const schema = {
      type: 'object',
      properties: { note: { type: 'string' }, done: { type: 'boolean' } },
      required: ['done'],
    };
    const { entity } = await admin.entity.createEntity({ name: 'Notes', schema });
    await tab.page.goto(`/entities/${entity.id}`);
    await tab.open('New record');
    await tab.finish('Create');
    const read = async () => (await admin.record.listRecords({ entityId: entity.id })).records[0];
    await tab.openFromMenu('Edit', tab.row('false'));
    await admin.record.updateRecord({ id: (await read()).id, data: { done: false, note: 'one\ntwo' } });
    await tab.fill({ Done: true });
    await tab.click('Save');
    await tab.dialog.getByRole('alert').waitFor();
    await tab.finish('Cancel');
    await tab.openFromMenu('Edit', tab.row('two'));
    await (await tab.field('Note')).press('Control+End');
    await tab.page.keyboard.type('!');
    await tab.finish('Save');
    expect((await read()).data).toEqual({ done: false, note: 'one\ntwo!' });
    await admin.entity.deleteEntity({ id: entity.id, deleteRecords: true });
  });

  test('name a model and limit a group, by a list whose items may have commas', async () => {
    const { tab, admin } = suite;
    await addModelConfig(admin, { url: 'http://127.0.0.1:9' });
    await admin.group.createGroup({ name: 'Interns' });
    await tab.page.goto('/models/access');
    await tab.open('New alias');
    await tab.fill({ Name: 'fast', Model: 'main/small' });
    await tab.finish('Save');
    await tab.open('New limit');
    await tab.click('A group');
    await tab.fill({ Group: ['Interns'] });
    await (await tab.field('Models')).pressSequentially('main/a,b\nfast\n');
    await tab.finish('Save');
    expect((await admin.modelAccess.listModelLimits({})).modelLimits).toMatchObject([
      { models: ['main/a,b', 'fast'] },
    ]);
    await tab.go('/connect');
    await tab.see(`OpenAI(base_url="${sharedNode.httpUrl}/v1"`);
  });

  test('move money, and show a new key and an invitation once', async () => {
    const { tab, admin } = suite;
    await admin.ledger.createAccount({ name: 'Payee', currency: 'EUR' });
    await admin.consumer.createConsumer({ name: 'Scripts' });
    await tab.page.goto('/accounts');
    await tab.open('Open an account');
    await tab.fill({ Currency: 'EUR', Name: 'Travel' });
    await tab.finish('Open');
    for (const [move, values] of Object.entries({
      Deposit: { 'Amount in EUR': '1200' },
      Hold: { 'Amount in EUR': '200' },
      Capture: { To: ['Payee'], 'Amount in EUR': '50' },
      Release: {},
    })) {
      await tab.open(move);
      await tab.fill(values);
      await tab.finish(move);
    }
    await tab.see('1,150.00 EUR');

    await tab.go('/keys');
    await tab.open('New key');
    await tab.fill({ Application: ['Scripts'] });
    await tab.click('Create');
    await tab.see(/^mdt_\S{20}/, tab.dialog);
    await tab.finish('Done');
    await tab.go('/users');
    await tab.open('Invite');
    await tab.fill({ Email: `new-${admin.email}` });
    await tab.click('Invite');
    await tab.see('/auth/invitation?token=', tab.dialog);
  });
});
