import { describe, expect, test } from 'vitest';
import { range } from '../support/calls.js';
import { openNode as node } from '../support/fixtures.js';
import { openSource } from '../support/sources/sources.js';
import standIn, { failure } from './stand-ins/box.js';

function fill(tree) {
  tree.write('Handbook/people/leave.txt', 'Leave is measured in aardvarks.');
  tree.write('Handbook/pay.txt', 'Pay comes in badgers.');
}

async function openSynced(context) {
  const opened = await openSource(context, node, standIn, fill);
  expect((await opened.sync()).changes).toMatchObject({ added: 2 });
  return opened;
}

describe.concurrent('box', () => {
  test('a whole account is synced, without web links and Box Notes', async (context) => {
    const { sync, tree, names } = await openSource(context, node, standIn, fill, {
      location: { case: 'box', value: {} },
    });
    tree.write('link.txt', '', { type: 'web_link' });
    tree.write('minutes.boxnote', '{}');
    expect((await sync()).changes).toEqual({ downloaded: 2, added: 2, skipped: 2 });
    tree.move('Handbook/pay.txt', 'pay.txt');
    expect((await sync()).changes).toEqual({ renamed: 1 });
    expect(await names()).toEqual(['Handbook/people/leave.txt', 'pay.txt']);
  });

  test('events over several chunks, repeated and out of order, end in what is there now', async (context) => {
    const { sync, tree, find, names } = await openSynced(context);
    for (const n of range(0, 120)) tree.write('Handbook/pay.txt', `Pay is w${n}w.`);
    tree.write('Handbook/draft.txt', 'Soon gone.');
    tree.remove('Handbook/draft.txt');
    const source = { type: 'file', id: tree.find('Handbook/people/leave.txt').id, item_status: 'trashed' };
    tree.log.push({ event: { event_type: 'ITEM_TRASH', source } });
    expect(await sync()).toEqual(
      expect.objectContaining({ full: false, changes: { downloaded: 1, updated: 1 } }),
    );
    expect(await names()).toEqual(['pay.txt', 'people/leave.txt']);
    expect(await find('w119w')).toHaveLength(1);
  });

  test('a folder that is back from the trash is listed again, and keeps its files', async (context) => {
    const { sync, tree, service } = await openSynced(context);
    const [listings, source] = [
      service.count('listing'),
      { type: 'folder', id: tree.find('Handbook/people').id },
    ];
    tree.log.push({ event: { event_type: 'ITEM_UNDELETE_VIA_TRASH', source } });
    expect(await sync()).toEqual(expect.objectContaining({ full: false, changes: {} }));
    expect(service.count('listing')).toBe(listings + 1);
  });

  test.for([true, false])(
    'a folder that is no longer shared leaves search (the event names it: %s)',
    async (isNamed, context) => {
      const { sync, tree, names } = await openSynced(context);
      const item = isNamed ? { type: 'folder', id: tree.find('Handbook/people').id } : null;
      tree.remove('Handbook/people');
      tree.log.splice(-1, 1, {
        event: { event_type: 'COLLAB_REMOVE_COLLABORATOR', source: { type: 'collaboration', id: '5', item } },
      });
      expect(await sync()).toMatchObject({ status: 'COMPLETED', full: !isNamed });
      expect(await names()).toEqual(['pay.txt']);
    },
  );

  test('an item that may not be looked up is not taken for deleted', async (context) => {
    const { sync, tree, service } = await openSynced(context);
    tree.write('Handbook/pay.txt', 'Pay comes in camels.');
    service.intercept = ({ role }) =>
      role === 'other' && service.seen.at(-2).role === 'changes' && service.count('changes') === 2
        ? failure(403, 'forbidden_by_policy', 'A policy forbids it')
        : undefined;
    expect(await sync()).toEqual(
      expect.objectContaining({ full: true, changes: { downloaded: 1, updated: 1 } }),
    );
  });

  test('a file that is not ready is waited for', async (context) => {
    const { sync, service, find } = await openSource(context, node, standIn, fill);
    service.intercept = ({ role }) =>
      role === 'download' && service.count(role) === 1
        ? { status: 202, headers: { 'retry-after': '1' } }
        : undefined;
    expect((await sync()).changes).toEqual({ downloaded: 2, added: 2 });
    expect(await find('aardvarks badgers')).toHaveLength(2);
  });
});
