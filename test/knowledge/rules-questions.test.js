import { readFileSync } from 'node:fs';
import { Level, Scope } from 'mandate/gen/mandate/knowledge/v1/rule_pb';
import { Match, SearchMode } from 'mandate/gen/mandate/knowledge/v1/search_pb';
import { describe, expect, test } from 'vitest';
import { forSuite, sharedNode } from '../support/fixtures.js';
import { createLibrary, dataPath, describeWithData } from '../support/knowledge.js';

const inHeader = { scope: Scope.HEADER };
const bySection = { level: Level.CHUNK, chunkBoundary: true };

/** Adds a collection with these rules and files. */
async function stock(library, rules, files, terms) {
  const { collection, rule } = library.editor;
  const collectionId = (await collection.createCollection({ name: 'Test', ...terms })).collection.id;
  for (const [fieldName, pattern, more] of rules)
    await rule.createRule({ collectionId, fieldName, pattern, ...more });
  await Promise.all(
    files.map(([filename, content, more]) => library.add(filename, content, { collectionId, ...more })),
  );
}

async function ask(client, query, more) {
  const reply = await client.search.search({ query, ...more });
  const filters = reply.understanding?.filters.map(({ fieldName, values }) => [fieldName, values.join()]);
  return {
    ...reply,
    filters: filters && Object.fromEntries(filters),
    filenames: reply.hits.map(({ filename }) => filename),
  };
}

const law = (title, subject) =>
  [
    title,
    ...[5, 6, 10, 25].map((number) => `Art. ${number}\nHier steht Regel ${number} über ${subject}.`),
  ].join('\n\n');
const record = (type, patient, date) => [
  `${patient} ${date}.txt`,
  `${type}\nPatient ID: ${patient}\n${date}\nAll is well.`,
];

async function furnish() {
  const library = await createLibrary(sharedNode);
  await stock(
    library,
    [
      ['gesetz', 'Bundesgesetz.*?\\((.+?)\\)', { ...inHeader, priority: 10 }],
      ['gesetz_kurz', '\\(([A-Z]{2,5})\\)', { ...inHeader, priority: 5 }],
      ['artikel', 'Art\\.?\\s*(\\d+)', bySection],
    ],
    [
      ['urg.txt', law('Bundesgesetz über das Urheberrecht (Urheberrechtsgesetz) (URG)', 'Werke')],
      ['dsg.txt', law('Bundesgesetz über den Datenschutz (Datenschutzgesetz) (DSG)', 'Daten')],
      ['or.txt', law('Bundesgesetz über Verträge (Obligationenrecht) (OR)', 'Verträge')],
      ['kg.txt', law('Bundesgesetz über Kartelle (Kartellgesetz, KG)', 'Kartelle')],
    ],
  );
  await stock(
    library,
    [
      ['entity_id', 'Patient\\s*ID[:\\s]*(\\S+)'],
      ['doc_type', '^(PATIENT RECORD|DISCHARGE SUMMARY|LAB REPORT)', inHeader],
      ['doc_date', '(\\d{4}-\\d{2}-\\d{2})', inHeader],
    ],
    [
      record('LAB REPORT', 'P-1234', '2024-03-02'),
      record('PATIENT RECORD', 'P-1234', '2023-11-20'),
      record('DISCHARGE SUMMARY', 'P-1234', '2024-06-30'),
      record('LAB REPORT', 'P-1234', '2024-01-15'),
      record('LAB REPORT', 'P-1235', '2024-08-01'),
      record('LAB REPORT', 'P-770088', '2022-01-01'),
    ],
  );
  await stock(
    library,
    [
      ['ticket', '(XYZ\\d{6})'],
      ['status', 'Status: (\\w+)'],
      ['step', '^(\\d+)\\)', { ...bySection, queryPattern: '(\\d+)(?:st|nd|rd|th) thing' }],
    ],
    [['ticket.txt', 'XYZ102030\nStatus: final\n1) Restart the printer.\n2) Replace the toner.']],
  );
  return library;
}

describe('questions', () => {
  const library = forSuite(furnish);
  const asked = (query, more) => ask(library.editor, query, more);

  test('an article of a named law', async () => {
    const { filters, understanding, hits } = await asked('Was sagt Artikel 25 vom Urheberrechtsgesetz?');
    expect(filters).toEqual({ artikel: '25', gesetz: 'urheberrechtsgesetz' });
    expect(understanding).toMatchObject({ confidence: 0.85, fellBack: false, correctedQuery: '' });
    expect(hits).toMatchObject([{ filename: 'urg.txt', text: expect.stringContaining('Regel 25') }]);
  });

  test.for([
    ['Letzte 3 Berichte für Patient P-1234', ['2024-06-30', '2024-03-02', '2024-01-15']],
    ['Show me the last 3 visit notes for patient P-1234', ['2024-06-30', '2024-03-02', '2024-01-15']],
    ['the two most recent lab reports of P-1234', ['2024-03-02', '2024-01-15']],
    ['die ersten zwei Berichte von P-1234', ['2023-11-20', '2024-01-15']],
    ['oldest report for P-1234', ['2023-11-20']],
    ['latest lab report', ['2024-08-01']],
    ['last 2 reports', ['2024-08-01', '2024-06-30']],
  ])('%s', async ([query, dates]) => {
    expect((await asked(query)).hits.map(({ metadata }) => metadata.doc_date)).toEqual(dates);
  });

  test.for(['Compare Article 10 across DSG and URG', 'vergleiche art. 10 in dsg/urg'])(
    '%s',
    async (query) => {
      const { understanding, hits } = await asked(query);
      expect(understanding.groupField).toBe('gesetz_kurz');
      expect(hits.map(({ group, metadata }) => `${group} ${metadata.artikel}`)).toEqual(['dsg 10', 'urg 10']);
    },
  );

  test('a comparison that names no law is among all of them', async () => {
    const { hits } = await asked('Compare article 10 across all laws');
    expect(new Set(hits.map(({ group }) => group)).size).toBe(4);
  });

  test.for([
    ['art.5 DSG', { artikel: '5', gesetz_kurz: 'dsg' }],
    ['Art. 5 des Datenschutzgesetzes', { artikel: '5', gesetz: 'datenschutzgesetz' }],
    ['Artikel 6 Kartellgesetz', { artikel: '6', gesetz: 'kartellgesetz, kg' }],
    ['articles 5, 6 and 25', { artikel: '5,6,25' }],
    ['Artikel 5 bis 10', { artikel: '5,6,10' }],
    ['Art. 5 OR', { artikel: '5', gesetz_kurz: 'or' }],
    ['article 5 or 6', { artikel: '5,6' }],
    ['article 5 and 10 days of notice', { artikel: '5' }],
    ['discharge summaries', { doc_type: 'discharge summary' }],
    ['Bericht vom 15.01.2024', { doc_date: '2024-01-15' }],
    ['reports on P-1234 since 2024-01-15', { entity_id: 'p-1234' }],
    ['Patient ID: P-1235?', { entity_id: 'p-1235' }],
    ['last name of patient P-1234', { entity_id: 'p-1234' }],
    ['P-1234 in the last 3 months', { entity_id: 'p-1234' }],
    ['what is the 2nd thing to do', { step: '2' }],
    ['tickets with status final', { status: 'final' }],
  ])('%s has exact filters and no order', async ([query, expected]) => {
    const { filters, understanding } = await asked(query);
    expect(filters).toEqual(expected);
    expect(understanding).toMatchObject({ confidence: 0.85, orderField: '', count: 0, fellBack: false });
  });

  test.for([
    ['102030', 'xyz102030', Match.PREFIX],
    ['reports for patient 1234', 'p-1234', Match.PREFIX],
    ['XYZ1O2O3O', 'xyz102030', Match.EDIT_DISTANCE],
    ['XYZ102003', 'xyz102030', Match.EDIT_DISTANCE],
    ['Patient ID P770088', 'p-770088', Match.EDIT_DISTANCE],
    ['Urheberechtsgesetz', 'urheberrechtsgesetz', Match.EDIT_DISTANCE],
    ['XYZ10203', 'xyz102030', Match.DIGIT_COUNT],
    ['what about XYZ1020304?', 'xyz102030', Match.DIGIT_COUNT],
  ])('%s is taken for %s', async ([query, value, match]) => {
    const { understanding } = await asked(query);
    expect(understanding).toMatchObject({
      filters: [{ values: [value], match }],
      confidence: 0.65,
      fellBack: false,
    });
  });

  test("a keyword's typo is corrected", async () => {
    const { understanding, filenames } = await asked('Was sagt Artkel 25 im URG?');
    expect(understanding.correctedQuery).toBe('Was sagt Artikel 25 im URG?');
    expect(filenames).toEqual(['urg.txt']);
  });

  test.for([
    ['Artikel 26 Werke', { artikel: '26' }],
    ['last 3 reports for patient P-9999', { entity_id: 'p-9999' }],
  ])('%s finds nothing, and falls back to plain search', async ([query, expected]) => {
    const { filters, understanding, hits } = await asked(query);
    expect(filters).toEqual(expected);
    expect(understanding.fellBack).toBe(true);
    expect(hits.length).toBeGreaterThan(0);
  });

  test.for([
    'how do I replace the toner',
    'is the decision final',
    'tea or coffee',
    'answer within 10 days',
    'part 5 of the plan',
    'state of the art 5G',
    'a particle 5 microns wide',
    'what is first aid',
    'all patients except P-1234',
    'what is a patient id?',
    'a fine of 1234 euros',
    'constructor __proto__ toString',
    '?',
  ])('%s is an ordinary question', async (query) => {
    expect((await asked(query)).understanding).toBeUndefined();
  });

  test('the other words rank what the filters leave', async () => {
    expect((await asked('Was sagt Artikel 6 über Kartelle?')).filenames[0]).toBe('kg.txt');
  });

  test('a search with a mode asks no rules', async () => {
    expect((await asked('Artikel 25', { mode: SearchMode.KEYWORD })).understanding).toBeUndefined();
  });

  test('a question of the greatest length is understood', async () => {
    const query = `${'Wir haben lange über 12 Dinge nachgedacht. '.repeat(92)}Was sagt Artikel 25 im URG?`;
    expect((await asked(query)).filters).toEqual({ artikel: '25', gesetz_kurz: 'urg' });
  });
});

describe('beside other files', () => {
  const library = forSuite(async () => {
    const made = await furnish();
    await made.add(
      'help.txt',
      'The expense template is online. Error E-1234 is a jam. The office closes on 2024-01-15. Write clearly.',
    );
    return made;
  });

  test.for([
    'latest expense report template',
    'E-1234',
    'what happens in the office on 2024-01-15',
    'How do I write a lab report?',
  ])('%s is not kept from them', async (query) => {
    expect((await ask(library.editor, query)).filenames).toContain('help.txt');
  });
});

test('dates are ordered as people write them, among the files on the topic', async () => {
  const library = await createLibrary(sharedNode);
  const dates = [
    '15 June 2023',
    '20. Dezember 2023',
    '1/15/2024',
    '2024-02-01',
    '3.2.2024',
    'March 2nd, 2024',
  ];
  const files = dates.map((date, index) => [
    date,
    `Date: ${date}\nAbout ${index % 2 ? 'asthma' : 'diabetes'}.`,
  ]);
  await stock(library, [['doc_date', 'Date: (.+)']], files);
  expect((await ask(library.editor, 'first 6 reports')).filenames).toEqual(dates);
  expect((await ask(library.editor, 'last 2 reports about diabetes')).filenames).toEqual([
    dates[4],
    dates[2],
  ]);
});

test('no boundary falls inside a word, and a word boundary knows umlauts', async () => {
  const library = await createLibrary(sharedNode);
  await stock(
    library,
    [['artikel', 'Art\\.?\\s*(\\d+)', bySection]],
    [['a.txt', 'Art. 1\nAb Start 5 Tage.']],
  );
  expect(await library.search('Tage')).toMatchObject([{ text: 'Art. 1\nAb Start 5 Tage.' }]);
  expect(
    (await library.editor.rule.testRule({ pattern: '\\bÜbung (\\d+)', text: 'Übung 4' })).values,
  ).toEqual(['4']);
});

test('the classifier neither uses nor shows what the caller may not read', async () => {
  const library = await createLibrary(sharedNode);
  const outsider = await library.addAgent();
  const mine = { readerUserIds: [library.editor.userId] };
  const files = [
    ['open.txt', 'Case C-1000 is open to all.'],
    ['closed.txt', 'Case C-778899 is not.', mine],
  ];
  await stock(library, [['case_id', 'Case (C-\\d+)']], files);
  const secretRule = ['project', 'Project (\\w+)', { queryPattern: 'codename (\\w+)' }];
  await stock(library, [secretRule], [['plan.txt', 'Project Bluebird']], mine);

  for (const query of ['778899', 'case C-778898', 'C-77889', 'codename bluebird', 'all about Bluebird']) {
    expect((await ask(library.editor, query)).understanding.fellBack).toBe(false);
    const { understanding, filenames } = await ask(outsider, query);
    expect(JSON.stringify(understanding ?? {})).not.toMatch(/778899|project|bluebird/);
    expect(filenames.filter((filename) => filename !== 'open.txt')).toEqual([]);
  }
  const [hidden, missing] = [await ask(outsider, 'case C-778899'), await ask(outsider, 'case C-554433')];
  expect(JSON.stringify(hidden.understanding).replace('778899', '554433')).toBe(
    JSON.stringify(missing.understanding),
  );
});

describeWithData('statutes', () => {
  const statute = (name) => [name, readFileSync(dataPath('statutes', name))];

  test.for(['^#+ Art\\. (\\d+)', '^Art\\.?\\s*(\\d+)'])('%s finds the Italian Art. 21', async (pattern) => {
    const library = await createLibrary(sharedNode);
    await stock(library, [['article', pattern, bySection]], [statute('it-costituzione.md')]);
    const hits = await library.search('Art. 21');
    expect(hits[0].text).toContain('Tutti hanno diritto di manifestare liberamente');
    for (const { metadata } of hits) expect(metadata.article).toBe('21');
    const { counts } = await library.editor.rule.countValues({ fieldName: 'article', pageSize: 1000 });
    expect(counts).toHaveLength(139);
  });

  test("an anchored pattern finds the GDPR's article 17", async () => {
    const library = await createLibrary(sharedNode);
    await stock(library, [['article', '^Article (\\d+)$', bySection]], [statute('eu-gdpr-en.txt')]);
    for (const query of ['what does article 17 say', 'Art. 17', 'What does Article 17 of the GDPR say?']) {
      const hits = await library.search(query);
      expect(hits[0].text).toContain('Right to erasure');
      for (const { metadata } of hits) expect(metadata.article).toBe('17');
    }
  });

  test('of two statutes, the one that writes the article as the question does comes first', async () => {
    const library = await createLibrary(sharedNode);
    await stock(library, [['article', '^#+ Art\\. (\\d+)', bySection]], [statute('it-costituzione.md')]);
    await stock(library, [['article', '^Article (\\d+)$', bySection]], [statute('eu-gdpr-en.txt')]);
    expect((await library.search('Art. 21'))[0].text).toContain('Tutti hanno diritto');
    for (const query of ['what does article 17 say', 'Art. 17 GDPR'])
      expect((await library.search(query))[0].text).toContain('Right to erasure');
    expect((await library.search('Article 21 Costituzione'))[0].text).toContain('Tutti hanno diritto');
  });
});
