import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SearchMode } from 'mandate/gen/mandate/knowledge/v1/search_pb';
import { expect, test } from 'vitest';
import { readArchive } from '../../dist/src/operations/backups/archive.js';
import { addModelConfig } from '../support/agents.js';
import { range } from '../support/calls.js';
import { createOffice, doc } from '../support/documents.js';
import { describeWith, forSuite, forTest, longTest, servers } from '../support/fixtures.js';
import { createLibrary } from '../support/knowledge.js';
import { createBank, eur } from '../support/ledger.js';
import { reachingLoopback, startModelServer } from '../support/models.js';
import { adminKey, startNode } from '../support/node.js';
import { mandate } from '../support/operations.js';
import { makeFolder, mandateBin, run } from '../support/programs.js';
import { createStores, query } from '../support/stores.js';
import { connect } from '../support/tenant.js';

const awkward = 'a\\b "c" \'d\'\n\t{e,f} NULL \u2028 😀';

/** A backup of an embedded node that runs, with its own key. */
const suite = forSuite(async (keep) => {
  const { env } = await keep(createStores({ embedded: true, migrated: true }));
  const node = await keep(startNode(env));
  const { system, editor, add } = await createLibrary(node);
  const file = await add('notes.txt', awkward);
  const { credential } = await system.credential.createCredential({
    name: 'Mine',
    type: 'openai_api',
    data: { api_key: 'sk-of-a-test' },
    description: awkward,
  });
  const { path } = await keep(makeFolder());
  const [backup, keys] = [join(path, 'backup.tar.gz'), join(path, 'keys')];
  const made = await mandate(env, 'backup', backup, '--keys', keys);
  return { env, node, editor, file, credential, path, backup, keys, made };
});

async function entriesOf(path) {
  const entries = {};
  for await (const { name, content } of readArchive(path))
    entries[name] = content.toString().split('\n').sort();
  return { ...entries, 'manifest.json': undefined };
}

test('a backup names its keys, which go apart, and a restore brings back every row and blob', {
  timeout: 120_000,
}, async () => {
  const { backup, keys, made, path, editor, file, credential } = suite;
  expect(made).toMatchObject({ error: undefined, lines: [{ keyIds: ['embedded'], blobCount: 1 }] });
  expect([backup, keys].map((name) => statSync(name).mode & 0o777)).toEqual([0o600, 0o600]);
  const entries = await entriesOf(backup);
  expect(JSON.stringify(entries)).not.toContain(readFileSync(keys, 'utf8').split(':')[1].trim());

  const { env } = await forTest(createStores());
  const { lines } = await mandate(env, 'restore', backup, '--keys', keys);
  expect(lines[0].live).toMatchObject({
    'API keys': { count: 2, names: expect.arrayContaining([expect.stringContaining(' in Test')]) },
    'credentials in the vault': { names: ['Mine in Test'] },
  });
  await mandate(env, 'backup', join(path, 'again'));
  expect(await entriesOf(join(path, 'again'))).toEqual(entries);
  expect((await mandate(env, 'restore', backup, '--keys', keys)).error).toContain(
    'a restore replaces nothing',
  );

  const withKeys = env.DATABASE_URL && { MANDATE_ENCRYPTION_KEYS: '', MANDATE_ENCRYPTION_KEYS_FILE: keys };
  const node = await forTest(startNode({ ...env, ...withKeys }));
  expect(await connect(node, editor.secret).file.getFile(file)).toEqual(await editor.file.getFile(file));
  const system = connect(node, adminKey, (await editor.auth.whoAmI({})).organizationId);
  expect((await system.credential.revealCredential(credential)).data.api_key).toBe('sk-of-a-test');
});

test('a restore checks the keys and the file before it writes anything', async () => {
  const { backup, keys, path } = suite;
  const env = { MANDATE_DATA_DIR: join(path, 'new') };
  const bytes = readFileSync(backup);
  const written = (name, content) => {
    writeFileSync(join(path, name), content);
    return join(path, name);
  };
  const changed = Buffer.from(bytes);
  changed[bytes.length - 6] ^= 1;
  const otherKey = written('other', `embedded:${Buffer.alloc(32).toString('base64')}`);
  for (const [args, finding] of [
    [[backup], 'does not have it'],
    [[backup, '--keys', otherKey], 'another key by that id'],
    [[written('cut', bytes.subarray(0, -200)), '--keys', keys], 'cannot be read as a backup'],
    [[written('changed', changed), '--keys', keys], 'cannot be read as a backup'],
    [[keys, '--keys', keys], 'cannot be read as a backup'],
  ])
    expect((await mandate(env, 'restore', ...args)).error).toContain(finding);
  const windows = written(
    'windows',
    Buffer.from(`\ufeff${readFileSync(keys, 'utf8').trim()}\r\n`, 'utf16le'),
  );
  expect((await mandate(env, 'restore', backup, '--keys', windows, '--dry-run')).lines).toMatchObject([
    { blobCount: 1 },
  ]);
  expect((await mandate(env, 'backup', join(path, 'none'))).error).toContain('There is no database in');
  expect(existsSync(env.MANDATE_DATA_DIR)).toBe(false);
});

test('a backup that lacks a blob, or cannot be written, says so, and no earlier backup or key is lost', async () => {
  const { env, node, path, backup, keys } = suite;
  await node.stop();
  for (const [target, cause] of [
    [join(path, 'no/such/folder'), 'cannot be written'],
    [join(backup, 'within'), 'cannot be written: ENOTDIR'],
    [path, 'is a folder'],
    [join(path, 'new/'), 'is a folder'],
    ['', 'is empty'],
  ])
    expect((await mandate(env, 'backup', target)).error).toContain(cause);
  if (existsSync('/dev/full')) {
    const script = 'ln -s /dev/full "$3.$$.part" && exec "$0" "$@"';
    const { stderr } = await run('sh', ['-c', script, process.execPath, mandateBin, 'backup', backup], {
      env,
    });
    expect(stderr).toContain('cannot be written: ENOSPC');
  }
  rmSync(join(env.MANDATE_DATA_DIR, 'blobs'), { recursive: true });
  const whole = readFileSync(backup);
  const before = `old:${Buffer.alloc(32).toString('base64')}\n`;
  writeFileSync(keys, before);
  expect((await mandate(env, 'backup', backup, '--keys', keys)).error).toContain('lacks 1 of the blobs');
  expect([readFileSync(backup).equals(whole), readFileSync(keys, 'utf8')]).toEqual([
    true,
    expect.stringMatching(`^embedded:.*\n${before}$`),
  ]);
  expect((await mandate(env, 'restore', `${backup}.incomplete`, '--dry-run')).error).toContain(
    'lacks 1 of its blobs',
  );
});

longTest('vectors and the largest rows come back whole', { timeout: 400_000 }, async () => {
  const [{ env }, model] = [
    await forTest(createStores({ embedded: true })),
    await forTest(startModelServer()),
  ];
  model.act = (reply, { input }) =>
    reply.json(200, {
      data: input.map((text) => ({ embedding: range(0, 16_000).map((n) => Math.sin(n * text.length)) })),
    });
  const node = await forTest(startNode({ ...env, ...reachingLoopback }));
  const { system, editor, add, create, search } = await createOffice(node);
  await addModelConfig(system, model);
  await system.modelSetting.setModelSettings({ purpose: 'embeddings', settings: { model: 'main/wide' } });
  await add(
    'long.md',
    range(0, 300)
      .map((n) => `# ${n}\n\n${'word '.repeat(n + 1)}`)
      .join('\n\n'),
  );
  const contentJson = () => doc(...range(0, 1900).map(() => randomBytes(500).toString('hex')));
  for (const _ of range(0, 25)) await create({ contentJson: contentJson() });
  const { id } = await create({ contentJson: contentJson() });
  const find = async (client) =>
    (await search('word word', { mode: SearchMode.VECTOR }, client)).map(({ text }) => text);
  const before = [await find(editor), await editor.document.getDocument({ id })];
  expect(before[0]).not.toEqual([]);

  const [backup, keys] = ['large', 'large.keys'].map((name) => join(suite.path, name));
  const capped = { NODE_OPTIONS: '--max-old-space-size=512' };
  expect((await mandate(env, 'backup', backup, '--keys', keys)).error).toBeUndefined();
  const target = (await forTest(createStores())).env;
  expect((await mandate({ ...target, ...capped }, 'restore', backup, '--keys', keys)).error).toBeUndefined();
  const withKeys = target.DATABASE_URL && { MANDATE_ENCRYPTION_KEYS: '', MANDATE_ENCRYPTION_KEYS_FILE: keys };
  const again = connect(
    await forTest(startNode({ ...target, ...withKeys, ...reachingLoopback })),
    editor.secret,
  );
  expect([await find(again), await again.document.getDocument({ id })]).toEqual(before);
});

describeWith([servers], 'on PostgreSQL', { timeout: 120_000 }, () => {
  test('a backup under load is one moment, keeps blobs from being deleted, and restores without a superuser', async () => {
    const { env } = await forTest(createStores({ migrated: true }));
    const node = await forTest(startNode(env));
    const { id, ledger, open } = await createBank(node);
    const [fromAccountId, toAccountId] = [await open(undefined, '100000'), await open()];
    const backup = join(suite.path, 'loaded');
    let made;
    void mandate(env, 'backup', backup).then((result) => (made = result));
    while (!made) await ledger.transfer({ fromAccountId, toAccountId, value: eur('1') });
    expect([made.error, await query(env.DATABASE_URL, 'select * from backups_under_way')]).toEqual([
      undefined,
      [],
    ]);

    const otherKey = { ...env, MANDATE_ENCRYPTION_KEYS: `test:${Buffer.alloc(32).toString('base64')}` };
    expect(
      (await mandate(otherKey, 'backup', `${backup}-again`, '--keys', `${backup}.keys`)).error,
    ).toContain('another key by that id');

    const target = (await forTest(createStores())).env;
    const url = new URL(target.DATABASE_URL);
    url.username = url.pathname.slice(1);
    await query(
      target.DATABASE_URL,
      `create role ${url.username} login; alter database ${url.username} owner to ${url.username}; create extension vector`,
    );
    const restored = {
      ...target,
      DATABASE_URL: url.href,
      MANDATE_ENCRYPTION_KEYS: env.MANDATE_ENCRYPTION_KEYS,
    };
    expect((await mandate(restored, 'restore', backup)).error).toBeUndefined();
    const key = `${id}/gone`;
    await query(
      url.href,
      `insert into backups_under_way values ('${id}', now() + interval '1 hour'); insert into discarded_blobs values ('${key}')`,
    );
    const second = await forTest(startNode(restored));
    expect(await connect(second, adminKey, id).ledger.verifyLedger({})).toMatchObject({
      ok: true,
      accountCount: 3n,
    });
    await second.stop();
    expect(await query(url.href, 'select key from discarded_blobs')).toEqual([{ key }]);
  });
});
