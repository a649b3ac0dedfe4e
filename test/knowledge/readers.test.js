import { expect, test } from 'vitest';
import { outcome } from '../support/calls.js';
import { sharedNode } from '../support/fixtures.js';
import { createLibrary } from '../support/knowledge.js';
import { actFor } from '../support/tenant.js';

/** On how many of the six paths a client gets to a file that has the word `secret`. */
async function pathsTo(client, { id }) {
  const download = client.file.downloadFile({ id })[Symbol.asyncIterator]().next();
  const outcomes = await Promise.all(
    [download, client.file.getFile({ id }), client.file.getFileContent({ id })].map(outcome),
  );
  return [
    ...outcomes.map((reason) => reason === 'OK'),
    (await client.search.search({ query: 'secret' })).hits.some(({ fileId }) => fileId === id),
    (await client.file.listFiles({})).files.some((file) => file.id === id),
    (await client.file.getFileStatistics({})).countsByType.text === 1,
  ].filter(Boolean).length;
}

test("a file's readers are its users, its groups and its owner, and no admin", async () => {
  const { editor, add, addPerson, addGroup, system } = await createLibrary(sharedNode);
  const [ana, ben, cy, admin] = [
    await addPerson(),
    await addPerson(),
    await addPerson(),
    await addPerson(['admin']),
  ];
  const group = await addGroup([ben]);
  const file = await add('a.txt', 'A secret', { readerUserIds: [ana.userId], readerGroupIds: [group.id] });
  const reach = () => Promise.all([editor, ana, ben, cy, admin].map((client) => pathsTo(client, file)));
  expect(await reach()).toEqual([6, 6, 6, 0, 0]);
  await editor.file.updateFile({ id: file.id, updateMask: { paths: ['reader_user_ids'] } });
  await system.group.deleteGroup({ id: group.id });
  expect(await reach()).toEqual([6, 0, 0, 0, 0]);
  expect((await cy.signalChannels.fetch({ channelName: 'sys.files' })).messages).toEqual([]);

  expect(await outcome(cy.file.listFiles({ includeUnreadable: true }))).toBe('PERMISSION_MISSING');
  expect((await admin.file.listFiles({ includeUnreadable: true })).files).toMatchObject([{ id: file.id }]);
  await admin.file.updateFile({ id: file.id, readerUserIds: [cy.userId] });
  expect(await reach()).toEqual([6, 0, 0, 6, 0]);
});

test("a collection's readers bind its files, their owners too, and only its owner or a manager changes them", async () => {
  const { editor, addPerson, settled } = await createLibrary(sharedNode);
  const [ana, ben] = [await addPerson(['editor']), await addPerson(['editor'])];
  const { id } = (await editor.collection.createCollection({ name: 'Board', readerUserIds: [ana.userId] }))
    .collection;
  const upload = (client) =>
    client.file.uploadFile({ filename: 'a.txt', content: Buffer.from('A secret'), collectionId: id });
  const file = await settled((await upload(ana)).file.id);
  expect([
    await pathsTo(ana, file),
    await pathsTo(ben, file),
    (await ben.collection.listCollections({})).collections,
  ]).toEqual([6, 0, []]);
  const refused = [
    upload(ben),
    ben.file.deleteFile({ id: file.id }),
    ana.collection.updateCollection({ id, readerUserIds: [ben.userId] }),
  ];
  expect(await Promise.all(refused.map(outcome))).toEqual(['NOT_FOUND', 'NOT_FOUND', 'PERMISSION_MISSING']);

  await editor.collection.updateCollection({ id, readerUserIds: [ben.userId] });
  const signals = async () => (await ana.signalChannels.fetch({ channelName: 'sys.files' })).messages.length;
  await expect.poll(signals).toBe(2);
  await ben.file.reprocessFile({ id: file.id });
  await settled(file.id);
  expect([await pathsTo(ana, file), await pathsTo(ben, file), await signals()]).toEqual([0, 6, 2]);
});

test('under a consent an agent reads as the person, within what the consent names', async () => {
  const { editor, add, addPerson, addAgent } = await createLibrary(sharedNode);
  const [ana, agent] = [await addPerson(), await addAgent()];
  const { collection } = await editor.collection.createCollection({ name: 'Named' });
  const file = await add('a.txt', 'A secret', { readerUserIds: [ana.userId], collectionId: collection.id });
  const other = await add('b.md', 'Another secret');
  const under = (...resources) => actFor(ana, agent, ['files:read'], { resources });
  const clients = [
    agent,
    await under(),
    await under(`collection/${collection.id}`),
    await under(`file/${file.id}`),
    await under(`file/${other.id}`),
  ];
  expect(await Promise.all(clients.map((client) => pathsTo(client, file)))).toEqual([0, 6, 6, 6, 0]);
});

test("a policy hides files by their collection's attributes, however many outrank the rest", async () => {
  const { editor, add, upload, addPerson, deny, system, search } = await createLibrary(sharedNode);
  const ana = await addPerson();
  const { id: collectionId } = (await editor.collection.createCollection({ name: 'Closed' })).collection;
  await upload('many.md', '# Secret\n\nsecret\n\n'.repeat(1100), { collectionId });
  const hidden = await add('a.txt', 'A secret', { collectionId });
  const open = await add('open.md', 'One secret among many other words');
  await expect.poll(async () => (await editor.file.getFileStatistics({})).countsByStatus.completed).toBe(3);
  await system.policy.setAttributes({ resource: `collection/${collectionId}`, attributes: { closed: true } });
  await deny(['files:read'], 'has(resource.attributes.closed)');
  expect([await pathsTo(ana, hidden), await search('secret', {}, ana)]).toMatchObject([
    0,
    [{ fileId: open.id }],
  ]);
});
