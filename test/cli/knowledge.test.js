import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { range } from '../support/calls.js';
import { forTest, openNode } from '../support/fixtures.js';
import { createLibrary } from '../support/knowledge.js';
import { metric } from '../support/node.js';
import { makeFolder, mandateBin, run } from '../support/programs.js';
import { beginForm, MiB } from '../support/uploads.js';

const jsonLines = (text) => text.trimEnd().split('\n').map(JSON.parse);

async function setUp(files = {}, roles) {
  const library = await createLibrary(openNode);
  const user = roles ? await library.addAgent(roles) : library.editor;
  const { path: cwd } = await forTest(makeFolder());
  const write = (name, content) => {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const env = { MANDATE_URL: openNode.httpUrl, MANDATE_API_KEY: user.secret };
  const mandate = (...args) => run(process.execPath, [mandateBin, ...args], { env, cwd });
  const succeed = async (...args) => {
    const { status, stdout, stderr } = await mandate(...args);
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  };
  const stored = async () => (await user.file.listFiles({})).files;
  return { library, user, cwd, write, mandate, succeed, stored };
}

test('ingests folders at any depth, and again only what has changed', async () => {
  const { cwd, write, succeed, stored } = await setUp({
    'a/readme.md': '# Harbour\n\n## Hours\n\nThe harbour opens at dawn.',
    'a/deep/er/Größe.txt': 'Ships of any size may dock.',
    'a/.git/config': 'hidden',
    'a/node_modules/x/readme.md': 'A package.',
    'a/~$report.docx': 'locked',
    'b/readme.md': 'The airport never closes.',
    'beside.txt': 'Not asked for.',
  });
  symlinkSync('..', join(cwd, 'a/up'));
  symlinkSync('../..', join(cwd, 'a/deep/er/top'));
  symlinkSync('deep', join(cwd, 'a/also'));
  symlinkSync('itself', join(cwd, 'a/itself'));
  writeFileSync(Buffer.concat([Buffer.from(`${cwd}/b/`), Buffer.from('café.txt', 'latin1')]), 'An old name.');

  expect(await succeed('ingest', 'a', 'b/', 'a/readme.md')).toBe('4 files: 4 added.\n');
  const names = async () => (await stored()).map(({ filename }) => filename).sort();
  expect(await names()).toEqual(['café.txt', 'deep/er/Größe.txt', 'readme.md', 'readme.md']);
  expect(await succeed('search', 'harbour', 'dawn', '--limit', '1', '--mode', 'keyword')).toMatch(
    /^1\. readme\.md · Harbour.*\n(.*\n)* {3}The harbour opens at dawn\.\n$/,
  );

  write('b/readme.md', 'The airport closes at midnight.');
  expect(await succeed('ingest', join(cwd, 'a'), './b')).toBe('4 files: 1 updated, 3 unchanged.\n');
  expect(await names()).toHaveLength(4);
  const [{ hits }] = jsonLines(await succeed('search', 'airport', '--by-file', '--json'));
  expect(hits[0].text).toBe('The airport closes at midnight.');
});

test('says what has failed and why, and ends with the status 1', async () => {
  const { cwd, mandate } = await setUp({
    'in/good.txt': 'This one is fine.',
    'in/blank.txt': ' \n',
    'in/huge.txt': '',
  });
  truncateSync(join(cwd, 'in/huge.txt'), 50 * MiB + 1);
  symlinkSync('nowhere', join(cwd, 'in/link.txt'));

  const { status, stdout } = await mandate('ingest', 'in');
  expect(status).toBe(1);
  expect(stdout).toMatch(/^Failed: .+\n {2}in\/blank\.txt$/m);
  expect(stdout).toMatch(/^Failed: It has more than 50 MiB.*\n {2}in\/huge\.txt$/m);
  expect(stdout).toMatch(/^Failed: .*a link to nothing\.\n {2}in\/link\.txt$/m);
  expect(stdout).toMatch(/4 files: 1 added, 3 failed\.\n$/);

  const again = await mandate('ingest', 'in', '--json');
  expect(jsonLines(again.stdout).map(({ path, outcome }) => `${path} ${outcome}`)).toEqual([
    'in/blank.txt failed',
    'in/good.txt unchanged',
    'in/huge.txt failed',
    'in/link.txt failed',
  ]);
  expect(jsonLines(again.stderr).at(-1).error.message).toBe('3 files could not be ingested.');
  expect((await mandate('ingest', 'missing')).stderr).toMatch(/^missing cannot be read: it does not exist/);
});

test('makes a collection, sets readers, and keeps them until told otherwise', async () => {
  const { library, user, write, succeed, stored } = await setUp({ 'plan.txt': 'Die Häuser am Hafen.' }, [
    'admin',
  ]);
  const [ana, group] = [await library.addPerson(), await library.addGroup([], { name: 'Planners' })];
  const ingest = (...more) => succeed('ingest', 'plan.txt', '--collection', 'Pläne', ...more);
  await ingest('--language', 'german', '--reader', ana.email, '--reader-group', group.name);
  write('plan.txt', 'Die Häuser am Fluss.');
  await ingest();
  expect((await user.collection.listCollections({})).collections).toMatchObject([
    { name: 'Pläne', language: 'german' },
  ]);
  expect(await stored()).toMatchObject([{ readerUserIds: [ana.userId], readerGroupIds: [group.id] }]);
  expect(await succeed('search', 'Haus', '--collection', 'Pläne')).toContain('Fluss');
  await ingest('--everyone');
  expect(await stored()).toMatchObject([{ readerUserIds: [], readerGroupIds: [] }]);
});

test('waits for a busy server, sends a large file as a form, and downloads it', async () => {
  const content = randomBytes(8 * MiB);
  const { user, cwd, mandate, succeed, stored } = await setUp({ 'in/sub/large.bin': content });
  const begin = () => beginForm(openNode, user.secret, { 'content-length': 50 * MiB });
  const parked = await Promise.all(range(0, 5).map(begin));
  const ingesting = mandate('ingest', 'in');
  const refusals = `mandate_calls_total{method="mandate.knowledge.v1.FileService/UploadLargeFile",outcome="SERVER_BUSY",transport="http"}`;
  const before = await metric(openNode, refusals);
  await expect.poll(() => metric(openNode, refusals)).toBeGreaterThan(before);
  for (const { request } of parked) request.destroy();
  await ingesting;
  expect(await stored()).toHaveLength(1);

  expect(await succeed('files', 'download', 'sub/large.bin')).toBe('Saved large.bin.\n');
  expect(readFileSync(join(cwd, 'large.bin')).equals(content)).toBe(true);
  expect((await mandate('files', 'download', 'sub/large.bin')).stderr).toMatch(/is there already/);
  expect(readdirSync(cwd).sort()).toEqual(['in', 'large.bin']);
});

test('lists, shows, reprocesses and deletes files, and explains a search by rules', async () => {
  const { library, user, succeed, stored } = await setUp();
  const { collection } = await user.collection.createCollection({ name: 'Laws' });
  const pattern = 'Article (\\d+)';
  await user.rule.createRule({
    collectionId: collection.id,
    fieldName: 'article',
    pattern,
    queryPattern: pattern,
    scope: 1,
    level: 2,
  });
  const content = 'Article 17 gives a right to erasure.';
  const { id } = await library.add('law.txt', content, {
    collectionId: collection.id,
    description: '\x1b[2J',
  });

  expect(await succeed('search', 'article 17')).toMatch(
    /^Understood \(85% sure\): article is 17\.\n\n1\. law\.txt/,
  );
  expect(await succeed('files', 'list', '--status', 'completed')).toMatch(
    /\n\S+ +completed +text +36 B +law\.txt\n$/,
  );
  expect(await succeed('files', 'show', 'law.txt')).toMatch(/^Description +\\u001b\[2J\nStatus +completed$/m);
  expect(await succeed('files', 'show', id, '--text')).toBe(`${content}\n`);
  expect(await succeed('files', 'download', id, '--output', '-')).toBe(content);
  expect(await succeed('files', 'reprocess', id)).toMatch(/^Queued/);
  await succeed('files', 'delete', 'law.txt');
  expect(await stored()).toEqual([]);
});
