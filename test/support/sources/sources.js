import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { SyncStatus } from 'mandate/gen/mandate/sources/v1/sync_pb';
import { createLibrary } from '../knowledge.js';
import { startFolder } from './folder.js';
import { startService } from './service.js';

const standInFolder = new URL('../../sources/stand-ins/', import.meta.url);

export const standIns = await Promise.all(
  readdirSync(standInFolder).map(async (name) => (await import(new URL(name, standInFolder))).default),
);
export const localFolder = { kind: 'folder' };

/** Gives a sync once it has ended, with its status and its counts that are not 0 in plain form. */
export async function ended(client, id) {
  for (let waitMs = 50; ; waitMs = Math.min(1.3 * waitMs, 500)) {
    const { sync } = await client.source.getSync({ id });
    const { $typeName, downloadedBytes, listed, due, ...counts } = sync.counts;
    const changes = Object.fromEntries(Object.entries(counts).filter(([, count]) => count));
    if (sync.endTime) return { ...sync, status: SyncStatus[sync.status], changes };
    await sleep(waitMs);
  }
}

/**
 * A new organization with a source of the folder `Handbook` at a new provider, and no sync yet.
 * @param context the test's
 * @param fill gets the tree and the service, before the source is made
 */
export async function openSource({ onTestFinished }, node, standIn, fill, more) {
  const service = standIn === localFolder ? startFolder(node.root) : await startService(standIn);
  onTestFinished(service.stop);
  const { tree } = service;
  tree.makeFolder('Handbook');
  fill(tree, service);
  const library = await createLibrary(node);
  const { system, editor } = library;
  const credentialId = service.application && (await addCredential(system, standIn, service)).id;
  const location = service.location('Handbook');
  const { source } = await system.source.createSource({
    name: 'Handbook',
    everyone: true,
    credentialId,
    location,
    ...more,
  });
  const start = async (request) => (await system.source.syncSource({ id: source.id, ...request })).sync;
  const files = async () => (await editor.file.listFiles({ pageSize: 1000 })).files;
  return {
    ...library,
    service,
    tree,
    source,
    credentialId,
    start,
    files,
    sync: async (request) => ended(system, (await start(request)).id),
    names: async () => (await files()).map(({ filename }) => filename).sort(),
    /** The ids of the files that have a word. */
    find: async (word) => [...new Set((await library.search(word)).map(({ fileId }) => fileId))],
    errorsOf: async ({ id }) => (await system.source.listSyncErrors({ syncId: id })).errors,
  };
}

async function addCredential(client, { credentialType }, service) {
  const { accessToken, refreshToken } = service.issue();
  const data = { ...service.application, access_token: accessToken, refresh_token: refreshToken };
  return (await client.credential.createCredential({ name: 'Account', type: credentialType, data }))
    .credential;
}
