import { randomBytes } from 'node:crypto';
import { Layer } from 'mandate/gen/mandate/plugins/v1/plugin_pb';
import { describe, expect, test } from 'vitest';
import { outcome, refusal } from '../support/calls.js';
import { forSuite, sharedNode } from '../support/fixtures.js';
import { pluginOf, tryTool, upload, zipOf } from '../support/plugins.js';
import { createAgent, createTenant } from '../support/tenant.js';

const saying = (word, manifest) => pluginOf(`export const say = () => '${word}';`, manifest);
const say = (client) => tryTool(client, 'test', 'say');
const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [folder + path, content]));

test('an archive installs the same flat, in a folder, or from the Finder', async () => {
  const admin = await createAgent(sharedNode, ['admin']);
  const files = {
    ...pluginOf(`import data from './lib/café.json'; export const say = () => data.word;`),
    'lib/café.json': '\uFEFF{"word": "flat"}',
  };
  const { id } = await upload(admin, files);
  expect(await say(admin)).toBe('flat');
  const decomposed = Object.fromEntries(
    Object.entries(files).map(([path, text]) => [path.normalize('NFD'), text]),
  );
  const litter = { 'My plugin/': '', 'My plugin/.DS_Store': 'x', '__MACOSX/My plugin/._index.js': 'x' };
  for (const same of [
    within('test/', files),
    within('./', files),
    { ...litter, ...within('My plugin/', decomposed) },
  ])
    expect(await admin.plugin.uploadPlugin({ filename: 'a.ZIP', content: zipOf(same) })).toMatchObject({
      plugin: { id },
      duplicate: true,
    });
});

describe('the last version keeps serving after an archive', () => {
  const suite = forSuite(async () => {
    const admin = await createAgent(sharedNode, ['admin']);
    await upload(admin, saying('good'));
    return { admin };
  });
  const next = (code, manifest) => zipOf(pluginOf(code, { version: '2', ...manifest }));
  const fine = 'export const say = () => 1;';
  const withTool = (tool) => next(fine, { tools: [{ name: 'say', ...tool }] });
  const huge = { ...saying('bad'), data: Buffer.alloc(26 * 2 ** 20) };

  test.for([
    [
      'past 5 MiB',
      () => zipOf({ ...saying('bad'), data: randomBytes(5 * 2 ** 20) }),
      /the limit is 5,242,880/,
    ],
    ['past 25 MiB unpacked, whatever it states', () => zipOf(huge, { statedSize: 9 }), /limit is 26,214,400/],
    ['with a path that leads out', () => zipOf({ ...saying('bad'), 'a/../../x.js': '' }), /leads out/],
    ['with an absolute path', () => zipOf({ ...saying('bad'), '\\x.js': '' }), /leads out/],
    ['that is no zip', () => Buffer.from('text'), /not a zip/],
    ['without a manifest', () => zipOf({ 'index.js': fine }), /needs plugin\.json/],
    ['whose manifest is not JSON', () => zipOf({ 'plugin.json': '{' }), /not JSON/],
    ['with a misspelt field', () => withTool({ needsApproval: true }), /tools\[0\].*needsApproval/],
    ['with a reserved pid', () => next(fine, { pid: 'Mandate.knowledge' }), /only built-in/],
    ['with a URL for a host', () => next(fine, { hosts: ['https://a.invalid'] }), /hosts\[0\]/],
    ['with a NUL', () => next(fine, { name: 'a\0' }), /NUL/],
    ['with a schema that is none', () => withTool({ parameters: { required: 1 } }), /tool say.*required/],
    ['without its main', () => next(fine, { main: 'other.js' }), /"other\.js"/],
    ['with a syntax error', () => next('\nexport const say = (;'), /SyntaxError.*index\.js:2/],
    ['that lacks a tool', () => withTool({ name: 'other' }), /exports no function other/],
    ['that throws as it loads', () => next(`${fine} throw new Error('Oops');`), /Oops/],
    ['that imports a missing file', () => next(`import './gone.js'; ${fine}`), /no .* file gone\.js/],
    ['that imports from Node', () => next(`import 'node:fs'; ${fine}`), /only its own files/],
  ])('%s', async ([, make, cause]) => {
    const error = await refusal(suite.admin.plugin.uploadPlugin({ filename: 'a.zip', content: make() }));
    expect(error).toMatchObject({ code: 'InvalidArgument', message: expect.stringMatching(cause) });
    expect(await say(suite.admin)).toBe('good');
  });
});

test('versions are replaced, disabled, enabled and purged', async () => {
  const admin = await createAgent(sharedNode, ['admin']);
  const { plugin } = admin;
  const versions = async () =>
    (await plugin.listPluginVersions({ pid: 'test' })).plugins.map(({ version, disabled }) => [
      version,
      disabled,
    ]);
  const first = await upload(admin, saying('one'));
  const draft = await upload(admin, saying('draft', { version: '2.0.0' }));
  const second = await upload(admin, saying('two', { version: '2.0.0' }));
  expect(await say(admin)).toBe('two');
  expect(await outcome(plugin.getPlugin({ id: draft.id }))).toBe('NOT_FOUND');
  expect((await plugin.resolvePlugin({ pid: 'test' })).plugin.id).toBe(second.id);

  await plugin.updatePlugin({ id: second.id, disabled: true });
  expect(await say(admin)).toBe('one');
  expect((await plugin.resolvePlugin({ pid: 'test' })).plugin.id).toBe(first.id);
  await plugin.deletePlugin({ id: second.id });
  expect(await outcome(say(admin))).toBe('NOT_FOUND');
  expect(await versions()).toEqual([
    ['2.0.0', true],
    ['1.0.0', true],
  ]);

  await plugin.updatePlugin({ id: second.id, updateMask: { paths: ['disabled'] } });
  expect(await say(admin)).toBe('two');
  expect(await outcome(plugin.purgePlugin({ id: second.id }))).toBe('PLUGIN_ENABLED');
  await plugin.purgePlugin({ id: first.id });
  expect(await versions()).toEqual([['2.0.0', false]]);
});

test('one list has all layers, in pages, by tag, and within policies', async () => {
  const tenant = await createTenant(sharedNode);
  const [admin, editor] = [await tenant.addAgent(['admin']), await tenant.addAgent(['editor'])];
  for (const [pid, version] of [
    ['a', '1'],
    ['a', '2'],
    ['a.b', '1'],
    ['z', '1'],
  ])
    await upload(admin, saying('', { pid, version, tags: [pid[0]] }));
  async function list(filter) {
    const names = [];
    let pageToken = '';
    do {
      const page = await editor.plugin.listPlugins({ pageSize: 2, pageToken, ...filter });
      names.push(...page.plugins.map(({ pid, version }) => `${pid}@${version}`));
      pageToken = page.nextPageToken;
    } while (pageToken);
    return names.join(' ');
  }
  expect(await list()).toBe(
    'a@2 a.b@1 mandate.code@1 mandate.knowledge@1 mandate.ledger@1 mandate.signals@1 z@1',
  );
  expect(await list({ tag: 'a' })).toBe('a@2 a.b@1');
  expect(await list({ tag: 'ledger', layer: Layer.BUILT_IN })).toBe('mandate.ledger@1');
  await tenant.deny(['plugins:read', 'plugins:write'], 'resource.id == "z"');
  expect(await list({ layer: Layer.ORGANIZATION })).toBe('a@2 a.b@1');
  expect(await outcome(upload(admin, saying('', { pid: 'z' })))).toBe('POLICY_DENIED');
  expect(await outcome(upload(editor, saying('')))).toBe('PERMISSION_MISSING');
  expect(await outcome(say(await createAgent(sharedNode, ['admin'])))).toBe('NOT_FOUND');
});

test('arguments and settings are checked, and a tool can need approval', async () => {
  const tenant = await createTenant(sharedNode);
  const [ana, robot] = [await tenant.addPerson(['admin']), await tenant.addAgent(['admin'])];
  const parameters = { properties: { count: { type: 'integer' } }, required: ['count'] };
  const { settings } = await upload(
    ana,
    pluginOf(
      'export const show = (args, { settings, caller, resourceId }) => ({ args, settings, caller, resourceId });',
      {
        tools: [{ name: 'show', parameters, needs_approval: true }],
        settings: [
          { name: 'unit', options: ['m', 'ft'], default: 'm' },
          { name: 'limit', type: 'number', required: true },
        ],
      },
    ),
  );
  expect(settings).toMatchObject([
    { name: 'unit', type: 'string', options: ['m', 'ft'] },
    { required: true },
  ]);
  const show = (args, settings, client = ana) =>
    tryTool(client, 'test', 'show', args, { settings, resourceId: 'order/7' });
  expect(await show({ count: 1 }, { limit: 2 })).toMatchObject({
    args: { count: 1 },
    settings: { unit: 'm', limit: 2 },
    caller: { userId: ana.userId, effectiveUserId: ana.userId, organizationId: tenant.id },
    resourceId: 'order/7',
  });
  expect(await refusal(show({ count: 'x' }, { limit: 2 }))).toMatchObject({
    reason: 'TOOL_ARGUMENTS_INVALID',
    message: expect.stringContaining('count must be integer'),
  });
  for (const [given, field] of [
    [{}, 'settings.limit'],
    [{ limit: 1, unit: 'km' }, 'settings.unit'],
    [{ other: 1 }, 'settings'],
  ])
    expect((await refusal(show({ count: 1 }, given))).fields).toEqual([field]);
  expect(await outcome(show({ count: 1 }, { limit: 2 }, robot))).toBe('TOOL_NEEDS_APPROVAL');
  expect((await refusal(tryTool(ana, 'test', 'hide'))).message).toContain('Its tools are show');
});
