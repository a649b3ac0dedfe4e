import { describe, expect, test } from 'vitest';
import { range } from '../support/calls.js';
import { openNode as node } from '../support/fixtures.js';
import { openSource } from '../support/sources/sources.js';
import standIn, { driveId } from './stand-ins/onedrive.js';

const open = (context, value, fill) =>
  openSource(context, node, standIn, fill, { location: { case: 'onedrive', value } });

describe.concurrent('onedrive', () => {
  test('a whole drive is listed by its delta, without notebooks and shortcuts', async (context) => {
    const { sync, tree, service, names } = await open(context, { driveId }, (tree) => {
      for (const n of range(0, 210)) tree.write(`Photos/${n}.png`, 'An image.');
      tree.write('Handbook/people/leave.txt', 'Leave is measured in aardvarks.');
      tree.write('Notes/section.txt', 'A part of a notebook.');
      tree.find('Notes').facets = { package: { type: 'oneNote' } };
      tree.write('shared.txt', 'In another drive.', { facets: { remoteItem: { id: 'elsewhere' } } });
    });
    expect(await sync()).toMatchObject({ status: 'COMPLETED' });
    expect(await names()).toEqual(['Handbook/people/leave.txt']);
    expect(service.count('listing')).toBe(3);

    tree.move('Handbook/people/leave.txt', 'leave.txt');
    tree.remove('Handbook');
    expect(await sync()).toEqual(expect.objectContaining({ full: false, changes: { renamed: 1 } }));
  });

  test('a path may have any characters, and a file without a hash is followed too', async (context) => {
    const path = 'R&D/100% #1 für alle';
    const { sync, tree, find } = await open(context, { path: `/${path}/` }, (tree) =>
      tree.write(`${path}/old.txt`, 'Of aardvarks.', { facets: { file: { hashes: {} } } }),
    );
    expect((await sync()).changes).toEqual({ downloaded: 1, added: 1 });
    tree.write(`${path}/old.txt`, 'Of elephants.');
    expect((await sync()).changes).toEqual({ downloaded: 1, updated: 1 });
    expect(await find('elephants')).toHaveLength(1);
  });

  test.for([
    ['/Handbook/a.txt', 'names no folder'],
    ['/Shared', 'shortcut'],
    ['/Handbook/../..', 'from the top'],
    ['/Nowhere', 'Check the path'],
  ])('%s is no folder to sync', async ([path, words], context) => {
    const said = await open(context, { path }, (tree) => {
      tree.write('Handbook/a.txt', 'A file.');
      tree.makeFolder('Shared').facets = { remoteItem: { id: 'elsewhere' } };
    }).then(async ({ sync }) => (await sync()).failureMessage);
    expect(said).toContain(words);
  });
});
