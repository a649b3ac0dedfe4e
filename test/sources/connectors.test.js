// One suite for every connector. Each provider is a stand-in of ./stand-ins, which cites what it was written from.
import { describe, expect, test } from 'vitest';
import { outcome, range } from '../support/calls.js';
import { isLong, openNode as node } from '../support/fixtures.js';
import { localFolder, openSource, standIns } from '../support/sources/sources.js';

const all = [localFolder, ...standIns];
const completed = { status: 'COMPLETED', failureMessage: '' };
const unavailable = { status: 503, headers: { 'retry-after': '0' } };

function fillFew(tree) {
  tree.write('Handbook/people/leave.txt', 'Leave is measured in aardvarks.');
  tree.write('Handbook/people/pay.txt', 'Pay comes in badgers.');
  tree.write('Handbook/tools/laptops.txt', 'Laptops are cleaned by camels.');
  tree.write('Elsewhere/plans/secret.txt', 'Nobody may hear of dingoes.');
}

const open = (context, standIn, fill = fillFew) => openSource(context, node, standIn, fill);

async function openSynced(context, standIn) {
  const opened = await open(context, standIn);
  expect(await opened.sync()).toMatchObject({ ...completed, changes: { added: 3 } });
  return opened;
}

describe.concurrent('every connector', () => {
  test.for(all)(
    '$kind: 455 files over pages of 200 are all there, and a second sync downloads none',
    { timeout: 240_000 },
    async (standIn, context) => {
      // In the short form most are images, which fill the pages and are skipped. Slack has none, and two pages.
      const isText = (n) => isLong || (standIn.isFlat ? n <= 200 : n % 25 === 0) || n >= 449;
      const texts = range(0, 455).filter(isText);
      const count = texts.length;
      const { sync, files, find, service } = await open(context, standIn, (tree) => {
        for (const n of standIn.isFlat ? texts : range(0, 455))
          tree.write(
            `Handbook/many/${n < 450 ? '' : 'last/'}${n}.${isText(n) ? 'txt' : 'png'}`,
            `Word w${n}w.`,
          );
      });
      const first = await sync();
      expect(first).toMatchObject({ ...completed, full: true, counts: { due: count } });
      expect(first.changes).toMatchObject({ downloaded: count, added: count });
      expect(await files()).toHaveLength(count);
      for (const n of [0, 200, 449, 454]) expect(await find(`w${n}w`)).toHaveLength(1);

      const downloads = service.count?.('download');
      const unchanged = {
        ...completed,
        counts: { downloaded: 0, added: 0, updated: 0, renamed: 0, deleted: 0, failed: 0 },
      };
      expect(await sync()).toMatchObject(unchanged);
      expect(await sync({ full: true })).toMatchObject({ ...unchanged, full: true });
      expect(service.count?.('download')).toBe(downloads);
    },
  );

  test.for(all)(
    '$kind: only changes are downloaded, and what is deleted leaves no hits',
    async (standIn, context) => {
      const { sync, tree, find, names } = await openSynced(context, standIn);
      const [leave] = await find('aardvarks');
      expect(await find('dingoes')).toEqual([]);
      tree.write('Handbook/people/leave.txt', 'Leave is now measured in elephants.');
      tree.write('Handbook/people/desks.txt', 'Desks are for ferrets.');
      tree.write('Handbook/tools/desks.txt', 'Desks are for ferrets.');
      tree.remove('Handbook/people/pay.txt');
      tree.write('Elsewhere/plans/more.txt', 'More dingoes.');

      const second = await sync();
      expect(second).toMatchObject(completed);
      expect(second.changes).toEqual({ downloaded: 3, added: 2, updated: 1, deleted: 1 });
      expect(second.full).toBe(['folder', 'github', 'slack'].includes(standIn.kind));
      expect(await find('elephants')).toEqual([leave]);
      expect(await find('ferrets')).toHaveLength(2);
      expect(await find('aardvarks badgers dingoes')).toEqual([]);
      if (!standIn.isFlat)
        expect(await names()).toEqual([
          'people/desks.txt',
          'people/leave.txt',
          'tools/desks.txt',
          'tools/laptops.txt',
        ]);
    },
  );

  test.for(all)('$kind: a folder that is renamed keeps its files', async (standIn, context) => {
    const { sync, tree, find, search } = await openSynced(context, standIn);
    const before = await find('aardvarks');
    tree.move('Handbook/people', 'Handbook/staff');
    expect((await sync()).changes).toEqual({ renamed: 2 });
    expect(await find('aardvarks')).toEqual(before);
    expect((await search('aardvarks'))[0].filename).toMatch(/staff.*\//);
  });

  test.for(all.filter(({ isFlat }) => !isFlat))(
    '$kind: files and folders are followed as they move within, in and out',
    async (standIn, context) => {
      const { sync, tree, find, names } = await openSynced(context, standIn);
      const before = await find('aardvarks');
      tree.move('Handbook/people/leave.txt', 'Handbook/Zürich/休暇.txt');
      tree.move('Handbook/tools', 'Elsewhere/tools');
      tree.move('Elsewhere/plans', 'Handbook/new/plans');
      expect((await sync()).changes).toMatchObject({ renamed: 1, added: 1, deleted: 1 });
      expect(await names()).toEqual(['Zürich/休暇.txt', 'new/plans/secret.txt', 'people/pay.txt']);
      expect(await find('aardvarks')).toEqual(before);

      tree.remove('Handbook/new');
      tree.write('Handbook/new/other.txt', 'Another folder of the same name.');
      tree.move('Handbook/people', 'Handbook/.hidden');
      tree.write('Handbook/logo.png', 'An image.');
      expect(await sync()).toMatchObject(completed);
      expect(await names()).toEqual(['Zürich/休暇.txt', 'new/other.txt']);
    },
  );

  test.for(all.filter(({ isFlat }) => !isFlat))(
    '$kind: a bad and an oversized file fail alone',
    async (standIn, context) => {
      const { sync, find, errorsOf } = await open(context, standIn, (tree) => {
        fillFew(tree);
        tree.write('Handbook/broken.pdf', '%PDF-1.7 and no more');
        tree.write('Handbook/huge.txt', 'Large.', { sizeBytes: 50 * 2 ** 20 + 1 });
      });
      const first = await sync();
      expect(first).toMatchObject({ ...completed, changes: { downloaded: 4, failed: 2 } });
      expect(await errorsOf(first)).toMatchObject([
        {
          path: 'huge.txt',
          message: 'It has 52,428,801 bytes, which is more than the limit of 50 MiB. Split it.',
          fileId: '',
        },
        { path: 'broken.pdf', message: expect.stringContaining('PDF'), fileId: expect.stringMatching(/./) },
      ]);
      expect(await find('aardvarks badgers camels')).toHaveLength(3);
    },
  );

  test.for(all)('$kind: a folder that has vanished deletes nothing', async (standIn, context) => {
    const { sync, tree, find } = await openSynced(context, standIn);
    tree.remove('Handbook');
    expect(await sync()).toMatchObject({
      status: 'FAILED',
      failureReason: expect.stringMatching(/^SOURCE_(MISSING|LISTING_PARTIAL)$/),
    });
    expect(await find('aardvarks badgers camels')).toHaveLength(3);
  });
});

describe.concurrent('every provider', () => {
  test.for(standIns)(
    '$kind: a 503 on the first or the second page fails the sync, and nothing is lost',
    async (standIn, context) => {
      const { sync, tree, service, find } = await openSynced(context, standIn);
      tree.remove('Handbook/people/pay.txt');
      // Skipped, and enough for a second page.
      if (!standIn.isFlat) for (const n of range(0, 210)) tree.write(`Handbook/${n}.png`, 'An image.');
      for (const goodPages of [0, 1]) {
        const earlier = service.count('listing');
        service.intercept = ({ role }) =>
          role === 'listing' && service.count(role) > earlier + goodPages ? unavailable : undefined;
        expect(await sync({ full: true })).toMatchObject({
          status: 'FAILED',
          failureReason: 'SOURCE_UNAVAILABLE',
          failureMessage: expect.stringMatching(/status 503.*tried 4 times/),
        });
        expect(service.count('listing')).toBe(earlier + goodPages + 4);
        expect(await find('aardvarks badgers camels')).toHaveLength(3);
      }
      service.intercept = () => undefined;
      expect(await sync()).toMatchObject({ ...completed, changes: { deleted: 1 } });
      expect(await find('badgers')).toEqual([]);
    },
  );

  test.for(standIns)('$kind: a page that is not one deletes nothing', async (standIn, context) => {
    const { sync, service, find } = await openSynced(context, standIn);
    service.intercept = ({ role }) =>
      role === 'listing' ? { body: Buffer.from('<h1>Sign in to the Wi-Fi</h1>') } : undefined;
    expect(await sync({ full: true })).toMatchObject({ status: 'FAILED', counts: { deleted: 0 } });
    expect(await find('aardvarks badgers camels')).toHaveLength(3);
  });

  test.for(standIns)('$kind: an expired cursor means a full listing', async (standIn, context) => {
    const { sync, tree, service } = await openSynced(context, standIn);
    tree.remove('Handbook/people/pay.txt');
    service.cursorEpoch++;
    expect(await sync()).toEqual(
      expect.objectContaining({ ...completed, full: true, changes: { deleted: 1 } }),
    );
  });

  test.for(standIns)('$kind: each of its rate-limit replies is waited out', async (standIn, context) => {
    const { sync, service } = await open(context, standIn);
    const waits = [];
    service.intercept = ({ role, at }) => {
      const last = waits.at(-1);
      if (last) last.ms ??= at - last.at;
      const reply = role === 'listing' && standIn.rateLimited(1)[waits.length];
      if (reply) waits.push({ at, isTimed: /retry.after|reset/i.test(JSON.stringify(reply)) });
      return reply || undefined;
    };
    expect(await sync()).toMatchObject({ ...completed, changes: { added: 3 } });
    expect(waits).toHaveLength(standIn.rateLimited(1).length);
    for (const { ms, isTimed } of waits) expect(ms).toBeGreaterThanOrEqual(isTimed ? 990 : 490);
  });

  test.for(standIns)('$kind: a token never follows a redirect to another host', async (standIn, context) => {
    const { sync, service } = await open(context, standIn);
    service.intercept = ({ role, node: file }) =>
      role === 'download' ? { status: 302, headers: { location: service.handOut(file.content) } } : undefined;
    expect(await sync()).toMatchObject(completed);
    expect(service.elsewhere.requests).toHaveLength(3);
    expect(JSON.stringify(service.elsewhere.requests)).not.toMatch(/authorization|access-/i);
  });

  test.for(standIns)(
    '$kind: it is connected through the browser, refreshed, and reconnected',
    async (standIn, context) => {
      const { sync, system, service, source, credentialId: id } = await open(context, standIn);
      const needsReconnect = async () =>
        (await system.source.getSource({ id: source.id })).source.needsReconnect;
      async function connect() {
        const page = await fetch((await system.connection.connectCredential({ id })).authorizationUrl);
        expect([page.status, await page.text()]).toEqual([200, expect.stringContaining('is connected')]);
      }
      await system.credential.updateCredential({ id, data: { access_token: null, refresh_token: null } });
      expect(await needsReconnect()).toBe(true);
      await connect();
      expect(await needsReconnect()).toBe(false);
      expect(await sync()).toMatchObject({ ...completed, changes: { added: 3 } });
      expect(service.refreshCount).toBe(0);

      service.expireAccessTokens();
      expect(await sync()).toMatchObject(completed);
      service.expireAccessTokens();
      expect(await system.credential.testCredential({ id })).toMatchObject({ passed: true });
      expect(service.refreshCount).toBe(2);

      service.revoke();
      expect(await sync()).toMatchObject({ status: 'FAILED', failureReason: 'SOURCE_NEEDS_RECONNECT' });
      expect(await needsReconnect()).toBe(true);
      await connect();
      expect(await needsReconnect()).toBe(false);
      expect(await sync()).toMatchObject(completed);
      expect(await outcome(system.credential.deleteCredential({ id }))).toBe('STORED_CREDENTIAL_IN_USE');
    },
  );
});
