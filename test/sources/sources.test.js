import { SyncStatus } from 'mandate/gen/mandate/sources/v1/sync_pb';
import { describe, expect, test, vi } from 'vitest';
import { outcome, payloads, range, refusal } from '../support/calls.js';
import { forSuite, ownNode } from '../support/fixtures.js';
import { sourceEnv } from '../support/node.js';
import { makeFolder } from '../support/programs.js';
import { ended, localFolder, openSource } from '../support/sources/sources.js';
import { actFor } from '../support/tenant.js';
import box from './stand-ins/box.js';
import dropbox from './stand-ins/dropbox.js';
import drive from './stand-ins/google-drive.js';

/** Its own, since schedules outlast their tests. */
const node = forSuite(async (keep) => {
  const { path: root } = await keep(makeFolder());
  return { ...(await ownNode(sourceEnv(root), keep)), root };
});

const fillWith = (count) => (tree) => {
  for (const n of range(0, count)) tree.write(`Handbook/people/${n}.txt`, `Aardvark number ${n}.`);
};
const open = (context, count = 2, more = {}, standIn = drive) =>
  openSource(context, node, standIn, fillWith(count), more);

/** Holds downloads from the nth on, until `release`. */
function holdDownloads(service, from = 1) {
  const hold = { count: 0 };
  const released = new Promise((resolve) => Object.assign(hold, { release: () => resolve() }));
  service.intercept = ({ role }) =>
    role === 'download' && service.count(role) >= from && ++hold.count ? released : undefined;
  return hold;
}

async function signalsOf(client, type) {
  const { messages } = await client.signalChannels.fetch({ channelName: 'sys.sources' });
  return payloads(messages.filter(({ messageType }) => messageType === type));
}

describe.concurrent('a source', () => {
  test('needs readers or everyone, and says that permissions are not copied', async (context) => {
    const { system, service, credentialId, editor } = await open(context);
    const fields = { name: 'Drive', credentialId, location: service.location('Handbook') };
    const create = (more) => system.source.createSource({ ...fields, ...more });
    expect(await refusal(create({}))).toMatchObject({
      fields: ['everyone'],
      message: expect.stringContaining('not copied'),
    });
    expect((await create({ everyone: true })).notice).toMatch(
      /^Every member.*own permissions are not copied/,
    );
    for (const [more, field] of [
      [{ readerUserIds: [editor.userId] }, 'everyone'],
      [{ location: undefined }, 'location'],
      [{ credentialId: '' }, 'credential_id'],
      [{ location: { case: 'box', value: {} } }, 'credential_id'],
      [{ location: { case: 'googleDrive', value: { folderId: "x' or 'y" } } }, 'google_drive.folder_id'],
    ])
      expect((await refusal(create({ everyone: true, ...more }))).fields).toEqual([field]);
    expect(await outcome(editor.source.createSource({ ...fields, everyone: true }))).toBe(
      'PERMISSION_MISSING',
    );
  });

  test('is judged by policies, which see where it leads', async (context) => {
    const { service, credentialId, addPerson, deny } = await open(context);
    const [admin, location] = [await addPerson(['admin']), service.location('Handbook')];
    await deny(
      ['sources:write'],
      `has(request.body.google_drive) && request.body.google_drive.folder_id == "${location.value.folderId}"`,
    );
    const create = (more) =>
      outcome(admin.source.createSource({ name: 'Drive', everyone: true, credentialId, location, ...more }));
    expect([await create({}), await create({ location: { case: 'googleDrive', value: {} } })]).toEqual([
      'POLICY_DENIED',
      'OK',
    ]);
  });

  test('shows its files, and its syncs, only to its readers', async (context) => {
    const { system, source, sync, editor, addPerson, addGroup, search } = await open(context);
    const { id } = source;
    const [ana, { id: syncId }] = [await addPerson(['editor']), await sync()];
    await system.source.updateSource({ id, readerGroupIds: [(await addGroup([ana])).id] });
    expect([await search('aardvark', {}, ana), await search('aardvark')].map(({ length }) => length)).toEqual(
      [2, 0],
    );
    for (const [client, expected] of [
      [ana, 'OK'],
      [editor, 'NOT_FOUND'],
    ]) {
      const calls = [
        client.source.getSource({ id }),
        client.source.getSync({ id: syncId }),
        client.source.listSyncs({ sourceId: id }),
        client.source.listSyncErrors({ syncId }),
        client.source.cancelSync({ id: syncId }),
      ];
      expect(await Promise.all(calls.map(outcome))).toEqual(calls.map(() => expected));
    }
    expect((await editor.source.listSources({})).sources).toEqual([]);
    const clearing = system.source.updateSource({ id, updateMask: { paths: ['reader_group_ids'] } });
    expect((await refusal(clearing)).fields).toEqual(['everyone']);
    expect((await system.source.updateSource({ id, everyone: true })).source).toMatchObject({
      everyone: true,
      lastSync: { id: syncId },
    });
    expect(await search('aardvark')).toHaveLength(2);
  });

  test('can be pointed at another folder, and keeps what is in both', async (context) => {
    const { system, source, service, tree, sync, names } = await open(context);
    tree.write('Handbook/index.txt', 'Badgers.');
    await sync();
    const move = (location) => system.source.updateSource({ id: source.id, location });
    expect((await refusal(move({ case: 'box', value: {} }))).fields).toEqual(['google_drive']);
    await move(service.location('Handbook/people'));
    expect((await sync()).changes).toEqual({ renamed: 2, deleted: 1 });
    expect(await names()).toEqual(['0.txt', '1.txt']);
    tree.makeFolder('Empty');
    await move(service.location('Empty'));
    expect((await sync()).changes).toEqual({ deleted: 2 });
  });

  test('owns its files, leaves others alone, and takes its own with it', async (context) => {
    const { system, source, sync, editor, files, names, add } = await open(context);
    const { collectionId } = source;
    expect(await outcome(system.collection.deleteCollection({ id: collectionId }))).toBe('COLLECTION_IN_USE');
    await sync();
    const [{ id }] = await files();
    expect(await outcome(editor.file.deleteFile({ id }))).toBe('FILE_IS_A_COPY');
    expect(await outcome(editor.file.updateFile({ id, filename: 'mine.txt' }))).toBe('FILE_IS_A_COPY');
    expect(await outcome(system.file.updateFile({ id, readerUserIds: [editor.userId] }))).toBe(
      'FILE_IS_A_COPY',
    );
    await add('note.txt', 'A note.', { collectionId });
    expect((await sync({ full: true })).changes).toEqual({});
    await system.source.deleteSource({ id: source.id });
    expect(await names()).toEqual(['note.txt']);
  });

  test('syncs on its schedule, as whoever has set it, while they may', async (context) => {
    const { system, source, tree, names, addPerson } = await open(context);
    const [admin, { id }] = [await addPerson(['admin']), source];
    await admin.source.updateSource({ id, intervalSeconds: 1 });
    await vi.waitUntil(async () => (await names()).length === 2, 30_000);
    tree.remove('Handbook/people/0.txt');
    await vi.waitUntil(async () => (await names()).length === 1, 30_000);
    await system.consumer.revokeApiKey({ id: admin.keyId });
    const failed = async () =>
      (await system.source.listSyncs({ sourceId: id })).syncs.find(({ failureReason }) => failureReason);
    expect(await vi.waitUntil(failed, 30_000)).toMatchObject({
      scheduled: true,
      userId: admin.userId,
      failureReason: 'CREDENTIAL_REVOKED',
      failureMessage: expect.stringContaining('Set the schedule again'),
    });
    const { source: stopped } = await system.source.updateSource({
      id,
      updateMask: { paths: ['interval_seconds'] },
    });
    expect(stopped.nextSyncTime).toBeUndefined();
  });
});

describe.concurrent('a sync', () => {
  test('downloads three files at once, is the only one, and reports its progress', async (context) => {
    const { service, source, system, editor } = await open(context, 8);
    const hold = holdDownloads(service, 3);
    const { sync } = await editor.source.syncSource({ id: source.id });
    await vi.waitUntil(
      async () =>
        (await signalsOf(editor, 'sync.progress').catch(() => [])).some(({ counts }) => counts.added === 2) &&
        hold.count >= 3,
      30_000,
    );
    expect(hold.count).toBe(3);
    expect(await system.source.syncSource({ id: source.id })).toMatchObject({
      sync: { id: sync.id, status: SyncStatus.RUNNING },
      alreadyRunning: true,
    });
    hold.release();
    await ended(editor, sync.id);
    await vi.waitUntil(async () => (await signalsOf(system, 'sync.progress')).at(-1).status === 'completed');
    expect((await signalsOf(editor, 'sync.progress')).at(-1)).toMatchObject({
      source_id: source.id,
      sync_id: sync.id,
      counts: { due: 8, added: 8 },
    });
  });

  test('can be cancelled, and the next goes on from there', async (context) => {
    const { service, system, start, sync, names } = await open(context, 8);
    const [hold, { id }] = [holdDownloads(service, 3), await start()];
    await vi.waitUntil(async () => hold.count === 3 && (await names()).length === 2, 30_000);
    expect((await system.source.cancelSync({ id })).sync.status).toBe(SyncStatus.CANCELLED);
    expect((await signalsOf(system, 'sync.progress')).map(({ status }) => status)).toContain('cancelled');
    hold.release();
    expect((await sync()).changes).toEqual({ downloaded: 6, added: 6 });
    expect((await ended(system, id)).changes).toEqual({ downloaded: 2, added: 2 });
  });

  test('stops when the consent that it was started under is revoked', async (context) => {
    const { service, source, system, editor, addAgent, names } = await open(context);
    const agent = await actFor(editor, await addAgent(), ['sources:sync']);
    const [hold, { sync }] = [holdDownloads(service), await agent.source.syncSource({ id: source.id })];
    await vi.waitUntil(() => hold.count > 0, 30_000);
    await editor.consent.revokeConsent({ id: agent.granted.id });
    expect(await ended(system, sync.id)).toMatchObject({
      status: 'FAILED',
      failureReason: 'CONSENT_REVOKED',
    });
    expect(await names()).toEqual([]);
  });

  test('deletes nothing if a folder cannot be listed, and syncs the rest', async (context) => {
    const { service, tree, sync, names, errorsOf } = await open(context);
    tree.write('Handbook/gone.txt', 'Badgers.');
    await sync();
    tree.remove('Handbook/gone.txt');
    tree.write('Handbook/new.txt', 'Camels!!');
    const earlier = service.count('listing');
    service.intercept = ({ role }) =>
      role === 'listing' && service.count(role) > earlier + 1 ? { status: 403 } : undefined;
    const partial = await sync({ full: true });
    expect(partial).toMatchObject({ status: 'FAILED', failureReason: 'SOURCE_LISTING_PARTIAL' });
    expect(await errorsOf(partial)).toMatchObject([
      { path: 'people/', message: 'Google Drive answered with the status 403.' },
    ]);
    expect(await names()).toEqual(['gone.txt', 'new.txt', 'people/0.txt', 'people/1.txt']);
    service.intercept = () => undefined;
    expect(await sync()).toEqual(expect.objectContaining({ full: true, changes: { deleted: 1 } }));
  });

  test('keeps a file that moves, during the listing, to where that has been', async (context) => {
    const { service, tree, sync } = await open(context);
    await sync();
    const earlier = service.count('listing');
    service.intercept = ({ role }) => {
      if (role === 'listing' && service.count(role) === earlier + 2)
        tree.move('Handbook/people/0.txt', 'Handbook/0.txt');
    };
    expect((await sync({ full: true })).changes).toEqual({ renamed: 1 });
  });

  test('tries a failed download again next time, and gives up if all fail', async (context) => {
    const { service, tree, sync, errorsOf } = await open(context, 20);
    const down = { status: 500, headers: { 'retry-after': '0' } };
    service.intercept = ({ role }) => (role === 'download' ? down : undefined);
    expect(await sync()).toMatchObject({ status: 'FAILED', failureReason: 'SOURCE_UNAVAILABLE' });
    expect(service.count('download')).toBeLessThanOrEqual(4 * 8);

    const endless = { body: Buffer.alloc(50 * 2 ** 20 + 1, 'x') };
    const replies = new Map([
      [tree.find('Handbook/people/0.txt'), down],
      [tree.find('Handbook/people/1.txt'), endless],
    ]);
    service.intercept = ({ role, node: file }) => (role === 'download' ? replies.get(file) : undefined);
    const second = await sync();
    expect(second).toMatchObject({ status: 'COMPLETED', changes: { added: 18, failed: 2 } });
    expect((await errorsOf(second)).map(({ path, message }) => `${path} ${message}`).sort()).toEqual([
      expect.stringMatching(/^people\/0.txt .* 500/),
      'people/1.txt It has more than the limit of 50 MiB. Split it.',
    ]);
    replies.clear();
    expect((await sync()).changes).toEqual({ downloaded: 2, added: 2 });
  });

  test('gets past many files that always fail, and deletes meanwhile', async (context) => {
    const { service, tree, sync, names } = await open(context, 1);
    await sync();
    tree.remove('Handbook/people/0.txt');
    const bad = range(0, 12).map((n) => tree.write(`Handbook/${n}.txt`, 'Of the same size..'));
    service.intercept = ({ role, node: file }) =>
      role === 'download' && bad.includes(file)
        ? { status: 503, headers: { 'retry-after': '600' } }
        : undefined;
    expect(await sync()).toMatchObject({ failureReason: 'SOURCE_UNAVAILABLE', changes: { deleted: 1 } });
    await sync();
    tree.write('Handbook/good.txt', 'Badgers.');
    expect(await sync()).toMatchObject({ status: 'COMPLETED', changes: { added: 1, failed: 12 } });
    expect(await names()).toEqual(['good.txt']);
  });

  test('forgets what it has heard of a file when the cursor expires between two pages', async (context) => {
    const { service, tree, sync } = await open(context, 2, {}, dropbox);
    await sync();
    tree.write('Handbook/people/0.txt', 'Changed.');
    for (const n of range(0, 210)) tree.write(`Handbook/${n}.png`, 'Skipped.');
    service.intercept = ({ role }) => {
      if (role !== 'changes' || service.count(role) !== 3) return;
      tree.remove('Handbook/people/0.txt');
      service.cursorEpoch++;
    };
    expect(await sync()).toMatchObject({ status: 'COMPLETED', full: true, changes: { deleted: 1 } });
  });

  test.for([localFolder, dropbox])(
    '$kind: deletes nothing if an empty folder has taken the place of its own',
    async (standIn, context) => {
      const { tree, sync, names } = await open(context, 2, {}, standIn);
      await sync();
      tree.remove('Handbook');
      tree.makeFolder('Handbook');
      expect(await sync()).toMatchObject({ failureReason: 'SOURCE_MISSING' });
      expect(await names()).toHaveLength(2);
    },
  );

  test('leaves a long wait to the queue, and fails at one that is longer than a day', async (context) => {
    const { service, system, start, sync } = await open(context);
    const limit = (seconds) => () => ({ status: 429, headers: { 'retry-after': String(seconds) } });
    service.intercept = limit(3600);
    const { id } = await start();
    const { seconds } = await vi.waitUntil(
      async () => (await system.source.getSync({ id })).sync.waitTime,
      30_000,
    );
    expect(Number(seconds) - Date.now() / 1000).toBeGreaterThan(3500);
    expect(service.seen).toHaveLength(1);
    await system.source.cancelSync({ id });
    service.intercept = limit(100_000);
    expect(await sync()).toMatchObject({ status: 'FAILED', failureReason: 'DEADLINE_EXCEEDED' });
  });

  test("stops at the plan's limit, and still deletes", async (context) => {
    const { id, system, tree, sync } = await open(context, 3);
    await system.plan.createPlan({ name: `two-${id}`, maxDocuments: 2 });
    await system.organization.updateOrganization({ id, plan: `two-${id}` });
    expect(await sync()).toMatchObject({
      status: 'FAILED',
      failureReason: 'PLAN_LIMIT_REACHED',
      changes: { added: 2 },
    });
    tree.remove('Handbook/people');
    for (const n of [0, 1]) tree.write(`Handbook/${n}.txt`, `Anteater number ${n}.`);
    expect(await sync()).toMatchObject({ status: 'COMPLETED', changes: { added: 2, deleted: 2 } });
  });
});

describe.concurrent('an account', () => {
  test('is refreshed once for all its sources and downloads, so a refresh token that works once is not lost', async (context) => {
    const { service, system, credentialId, start } = await open(context, 6, {}, box);
    const { source } = await system.source.createSource({
      name: 'Twin',
      everyone: true,
      credentialId,
      location: service.location('Handbook'),
    });
    service.intercept = ({ role }) =>
      void (role === 'download' && service.count(role) === 2 && service.expireAccessTokens());
    const syncs = [await start(), (await system.source.syncSource({ id: source.id })).sync];
    for (const { id } of syncs)
      expect(await ended(system, id)).toMatchObject({ status: 'COMPLETED', changes: { added: 6 } });
    expect(service.refreshCount).toBe(1);
  });

  test("is refreshed before it expires, and its provider's outage asks for no reconnection", async (context) => {
    const { service, system, source, sync, credentialId: id } = await open(context);
    await system.credential.updateCredential({ id, data: { token_expire_time: '2020-01-01T00:00:00Z' } });
    service.intercept = ({ role }) =>
      role === 'token' ? { status: 503, headers: { 'retry-after': '0' } } : undefined;
    expect(await sync()).toMatchObject({ failureReason: 'SOURCE_UNAVAILABLE' });
    expect((await system.source.getSource({ id: source.id })).source.needsReconnect).toBe(false);
    service.intercept = () => undefined;
    expect(await sync()).toMatchObject({ status: 'COMPLETED' });
    expect(service.refreshCount).toBe(1);
  });

  test("that is given a new token by hand uses it, and lists anew, since it may be another's", async (context) => {
    const { service, system, sync, credentialId: id } = await open(context);
    await sync();
    service.revoke();
    await system.credential.updateCredential({
      id,
      data: { access_token: service.issue().accessToken, token_expire_time: '2020-01-01T00:00:00Z' },
    });
    expect(await sync()).toMatchObject({ status: 'COMPLETED', full: true });
    expect(await sync()).toMatchObject({ status: 'COMPLETED', full: false });
  });

  test('that is refused is reported once, with no secret', async (context) => {
    const { service, system, source, sync, credentialId } = await open(context);
    const { data } = await system.credential.revealCredential({ id: credentialId });
    service.revoke();
    service.intercept = () => ({
      status: 400,
      body: { error: 'invalid_grant', error_description: `${data.refresh_token} is revoked` },
    });
    for (const _ of [1, 2])
      expect((await sync()).failureMessage).toContain('invalid_grant, [secret] is revoked');
    expect(await signalsOf(system, 'source.reconnect')).toEqual([
      { source_id: source.id, credential_id: credentialId },
    ]);
  });

  test('cannot be pointed elsewhere with its tokens, or used while disabled', async (context) => {
    const { service, system, sync, credentialId: id } = await open(context);
    for (const field of ['base_url', 'token_url'])
      expect(
        await outcome(system.credential.updateCredential({ id, data: { [field]: service.elsewhere.url } })),
      ).toBe('SECRET_NEEDED_AGAIN');
    await system.credential.updateCredential({ id, disabled: true });
    expect(await sync()).toMatchObject({ failureReason: 'STORED_CREDENTIAL_DISABLED' });
    expect(service.seen).toEqual([]);
  });

  test('is connected by a link that works once, for the credential as it was, while its maker may', async (context) => {
    const { system, addPerson, credentialId: id } = await open(context);
    const admin = await addPerson(['admin']);
    const callback = async () =>
      (
        await fetch((await admin.connection.connectCredential({ id })).authorizationUrl, {
          redirect: 'manual',
        })
      ).headers.get('location');
    const visit = async (url) =>
      /\(([A-Z_]+)\)<|is connected/.exec(await (await fetch(url)).text()).findLast(Boolean);
    const first = await callback();
    expect([await visit(first), await visit(first)]).toEqual(['is connected', 'LINK_INVALID']);
    expect(await visit((await callback()).replace(/code=[^&]+/, 'error=access_denied'))).toBe(
      'SOURCE_REFUSED',
    );
    expect(await visit((await callback()).replace(/code=[^&]+/, 'code=wrong'))).toBe('SOURCE_REFUSED');
    const beforeChange = await callback();
    await system.credential.updateCredential({ id, data: { token_expire_time: null } });
    expect(await visit(beforeChange)).toBe('LINK_INVALID');
    const beforeDemotion = await callback();
    await addPerson(['admin']);
    await system.user.updateUser({ id: admin.userId, roles: ['member'] });
    expect(await visit(beforeDemotion)).toBe('PERMISSION_MISSING');
  });
});
