// How much Mandate takes from an outside service or a child process, and how long it waits for one.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { ProviderType } from 'mandate/gen/mandate/identity/v1/provider_pb';
import { expect, test } from 'vitest';
import drive from '../../sources/stand-ins/google-drive.js';
import slack from '../../sources/stand-ins/slack.js';
import { outcome, range } from '../../support/calls.js';
import { createOffice, doc } from '../../support/documents.js';
import { describeWith, forSuite, ownNode, servers, testLong } from '../../support/fixtures.js';
import { createLibrary } from '../../support/knowledge.js';
import { reachingLoopback } from '../../support/models.js';
import { withoutAddressLimits } from '../../support/node.js';
import { clientSecret, newPerson, startProvider } from '../../support/provider.js';
import { signInThrough } from '../../support/sign-in.js';
import { ended, openSource } from '../../support/sources/sources.js';
import { query } from '../../support/stores.js';
import { createTenant } from '../../support/tenant.js';
import { MiB } from '../../support/uploads.js';
import { gate, never } from '../../support/workflows.js';

describeWith([testLong], 'the most that is taken', { timeout: 400_000, concurrent: true }, () => {
  const node = forSuite((keep) => ownNode({ ...reachingLoopback, ...withoutAddressLimits }, keep));
  const withOneFile = (context) =>
    openSource(context, node, drive, (tree) => tree.write('Handbook/a.txt', 'Tea'));

  test("of an identity provider's answer is 4 MiB and 10 s", async ({ onTestFinished }) => {
    const [{ system }, idp] = [await createTenant(node), await startProvider()];
    onTestFinished(idp.stop);
    const { identityProvider } = await system.identityProvider.createIdentityProvider({
      name: `p${randomUUID().slice(0, 8)}`,
      type: ProviderType.OIDC,
      secret: clientSecret,
      settings: { clientId: 'mandate', issuer: idp.issuer },
    });
    async function signIn(bytes, seconds) {
      idp.claims = newPerson();
      idp.idToken = async (claims) =>
        sleep(1000 * seconds, await idp.sign({ ...claims, more: 'x'.repeat(0.75 * bytes) }), { ref: false });
      const caller = await signInThrough(node, identityProvider.id);
      return caller.userId ? 'OK' : caller;
    }
    expect([await signIn(3.9 * MiB, 0), await signIn(40 * MiB, 0)]).toEqual(['OK', 'PROVIDER_UNAVAILABLE']);
    expect([await signIn(0, 7), await signIn(0, 100)]).toEqual(['OK', 'PROVIDER_UNAVAILABLE']);
  });

  test.for([
    [55, 1],
    [Number.POSITIVE_INFINITY, 2],
  ])("of a source's silence is 60 s: after %d, it is asked %i times", async ([seconds, count], context) => {
    const { service, sync } = await withOneFile(context);
    service.intercept = ({ role }) => {
      if (role !== 'download' || service.count(role) > 1) return undefined;
      return seconds > 60 ? never : sleep(1000 * seconds);
    };
    expect([(await sync()).changes.added, service.count('download')]).toEqual([1, count]);
  });

  test.for([
    [14.5, 1],
    [Number.POSITIVE_INFINITY, 2],
  ])(
    "of a source's download is 15 minutes: if it takes %d, it is asked %i times",
    { timeout: 1_000_000 },
    async ([minutes, count], context) => {
      const { service, system, start } = await withOneFile(context);
      async function* trickle() {
        for (let half = 0; half < 2 * minutes; half++) yield await sleep(30_000, 'Tea ', { ref: false });
      }
      service.intercept = ({ role }) =>
        role === 'download' && service.count(role) === 1 ? { parts: trickle() } : undefined;
      const { id } = await start();
      await sleep(15 * 60_000);
      expect([(await ended(system, id)).changes.added, service.count('download')]).toEqual([1, count]);
    },
  );

  test.for([
    [100, 500, ''],
    [10_000, 500, 'more than 50,000 messages'],
    [5000, 1, ''],
    [1e9, 1, 'without end'],
  ])("of a Slack channel's day, from %i pages of %i messages", async ([pages, size, fault], context) => {
    const said = (n) => ({ type: 'message', ts: `${1_709_251_200 + n}.000000`, user: 'U1', text: 'Hi' });
    const { service, sync, errorsOf } = await openSource(context, node, slack, (tree) => {
      tree.makeFolder('Handbook/general').messages = [said(0)];
    });
    service.intercept = ({ role }) => {
      const page = service.count('download');
      if (role !== 'download') return undefined;
      const messages = range((page - 1) * size, page * size).map(said);
      const more = page < pages && { has_more: true, response_metadata: { next_cursor: `${page}` } };
      return { body: { ok: true, messages, ...more } };
    };
    const done = await sync();
    expect([done.changes.added, (await errorsOf(done)).map(({ message }) => message)]).toEqual(
      fault ? [undefined, [expect.stringContaining(fault)]] : [1, []],
    );
  });

  test.for([100_000, 100_001])(
    "of a source's files, from %i",
    { concurrent: false },
    async (count, context) => {
      const { service, system, start } = await openSource(context, node, drive, (tree) => {
        for (const n of range(0, count)) tree.write(`Handbook/${n % 100}/${n}.txt`, 'Tea');
      });
      const { id } = await start();
      // Its downloads would take an hour.
      service.intercept = ({ role }) =>
        void (role === 'download' && outcome(system.source.cancelSync({ id })));
      expect(await ended(system, id)).toMatchObject(
        count > 100_000 ? { status: 'FAILED', failureReason: 'CAP_REACHED' } : { status: 'CANCELLED' },
      );
    },
  );

  test('of syncs at once is 4, and 2 of one organization', { concurrent: false }, async (context) => {
    const own = await ownNode(reachingLoopback);
    const [{ open, opened }, counts] = [gate(), []];
    for (const _ of range(0, 4)) {
      const { service, system, credentialId, source } = await openSource(context, own, drive, () => {});
      service.intercept = () => opened;
      for (const n of range(0, 8)) {
        const more = { name: `More ${n}`, everyone: true, credentialId, location: source.location };
        await system.source.syncSource({ id: (await system.source.createSource(more)).source.id });
      }
      await sleep(2000);
      counts.push(service.seen.length);
    }
    open();
    expect(counts).toEqual([2, 2, 0, 0]);
  });

  describeWith([servers], 'by one sync', () => {
    test.for([
      ['page_count = 99990', ''],
      ['page_count = 100000', 'CAP_REACHED'],
      ['listed = 999990', ''],
      ['listed = 1000000', 'CAP_REACHED'],
      ["created_at = now() - interval '23 hours 50 minutes'", '', 66],
      ["created_at = now() - interval '24 hours'", 'DEADLINE_EXCEEDED', 66],
    ])('that has come to %s', async ([change, failureReason, waitSeconds], context) => {
      const { service, source, sync } = await withOneFile(context);
      service.intercept = async () => {
        service.intercept = () => undefined;
        await query(node.databaseUrl, `update syncs set ${change} where source_id = $1`, [source.id]);
        // The time is looked at between turns, and so long a wait ends one.
        return waitSeconds && { status: 429, headers: { 'retry-after': `${waitSeconds}` } };
      };
      expect(await sync()).toMatchObject({ failureReason });
    });
  });

  test('of time for a document is 30 s', async () => {
    const { create } = await createOffice(node);
    const long = { contentJson: doc('word '.repeat(20_000)) };
    await create(long);
    const children = readFileSync(`/proc/${node.pid}/task/${node.pid}/children`, 'utf8').trim().split(' ');
    const pid = Number(children.find((each) => readFileSync(`/proc/${each}/cmdline`).includes('workshop')));
    process.kill(pid, 'SIGSTOP');
    setTimeout(() => process.kill(pid, 'SIGCONT'), 25_000);
    await create(long);
    process.kill(pid, 'SIGSTOP');
    expect([await outcome(create(long)), await outcome(create(long))]).toEqual(['DOCUMENT_TOO_COSTLY', 'OK']);
  });

  test('of memory for a document is 1 GiB', { concurrent: false }, async () => {
    const { create } = await createOffice(node);
    expect(await outcome(create({ markdown: '- a\n'.repeat(500_000) }))).toBe('DOCUMENT_TOO_COSTLY');
    expect(await outcome(create({ contentJson: doc('word '.repeat(400_000)) }))).toBe('OK');
  });

  test('of memory for a file is 2 GiB', { concurrent: false }, async () => {
    const { add, editor, settled } = await createLibrary(node);
    const body = new FormData();
    body.set('file', new File(['['.repeat(24 * MiB), ']'.repeat(24 * MiB)], 'deep.json'));
    const reply = await fetch(`${node.httpUrl}/files`, {
      method: 'POST',
      headers: { 'x-api-key': editor.secret },
      body,
    });
    expect((await settled((await reply.json()).file.id)).failureMessage).toContain(
      'more than 2 GiB of memory',
    );
    expect((await add('short.txt', 'Tea')).chunkCount).toBe(1);
  });

  test('of time for a file is as it is set', { concurrent: false }, async () => {
    const { add } = await createLibrary(await ownNode({ MANDATE_FILE_READ_SECONDS: '1' }));
    expect((await add('long.html', '<p>Tea<b>pot</b></p>'.repeat(350_000))).failureMessage).toContain(
      'more than 1 s',
    );
    expect((await add('short.txt', 'Tea')).chunkCount).toBe(1);
  });
});
