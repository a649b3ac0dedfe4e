import { describe, expect, test } from 'vitest';
import { openNode as node } from '../support/fixtures.js';
import { openSource } from '../support/sources/sources.js';
import standIn, { failure } from './stand-ins/google-drive.js';

const google = (type) => ({ mimeType: `application/vnd.google-apps.${type}` });

function fill(tree) {
  tree.write('Handbook/people/leave.txt', 'Leave is measured in aardvarks.');
  tree.write('Handbook/pay.txt', 'Pay comes in badgers.');
}

describe.concurrent('googleDrive', () => {
  test.for(['member', 'outsider'])(
    'a shared drive is listed and followed by its %s',
    async (sharedDrive, context) => {
      const { sync, tree, names } = await openSource(context, node, standIn, (tree) => {
        Object.assign(tree.find('Handbook'), { sharedDrive });
        fill(tree);
      });
      expect((await sync()).changes).toEqual({ downloaded: 2, added: 2 });
      tree.remove('Handbook/pay.txt');
      tree.write('Handbook/tools/laptops.txt', 'Laptops are cleaned by camels.');
      expect(await sync()).toMatchObject({ status: 'COMPLETED', full: false });
      expect(await names()).toEqual(['people/leave.txt', 'tools/laptops.txt']);
    },
  );

  test('a folder that moves into a shared drive is listed again, and keeps its files', async (context) => {
    const { sync, tree } = await openSource(context, node, standIn, fill);
    await sync();
    tree.makeFolder('Company').sharedDrive = 'member';
    tree.move('Handbook', 'Company/Handbook');
    expect(await sync()).toEqual(expect.objectContaining({ status: 'COMPLETED', full: true, changes: {} }));
  });

  test('Docs, Sheets and Slides are exported, one too large fails alone, and other types are skipped', async (context) => {
    const { sync, tree, names, errorsOf } = await openSource(context, node, standIn, (tree) => {
      tree.write('Handbook/Policy', 'A document.', google('document'));
      tree.write('Handbook/Budget.xlsx', 'A sheet.', google('spreadsheet'));
      tree.write('Handbook/Welcome v1.2', 'Some slides.', google('presentation'));
      tree.write('Handbook/Annals', 'Long.', { ...google('document'), sizeBytes: 60_000_000 });
      tree.write('Handbook/Survey', '', google('form'));
      tree.write('Handbook/shortcut.txt', '', google('shortcut'));
    });
    const first = await sync();
    expect(first).toMatchObject({ status: 'COMPLETED', changes: { downloaded: 3, skipped: 2 } });
    expect(await names()).toEqual(['Budget.xlsx', 'Policy.docx', 'Welcome v1.2.pptx']);
    expect(await errorsOf(first)).toContainEqual(
      expect.objectContaining({ path: 'Annals.docx', message: expect.stringContaining('10 MB') }),
    );

    tree.write('Handbook/Policy', 'A newer document.');
    expect((await sync()).changes).toMatchObject({ downloaded: 1, updated: 1 });
  });

  test('a file that may not be downloaded fails alone, and a folder that is closed is skipped', async (context) => {
    const { sync, service, errorsOf } = await openSource(context, node, standIn, (tree) => {
      fill(tree);
      tree.makeFolder('Handbook/board').isClosed = true;
    });
    service.intercept = ({ node: file }) =>
      file?.name === 'pay.txt' ? failure(403, 'cannotDownloadFile', 'Its owner forbids it.') : undefined;
    const first = await sync();
    expect(first).toMatchObject({ status: 'COMPLETED', changes: { added: 1, failed: 1, skipped: 1 } });
    expect(await errorsOf(first)).toMatchObject([
      { path: 'pay.txt', message: expect.stringContaining('Its owner forbids it') },
    ]);
  });

  test('an incomplete search deletes nothing', async (context) => {
    const { sync, service, names } = await openSource(context, node, standIn, fill);
    await sync();
    service.intercept = ({ role }) =>
      role === 'listing' ? { body: { files: [], incompleteSearch: true } } : undefined;
    expect(await sync({ full: true })).toMatchObject({
      status: 'FAILED',
      failureMessage: expect.stringContaining('only a part'),
    });
    expect(await names()).toHaveLength(2);
  });
});
