import { expect, test } from 'vitest';
import box from '../sources/stand-ins/box.js';
import { forTest, openNode as node } from '../support/fixtures.js';
import { adminKey } from '../support/node.js';
import { mandateBin, run } from '../support/programs.js';
import { startFolder } from '../support/sources/folder.js';
import { startService } from '../support/sources/service.js';
import { createTenant } from '../support/tenant.js';

async function setUp() {
  const env = {
    MANDATE_URL: node.httpUrl,
    MANDATE_API_KEY: adminKey,
    MANDATE_ORG_ID: (await createTenant(node)).id,
  };
  return async (args, input) => {
    const { status, stdout, stderr } = await run(process.execPath, [mandateBin, ...args], { env, input });
    return { status, stdout, all: stdout + stderr };
  };
}

test('adds, syncs, lists and deletes a folder', async () => {
  const [mandate, { tree, top }] = [await setUp(), startFolder(node.root)];
  tree.write('leave.txt', 'Leave is measured in aardvarks.');
  tree.write('broken.pdf', '%PDF-1.7 and no more');
  const add = ['sources', 'add', 'The handbook', '--folder', top];
  expect(await mandate(add)).toMatchObject({ status: 1, all: expect.stringContaining('--everyone') });
  expect((await mandate([...add, '--everyone'])).stdout).toMatch(
    /not copied\.\nSync it with: mandate sources sync [\da-f-]{36}\n$/,
  );
  const sync = ['sources', 'sync', 'The handbook'];
  expect(await mandate(sync)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^broken.pdf: .+\n2 added, 1 failed\.\n$/),
  });
  expect(await mandate(sync)).toMatchObject({ status: 0, all: 'Nothing has changed.\n' });
  expect((await mandate(['sources', 'list'])).stdout).toMatch(
    new RegExp(`The handbook +completed .* everyone +folder ${top}\n`),
  );
  await mandate(['sources', 'delete', 'The handbook']);
  expect(await mandate(['files', 'list', '--json'])).toMatchObject({ status: 0, all: '' });
});

test('connects an account, and takes a folder by its address', async () => {
  const [mandate, service] = [await setUp(), await forTest(startService(box))];
  const { parentId } = service.tree.write('Handbook/leave.txt', 'Leave is measured in aardvarks.');
  await mandate(['credentials', 'create', 'box', 'box_account'], JSON.stringify(service.application));
  const folder = `${service.url}/folder/${parentId}?s=x`;
  const added = await mandate([
    'sources',
    'add',
    'Box',
    '--box',
    folder,
    '--credential',
    'box',
    '--everyone',
  ]);
  expect(added.stdout).toContain('mandate sources connect box');
  expect(await mandate(['sources', 'sync', 'Box'])).toMatchObject({
    status: 1,
    all: expect.stringContaining('SOURCE_NEEDS_RECONNECT'),
  });
  await fetch((await mandate(['sources', 'connect', 'box'])).stdout);
  const { stdout } = await mandate(['sources', 'sync', 'Box', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ status: 'SYNC_STATUS_COMPLETED', counts: { added: 1 } });
});
