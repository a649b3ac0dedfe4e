import { once } from 'node:events';
import { connect as connectHttp2, constants } from 'node:http2';
import { createConnection } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'mandate';
import { expect, test } from 'vitest';
import {
  beginPost,
  openSubscription,
  outcome,
  publishAll,
  range,
  tailPath,
  whoAmIPath,
} from '../support/calls.js';
import { forSuite, forTest, ownNode } from '../support/fixtures.js';
import { createAgent, createTenant } from '../support/tenant.js';
import { beginForm, formEnd, formHead } from '../support/uploads.js';

const node = forSuite((keep) => ownNode({ MANDATE_STALL_TIMEOUT_SECONDS: '2' }, keep));

async function setUp() {
  const { system, addAgent } = await createTenant(node);
  const agent = await addAgent();
  return {
    agent,
    revoke: () => system.consumer.revokeApiKey({ id: agent.keyId }),
    openStreams: async () => (await system.signal.getStats({})).openStreamCount,
  };
}

test('a key that is revoked while its request is being sent does nothing', async () => {
  const { agent, revoke } = await setUp();
  await agent.auth.whoAmI({});
  const underWay = await beginPost(node, whoAmIPath, agent.secret);
  await revoke();
  expect((await underWay.finish('{}')).details[0].debug.reason).toBe('CREDENTIAL_REVOKED');
});

test('a request that is never finished is cut off', async () => {
  const { agent } = await setUp();
  await expect((await beginPost(node, whoAmIPath, agent.secret)).answer).rejects.toThrow('socket hang up');
});

test('so is one over gRPC, though its deadline has ended the call', async () => {
  const { agent } = await setUp();
  const session = connectHttp2(`http://${node.grpcAddress}`);
  await forTest({ stop: () => session.destroy() });
  const stream = session.request({
    ':method': 'POST',
    ':path': whoAmIPath,
    'content-type': 'application/grpc',
    'grpc-timeout': '100m',
    'x-api-key': agent.secret,
  });
  stream.resume().write(Buffer.from([0, 0, 0, 1, 0]));
  await once(stream, 'error');
  expect(stream.rstCode).toBe(constants.NGHTTP2_ENHANCE_YOUR_CALM);
});

test('an upload may be slow, but is cut off once it stalls, or goes on after a refusal', async () => {
  const editor = await createAgent(node, ['editor']);
  async function* slowly() {
    for (const _ of range(0, 8)) yield await sleep(450, 'Slow. ');
  }
  async function* messages(texts) {
    for await (const text of texts) yield { part: { filename: 'b.txt', content: Buffer.from(`B. ${text}`) } };
  }
  async function* stalling() {
    yield 'Stalled.';
    await sleep(3500);
  }
  const [slow, stalled] = [await beginForm(node, editor.secret), await beginForm(node, editor.secret)];
  const refused = await beginForm(node, '');
  const streams = [slowly(), stalling()].map((texts) =>
    outcome(editor.file.uploadLargeFile(messages(texts))),
  );
  for (const { request } of [slow, stalled]) request.write(formHead);
  for await (const text of slowly()) for (const { request } of [slow, refused]) request.write(text);
  slow.request.end(formEnd);

  expect((await slow.answer).json.file.sizeBytes).toBe('48');
  await expect(stalled.answer).rejects.toThrow('socket hang up');
  expect(refused.request.socket.destroyed).toBe(true);
  expect(await Promise.all(streams)).toEqual(['OK', expect.stringMatching(/ENHANCE_YOUR_CALM/)]);
});

test('an organization cannot park many unfinished requests', async () => {
  const patient = await ownNode({ MANDATE_STALL_TIMEOUT_SECONDS: '20' });
  const { secret } = await createAgent(patient);
  const calls = [];
  for (const _ of range(0, 101)) calls.push(await beginPost(patient, whoAmIPath, secret));
  await expect(calls.pop().answer).rejects.toThrow('socket hang up');
  for (const { finish } of calls) expect(await finish('{}')).toHaveProperty('userId');
});

test('a stalled reader whose stream has ended gives its slot back', async () => {
  const { agent, revoke, openStreams } = await setUp();
  const overGrpc = await openSubscription(agent, 'c');
  await openSubscription(createClient({ url: node.httpUrl, apiKey: agent.secret, organizationId: '' }), 'c');
  // More than the kernel's buffers hold.
  for (const _ of [1, 2, 3]) await publishAll(agent, 'c', Array(80).fill('x'.repeat(60_000)));
  await revoke();
  await expect.poll(openStreams).toBe(0);
  expect(await outcome(overGrpc.failure())).toMatch(/ENHANCE_YOUR_CALM/);
});

test('pipelined streams leave no slot behind', async () => {
  const { agent, openStreams } = await setUp();
  const body = '{"channel_name": "c"}';
  const head = [
    `POST ${tailPath} HTTP/1.1`,
    'host: test',
    `x-api-key: ${agent.secret}`,
    'content-type: application/json',
    `content-length: ${body.length}`,
  ];
  const socket = createConnection(node.ports.MANDATE_HTTP_PORT, '127.0.0.1');
  socket.write([...head, '', body].join('\r\n').repeat(5));
  await once(socket, 'data');
  expect(await openStreams()).toBe(1);
  // More than may wait, which makes the server hang up.
  socket.on('error', () => {}).write('GET /healthz HTTP/1.1\r\nhost: test\r\n\r\n'.repeat(40));
  await expect.poll(openStreams).toBe(0);
});
