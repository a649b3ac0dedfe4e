import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openProfile, startBrowser, weighScripts } from '../test/support/browser.js';
import { startNode } from '../test/support/node.js';
import { root } from '../test/support/programs.js';
import { password } from '../test/support/sign-in.js';
import { createStores } from '../test/support/stores.js';
import { figure, verdict } from './support/measure.js';

/** By how their files' names begin. */
const loadedOnUse = {
  'rich-text': 'the editor',
  chart: 'the charts',
  citations: 'Markdown',
  graph: 'graphs',
};

/** Script as the node sends it, gzipped. */
export async function benchConsole(keep) {
  const node = await keep(startNode((await keep(createStores())).env));
  const browser = await keep(startBrowser());
  async function weighPage(title, address, reach) {
    const profile = await keep(openProfile(browser, node));
    const scripts = weighScripts(profile);
    const tab = await profile.openTab(address);
    await reach(tab);
    for (let bytes; bytes !== scripts.bytes(); await sleep(1000)) bytes = scripts.bytes();
    const kb = scripts.bytes() / 1000;
    console.log(`${title}: ${figure(kb)} KB of script${verdict(kb, { atMost: 300 })}`);
  }
  await weighPage('Signing in', '/', async (tab) => (await tab.field('Email or username')).waitFor());
  await weighPage("A new admin's home page", node.passwordLink, async (tab) => {
    await tab.fill({ 'New password': password });
    await tab.click('Set password');
    await tab.heading('Get your first cited answer');
  });

  const files = readdirSync(join(root, 'dist/console/assets'));
  for (const [prefix, title] of Object.entries(loadedOnUse)) {
    const file = files.find((name) => name.startsWith(`${prefix}-`) && name.endsWith('.js'));
    const { ok, headers } = await fetch(`${node.httpUrl}/assets/${file}`);
    if (!ok) throw new Error(`No script of the console is named ${prefix}`);
    console.log(`Loaded on use, ${title}: ${figure(headers.get('content-length') / 1000)} KB`);
  }
}
