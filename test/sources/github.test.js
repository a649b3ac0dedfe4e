import { describe, expect, test } from 'vitest';
import { openNode as node } from '../support/fixtures.js';
import { openSource } from '../support/sources/sources.js';
import standIn from './stand-ins/github.js';

const fill = (tree) => tree.write('Handbook/people/leave.txt', 'Leave is measured in aardvarks.');
const at = (value) => ({ location: { case: 'github', value: { repository: 'acme/handbook', ...value } } });

describe.concurrent('github', () => {
  test('a commit that leaves the folder alone costs no listing', async (context) => {
    const { sync, tree, service } = await openSource(context, node, standIn, fill);
    await sync();
    tree.write('src/main.txt', 'Elsewhere.');
    expect(await sync()).toMatchObject({ status: 'COMPLETED', full: false });
    expect(service.count('listing')).toBe(1);
  });

  test('a branch with a slash is found in a repository that has been renamed', async (context) => {
    const where = at({ ref: 'release/#2', path: '/Handbook/people/' });
    const { sync, service, names } = await openSource(context, node, standIn, fill, where);
    service.repository = { name: 'acme/manual', branch: 'release/#2' };
    expect(await sync()).toMatchObject({ status: 'COMPLETED' });
    expect(await names()).toEqual(['leave.txt']);
  });

  test('links and submodules are skipped, and a pointer of LFS fails alone', async (context) => {
    const { sync, names, errorsOf } = await openSource(context, node, standIn, (tree) => {
      fill(tree);
      tree.write('Handbook/link.txt', 'people/leave.txt', { mode: '120000' });
      tree.write('Handbook/vendor', 'A commit.', { mode: '160000' });
      const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 9\n`;
      tree.write('Handbook/large.csv', pointer);
    });
    const first = await sync();
    expect(first.changes).toMatchObject({ added: 1, skipped: 2, failed: 1 });
    expect(await errorsOf(first)).toMatchObject([
      { path: 'large.csv', message: expect.stringMatching(/LFS/) },
    ]);
    expect(await names()).toEqual(['people/leave.txt']);
  });

  test.for([
    ['is empty', {}, () => {}],
    ['cannot be read', { repository: 'acme/other' }, fill],
    ['has no branch', { ref: 'gone' }, fill],
    ['has no folder', { path: 'Handbook/people/leave.txt' }, fill],
  ])('the sync says that the repository %s', async ([words, where, fill], context) => {
    const { sync } = await openSource(context, node, standIn, fill, at(where));
    expect(await sync()).toMatchObject({
      failureReason: 'SOURCE_MISSING',
      failureMessage: expect.stringContaining(words),
    });
  });
});
