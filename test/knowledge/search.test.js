import { SearchMode } from 'mandate/gen/mandate/knowledge/v1/search_pb';
import { describe, expect, test } from 'vitest';
import { range } from '../support/calls.js';
import { forSuite, sharedNode } from '../support/fixtures.js';
import { createLibrary } from '../support/knowledge.js';

const names = (hits) => hits.map(({ filename }) => filename);

describe('keywords', () => {
  const texts = {
    english: "The runners' shoes were tested by Zoë's café.",
    japanese: '東京都の天気予報です',
    chinese: '我喜欢猫和机器学习',
    korean: '서울에서 회의가 있습니다',
    thai: 'วันนี้อากาศดีมาก',
    patient: 'Patient P-1234 was seen; see max_retry_count.',
    stranger: 'Patient P-9999 lives at 1234 Elm Road.',
    acronym: 'The WHO met.',
    nul: 'Before\0 and afterwards',
    invoice_march: 'Nothing else.',
  };
  const suite = forSuite(async () => {
    const library = await createLibrary(sharedNode);
    const { collection } = await library.editor.collection.createCollection({
      name: 'Deutsch',
      language: 'de',
    });
    await Promise.all([
      library.add('german', 'Die Häuser an der Straße', { collectionId: collection.id }),
      ...Object.entries(texts).map(([name, text]) => library.add(name, text)),
    ]);
    return library;
  });

  test.for([
    ['runner testing', 'english'],
    ['ZOE CAFE', 'english'],
    ['haus', 'german'],
    ['strasse', 'german'],
    ['天気', 'japanese'],
    ['猫', 'chinese'],
    ['机器学习', 'chinese'],
    ['서울', 'korean'],
    ['อากาศ', 'thai'],
    ['P-1234', 'patient'],
    ['p1234', 'patient'],
    ['Ｐ－９９９９', 'stranger'],
    ['max_retry_count', 'patient'],
    ['afterwards', 'nul'],
    ['WHO', 'acronym'],
    ['who', undefined],
    ['march invoices', 'invoice_march'],
    ["'); -- % \\ ?", undefined],
  ])('%s finds %s', async ([query, name]) => {
    expect(names(await suite.search(query))[0]).toBe(name);
  });

  test('are what a search falls back to without vectors, and it says so', async () => {
    expect(await suite.editor.search.search({ query: 'shoes', mode: SearchMode.VECTOR })).toMatchObject({
      hits: [{ filename: 'english' }],
      mode: SearchMode.KEYWORD,
      notices: [expect.stringContaining('keywords alone')],
    });
  });
});

test("scores are BM25's, with the organization's own statistics", async () => {
  const [{ add, search }, other] = [await createLibrary(sharedNode), await createLibrary(sharedNode)];
  await Promise.all([add('a', 'apple apple pear'), add('i', 'pear'), other.add('a', 'apple pear plum')]);
  const weight = (found, frequency, length) =>
    (Math.log(1 + (2 - found + 0.5) / (found + 0.5)) * frequency * 2.2) /
    (frequency + 1.2 * (0.25 + (0.75 * length) / 2));
  expect((await search('apple pear', { mode: SearchMode.KEYWORD })).map(({ score }) => score)).toEqual(
    [weight(1, 2, 3) + weight(2, 1, 3), weight(2, 1, 1)].map((score) => expect.closeTo(score, 9)),
  );
});

test('a new language has the files stemmed anew', async () => {
  const { editor, add, search } = await createLibrary(sharedNode);
  const { collectionId } = await add('a.txt', 'Die Häuser');
  expect(await search('haus')).toEqual([]);
  await editor.collection.updateCollection({ id: collectionId, language: 'German' });
  expect(await search('Häuser')).toHaveLength(1);
  await expect.poll(() => search('haus')).toHaveLength(1);
});

test("a filter's value is spelled as the stored one, whatever its spaces", async () => {
  const { editor, add, search } = await createLibrary(sharedNode);
  const { id: collectionId } = (await editor.collection.createCollection({ name: 'Other' })).collection;
  await editor.rule.createRule({ collectionId, fieldName: 'city', pattern: 'New York' });
  await add('a.txt', 'Tea in New York', { collectionId });
  expect(await search('tea', { metadata: [{ fieldName: 'city', values: ['new\u00a0 York'] }] })).toHaveLength(
    1,
  );
});

test('filters, grouping and neighbours', async () => {
  const { editor, add, search } = await createLibrary(sharedNode);
  const { id: collectionId } = (await editor.collection.createCollection({ name: 'Other' })).collection;
  await editor.rule.createRule({ collectionId, fieldName: 'day', pattern: '\\d{4}-\\d\\d-\\d\\d' });
  const [, plain] = await Promise.all([
    add(
      'long.md',
      range(0, 1100)
        .map((n) => `# Tea ${n}\n\ntea tea n${n}`)
        .join('\n\n'),
    ),
    add('plain.txt', 'Some tea, and many more words besides'),
    add('dated.txt', 'On 2026-03-01 we had tea with far more words than any other', { collectionId }),
  ]);
  const found = async (more) => [...new Set(names(await search('tea', more)))];
  expect([
    await found(),
    await found({ groupByFile: true }),
    await found({ collectionIds: [collectionId] }),
    await found({ fileIds: [plain.id] }),
    await found({ types: ['TEXT'] }),
    await found({ metadata: [{ fieldName: 'day', values: ['2026-03-01'] }] }),
    await found({ metadata: [{ fieldName: 'day', minValue: '2026-01-01', maxValue: '2026-02-28' }] }),
  ]).toEqual([
    ['long.md'],
    ['long.md', 'plain.txt', 'dated.txt'],
    ['dated.txt'],
    ['plain.txt'],
    ['plain.txt', 'dated.txt'],
    ['dated.txt'],
    [],
  ]);
  expect((await search('tea', { groupByFile: true, limit: 2 })).map(({ others }) => others.length)).toEqual([
    2, 0,
  ]);
  expect(await search('n1', { neighbourCount: 2 })).toMatchObject([
    {
      heading: 'Tea 1',
      textBefore: '# Tea 0\n\ntea tea n0',
      textAfter: '# Tea 2\n\ntea tea n2\n\n# Tea 3\n\ntea tea n3',
    },
  ]);
});
