import { expect, test, vi } from 'vitest';
import { range } from '../support/calls.js';
import { describeWith, forTest, servers } from '../support/fixtures.js';
import { adminKey, sourceEnv, startNode } from '../support/node.js';
import { ended, openSource } from '../support/sources/sources.js';
import { createStores } from '../support/stores.js';
import { connect } from '../support/tenant.js';
import dropbox from './stand-ins/dropbox.js';

const settings = { ...sourceEnv('/nowhere'), MANDATE_JOB_TAKEOVER_SECONDS: '2' };

function fill(tree) {
  for (const n of range(0, 30)) tree.write(`Handbook/${n % 3}/${n}.txt`, `Aardvark number ${n}.`);
  for (const n of range(0, 200))
    tree.write(`Handbook/pictures/${n}.png`, 'Skipped, and enough for a second page.');
}

async function stateOf(client, sync) {
  const { files } = await client.file.listFiles({ pageSize: 1000 });
  return {
    status: sync.status,
    counts: sync.counts,
    files: files
      .map(({ filename, sha256, status, chunkCount }) => [filename, sha256, status, chunkCount])
      .sort(),
    hits: (await client.search.search({ query: 'aardvark', limit: 100 })).hits.map(({ text }) => text).sort(),
  };
}

/** Resolves when the provider has the nth request of a role, which it never answers. */
function reach(service, role, nth) {
  return new Promise((resolve) => {
    service.intercept = (request) =>
      request.role === role && service.count(role) === nth ? new Promise(() => resolve()) : undefined;
  });
}

test('a sync that is killed as it lists and as it downloads, and then stopped, ends as a clean one does', {
  timeout: 120_000,
}, async (context) => {
  const env = { ...(await forTest(createStores({ migrated: true }))).env, ...settings };
  let node = await forTest(startNode(env));
  const clean = await openSource(context, node, dropbox, fill);
  const expected = await stateOf(clean.system, await clean.sync());
  expect(expected.hits).toHaveLength(30);

  const { service, start, id: organizationId } = await openSource(context, node, dropbox, fill);
  let syncId;
  for (const [signal, role, nth] of [
    ['SIGKILL', 'listing', 2],
    ['SIGKILL', 'download', 10],
    ['SIGTERM', 'download', 28],
  ]) {
    const reached = reach(service, role, nth);
    syncId ??= (await start()).id;
    await reached;
    await node.stop(signal);
    node = await forTest(startNode(env));
  }
  const system = connect(node, adminKey, organizationId);
  expect(await stateOf(system, await ended(system, syncId))).toEqual(expected);
});

describeWith([servers], 'two nodes', () => {
  test('start one sync between them, and the survivor ends it', async (context) => {
    const env = { ...(await forTest(createStores({ migrated: true }))).env, ...settings };
    const first = await forTest(startNode(env));
    const { service, source, start, id: organizationId } = await openSource(context, first, dropbox, fill);
    const reached = reach(service, 'download', 10);
    const { id } = await start();
    await reached;
    const system = connect(await forTest(startNode(env)), adminKey, organizationId);
    const again = await Promise.all([
      start(),
      system.source.syncSource({ id: source.id }).then(({ sync }) => sync),
    ]);
    expect(again.map((sync) => sync.id)).toEqual([id, id]);
    await vi.waitUntil(async () => (await system.source.getSync({ id })).sync.counts.added === 29, 30_000);
    await first.stop('SIGKILL');
    expect(await ended(system, id)).toMatchObject({
      status: 'COMPLETED',
      changes: { downloaded: 30, added: 30 },
    });
    expect(service.count('download')).toBe(31);
  });
});
