import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { Decision } from 'mandate/gen/mandate/agents/v1/conversation_pb';
import { expect, test } from 'vitest';
import { call, createDesk } from '../support/agents.js';
import { range } from '../support/calls.js';
import { forSuite, forTest } from '../support/fixtures.js';
import { reachingLoopback } from '../support/models.js';
import { startNode } from '../support/node.js';
import { createStores, hasServers } from '../support/stores.js';
import { actFor } from '../support/tenant.js';

// On PostgreSQL there are two nodes, which a client's requests reach in turn.
const suite = forSuite(async (keep) => {
  const { env } = await keep(createStores());
  return {
    nodes: await Promise.all(
      range(0, hasServers ? 2 : 1).map(() => keep(startNode({ ...env, ...reachingLoopback }))),
    ),
  };
});
const setUp = () => createDesk(suite.nodes[0], forTest);

async function connect(bearer) {
  let count = 0;
  const inTurn = (_, init) => fetch(`${suite.nodes[count++ % suite.nodes.length].httpUrl}/mcp`, init);
  const client = new Client({ name: 'test', version: '1' });
  const options = { fetch: inTurn, requestInit: { headers: { authorization: `Bearer ${bearer}` } } };
  await client.connect(new StreamableHTTPClientTransport(new URL('/mcp', suite.nodes[0].httpUrl), options));
  await forTest({ stop: () => client.close() });
  return {
    client,
    offered: async () => (await client.listTools()).tools.map(({ name }) => name).join(' '),
    async use(name, args) {
      const { isError, content, structuredContent } = await client.callTool({ name, arguments: args });
      return isError ? content[0].text : structuredContent;
    },
  };
}

async function connectFor({ ana, addAgent }, permissions) {
  const agent = await addAgent();
  const { granted } = await actFor(ana, agent, permissions);
  return { ...(await connect((await agent.consent.exchangeConsent(granted)).token)), agent, granted };
}

test("with Ana's consent token it finds her files and no others, until she revokes it", async () => {
  const desk = await setUp();
  const { ana, add, addPerson } = desk;
  const hers = await add('hers.txt', 'Ana has 30 days of leave.', { readerUserIds: [ana.userId] });
  const { use, offered, agent, granted } = await connectFor(desk, ['files:read']);
  const others = await add('others.txt', 'Others have 20 days of leave.', {
    readerUserIds: [agent.userId, (await addPerson()).userId],
  });
  await expect.poll(offered).toBe('search_knowledge read_knowledge');
  expect((await use('search_knowledge', { query: 'leave' })).files).toMatchObject([{ file_id: hers.id }]);
  expect((await use('read_knowledge', { file_id: hers.id })).text).toContain('30 days');
  expect(await use('read_knowledge', { file_id: others.id })).toMatch(/^There is no file/);
  expect(await use('publish_signal', { channel: 'a', message: 'Hi' })).toContain(
    'The consent does not cover signals:publish',
  );
  await ana.consent.revokeConsent(granted);
  for (const _ of suite.nodes)
    await expect.poll(() => offered().catch(({ code }) => code), { timeout: 1000 }).toBe(401);
});

test('a key is offered what its roles and policies allow, and signals go both ways', async () => {
  const { ana, addAgent, deny } = await setUp();
  const { use, offered, client } = await connect(ana.secret);
  expect(await offered()).toBe(
    'search_knowledge read_knowledge publish_signal fetch_signals list_channels ask_app',
  );
  await use('publish_signal', { channel: 'orders', message: '{"id":1}' });
  expect((await use('fetch_signals', { channel: 'orders' })).messages).toMatchObject([
    { sender_user_id: ana.userId, message: '{"id":1}' },
  ]);
  expect((await use('list_channels', {})).channels).toMatchObject([{ channel: 'orders' }]);
  expect(await use('fetch_signals', { channel: 7 })).toContain('channel');
  await expect(client.callTool({ name: 'transfer' })).rejects.toMatchObject({ code: -32_602 });
  await deny(['signals:publish', 'apps:chat'], `user.id == "${ana.userId}"`);
  await deny(['signals:read'], 'resource.id == "payroll"');
  await expect.poll(offered).toBe('search_knowledge read_knowledge fetch_signals list_channels');
  expect(await (await connect((await addAgent([])).secret)).offered()).toBe('');
});

test('an app answers with citations, goes on after an approval, and stops when the consent ends', async () => {
  const desk = await setUp();
  const { ana, add, addApp, system, model } = desk;
  await add('leave.txt', 'Everyone has 30 days of paid leave.');
  const app = await addApp({ pluginPids: ['mandate.knowledge', 'mandate.ledger'] });
  await system.centralPoint.createCentralPoint({ name: 'desk', appId: app.id });
  const { use, client, granted } = await connectFor(desk, ['apps:chat', 'files:read', 'ledger:read']);
  expect((await client.listTools()).tools.at(-1).description).toContain('Its central points: desk.');
  const first = await use('ask_app', { app: 'desk', message: 'How much leave?' });
  expect(first).toMatchObject({
    answer: 'You have 30 days [1].',
    citations: [{ citation: 1, filename: 'leave.txt' }],
  });
  expect(await use('ask_app', { app: 'none', message: 'Hi' })).toMatch(/^There is no central/);

  model.script.planner = ({ results }) => (results.length > 0 ? 'done' : [call('list_accounts')]);
  const { approval_id } = await use('ask_app', {
    app: app.id,
    message: 'My accounts?',
    conversation_id: first.conversation_id,
  });
  await ana.conversation.decideApproval({ id: approval_id, decision: Decision.APPROVE });
  expect(await use('ask_app', { approval_id })).toMatchObject({
    status: 'completed',
    conversation_id: first.conversation_id,
  });

  model.script.router = () => ana.consent.revokeConsent(granted).then(() => new Promise(() => {}));
  await expect(use('ask_app', { app: 'desk', message: 'Hi' })).rejects.toMatchObject({ code: 401 });
  await expect.poll(() => model.asked.at(-1).request.isClosed).toBe(true);
});

test('it keeps to the protocol for notifications, strangers, other origins and what it lacks', async () => {
  const { ana } = await setUp();
  async function send(message, headers, method = 'POST') {
    const body = typeof message === 'object' ? JSON.stringify({ jsonrpc: '2.0', ...message }) : message;
    const init = { method, body, headers: { authorization: `Bearer ${ana.secret}`, ...headers } };
    const response = await fetch(`${suite.nodes[0].httpUrl}/mcp`, init);
    const text = await response.text();
    return [
      response.status,
      text && JSON.parse(text).error?.code,
      response.headers.get('www-authenticate') ?? undefined,
    ];
  }
  const ping = { id: 1, method: 'ping' };
  expect(await send(ping, { origin: suite.nodes[0].httpUrl })).toEqual([200, undefined, undefined]);
  expect(await send({ method: 'notifications/initialized' })).toEqual([202, '', undefined]);
  expect(await send(ping, { authorization: '' })).toEqual([401, -32_000, 'Bearer realm="mandate"']);
  expect(await send(ping, { origin: 'https://example.com' })).toEqual([403, -32_000, undefined]);
  const cancelling = [
    { id: 1, method: 'tools/list' },
    { method: 'notifications/cancelled', params: { requestId: 1 } },
  ].map((message) => ({ jsonrpc: '2.0', ...message }));
  expect(await send(JSON.stringify(cancelling))).toEqual([200, undefined, undefined]);
  expect(await send('{')).toEqual([400, -32_700, undefined]);
  expect(await send({ id: 1, method: 'resources/list' })).toEqual([200, -32_601, undefined]);
  expect((await send(ping, { 'mcp-protocol-version': '1999-01-01' }))[0]).toBe(400);
  for (const method of ['GET', 'DELETE']) expect((await send(undefined, {}, method))[0]).toBe(405);
  const _meta = {
    'io.modelcontextprotocol/protocolVersion': '2026-07-28',
    'io.modelcontextprotocol/clientCapabilities': {},
  };
  const modern = (method, params) =>
    send(
      { id: 1, method, params: { _meta, ...params } },
      { 'mcp-protocol-version': '2026-07-28', 'mcp-method': method },
    );
  expect(await modern('tools/list')).toEqual([200, undefined, undefined]);
  expect(await modern('subscriptions/listen', { notifications: { toolsListChanged: true } })).toEqual([
    404,
    -32_601,
    undefined,
  ]);
});
