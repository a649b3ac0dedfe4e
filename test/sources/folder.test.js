import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { outcome, refusal } from '../support/calls.js';
import { forTest, openNode as node, sharedNode } from '../support/fixtures.js';
import { apiKey, startModelServer } from '../support/models.js';
import { makeFolder } from '../support/programs.js';
import { localFolder, openSource } from '../support/sources/sources.js';
import { createTenant } from '../support/tenant.js';

const open = (
  context,
  fill = (tree) => tree.write('Handbook/leave.txt', 'Leave is measured in aardvarks.'),
  more = {},
) => openSource(context, node, localFolder, fill, more);
const at = (path) => ({ name: 'Folder', everyone: true, location: { case: 'folder', value: { path } } });

test('only a system admin adds a folder, and only under the roots', async () => {
  const [tenant, outside] = [await createTenant(node), await forTest(makeFolder())];
  const admin = await tenant.addPerson(['admin']);
  expect(await outcome(admin.source.createSource(at(node.root)))).toBe('PERMISSION_MISSING');
  const own = mkdtempSync(join(node.root, 'own-'));
  symlinkSync(outside.path, join(own, 'link'));
  writeFileSync(join(own, 'file'), 'x');
  for (const [path, cause] of [
    [outside.path, 'is not under MANDATE_SOURCE_ROOTS'],
    [`${node.root}/../${outside.path.split('/').at(-1)}`, 'is not under'],
    [`${own}/link`, 'is not under'],
    [`${node.root}-beside`, 'is not under'],
    [`${node.root}/missing`, 'no such file or directory'],
    [`${own}/file`, 'is not a folder'],
    ['relative', 'is not an absolute path'],
  ])
    expect(await refusal(tenant.system.source.createSource(at(path))), path).toMatchObject({
      fields: ['folder.path'],
      message: expect.stringContaining(cause),
    });
  const { source } = await tenant.system.source.createSource(at(node.root));
  expect(await outcome(admin.source.updateSource({ id: source.id, location: source.location }))).toBe(
    'PERMISSION_MISSING',
  );
  const { system } = await createTenant(sharedNode);
  expect((await refusal(system.source.createSource(at(node.root)))).message).toContain('which is not set');
});

describe.concurrent('a sync', () => {
  test('follows no link out of the folder, and opens no pipe', async (context) => {
    const { sync, names, tree, service } = await open(context);
    tree.write('Beside/secret.txt', 'Dingoes.');
    const folder = join(service.top, 'Handbook');
    for (const [name, target] of [
      ['out.txt', '../Beside/secret.txt'],
      ['out', '../Beside'],
      ['loop', '.'],
      ['dangling.txt', 'nothing'],
      ['alias.txt', 'leave.txt'],
    ])
      symlinkSync(target, join(folder, name));
    execFileSync('mkfifo', [join(folder, 'pipe.txt')]);
    expect((await sync()).changes).toEqual({ downloaded: 2, added: 2, skipped: 5 });
    expect(await names()).toEqual(['alias.txt', 'leave.txt']);
  });

  test('fails, and deletes nothing, if the folder has become a link that leads out of the roots', async (context) => {
    const { sync, names, tree, service } = await open(context);
    const outside = makeFolder();
    context.onTestFinished(outside.remove);
    writeFileSync(join(outside.path, 'secret.txt'), 'Dingoes.');
    await sync();
    tree.remove('Handbook');
    symlinkSync(outside.path, join(service.top, 'Handbook'));
    expect(await sync()).toMatchObject({
      status: 'FAILED',
      failureMessage: expect.stringContaining('is not under'),
    });
    expect(await names()).toEqual(['leave.txt']);
  });

  test('tells a folder that was emptied from the empty one that an unmounted disk leaves', async (context) => {
    const { sync, names, tree } = await open(context);
    await sync();
    tree.move('Handbook', 'Disk');
    tree.makeFolder('Handbook');
    for (const _ of [1, 2])
      expect(await sync()).toMatchObject({ status: 'FAILED', failureReason: 'SOURCE_MISSING' });
    expect(await names()).toEqual(['leave.txt']);
    tree.move('Disk', 'Handbook');
    tree.remove('Handbook/leave.txt');
    expect(await sync()).toMatchObject({ status: 'COMPLETED', changes: { deleted: 1 } });
  });

  test('sees a change that keeps the size and the time, and a file that becomes a folder', async (context) => {
    const { sync, names, tree, service, find } = await open(context);
    const path = join(service.top, 'Handbook/leave.txt');
    utimesSync(path, 1000, 1000);
    await sync();
    tree.write('Handbook/leave.txt', 'Leave is measured in antelopes.');
    utimesSync(path, 1000, 1000);
    expect(statSync(path).size).toBe(31);
    expect((await sync()).changes).toEqual({ downloaded: 1, updated: 1 });
    expect(await find('antelopes')).toHaveLength(1);
    tree.remove('Handbook/leave.txt');
    tree.write('Handbook/leave.txt/days.md', 'Thirty.');
    await sync();
    expect(await names()).toEqual(['leave.txt/days.md']);
  });

  test('takes names as people have them', async (context) => {
    const { sync, names, service } = await open(context, (tree) => {
      for (const name of [
        'Gro\u0308ße.txt',
        "it's 100% <b>.md",
        'two\nlines.txt',
        '~$lock.docx',
        '.env',
        'Thumbs.db',
      ])
        tree.write(`Handbook/${name}`, 'Some text.');
      tree.write('Handbook/empty.txt', '');
    });
    const old = Buffer.from(`${service.top}/Handbook/caf\xe9`, 'latin1');
    mkdirSync(old);
    writeFileSync(Buffer.concat([old, Buffer.from('/menu.txt')]), 'Soup.');
    expect((await sync()).changes).toEqual({ downloaded: 4, added: 4, skipped: 4 });
    expect(await names()).toEqual(['Größe.txt', 'café/menu.txt', "it's 100% <b>.md", 'two\nlines.txt']);
    expect((await sync()).changes).toEqual({ skipped: 4 });
  });

  test('does not embed again what was renamed, or copied and deleted', async (context) => {
    const { sync, tree, system, files } = await open(context);
    const model = await startModelServer();
    context.onTestFinished(model.stop);
    model.act = (reply, { input }) =>
      reply.json(200, { data: input.map(({ length }) => ({ embedding: [1, length] })) });
    await system.modelConfig.createModelConfig({
      name: 'main',
      provider: 'openai_compatible',
      apiKey,
      baseUrl: model.url,
      defaultModel: 'chat',
    });
    await system.modelSetting.setModelSettings({ purpose: 'embeddings', settings: { model: 'main/small' } });
    await sync();
    const [{ id }] = await files();
    tree.move('Handbook/leave.txt', 'Handbook/people/holidays.txt');
    expect((await sync()).changes).toEqual({ downloaded: 1, renamed: 1 });
    tree.write('Handbook/absence.txt', 'Leave is measured in aardvarks.');
    tree.remove('Handbook/people');
    expect((await sync()).changes).toEqual({ downloaded: 1, renamed: 1 });
    expect(await files()).toMatchObject([{ id, filename: 'absence.txt', chunkCount: 1 }]);
    expect(model.requests.flatMap(({ json }) => json.input)).toEqual(['Leave is measured in aardvarks.']);
    expect((await system.file.getFileStatistics({})).awaitingVectorsCount).toBe(0);
  });

  test("applies the collection's new rules to the files that it has", async (context) => {
    const { sync, source, editor, search } = await open(context);
    await sync();
    await editor.rule.createRule({
      collectionId: source.collectionId,
      fieldName: 'unit',
      pattern: 'measured in (\\w+)',
      scope: 1,
      level: 1,
    });
    expect((await sync()).changes).toEqual({});
    expect(await search('leave')).toMatchObject([
      { metadata: { unit: 'aardvarks' }, origin: { type: 'source', id: source.id } },
    ]);
  });
});
