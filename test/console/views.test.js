// Opens every view with something to show. With SCREENSHOTS set to a folder, it leaves a picture of each there.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openProfile, startBrowser } from '../support/browser.js';
import { describeWith, forSuite, forTest, isLong, ownNode, testAll } from '../support/fixtures.js';
import { reachingLoopback } from '../support/models.js';
import { makeFolder, root } from '../support/programs.js';
import { furnish } from '../support/showcase.js';

const paths = [
  ...readFileSync(join(root, 'src/console/shell/views.ts'), 'utf8').matchAll(
    /(?:tab|detail)\(\s*'(\/[^']*)'/g,
  ),
].map(([, path]) => path);

/** Views that an address's query opens, and other states of them. */
const variants = {
  search: () => '/search?q=paid+leave',
  history: ({ documents }) => `/documents/${documents}?history=2&against=1`,
  preview: ({ waiting }) => `/documents/approvals?document=${waiting}`,
  request: ({ request }) => `/consents/${request}`,
  step: ({ runs }) => `/runs/${runs}?step=risks`,
  refusal: () => '/access/check?permission=signals:publish&resource=channel/payroll',
  'new-chat': () => '/chat',
};

const nameOf = (path) => path.replace(/\W+/g, '-').replace(/^-|-$/g, '') || 'home';

describeWith([testAll, 'chromium'], 'the console', () => {
  const suite = forSuite(async (keep) => {
    const { path } = await keep(makeFolder());
    const node = await ownNode({ ...reachingLoopback, MANDATE_SOURCE_ROOTS: path }, keep);
    const [browser, { ids, ana }] = await Promise.all([keep(startBrowser()), furnish(node, keep, path)]);
    const openAs = async (username, options, kept = keep) =>
      (await kept(openProfile(browser, node, username, options))).openTab();
    const tabs = {
      light: await openAs(ana.email),
      'dark-phone': await openAs(ana.email, { colorScheme: 'dark', viewport: { width: 375, height: 740 } }),
    };
    return { ids, tabs, openAs };
  });

  const addressOf = (path) => path.replace(/(\w+)\/:\w+\??/, (_, kind) => `${kind}/${suite.ids[kind]}`);

  async function inspect(tab, name) {
    const { page } = tab;
    await tab.settle();
    if (process.env.SCREENSHOTS)
      await page.screenshot({
        path: join(process.env.SCREENSHOTS, `${name}.png`),
        fullPage: !(await tab.dialog.isVisible()),
      });
    expect(await page.getByRole('alert').allTextContents()).toEqual([]);
    // The other rules see the same in any colour and at any width.
    const rules = name.endsWith('phone')
      ? ['color-contrast', 'link-in-text-block', 'scrollable-region-focusable']
      : undefined;
    expect(await tab.barriers(rules)).toEqual([]);
    expect(
      await page.evaluate('document.documentElement.scrollWidth - innerWidth'),
      'It scrolls sideways',
    ).toBeLessThanOrEqual(0);
  }

  const views = [...paths.map((path) => [nameOf(path), () => addressOf(path)]), ...Object.entries(variants)];
  test.for(views)('shows %s without a fault or a barrier', async ([name, address]) => {
    async function visit([look, tab]) {
      await tab.go(address(suite.ids));
      await inspect(tab, `${name}.${look}`);
      expect(await tab.page.title()).not.toContain('Not found');
    }
    // Dark and on a phone, the short form has every third.
    const isOnPhone =
      isLong || process.env.SCREENSHOTS || views.findIndex(([other]) => other === name) % 3 === 0;
    await Promise.all(
      Object.entries(suite.tabs)
        .slice(0, isOnPhone ? 2 : 1)
        .map(visit),
    );
  });

  test.for([
    ['/consents', 'Grant a consent'],
    ['/consents/delegations', 'New delegation'],
    ['/documents', 'New document'],
    ['/documents', 'New space'],
    ['/collections', 'New collection'],
    ['/sources', 'New source', 'GitHub'],
    ['/rules', 'New rule'],
    ['/apps', 'New app'],
    ['/central-points', 'New central point'],
    ['/plugins', 'Add an MCP server'],
    ['/recipes', 'Run'],
    ['/runs', 'Run a goal'],
    ['/entities', 'New entity'],
    ['/budgets', 'New budget', 'A group'],
    ['/prices', 'Set a price'],
    ['/accounts', 'Open an account'],
    ['/models', 'Add a model'],
    ['/credentials', 'New credential'],
    ['/users', 'Invite'],
    ['/roles', 'New role'],
    ['/providers', 'New provider', 'OAuth 2'],
    ['/keys', 'New key'],
    ['/policies', 'New policy'],
    ['/limits', 'New limit'],
  ])('at %s opens %s, and Escape gives the focus back', async ([address, button, choice]) => {
    const tab = suite.tabs.light;
    await tab.go(address);
    await tab.open(button, tab.main);
    if (choice) await tab.click(choice);
    await inspect(tab, `dialog-${nameOf(button)}`);
    await tab.page.keyboard.press('Escape');
    await expect.poll(() => tab.page.evaluate('document.activeElement.textContent')).toBe(button);
  });

  test('offers a member only what they may use, and explains a refusal', async () => {
    const tab = await suite.openAs('mia@example.com', {}, forTest);
    await tab.settle();
    const links = await tab.page
      .getByRole('navigation', { name: 'Main' })
      .getByRole('listitem')
      .allTextContents();
    expect(links.map((text) => text.trim()).join()).toBe(
      'Home,Chat,Search,Documents,Consents,Knowledge,Apps,Workflows,Signals,Connect,Entities,Spend,Accounts,Access',
    );
    for (const address of [
      '/',
      '/files',
      '/documents',
      '/documents/templates',
      '/apps',
      addressOf('/apps/:id'),
      '/recipes',
      '/usage',
      '/budgets',
      '/keys',
      '/notifications',
    ]) {
      await tab.go(address);
      expect(await tab.page.getByRole('alert').allTextContents(), address).toEqual([]);
      expect(
        await tab.main.getByRole('button', { name: /^(New (?!key)|Drop|Save|Add|Delete)/ }).allTextContents(),
        address,
      ).toEqual([]);
    }
    await tab.go('/audit');
    await tab.click('Why was this refused?');
    await tab.see('Refused');
    await inspect(tab, 'member-refused');
  });

  test.for(paths.filter((path) => path.includes(':id')))(
    'says at %s that a thing is not there',
    async (path) => {
      const tab = suite.tabs.light;
      await tab.page.evaluate(
        `history.pushState(null, '', '${path.replace(/:id\??/, '01900000-0000-7000-8000-000000000000')}')`,
      );
      await tab.see('01900000', tab.page.getByRole('alert'));
      await tab.go('/nowhere');
      await tab.heading('Not found');
    },
  );
});
