import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { FileStatus } from 'mandate/gen/mandate/knowledge/v1/file_pb';
import { expect, test } from 'vitest';
import { openTail, outcome, range, refusal } from '../support/calls.js';
import { forTest, sharedNode } from '../support/fixtures.js';
import { createLibrary } from '../support/knowledge.js';
import { adminKey, startNode } from '../support/node.js';
import { createStores, openDatabase } from '../support/stores.js';
import { actFor, connect } from '../support/tenant.js';

const sections = (count) =>
  range(0, count)
    .map((n) => `# Part ${n}\n\nText number${n} of the long <report>.`)
    .join('\n\n');

test('a file is processed with signals to its owner, and can be listed, shown, downloaded and deleted', async () => {
  const { editor, add, search, addAgent } = await createLibrary(sharedNode);
  const tail = await openTail(editor, { channelName: 'sys.files' });
  const file = await add('Übersicht.MD', sections(3), { description: 'The yearly one' });
  expect(file).toMatchObject({
    status: FileStatus.COMPLETED,
    type: 'markdown',
    chunkCount: 3,
    origin: { type: 'upload', id: file.id, version: '1' },
  });
  while (tail.values.length < 2) await tail.next();
  expect(tail.values.map(({ status }) => status)).toEqual(['processing', 'completed']);
  const failed = await add('empty.txt', '');
  expect(failed).toMatchObject({
    status: FileStatus.FAILED,
    failureMessage: expect.stringMatching(/empty|no text/i),
  });
  expect(await outcome(editor.file.getFileContent({ id: failed.id }))).toBe('FILE_NOT_READ');

  const list = async (filter) => (await editor.file.listFiles(filter)).files.map(({ id }) => id);
  for (const filter of [
    { query: 'übersicht.md' },
    { query: 'YEARLY' },
    { type: 'markdown' },
    { status: FileStatus.COMPLETED },
  ])
    expect(await list(filter)).toEqual([file.id]);
  expect([await list({}), await list({ query: '.*' })]).toEqual([[failed.id, file.id], []]);

  const [hit] = await search('number1');
  const { text, html } = await editor.file.getFileContent({ id: file.id, highlightChunkIds: [hit.chunkId] });
  expect([text, /<mark>(.*)<\/mark>/s.exec(html)[1]]).toEqual([
    sections(3),
    '# Part 1\n\nText number1 of the long &#60;report&#62;.',
  ]);
  const parts = [];
  for await (const { content } of editor.file.downloadFile({ id: file.id })) parts.push(content);
  expect(String(Buffer.concat(parts))).toBe(sections(3));
  expect(await editor.file.getFileStatistics({})).toMatchObject({
    fileCount: 2,
    chunkCount: 3,
    recentCount: 2,
    countsByStatus: { completed: 1, failed: 1 },
    countsByType: { markdown: 1 },
  });

  await actFor(editor, await addAgent(), ['files:read'], { resources: [`file/${file.id}`] });
  expect(await editor.file.previewFileDeletion({ id: file.id })).toMatchObject({
    chunkCount: 3,
    sizeBytes: file.sizeBytes,
    consentCount: 1,
  });
  expect(await outcome(editor.collection.deleteCollection({ id: file.collectionId }))).toBe(
    'COLLECTION_IN_USE',
  );
  for (const { id } of [file, failed]) await editor.file.deleteFile({ id });
  expect([await search('number1'), await outcome(editor.file.getFile({ id: file.id }))]).toEqual([
    [],
    'NOT_FOUND',
  ]);
  await editor.collection.deleteCollection({ id: file.collectionId });
});

test('the same bytes are one file, for one owner, collection and set of readers', async () => {
  const { editor, upload, addPerson } = await createLibrary(sharedNode);
  const [ana, ben] = [await addPerson(['editor']), await addPerson()];
  const { collection } = await editor.collection.createCollection({ name: 'Other' });
  const racing = await Promise.all(
    range(0, 5).map((n) =>
      upload(`${n}.txt`, 'Same', {
        readerUserIds: n % 2 ? [ana.userId, ben.userId] : [ben.userId, ana.userId],
      }),
    ),
  );
  expect([
    new Set(racing.map(({ file }) => file.id)).size,
    racing.filter(({ duplicate }) => duplicate).length,
  ]).toEqual([1, 4]);
  const others = [
    await upload('a.txt', 'Same', { externalId: 'first' }),
    await upload('a.txt', 'Same'),
    await upload('a.txt', 'Same', { collectionId: collection.id }),
    await upload('a.txt', 'Same', { externalId: 'a' }),
    await ana.file.uploadFile({ filename: 'a.txt', content: Buffer.from('Same') }),
  ];
  expect(others.map(({ duplicate }) => duplicate)).toEqual(Array(5).fill(false));
});

test('a known external_id replaces content and readers at once', async () => {
  const { add, upload, settled, search, addPerson } = await createLibrary(sharedNode);
  const [ana, ben] = [await addPerson(), await addPerson(['editor'])];
  const { id } = await add('plan.txt', 'The first plan', { externalId: 'plan', readerUserIds: [ana.userId] });
  expect(await outcome(ben.file.uploadFile({ filename: 'x', externalId: 'plan' }))).toBe('ALREADY_EXISTS');
  const again = () =>
    upload('plan.txt', 'The second plan', { externalId: 'plan', readerUserIds: [ben.userId] });
  expect(await again()).toMatchObject({ file: { id }, duplicate: false });
  expect([await search('first', {}, ben), await search('plan', {}, ana)]).toEqual([[], []]);
  await settled(id);
  expect(await search('plan', {}, ben)).toMatchObject([
    { text: 'The second plan', origin: { id: 'plan', version: '2' } },
  ]);
  expect((await again()).duplicate).toBe(true);
  expect(await outcome(ben.file.uploadFile({ filename: 'x', externalId: 'plan' }))).toBe(
    'PERMISSION_MISSING',
  );
});

test('a reprocessed file is searchable all the while, and never twice', async () => {
  const { editor, add, search } = await createLibrary(sharedNode);
  const { id } = await add('long.md', sections(300));
  const [{ chunkId, score }] = await search('number7');
  await editor.file.reprocessFile({ id });
  for (let hits = [{ chunkId }]; hits[0].chunkId === chunkId; ) {
    hits = await search('number7');
    expect(hits).toHaveLength(1);
  }
  // Once the old chunks are out of the statistics.
  await expect.poll(async () => (await search('number7'))[0].score).toBe(score);
});

test('a long text comes in pages that join', async () => {
  const { editor, add } = await createLibrary(sharedNode);
  const whole = range(0, 900)
    .map(() => '"<'.repeat(500))
    .join('\n\n')
    .replaceAll('"<"<', 'ab"<');
  const { id } = await add('long.txt', whole);
  const first = await editor.file.getFileContent({ id, highlightChunkIds: ['1'] });
  const second = await editor.file.getFileContent({ id, pageToken: first.nextPageToken });
  expect([first.nextPageToken !== '', second.nextPageToken, first.text + second.text === whole]).toEqual([
    true,
    '',
    true,
  ]);
});

test('a plan limits the files, and bad fields are named', async () => {
  const { organization } = await connect(sharedNode, adminKey).organization.createOrganization({
    name: 'Small',
    plan: 'free',
  });
  const { file, collection } = connect(sharedNode, adminKey, organization.id);
  const upload = (n, more) =>
    file.uploadFile({ filename: 'a.txt', content: Buffer.from(`Text ${n}`), ...more });
  for (const n of range(0, 20)) await upload(n);
  expect(await outcome(upload(20))).toBe('PLAN_LIMIT_REACHED');
  expect((await refusal(upload(0, { readerGroupIds: [organization.id] }))).fields).toEqual([
    'reader_group_ids',
  ]);
  expect((await refusal(collection.createCollection({ name: 'A', language: 'klingon' }))).fields).toEqual([
    'language',
  ]);
});

test('after kill -9 and a stop a file completes with no chunk twice; deleting it leaves nothing, and frees its room', async () => {
  const { env: stores } = await forTest(createStores());
  const env = { ...stores, MANDATE_JOB_TAKEOVER_SECONDS: '1', MANDATE_ORGANIZATION_FILE_BYTES: '200000' };
  let node = await forTest(startNode(env));
  const { editor, upload, settled, search, textOf } = await createLibrary(node);
  const { id } = (await upload('long.md', sections(3000))).file;
  expect(await outcome(upload('more.md', sections(3001)))).toBe('CAP_REACHED');
  for (const signal of ['SIGKILL', 'SIGTERM']) {
    const tail = await openTail(editor, { channelName: 'sys.files', fromOldest: signal === 'SIGKILL' });
    while (
      tail.values.length === 0 &&
      (await editor.file.getFile({ id })).file.status !== FileStatus.PROCESSING
    )
      await tail.next();
    tail.close();
    await node.stop(signal);
    node = await forTest(startNode({ ...env, ...node.ports }));
  }
  expect(await settled(id)).toMatchObject({ status: FileStatus.COMPLETED, chunkCount: 3000 });
  expect([(await search('number0 number2999')).length, (await textOf({ id })) === sections(3000)]).toEqual([
    2,
    true,
  ]);

  await editor.file.deleteFile({ id });
  const last = await settled((await upload('last.txt', `One ${'\n'.repeat(150_000)}`)).file.id);
  // With one chunk in the statistics, a word that it has weighs ln(4/3).
  await expect
    .poll(async () => (await search('one', { mode: 1 }))[0].score, { timeout: 40_000 })
    .toBeCloseTo(Math.log(4 / 3), 5);
  await expect
    .poll(
      () =>
        readdirSync(join(env.MANDATE_DATA_DIR, 'blobs'), { recursive: true, withFileTypes: true }).filter(
          (entry) => entry.isFile(),
        ).length,
    )
    .toBe(1);
  await node.stop();
  const { execute, close } = await openDatabase(env);
  expect(await execute('select count(distinct chunk_id)::integer as count from postings')).toEqual([
    { count: last.chunkCount },
  ]);
  await close();
});
