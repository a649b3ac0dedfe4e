import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { expect } from 'vitest';
import { findProgram } from './programs.js';
import { password } from './sign-in.js';

/** Chromium without its own windows and menus takes a sixth less CPU. */
export async function startBrowser(args) {
  const executablePath = findProgram('chromium-headless-shell') ?? findProgram('chromium');
  const browser = await chromium.launch({ executablePath, args });
  return Object.assign(browser, { stop: () => browser.close() });
}

/**
 * A browser profile of its own, signed in as `username` if that is given. Stopping it fails the test if a page has logged
 * an error, or has asked another origin for anything.
 */
export async function openProfile(browser, { httpUrl }, username, options) {
  const context = await browser.newContext({
    baseURL: httpUrl,
    reducedMotion: 'reduce',
    viewport: { width: 1360, height: 900 },
    ...options,
  });
  context.setDefaultTimeout(20_000);
  const faults = [];
  context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  context.on('weberror', (error) => faults.push(error.error().stack));
  context.on(
    'request',
    (request) =>
      /^http/.test(request.url()) &&
      !request.url().startsWith('http://127.0.0.1:') &&
      faults.push(`It has fetched ${request.url()}`),
  );
  if (username) {
    const reply = await context.request.post('/mandate.identity.v1.AuthService/Login', {
      data: { username, password, useCookie: true },
    });
    expect(reply.status()).toBe(200);
  }
  return {
    context,
    faults,
    async openTab(address = '/') {
      const tab = toTab(await context.newPage());
      await tab.page.goto(address);
      return tab;
    },
    async stop() {
      await context.close();
      expect(faults).toEqual([]);
    },
  };
}

/** Counts the compressed bytes of the scripts that a profile's pages fetch. */
export function weighScripts({ context }) {
  const scripts = new Map();
  context.on('response', (response) => {
    if (response.url().endsWith('.js'))
      scripts.set(response.url(), Number(response.headers()['content-length']));
  });
  return {
    names: () => [...scripts.keys()].join(),
    bytes: () => [...scripts.values()].reduce((sum, bytes) => sum + bytes),
  };
}

/** A page, as a person uses it: by what things are called. */
function toTab(page) {
  const pending = new Set();
  page.on('request', (request) => /\/(Tail|WatchRun)$/.test(request.url()) || pending.add(request));
  for (const end of ['requestfinished', 'requestfailed']) page.on(end, (request) => pending.delete(request));
  page.on('domcontentloaded', () => pending.clear());
  const dialog = page.getByRole('dialog').last();
  /** An open dialog covers the rest. */
  const front = async () => ((await dialog.isVisible()) ? dialog : page);
  const labelled = (scope, label) =>
    scope
      .getByLabel(new RegExp(`^${label}( \\*)?$`))
      .and(page.locator('input, textarea, select, [contenteditable]'))
      .filter({ visible: true });
  const tab = {
    page,
    dialog,
    main: page.getByRole('main'),
    row: (text) => page.getByRole('row').filter({ hasText: text }),
    field: async (label) => labelled(await front(), label).last(),
    async click(name, scope) {
      const within = scope ?? (await front());
      const [button, link] = ['button', 'link'].map((role) => within.getByRole(role, { name, exact: true }));
      await button
        .or(link)
        .or(page.getByRole('menuitem', { name, exact: true }))
        .first()
        .click();
    },
    /** Opens a dialog by its button. */
    async open(name, scope) {
      await tab.click(name, scope);
      await dialog.waitFor();
    },
    async openFromMenu(name, scope = page) {
      await tab.click('More actions', scope);
      await tab.open(name, scope);
    },
    /** Sends the dialog's form, and waits for the dialog to close. */
    async finish(name) {
      await tab.click(name, dialog);
      await page.getByRole('dialog').waitFor({ state: 'hidden' });
    },
    /** By label. A list is chosen from options, and a boolean sets a switch. */
    async fill(values) {
      for (const [label, value] of Object.entries(values)) {
        const field = await tab.field(label);
        if (typeof value === 'boolean') await field.setChecked(value, { force: true });
        else if (Array.isArray(value)) await choose(field, value);
        else await field.fill(value);
      }
    },
    see: (text, scope = page) => scope.getByText(text).filter({ visible: true }).first().waitFor(),
    heading: (name) => page.getByRole('heading', { name }).first().waitFor(),
    /** Goes to an address without loading the page anew. */
    async go(address) {
      await page.evaluate(`history.pushState(null, '', ${JSON.stringify(address)})`);
      await tab.settle();
    },
    async settle() {
      await page.locator('h1').waitFor({ state: 'attached' });
      let calm = 0;
      const isCalm = async () =>
        pending.size === 0 &&
        (await page.getByLabel('Loading', { exact: true }).and(page.getByRole('status')).count()) === 0;
      await expect.poll(async () => (calm = (await isCalm()) ? calm + 1 : 0)).toBeGreaterThan(2);
    },
    /** What axe finds that is serious or critical. @param runOnly some of its rules, in place of all */
    async barriers(runOnly) {
      if (!(await page.evaluate("'axe' in window"))) await page.evaluate(axe.source);
      const { violations } = await page.evaluate(
        `axe.run(document.querySelector('[role=dialog]') ?? document, ${JSON.stringify({ preload: false, resultTypes: ['violations'], runOnly })})`,
      );
      return violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .flatMap(({ id, nodes }) =>
          nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 200)} ${failureSummary}`),
        );
    },
  };

  async function choose(field, labels) {
    if ((await field.evaluate(({ tagName }) => tagName)) === 'SELECT')
      return field.selectOption({ label: labels[0] });
    for (const label of labels) {
      await field.click();
      await field.fill(label);
      await page.getByRole('option').filter({ hasText: label }).first().click();
    }
    await field.blur();
  }
  return tab;
}
