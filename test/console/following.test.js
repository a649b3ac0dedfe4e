import { expect, test } from 'vitest';
import { statesOf, workshopsForSuite } from '../support/console-workshop.js';
import { describeWith, testAll } from '../support/fixtures.js';
import { actFor } from '../support/tenant.js';
import { finished, gate, inTurn, refuse } from '../support/workflows.js';

describeWith([testAll, 'chromium'], 'a page of the console keeps up', () => {
  const open = workshopsForSuite();

  /** The server answers the method's next call about this id at once, but the page gets that only at `release`. */
  async function holdReply({ page }, method, id) {
    const [answered, released] = [gate(), gate()];
    let isHeld = false;
    await page.route(`**/${method}`, async (route) => {
      if (isHeld || !route.request().postData().includes(id)) return route.continue();
      isHeld = true;
      const response = await route.fetch();
      answered.open();
      await released.opened;
      await route.fulfill({ response });
    });
    return { answered: answered.opened, release: released.open };
  }

  test('a resumed run that ends before its page reads it again has all of it on the timeline', async () => {
    const { tab, work, admin, run } = await open('/');
    work.Send = inTurn(refuse, 'It is sent.');
    const failed = await run(['Send'], { maxRetries: 0 }, {}, admin);
    await tab.go(`/runs/${failed.id}`);
    await expect.poll(() => statesOf(tab, 'Send')).toEqual(['FAILED']);
    await tab.page.route('**/GetRun', async (route) => {
      await finished(admin, failed);
      await route.continue();
    });
    await tab.click('Resume');
    await expect.poll(() => statesOf(tab, 'Send')).toEqual(['FAILED', 'COMPLETED']);
  });

  test('a run that is resumed elsewhere before its page has seen it end is followed on', async () => {
    const { tab, work, admin, start } = await open('/');
    const [first, second, resumed] = [gate(), gate(), gate()];
    work.Send = inTurn(
      () => first.opened,
      () => second.opened,
    );
    const run = await start(['Send'], { maxRetries: 0 }, {}, admin);
    await tab.go(`/runs/${run.id}`);
    await expect.poll(() => statesOf(tab, 'Send')).toEqual(['RUNNING']);
    await tab.page.route('**/GetRun', async (route) => {
      await resumed.opened;
      await route.continue();
    });
    first.open(refuse);
    await finished(admin, run);
    await expect.poll(() => statesOf(tab, 'Send')).toEqual(['FAILED']);
    await admin.run.resumeRun({ id: run.id });
    resumed.open();
    await expect.poll(() => statesOf(tab, 'Send')).toEqual(['FAILED', 'RUNNING']);
    second.open('It is sent.');
    await tab.heading('Result');
  });

  test('an approval that is asked for while the first reading of them is on its way is shown', async () => {
    const { tab, work, admin, start } = await open('/');
    const found = gate();
    work.Find = () => found.opened;
    const run = await start(['Find', { key: 'Send', needsApproval: true }], {}, {}, admin);
    const reply = await holdReply(tab, 'ListStepApprovals', run.id);
    await tab.page.goto(`/runs/${run.id}`);
    await reply.answered;
    found.open('the facts');
    await expect.poll(() => statesOf(tab, 'Send')).toEqual(['WAITING']);
    // The last event's news are read within 400 ms.
    await tab.page.waitForTimeout(1000);
    reply.release();
    await tab.see(/waits for approval/);
  });

  test("someone else's run shows its approval when that is asked for, and no longer once it is decided", async () => {
    const { tab, work, admin, start, parked, approve } = await open('/');
    const found = gate();
    work.Find = () => found.opened;
    const run = await start(['Find', { key: 'Send', needsApproval: true, approverUserIds: [admin.userId] }]);
    await tab.go(`/runs/${run.id}`);
    found.open('the facts');
    await tab.see(/waits for approval/);
    await approve((await parked(run, admin))[0], admin);
    await tab.page.getByText(/waits for approval/).waitFor({ state: 'hidden' });
  });

  test.for([
    ["a file's text", (id) => `/files/${id}`, 'GetFile', 'GetFileContent', 'New words, and more.'],
    ['the total of all files', () => '/files', 'ListFiles', 'GetFileStatistics', /you may read: 20 /],
  ])('%s is read again once a file has been', async ([, addressOf, polled, dependent, text]) => {
    const { tab, add } = await open('/');
    const { id } = await add('notes.txt', 'Old words.', { externalId: 'notes' });
    await tab.go(addressOf(id));
    await tab.click('More actions', tab.main);
    const changed = gate();
    await tab.page.route(`**/${polled}`, (route) => changed.opened.then(() => route.continue()));
    await Promise.all([tab.page.waitForResponse(`**/${dependent}`), tab.click('Read again')]);
    await add('notes.txt', 'New words, and more.', { externalId: 'notes' });
    changed.open();
    await tab.see(text);
  });

  test('a consent that ends elsewhere shows what was last done under it', async () => {
    const { tab, admin, addAgent } = await open('/');
    const agent = await actFor(admin, await addAgent(), ['files:read']);
    const { id } = agent.granted;
    const reply = await holdReply(tab, 'ListConsentActivity', id);
    await tab.page.goto(`/consents/${id}`);
    await reply.answered;
    await agent.search.search({ query: 'leave' });
    await expect
      .poll(async () => (await admin.consent.listConsentActivity({ id })).events)
      .toContainEqual(expect.objectContaining({ action: expect.stringMatching(/Search$/) }));
    await admin.consent.revokeConsent({ id });
    await tab.heading(/may not act/);
    reply.release();
    await tab.row('Search').waitFor();
  });
});
