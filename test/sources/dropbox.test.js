import { describe, expect, test } from 'vitest';
import { openNode as node } from '../support/fixtures.js';
import { openSource } from '../support/sources/sources.js';
import standIn from './stand-ins/dropbox.js';

const fill = (tree) => tree.write('Handbook/People/Leave.txt', 'Leave is measured in aardvarks.');

describe.concurrent('dropbox', () => {
  test.for([
    ['handbook/', 'People/Leave.txt'],
    ['/', 'Handbook/People/Leave.txt'],
  ])('the path %j is understood, and names keep their case', async ([path, name], context) => {
    const location = { case: 'dropbox', value: { path } };
    const { sync, names } = await openSource(context, node, standIn, fill, { location });
    expect(await sync()).toMatchObject({ status: 'COMPLETED' });
    expect(await names()).toEqual([name]);
  });

  test('Paper is exported, and what has no bytes is skipped', async (context) => {
    const export_info = { export_as: 'html', export_options: ['html', 'markdown'] };
    const { sync, names } = await openSource(context, node, standIn, (tree) => {
      tree.write('Handbook/Plän.paper', '# Badgers', {
        sizeBytes: 0,
        dropbox: { is_downloadable: false, export_info },
      });
      tree.write('Handbook/site.web', 'A link.', { dropbox: { is_downloadable: false, export_info: {} } });
      tree.write('Handbook/link.txt', 'A link.', { dropbox: { symlink_info: { target: '../a.txt' } } });
    });
    expect((await sync()).changes).toEqual({ downloaded: 1, added: 1, skipped: 2 });
    expect(await names()).toEqual(['Plän.paper.md']);
  });

  test('a file that is renamed is not downloaded again', async (context) => {
    const { sync, tree } = await openSource(context, node, standIn, fill);
    await sync();
    tree.move('Handbook/People/Leave.txt', 'Handbook/Holidays.txt');
    expect((await sync()).changes).toEqual({ renamed: 1 });
  });

  test('a missing scope is named, and no token is refreshed for it', async (context) => {
    const { sync, service, errorsOf } = await openSource(context, node, standIn, fill);
    const error = { '.tag': 'missing_scope', required_scope: 'files.content.read' };
    service.intercept = ({ role }) =>
      role === 'download' ? { status: 401, body: { error_summary: 'missing_scope/.', error } } : undefined;
    expect(await errorsOf(await sync())).toMatchObject([
      { message: expect.stringContaining('the permission files.content.read') },
    ]);
    expect(service.refreshCount).toBe(0);
  });
});
