import { expect, test } from 'vitest';
import { openProfile, startBrowser } from '../support/browser.js';
import { describeWith, forSuite, forTest, sharedNode, testAll } from '../support/fixtures.js';
import { addLogin, password } from '../support/sign-in.js';
import { createTenant } from '../support/tenant.js';

describeWith([testAll, 'chromium'], 'documents in the console', () => {
  const suite = forSuite(async (keep) => {
    const { system } = await createTenant(sharedNode);
    const [author, reviewer] = [
      await addLogin(sharedNode, system, ['editor']),
      await addLogin(sharedNode, system, ['reviewer']),
    ];
    const { space } = await system.document.createSpace({
      name: 'People',
      reviewerUserIds: [reviewer.userId],
    });
    await system.template.createTemplate({ name: 'Policy', category: 'HR', markdown: '## Purpose' });
    return { system, author, reviewer, spaceId: space.id, browser: await keep(startBrowser()) };
  });
  const profileOf = ({ email }) => forTest(openProfile(suite.browser, sharedNode, email));
  const editorOf = ({ page }) => page.getByRole('textbox', { name: 'Text', exact: true });

  async function type(tab, text) {
    await editorOf(tab).click();
    await tab.page.keyboard.press('Control+End');
    await tab.page.keyboard.type(text);
  }

  /** A draft that says "First", open in a tab. */
  async function openDraft(prepare) {
    const { document } = suite.author;
    const { id } = (
      await document.createDocument({ spaceId: suite.spaceId, title: 'Notes', markdown: 'First' })
    ).document;
    const profile = await profileOf(suite.author);
    await prepare?.(profile.context);
    const reopen = () => profile.openTab(`/documents/${id}`);
    const textAt = async (version) =>
      /"text":"([^"]*)"/.exec((await document.getVersion({ id, version })).version.contentJson)[1];
    const history = async () =>
      Promise.all((await document.listVersions({ id })).versions.map(({ version }) => textAt(version)));
    return { ...profile, id, tab: await reopen(), reopen, history };
  }

  test('one is written, sent back, approved and found', async () => {
    const [author, reviewer] = [
      await (await profileOf(suite.author)).openTab('/documents'),
      await (await profileOf(suite.reviewer)).openTab('/documents/approvals'),
    ];
    await author.open('New document');
    await author.dialog.getByLabel('Policy').check();
    await author.finish('Create');
    await type(author, '\nOtters get thirty days.\n');
    await author.click('Table');
    await author.click('Insert a table');
    await author.page.keyboard.type('Days');
    await author.see('6 words');
    await author.page.keyboard.press('Control+s');
    await author.see(/^Saved$/);
    await author.click('Submit for approval');
    await author.see('It needs a title');
    await author.fill({ Title: 'Leave' });
    await author.click('Submit for approval');
    await author.see('cannot be changed while it is in review');
    expect(await editorOf(author).getAttribute('contenteditable')).toBe('false');

    await reviewer.page.getByLabel('Notifications: 1 new').waitFor();
    await reviewer.open('Leave');
    await reviewer.dialog.getByRole('columnheader', { name: 'Days' }).waitFor();
    await reviewer.click('Request changes');
    await reviewer.click('Send back', reviewer.page);
    await reviewer.see('What should change is required.');
    await reviewer.page.getByLabel('What should change').fill('Say when.');
    await reviewer.click('Send back', reviewer.page);
    await reviewer.see('Nothing waits for your review');

    await author.see('Say when.');
    await type(author, 'Each year.');
    await author.click('Submit for approval');
    await reviewer.click('Approve');
    await author.see('Published');

    const reader = await (await profileOf(await addLogin(sharedNode, suite.system))).openTab(
      '/documents?q=walrus',
    );
    await reader.see('No document matches');
    await reader.fill({ 'Search titles and text': 'otter' });
    await reader.click('Leave');
    await reader.see('Each year.');
    expect(await reader.main.getByRole('button').allTextContents()).toEqual(['History', '']);
  });

  test('it saves itself after 30 s, and an earlier version can be compared and restored', async () => {
    const { tab, history } = await openDraft((context) => context.clock.install());
    await type(tab, ' second');
    await tab.see('Unsaved changes');
    await tab.page.clock.fastForward(30_000);
    await tab.see(/^Saved$/);
    await tab.open('History');
    await tab.fill({ 'Compare with': ['Compare with version 1'] });
    expect(await tab.dialog.locator('ins').textContent()).toContain('second');
    await tab.dialog.getByRole('button', { name: /^Version 1/ }).click();
    await tab.finish('Restore version 1');
    await expect.poll(() => editorOf(tab).textContent()).toBe('First');
    expect(await history()).toEqual(['First', 'First second', 'First']);
  });

  test('the text of a tab that is closed reaches the server, or else is kept for the next', async () => {
    const { tab, reopen, history, context, faults } = await openDraft();
    await type(tab, ' second');
    await tab.page.goto('about:blank');
    await expect.poll(history).toEqual(['First second', 'First']);

    const cutOff = await reopen();
    await type(cutOff, ' third');
    await context.setOffline(true);
    await cutOff.click('Save');
    await cutOff.see('This browser keeps your text.');
    await cutOff.page.close();
    await context.setOffline(false);
    faults.splice(
      0,
      faults.length,
      ...faults.filter((fault) => !fault.includes('ERR_INTERNET_DISCONNECTED')),
    );

    const next = await reopen();
    await next.see('First second third');
    await next.click('Save');
    await next.see(/^Saved$/);
    expect([
      (await history())[0],
      await next.page.evaluate('Object.keys(localStorage).filter((key) => /draft/.test(key))'),
    ]).toEqual(['First second third', []]);
  });

  test.for([
    ['Keep mine', ['First mine', 'Theirs', 'First']],
    ['Take the other', ['Theirs', 'First mine', 'Theirs', 'First']],
  ])('after a conflicting save, "%s" loses neither text', async ([choice, versions]) => {
    const { tab, id, history } = await openDraft();
    await type(tab, ' mine');
    await suite.author.document.saveDocument({ id, baseVersion: 1, markdown: 'Theirs' });
    await tab.page.keyboard.press('Control+s');
    await tab.click(choice);
    await expect.poll(history).toEqual(versions);
    await tab.see(/^Saved$/);
    await expect.poll(() => editorOf(tab).textContent()).toBe(versions[0]);
  });

  test("another editor's text keeps its styles when it is pasted, and can be saved whatever its attributes", async () => {
    const { tab, id } = await openDraft();
    const html = `<style>p { color: red }</style><b style="font-weight:normal"><p>plain\0 <span style="font-weight:700">bold</span>
      <span style='font-style:italic' title=" style=">italic</span></p></b><ol start="-1"><li>a</li></ol>
      <table><tr><td colspan="999" rowspan="0">b</td></tr></table>`;
    await type(tab, ' ');
    await editorOf(tab).evaluate((element, pasted) => {
      const clipboardData = new globalThis.DataTransfer();
      clipboardData.setData('text/html', pasted);
      element.dispatchEvent(
        new globalThis.ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }),
      );
    }, html);
    expect(await editorOf(tab).locator('strong, em').allTextContents()).toEqual(['bold', 'italic']);
    await tab.click('Save');
    await expect.poll(async () => (await suite.author.document.getDocument({ id })).document.version).toBe(2);
  });

  test('two tabs of one text have no conflict, and signing out saves it', async () => {
    const { tab, reopen, history } = await openDraft();
    await type(tab, ' second');
    const other = await reopen();
    await type(other, ' third');
    await tab.click('Save');
    await tab.see(/^Saved$/);
    await other.page.getByRole('button', { name: /account/i }).click();
    await other.click('Sign out');
    await expect.poll(history).toEqual(['First second third', 'First second', 'First']);
  });

  test('the unsaved text of a deleted document is still shown', async () => {
    const { tab, id } = await openDraft();
    await type(tab, ' mine');
    await suite.system.document.deleteDocument({ id });
    await tab.page.reload();
    await tab.see('First mine');
  });

  test("a template's text outlasts leaving its view, and the end of the login", async () => {
    const admin = await addLogin(sharedNode, suite.system, ['admin']);
    const { context, openTab } = await profileOf(admin);
    const tab = await openTab('/documents/templates/new');
    await tab.fill({ Name: 'Minutes' });
    await type(tab, 'Present');
    await tab.click('Templates');
    await tab.heading('Templates');
    await tab.page.goBack();
    await tab.see('Your unsaved changes are back.');
    await context.clearCookies();
    await tab.page.keyboard.press('Control+s');
    await tab.see('Your login has ended.');
    await tab.fill({ 'Email or username': admin.email, Password: password });
    await tab.finish('Sign in');
    await tab.click('Create');
    await tab.heading('Templates');
    const { id } = (await admin.template.listTemplates({})).templates.find(({ name }) => name === 'Minutes');
    expect((await admin.template.getTemplate({ id })).template.contentJson).toContain('Present');
  });

  test('a text whose document was locked meanwhile can become a new one', async () => {
    const { tab, id } = await openDraft();
    await type(tab, ' mine');
    await suite.author.document.submitDocument({ id });
    await tab.page.keyboard.press('Control+s');
    await tab.see('The document cannot be changed now.');
    await tab.click('Save mine as a new document');
    await tab.page.waitForURL((url) => !url.pathname.includes(id));
    await tab.see('First mine');
  });
});
