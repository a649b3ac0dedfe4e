import { randomUUID } from 'node:crypto';
import { Level, Scope } from 'mandate/gen/mandate/knowledge/v1/rule_pb';
import { describe, expect, test } from 'vitest';
import { burst, outcome, range, refusal } from '../support/calls.js';
import { forSuite, sharedNode } from '../support/fixtures.js';
import { createLibrary } from '../support/knowledge.js';
import { mandateBin, run } from '../support/programs.js';

const bySection = { level: Level.CHUNK, chunkBoundary: true };

/** A new collection with these rules, in a library. */
async function withRules(library, rules, terms) {
  const { editor } = library;
  const { collection } = await editor.collection.createCollection({ name: randomUUID(), ...terms });
  const collectionId = collection.id;
  const made = [];
  for (const [fieldName, pattern, more] of rules)
    made.push((await editor.rule.createRule({ collectionId, fieldName, pattern, ...more })).rule);
  return {
    collectionId,
    rules: made,
    add: (filename, content, more) => library.add(filename, content, { collectionId, ...more }),
    /** The fields of each chunk that has the word. */
    async fieldsAt(word) {
      const hits = await library.search(word, { collectionIds: [collectionId], mode: 1, limit: 100 });
      return hits.map(({ metadata }) => ({ ...metadata }));
    },
  };
}

describe('patterns', () => {
  const library = forSuite(() => createLibrary(sharedNode));
  const valuesOf = async (pattern, text, scope) =>
    (await library.editor.rule.testRule({ pattern, text, scope })).values;

  test.for([
    ['ignore case, and give trimmed lower case', 'patient id:(.*)', 'Patient ID:  P-12 ', ['p-12']],
    ['give the whole match without a group', 'K-\\d+', 'K-1 and K-22', ['k-1', 'k-22']],
    ['match at each line', '^Article (\\d+)$', 'Article 1\r\nsee Article 9\r\nArticle 2', ['1', '2']],
    ["take Python's groups", 'Nr\\. (?P<number>\\d{,3})\\Z', 'Nr. 1\nNr. 22', ['22']],
    ['know letters beyond ASCII', 'Name: ([\\w-]+)', 'Name: Müller-Lüdenscheidt', ['müller-lüdenscheidt']],
    ['take a no-break space for a space', 'Art\\. (\\d+)\\s(?:bis)', 'Art.\u00a05\u202fbis', ['5']],
    ["match a heading's marks", '^#+ Art\\. (\\d+)', '##### Art. 21.', ['21']],
    ['match a heading without them', '^Art\\.?\\s*(\\d+)', 'Art. 1\n## Art. 2\nArt 3', ['1', '2', '3']],
    ['find a heading once', '^(?:#+ )?Art\\. (\\d+)', '# Art. 1\n\n## Art. 2', ['1', '2']],
    ['cut a value at 200 characters', '(x+)', 'x'.repeat(300), ['x'.repeat(200)]],
    ['give no empty value', 'ID:(\\d*)', 'ID: ID:7', ['7']],
  ])('%s', async ([, pattern, text, values]) => {
    expect(await valuesOf(pattern, text)).toEqual(values);
  });

  test('a header ends after 512 characters but not inside a value, and a filename has no folders', async () => {
    const text = `${'.'.repeat(507)} P-123456 P-7`;
    expect(await valuesOf('P-\\d+', text, Scope.HEADER)).toEqual(['p-123456']);
    expect(await valuesOf('^([a-z]+)_', 'old_files/Invoice_March.pdf', Scope.FILENAME)).toEqual(['invoice']);
  });

  test('a pattern that would backtrack for ever is quick, and a test is bounded', async () => {
    expect(await valuesOf('(?:a+)+b', 'a'.repeat(5000))).toEqual([]);
    expect(await valuesOf('a', 'a'.repeat(5000))).toHaveLength(100);
    expect((await refusal(valuesOf('.{900}b', 'a'.repeat(20_000)))).fields).toEqual(['text']);
  });

  test.for([
    ['(?<=ID )\\d+', 'look-around'],
    ['\\d+(?! days)', 'look-around'],
    ['(\\w)\\1', 'back-reference'],
    ['(?P<a>\\w)(?P=a)', 'back-reference'],
    ['(Art|Section) (\\d+)', '2 capturing groups'],
    ['(\\d+', 'missing closing )'],
    ['a{900}b{900}c{900}', 'the limit is 2,500'],
  ])('%s is refused when saved', async ([bad, cause]) => {
    const { collectionId, rules } = await withRules(library, [['id', 'x']]);
    const { rule } = library.editor;
    const refusals = await Promise.all([
      refusal(rule.createRule({ collectionId, fieldName: 'id', pattern: bad })),
      refusal(rule.updateRule({ id: rules[0].id, queryPattern: bad })),
    ]);
    expect(refusals.map(({ fields }) => fields)).toEqual([['pattern'], ['query_pattern']]);
    for (const { message } of refusals) expect(message).toContain(cause);
  });
});

describe('extraction', () => {
  const library = forSuite(() => createLibrary(sharedNode));
  const filler = (word) => `The ${word} goes on and on, with nothing that a rule could find. `.repeat(80);

  test("each field takes its first rule that matches within the rule's scope", async () => {
    const shelf = await withRules(library, [
      ['entity', 'Patient: (\\S+)', { priority: 5 }],
      ['entity', 'Member: (\\S+)', { priority: 10 }],
      ['entity', 'Guest: (\\S+)', { priority: 20 }],
      ['early', 'Ward (\\d+)', { scope: Scope.HEADER }],
      ['late', 'Room (\\d+)', { scope: Scope.HEADER }],
      ['constructor', '^(\\w+?)_', { scope: Scope.FILENAME }],
    ]);
    await shelf.add('Visit_1.txt', `Patient: P-1\nWard 3\n\n${filler('stay')}\n\nMember: M-2\nRoom 4 stay`);
    const chunks = await shelf.fieldsAt('stay');
    expect(chunks.length).toBeGreaterThan(1);
    for (const fields of chunks) expect(fields).toEqual({ entity: 'm-2', early: '3', constructor: 'visit' });
  });

  test('a boundary begins a chunk, and the chunks after it inherit its value', async () => {
    const shelf = await withRules(library, [['section', '^Section (\\d+)', bySection]]);
    const sections = ['preamble', 'Section 1\nalpha', `Section 2\n${filler('beta')}`, 'Section 3\ngamma'];
    await shelf.add('handbook.txt', sections.join('\n'));
    expect(await shelf.fieldsAt('preamble')).toEqual([{}]);
    expect(await shelf.fieldsAt('alpha')).toEqual([{ section: '1' }]);
    const long = await shelf.fieldsAt('beta');
    expect(long.length).toBeGreaterThan(1);
    for (const fields of long) expect(fields).toEqual({ section: '2' });
    expect(await shelf.fieldsAt('gamma')).toEqual([{ section: '3' }]);
  });

  test('a reference to a section does not pass for that section', async () => {
    const shelf = await withRules(library, [['article', 'Art\\.?\\s*(\\d+)', bySection]]);
    await shelf.add('law.txt', 'Art. 1\nAs Art. 2 says, alpha.\nArt. 2\nbeta');
    expect(await shelf.fieldsAt('alpha')).toEqual([{ article: '1' }]);
    expect(await shelf.fieldsAt('beta')).toEqual([{ article: '2' }]);
  });

  test('priority holds among chunk rules, and over a rule for the whole file', async () => {
    const shelf = await withRules(library, [
      ['part', '^Part (\\d+)', { ...bySection, priority: 1 }],
      ['part', 'known as (\\w+)', { level: Level.CHUNK, priority: 2 }],
      ['part', '(front)'],
    ]);
    await shelf.add('parts.txt', 'front\nPart 1\nalpha\nPart 2\nbeta, known as Two');
    const parts = await Promise.all(['front', 'alpha', 'beta'].map(shelf.fieldsAt));
    expect(parts.flat()).toEqual([{ part: 'front' }, { part: '1' }, { part: 'two' }]);
  });

  test('a refresh applies the present rules to the files that are there', async () => {
    const shelf = await withRules(library, [['old', '(ward)']]);
    const file = await shelf.add('note.txt', 'Ward 3');
    const { collectionId, rules } = shelf;
    await library.editor.rule.deleteRule({ id: rules[0].id });
    await library.editor.rule.createRule({ collectionId, fieldName: 'ward', pattern: 'Ward (\\d)' });
    expect(await shelf.fieldsAt('ward')).toEqual([{ old: 'ward' }]);
    expect((await library.editor.rule.refreshRules({ collectionId })).queuedCount).toBe(1);
    await library.settled(file.id);
    expect(await shelf.fieldsAt('ward')).toEqual([{ ward: '3' }]);
  });

  test('files are counted by value, in pages and ranges, as far as the caller may read them', async () => {
    const shelf = await withRules(library, [['day', '\\d{4}-\\d\\d-\\d\\d']]);
    const days = ['2024-01-15', '2024-01-15', '2024-02-01', '2024-03-09'];
    const mine = { readerUserIds: [library.editor.userId] };
    await Promise.all(
      days.map((day, at) => shelf.add(`${at}.txt`, `Note ${at} of ${day}`, at % 2 ? mine : {})),
    );
    const count = async (more, client = library.editor) => {
      const { counts, nextPageToken } = await client.rule.countValues({ fieldName: 'day', ...more });
      return [counts.map(({ value, fileCount }) => `${value} ${fileCount}`), nextPageToken];
    };
    const [first, pageToken] = await count({ pageSize: 2, collectionId: shelf.collectionId });
    expect(first).toEqual(['2024-01-15 2', '2024-02-01 1']);
    expect(await count({ pageToken })).toEqual([['2024-03-09 1'], '']);
    expect(await count({ minValue: '2024-02-01', maxValue: '2024-02-29' })).toEqual([['2024-02-01 1'], '']);
    expect(await count({}, await library.addAgent())).toEqual([['2024-01-15 1', '2024-02-01 1'], '']);
    const colleague = await library.addAgent(['editor']);
    expect((await colleague.rule.refreshRules({ collectionId: shelf.collectionId })).queuedCount).toBe(2);
  });
});

describe('keeping rules', () => {
  test('a rule is listed, changed and deleted', async () => {
    const library = await createLibrary(sharedNode);
    const { rule } = library.editor;
    const { collectionId, rules } = await withRules(library, [
      ['first', 'a', { priority: 3, queryPattern: 'b' }],
      ['second', 'c'],
    ]);
    const [{ id }] = rules;
    expect(rules[0]).toMatchObject({ scope: Scope.FULL, level: Level.DOCUMENT });
    await rule.updateRule({ id, scope: Scope.HEADER });
    await rule.updateRule({ id, updateMask: { paths: ['query_pattern'] } });
    const page = await rule.listRules({ collectionId, pageSize: 1 });
    expect(page.rules).toMatchObject([
      { id, scope: Scope.HEADER, priority: 3, pattern: 'a', queryPattern: '' },
    ]);
    const rest = await rule.listRules({ collectionId, pageToken: page.nextPageToken });
    expect(rest.rules).toEqual([rules[1]]);
    expect((await refusal(rule.updateRule({ id, updateMask: { paths: ['pattern'] } }))).fields).toEqual([
      'pattern',
    ]);
    expect((await refusal(rule.updateRule({ id, fieldName: '__proto__' }))).fields).toEqual(['field_name']);
    await rule.deleteRule({ id });
    expect(await outcome(rule.deleteRule({ id }))).toBe('NOT_FOUND');
  });

  const tryAll = ({ rule }, { collectionId, rules: [{ id }] }) => [
    () => rule.createRule({ collectionId, fieldName: 'id', pattern: 'x' }),
    () => rule.updateRule({ id, priority: 1 }),
    () => rule.refreshRules({ collectionId }),
    () => rule.listRules({ collectionId }),
    () => rule.deleteRule({ id }),
  ];
  async function outcomes(calls) {
    const reasons = [];
    for (const call of calls) reasons.push(await outcome(call()));
    return reasons;
  }

  test('they are for editors who may read the collection', async () => {
    const library = await createLibrary(sharedNode);
    const [member, editor] = [await library.addAgent(), await library.addAgent(['editor'])];
    const shelf = await withRules(library, [['id', 'x']], { readerUserIds: [member.userId] });
    expect(await outcomes(tryAll(member, shelf))).toEqual(Array(5).fill('PERMISSION_MISSING'));
    expect(await outcomes(tryAll(editor, shelf))).toEqual(Array(5).fill('NOT_FOUND'));
    const { message } = await refusal(editor.rule.deleteRule({ id: shelf.rules[0].id }));
    expect(message).not.toContain(shelf.collectionId);
  });

  test('a policy on a collection holds for its rules', async () => {
    const library = await createLibrary(sharedNode);
    const shelf = await withRules(library, [['id', 'x']]);
    await library.deny(['files:write'], `resource.id == "${shelf.collectionId}"`);
    expect(await outcomes(tryAll(library.editor, shelf))).toEqual(Array(5).fill('POLICY_DENIED'));
  });

  test('a plan without them leaves only listing and deleting', async () => {
    const library = await createLibrary(sharedNode);
    const shelf = await withRules(library, [['id', 'x']]);
    const testRule = () => library.editor.rule.testRule({ pattern: 'x' });
    await library.system.organization.updateOrganization({ id: library.id, plan: 'free' });
    expect(await outcomes([testRule, ...tryAll(library.editor, shelf)])).toEqual([
      ...Array(4).fill('PLAN_LIMIT_REACHED'),
      'OK',
      'OK',
    ]);
    await library.system.organization.updateOrganization({ id: library.id, plan: 'pro' });
    expect(await outcome(testRule())).toBe('OK');
  });

  test('a collection can have 100, and an organization 500', async () => {
    const library = await createLibrary(sharedNode);
    const fill = async (count) => {
      const { collectionId } = await withRules(library, []);
      return burst(count, () =>
        library.editor.rule.createRule({ collectionId, fieldName: 'id', pattern: 'x' }),
      );
    };
    expect(await fill(200)).toEqual({ OK: 100, CAP_REACHED: 100 });
    for (const _ of range(0, 4)) expect(await fill(100)).toEqual({ OK: 100 });
    expect(await fill(100)).toEqual({ CAP_REACHED: 100 });
  });

  test('mandate rules adds, lists, tests, refreshes and deletes', async () => {
    const library = await createLibrary(sharedNode);
    const env = { MANDATE_URL: sharedNode.httpUrl, MANDATE_API_KEY: library.editor.secret };
    const rules = async (args, input) => {
      const { stdout, stderr } = await run(process.execPath, [mandateBin, 'rules', ...args], { env, input });
      return stdout + stderr;
    };
    await library.add('law.txt', 'Art. 1\nAll are equal.');
    const added = await rules([
      'add',
      'article',
      '^Art\\. (\\d+)',
      '--level',
      'chunk',
      '--boundary',
      '--json',
    ]);
    const { id } = JSON.parse(added);
    const [listed, tested, refreshed] = await Promise.all([
      rules(['list']),
      rules(['test', 'Art\\. (\\d+)'], 'Art. 1, Art. 2'),
      rules(['refresh']),
    ]);
    expect(listed).toMatch(new RegExp(`${id} +article +full +chunk +yes +0 +\\^Art`));
    expect([tested, refreshed]).toEqual(['1\n2\n', 'Queued 1 file.\n']);
    expect(JSON.parse(await rules(['delete', id, '--json']))).toEqual({ id });
  });
});
