import { randomBytes } from 'node:crypto';
import { createRemoteJWKSet, jwtVerify } from 'jose';
import { ErrorInfoSchema } from 'mandate/gen/google/rpc/error_details_pb';
import { Layer } from 'mandate/gen/mandate/plugins/v1/plugin_pb';
import { describe, expect, test } from 'vitest';
import { call, createDesk } from '../support/agents.js';
import { outcome, range, refusal } from '../support/calls.js';
import { describeWith, forSuite, forTest, servers, sharedNode } from '../support/fixtures.js';
import { startHttpServer } from '../support/http-server.js';
import { serveMcp } from '../support/mcp.js';
import { startNode } from '../support/node.js';
import { pluginOf, tryTool, upload } from '../support/plugins.js';
import { createStores, hasServers } from '../support/stores.js';
import { actFor, connect, createAgent, createTenant } from '../support/tenant.js';

const nodes = forSuite(async (keep) => {
  const env = {
    ...(await keep(createStores())).env,
    MANDATE_OUTBOUND_ALLOW: '127.0.0.1',
    MANDATE_PLUGIN_COMPUTE_SECONDS: '2',
    MANDATE_PLUGIN_TIMEOUT_SECONDS: '3',
    MANDATE_ORGANIZATION_PLUGIN_BYTES: '100000',
  };
  const [a, b] = await Promise.all([keep(startNode(env)), hasServers && keep(startNode(env))]);
  return { a, b };
});

async function setUp() {
  const tenant = await createTenant(nodes.a);
  const [ana, agent] = [await tenant.addPerson(['admin']), await tenant.addAgent()];
  return { tenant, ana, agent, forAna: await actFor(ana, agent, ['plugins:write']) };
}

/** As a service would, with nothing but Mandate's public keys. */
async function verify(token, audience) {
  const keys = createRemoteJWKSet(new URL('/.well-known/jwks.json', nodes.a.httpUrl));
  const { payload } = await jwtVerify(token, keys, { audience, issuer: nodes.a.httpUrl, typ: 'caller+jwt' });
  return { person: payload.sub, actor: payload.act.sub };
}

describe('the sandbox', () => {
  const code = `
    let calls = 0;
    export const count = () => [++calls, (globalThis.seen = (globalThis.seen ?? 0) + 1)];
    export const look = () => [typeof process, typeof require, typeof fetch, typeof std, typeof os];
    export const evaluate = ({ code }, context) => eval(code);
    export async function loop() { for (;;) await 0; }
    export async function eat() { for (const all = []; ; ) all.push(new Uint8Array(2 ** 20)); }
    export async function fail(_, { log }) { log('About to', { fail: true }); throw new RangeError('No luck'); }`;
  const suite = forSuite(async () => {
    const admin = await createAgent(nodes.a, ['admin']);
    await upload(admin, pluginOf(code));
    return { admin };
  });
  const use = (tool, args) => tryTool(suite.admin, 'test', tool, args);
  const evaluate = (code) => use('evaluate', { code });

  test('keeps nothing between calls, and has nothing of Node', async () => {
    expect([await use('count'), await use('count')]).toEqual([
      [1, 1],
      [1, 1],
    ]);
    expect(new Set(await use('look'))).toEqual(new Set(['undefined']));
  });

  test('ends a plugin that loops, eats memory or throws, while other calls go on', async () => {
    const neighbour = await createAgent(nodes.a, ['admin']);
    for (const admin of [suite.admin, neighbour])
      await upload(admin, pluginOf('export const ping = () => 1;', { pid: 'calm' }));
    const [eaten, thrown] = await Promise.all([refusal(use('eat')), refusal(use('fail'))]);
    expect(eaten).toMatchObject({ reason: 'TOOL_TOO_COSTLY', message: expect.stringContaining('64 MB') });
    expect(thrown).toMatchObject({
      reason: 'TOOL_FAILED',
      message: 'The tool fail threw RangeError: No luck (at index.js:8)',
    });
    expect(thrown.error.findDetails(ErrorInfoSchema)[0].metadata.log).toBe('About to {"fail":true}');

    // More than there are threads.
    const giveUp = new AbortController();
    const stopped = [];
    const loops = range(0, 9).map(async () => {
      const { reason, message } = await refusal(
        tryTool(suite.admin, 'test', 'loop', {}, {}, { signal: giveUp.signal }),
      );
      if (reason === 'TOOL_TOO_COSTLY') stopped.push(message);
    });
    const pings = [suite.admin, neighbour].map((admin) => tryTool(admin, 'calm', 'ping'));
    expect(await Promise.all(pings)).toEqual([1, 1]);
    // On a busy machine, starting a thread can outlast the first three.
    expect(stopped.length).toBeLessThanOrEqual(3);
    await expect.poll(() => stopped[0]).toContain('computes for more than 2 s');
    giveUp.abort();
    await Promise.all(loops);
    expect(await use('count')).toEqual([1, 1]);
  });

  test.for([
    ['(function deeper() { return 1 + deeper(); })()', /stack overflow/],
    ['JSON.parse("[".repeat(500000))', /stack/],
    ['const all = []; for (;;) all.push({ bytes: new ArrayBuffer(4096) })', /64 MB/],
    ['new Promise(() => {})', /nothing will settle/],
    ['throw { code: 7 }', /threw \{"code":7\}/],
    ['const a = {}; a.a = a', /circular/],
    ['"x".repeat(300000)', /limit is 262,144/],
    ['"x".repeat(2000000)', /1,048,576 characters/],
    ['JSON.parse("[".repeat(99) + "]".repeat(99))', /30 levels/],
    ['JSON.stringify = () => "{"', /not JSON/],
    ['import("../../etc/passwd")', /no .* file etc\/passwd/],
  ])('says what is wrong with %s', async ([code, cause]) => {
    expect(await refusal(evaluate(code))).toMatchObject({
      reason: expect.stringMatching(/^TOOL_/),
      message: expect.stringMatching(cause),
    });
  });

  test('cleans a result, and bounds the log', async () => {
    expect(await evaluate('["a\\0b\\ud800", undefined, NaN, "😀"]')).toEqual(['ab\uFFFD', null, null, '😀']);
    expect(await evaluate('new Uint8Array(40 * 2 ** 20).length')).toBe(40 * 2 ** 20);
    const request = {
      pid: 'test',
      tool: 'evaluate',
      arguments: { code: 'for (let i = 0; i < 999; i++) console.log(i)' },
    };
    const { log } = await suite.admin.plugin.tryTool(request);
    expect([log.length, log[0], log.at(-1)]).toEqual([201, '0', expect.stringContaining('left out')]);
  });
});

describe('context.fetch', () => {
  const code = `
    export async function get({ url, options }, context) {
      const response = await context.fetch(url, options);
      return [response.status, response.headers.get('X-Method'), await response.text()];
    }
    export async function who({ url }, context) {
      const headers = { authorization: 'Bearer ' + (await context.callerToken(url)) };
      return (await context.fetch(url, { headers })).json();
    }
    export async function leak({ url, fails }, context) {
      const said = context.settings.key + ' ' + (await context.callerToken(url));
      context.log(said);
      if (fails) throw new Error(said);
      return { [said]: encodeURIComponent(context.settings.key) };
    }
    export async function flood({ url }, context) { for (;;) await context.callerToken(url); }`;
  const suite = forSuite(async (keep) => {
    async function answer({ url, method, headers, body }, response) {
      const { pathname, searchParams } = new URL(url, 'http://127.0.0.1');
      if (pathname === '/never') return;
      if (pathname === '/large') return response.end(Buffer.alloc(5 * 2 ** 20));
      if (pathname === '/moved')
        return response.writeHead(302, { location: searchParams.get('to') ?? url }).end();
      if (pathname === '/who')
        return response.end(JSON.stringify(await verify(headers.authorization.slice(7), headers.host)));
      response.writeHead(201, { 'x-method': method }).end(body + (headers.authorization ?? ''));
    }
    const [listed, second, unlisted] = await Promise.all(
      range(0, 3).map(() => keep(startHttpServer(answer))),
    );
    const people = await setUp();
    const files = pluginOf(code, {
      hosts: [listed.address, second.address],
      settings: [{ name: 'key', type: 'secret' }],
    });
    await upload(people.ana, files);
    return { ...people, listed, second, unlisted, files };
  });
  const get = (url, options = {}, client = suite.ana) => tryTool(client, 'test', 'get', { url, options });
  const problem = async (call) => (await refusal(call)).message;

  test('carries a caller token that names Ana and the agent', async () => {
    const { forAna, ana, agent, listed, unlisted } = suite;
    const who = ({ url }) => tryTool(forAna, 'test', 'who', { url: `${url}/who` });
    expect(await who(listed)).toEqual({ person: ana.userId, actor: agent.userId });
    expect(await problem(who(unlisted))).toContain('not among the hosts');
  });

  test("reaches only the manifest's hosts, also by redirects", async () => {
    const { listed, second, unlisted } = suite;
    const post = { method: 'post', body: 'Hi ', headers: { Authorization: 'mine' } };
    expect(await get(listed.url, post)).toEqual([201, 'POST', 'Hi mine']);
    expect(await get(`${listed.url}/moved?to=/`, post)).toEqual([201, 'GET', 'mine']);
    expect(await get(`${listed.url}/moved?to=${second.url}`, post)).toEqual([201, 'GET', '']);
    for (const url of [
      unlisted.url,
      `${listed.url}/moved?to=${unlisted.url}`,
      `http://${listed.address}@${unlisted.address}`,
    ])
      expect(await problem(get(url))).toContain(`${unlisted.address} is not among the hosts`);
    expect(unlisted.requests).toEqual([]);
  });

  test('obeys the outbound rules', async () => {
    const admin = await createAgent(sharedNode, ['admin']);
    await upload(admin, suite.files);
    expect(await problem(get(suite.listed.url, {}, admin))).toContain('MANDATE_OUTBOUND_ALLOW');
    expect(await outcome(admin.plugin.addMcpServer({ pid: 'crm', url: suite.listed.url }))).toBe(
      'ADDRESS_REFUSED',
    );
  });

  test('is bounded', async () => {
    const { url, requests } = suite.listed;
    const slow = problem(get(`${url}/never`));
    expect(await problem(get(`${url}/large`))).toContain('4 MiB');
    expect(await problem(get(`${url}/moved`))).toContain('more than 5 times');
    expect(await problem(get(url, { body: 1 }))).toContain('body');
    expect(await problem(tryTool(suite.ana, 'test', 'flood', { url }))).toContain('50 requests');
    expect(await slow).toContain('takes more than 3 s');
    await expect.poll(() => requests.every(({ isClosed }) => isClosed)).toBe(true);
  });

  test('ends with the consent', async () => {
    const { ana, agent, second } = suite;
    const forAna = await actFor(ana, agent, ['plugins:write']);
    const waiting = outcome(get(`${second.url}/never`, {}, forAna));
    await expect.poll(() => second.requests.at(-1)?.url).toBe('/never');
    await ana.consent.revokeConsent({ id: forAna.granted.id });
    expect(await waiting).toBe('CONSENT_REVOKED');
  });

  test('leaves no secret and no token in a result, a log or an error', async () => {
    const request = (fails) => ({
      pid: 'test',
      tool: 'leak',
      arguments: { url: suite.listed.url, fails },
      settings: { key: 'top/secret' },
    });
    expect(await tryTool(suite.ana, '', '', {}, request(false))).toEqual({ '[secret] [secret]': '[secret]' });
    expect((await suite.ana.plugin.tryTool(request(false))).log).toEqual(['[secret] [secret]']);
    expect(await problem(suite.ana.plugin.tryTool(request(true)))).toContain('Error: [secret] [secret] (at');
  });
});

describe('an MCP server', () => {
  const text = (words) => ({ content: [{ type: 'text', text: words }] });

  const startMcpServer = () =>
    serveMcp({
      'crm.who': async (headers) => ({
        content: [],
        structuredContent: await verify(headers['mandate-caller-token'], headers.host),
      }),
      echo: (headers) => text(`Got ${headers.authorization}`),
      fail: () => ({ ...text('No such customer'), isError: true }),
      large: () => text('x'.repeat(5 * 2 ** 20)),
    });

  test('verifies a caller token that names Ana and the agent, and is read again on demand', async () => {
    const [{ ana, agent, forAna }, server] = [await setUp(), await forTest(startMcpServer())];
    const { plugin } = await ana.plugin.addMcpServer({
      pid: 'crm',
      url: server.url,
      approvalTools: ['echo'],
    });
    expect(plugin).toMatchObject({ name: 'CRM', systemPrompt: 'Be kind.', hosts: [server.address] });
    expect(plugin.tools.map(({ name }) => name)).toEqual(['crm_who', 'echo', 'fail', 'large']);
    const expected = { person: ana.userId, actor: agent.userId };
    expect(await tryTool(forAna, 'crm', 'crm_who')).toEqual(expected);
    expect(await verify(server.requests.at(-1).headers.authorization.slice(7), server.address)).toEqual(
      expected,
    );
    expect(await outcome(tryTool(forAna, 'crm', 'echo'))).toBe('TOOL_NEEDS_APPROVAL');
    expect(await outcome(tryTool(ana, 'crm', 'echo', { id: 'x' }))).toBe('TOOL_ARGUMENTS_INVALID');
    expect((await refusal(tryTool(ana, 'crm', 'fail'))).message).toBe(
      'The tool fail has failed: No such customer',
    );
    await expect.poll(() => server.sessions.size).toBe(0);
    expect((await refusal(tryTool(ana, 'crm', 'large'))).message).toContain('more than 4 MiB');

    const faults = {
      hang_up: 'closed its stream without an answer',
      only_accept: 'has no answer',
      wrong_id: 'has no answer',
      null_id: 'no message of the protocol',
      omit_id: 'Cannot read that',
    };
    for (const name of Object.keys(faults)) server.tools[name] = () => text('Unsaid');
    Object.assign(server.tools, {
      added: () => text('New'),
      quote_id: () => text('Said'),
      as_json: () => text('Said'),
    });
    expect((await ana.plugin.refreshMcpServer({ id: plugin.id })).plugin.digest).not.toBe(plugin.digest);
    expect(await tryTool(ana, 'crm', 'added')).toBe('New');
    for (const name of ['quote_id', 'as_json']) expect(await tryTool(ana, 'crm', name)).toBe('Said');
    for (const [name, cause] of Object.entries(faults))
      expect((await refusal(tryTool(ana, 'crm', name))).message).toContain(cause);
    server.stop();
    expect(await outcome(tryTool(ana, 'crm', 'added'))).toBe('MCP_SERVER_FAILED');
  });

  test('has its secret in the vault, bound to its host, and in no answer', async () => {
    const [{ ana }, server] = [await setUp(), await forTest(startMcpServer())];
    const add = (url) => ana.plugin.addMcpServer({ pid: 'crm', url, secret: 'top-secret' });
    const stored = async () => (await ana.credential.listCredentials({})).credentials;
    expect((await refusal(add(`${server.url}/wrong`))).message).toMatch(
      /status 401.*Not with Bearer \[secret\]/,
    );
    await add(server.url);
    const { plugin } = await add(server.url);
    expect(await tryTool(ana, 'crm', 'echo')).toBe('Got Bearer [secret]');
    expect(server.requests.at(-1).headers.authorization).toBe('Bearer top-secret');

    const [{ id }, ...others] = await stored();
    expect(others).toEqual([]);
    expect(await outcome(ana.credential.deleteCredential({ id }))).toBe('STORED_CREDENTIAL_IN_USE');
    await ana.credential.updateCredential({ id, data: { secret: 'another', hosts: 'elsewhere.invalid' } });
    expect(await outcome(tryTool(ana, 'crm', 'echo'))).toBe('SECRET_NEEDED_AGAIN');
    await ana.plugin.deletePlugin({ id: plugin.id });
    await ana.plugin.purgePlugin({ id: plugin.id });
    expect(await stored()).toEqual([]);
  });

  test("gets Ana's token from her agent's chat, and a new secret from an app that is loaded", async () => {
    const { system, ana, model, addAgent, addApp, ask } = await createDesk(nodes.a, forTest);
    const [server, agent] = [await forTest(startMcpServer()), await addAgent()];
    const add = (secret) => system.plugin.addMcpServer({ pid: 'crm', url: server.url, secret });
    await add('first-secret');
    const [app, forAna] = [await addApp({ pluginPids: ['crm'] }), await actFor(ana, agent, ['apps:chat'])];
    model.script.planner = ({ results }) => results[0] ?? [call('crm_who')];
    await ask(app, {}, forAna);
    expect(JSON.parse(model.by('planner').at(-1).results[0])).toEqual({
      person: ana.userId,
      actor: agent.userId,
    });
    await add('second-secret');
    await ask(app, {}, forAna);
    expect(server.requests.at(-1).headers.authorization).toBe('Bearer second-secret');
  });

  test("of the system's serves every organization with the platform's secret", async () => {
    const [{ tenant }, { ana }, server] = [await setUp(), await setUp(), await forTest(startMcpServer())];
    await tenant.system.plugin.addMcpServer({
      pid: 'shared-crm',
      url: server.url,
      secret: 'top-secret',
      system: true,
    });
    expect(await tryTool(ana, 'shared-crm', 'echo')).toBe('Got Bearer [secret]');
    expect((await ana.credential.listCredentials({})).credentials).toEqual([]);
  });
});

test("the system's plugins serve everyone, after their own, and only a system admin changes them", async () => {
  const [{ tenant, ana }, other] = [await setUp(), await createAgent(nodes.a, ['admin'])];
  const saying = (word) =>
    pluginOf(`export const say = () => '${word}';`, { pid: 'shared', tags: ['shared'] });
  expect(await outcome(upload(ana, saying('mine'), { system: true }))).toBe('PERMISSION_MISSING');
  await upload(ana, saying('own'));
  const { id } = await upload(tenant.system, saying('system'), { system: true });
  expect([await tryTool(ana, 'shared', 'say'), await tryTool(other, 'shared', 'say')]).toEqual([
    'own',
    'system',
  ]);
  const { plugins } = await ana.plugin.listPlugins({ tag: 'shared' });
  expect(plugins.map(({ layer }) => layer)).toEqual([Layer.ORGANIZATION, Layer.SYSTEM]);
  for (const method of ['updatePlugin', 'deletePlugin', 'purgePlugin', 'refreshMcpServer'])
    expect(await outcome(ana.plugin[method]({ id, disabled: true }))).toBe('PERMISSION_MISSING');
  await tenant.system.plugin.deletePlugin({ id });
  expect(await outcome(tryTool(other, 'shared', 'say'))).toBe('NOT_FOUND');
  expect(await outcome(upload(ana, { ...saying('big'), data: randomBytes(100_000) }))).toBe('CAP_REACHED');
  expect(await tryTool(ana, 'shared', 'say')).toBe('own');
});

describeWith([servers], 'two nodes', () => {
  test('both use a version that changes only an imported file at the next call', async () => {
    const onA = await createAgent(nodes.a, ['admin']);
    const onB = connect(nodes.b, onA.secret);
    const files = pluginOf(`import { word } from './lib/word.js'; export const say = () => word;`);
    for (const [word, uploader] of [
      ['old', onA],
      ['new', onA],
      ['newer', onB],
    ]) {
      const { digest } = await upload(uploader, {
        ...files,
        'lib/word.js': `export const word = '${word}';`,
      });
      expect(await Promise.all([onA, onB].map((client) => tryTool(client, 'test', 'say')))).toEqual([
        word,
        word,
      ]);
      for (const { plugin } of [onA, onB])
        await expect
          .poll(async () => (await plugin.resolvePlugin({ pid: 'test' })).plugin.digest)
          .toBe(digest);
    }
  });
});

test('no node has logged an error', () => {
  const logs = [nodes.a, nodes.b].filter(Boolean).flatMap((node) => node.logs());
  expect(logs.filter(({ level }) => level === 'error')).toEqual([]);
});
