import { once } from 'node:events';
import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import { BinaryReader, BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import {
  compressionGzip,
  createGrpcTransport,
  createConnectTransport as createNodeTransport,
} from '@connectrpc/connect-node';
import { createConnectTransport, createGrpcWebTransport } from '@connectrpc/connect-web';
import { status } from '@grpc/grpc-js';
import { createClient, services } from 'mandate';
import { StatusSchema } from 'mandate/gen/google/rpc/status_pb';
import { Health, HealthCheckResponse_ServingStatus as Serving } from 'mandate/gen/health/v1/health_pb';
import { describe, expect, test } from 'vitest';
import { openSubscription, openTail, publish, publishPath, refusal, tailPath } from '../support/calls.js';
import { forTest, sharedNode } from '../support/fixtures.js';
import { grpcJs } from '../support/grpc-js.js';
import { createAgent, createTenant } from '../support/tenant.js';

const { publish: Publish, subscribe: Subscribe } = services.signalChannels.method;
const gzip = { sendCompression: compressionGzip, compressMinBytes: 0 };
// Node's HTTP/2 client would refuse to send 10 MB.
const overGrpc = { baseUrl: `http://${sharedNode.grpcAddress}`, nodeOptions: { maxSessionMemory: 100 } };
const transports = {
  gRPC: (options) => createGrpcTransport({ ...options, ...overGrpc }),
  'gRPC with gzip': (options) => createGrpcTransport({ ...options, ...gzip, ...overGrpc }),
  'Connect JSON': createConnectTransport,
  'Connect binary': (options) => createConnectTransport({ ...options, useBinaryFormat: true }),
  'Connect with gzip': (options) => createNodeTransport({ ...options, ...gzip, httpVersion: '1.1' }),
  'gRPC-Web': createGrpcWebTransport,
  'gRPC-Web JSON': (options) => createGrpcWebTransport({ ...options, useBinaryFormat: false }),
};

describe.for(Object.entries(transports))('%s', ([, createTransport]) => {
  async function setUp() {
    const tenant = await createTenant(sharedNode);
    const agent = await tenant.addAgent();
    const client = createClient({
      url: sharedNode.httpUrl,
      apiKey: agent.secret,
      organizationId: '',
      createTransport,
    });
    return { tenant, agent, client };
  }

  test('publishes, and streams what was published', async () => {
    const { client } = await setUp();
    const [subscription, tail] = [
      await openSubscription(client, 'c'),
      await openTail(client, { channelName: 'c' }),
    ];
    await publish(client, 'c', 'Grüße 😀');
    expect(await subscription.until('Grüße 😀')).toEqual(['Grüße 😀']);
    expect(await tail.until('Grüße 😀')).toEqual(['Grüße 😀']);
  });

  test('carries an error with its reason and fields, of a call and of a stream', async () => {
    const { client } = await setUp();
    const expected = { code: 'InvalidArgument', reason: 'INVALID_FIELD', fields: ['channel_name'] };
    const unary = await refusal(publish(client, 'ü 100%', 1));
    expect(unary).toMatchObject(expected);
    expect(unary.message).toBe(`channel_name is "ü 100%"; it must be letters, digits, '.', '_' and '-'.`);
    expect(await refusal(openTail(client, { channelName: '' }))).toMatchObject(expected);
  });

  test('carries the rate limit headers and the request id, also on a refusal', async () => {
    const { tenant, agent, client } = await setUp();
    await tenant.system.rateLimit.createRateLimit({ consumerId: agent.consumerId, perHour: 1n });
    let headers;
    await client.auth.whoAmI(
      {},
      {
        headers: { 'x-request-id': 'trace-1' },
        onHeader: (received) => {
          headers = received;
        },
      },
    );
    const limit = { 'x-rate-limit-limit': '1', 'x-rate-limit-remaining': '0' };
    expect(Object.fromEntries(headers)).toMatchObject({
      ...limit,
      'x-rate-limit-reset': '3600',
      'x-request-id': 'trace-1',
    });

    const { error, code } = await refusal(client.auth.whoAmI({}));
    expect(code).toBe('ResourceExhausted');
    expect(Object.fromEntries(error.metadata)).toMatchObject({
      ...limit,
      'retry-after': expect.stringMatching(/^3(59\d|600)$/),
    });
    expect(error.metadata.get('x-request-id')).toMatch(/^[0-9a-f-]{36}$/);
  });

  test('ends an open stream with an error, and frees what a reader leaves', async () => {
    const { tenant, agent, client } = await setUp();
    const openStreams = async () => (await tenant.system.signal.getStats({})).openStreamCount;
    const [left, revoked] = [
      await openTail(client, { channelName: 'c' }),
      await openTail(client, { channelName: 'c' }),
    ];
    expect(await openStreams()).toBe(2);
    left.close();
    await expect.poll(openStreams).toBe(1);
    await tenant.system.consumer.revokeApiKey({ id: agent.keyId });
    expect(await refusal(revoked.failure())).toMatchObject({
      code: 'Unauthenticated',
      reason: 'CREDENTIAL_REVOKED',
    });
    await expect.poll(openStreams).toBe(0);
  });

  test('refuses a request of more than 10 MB, and serves the next', async () => {
    const { client } = await setUp();
    expect(await refusal(publish(client, 'c', 'x'.repeat(11_000_000)))).toMatchObject({
      code: 'ResourceExhausted',
    });
    expect((await publish(client, 'c', 1)).channelMessageCount).toBe(1n);
  });
});

describe('grpc-js', () => {
  async function setUp() {
    const agent = await createAgent(sharedNode);
    return { agent, grpc: await forTest(grpcJs(sharedNode.grpcAddress, agent.secret)) };
  }

  test('gets the headers of Subscribe before any message', async () => {
    const { grpc } = await setUp();
    const stream = grpc.stream(Subscribe, { channelName: 'c' }).on('error', () => {});
    await once(stream, 'metadata');
    const { reply } = await grpc.call(Publish, { channelName: 'c', payloadJson: '{}' });
    expect((await once(stream, 'data'))[0].messageId).toBe(reply.messageId);
    stream.cancel();
  });

  test("speaks the Open Bank Project's field numbers", async () => {
    const { agent, grpc } = await setUp();
    const encode = (fields) => {
      const writer = new BinaryWriter();
      for (const [number, text] of Object.entries(fields))
        writer.tag(Number(number), WireType.LengthDelimited).string(text);
      return Buffer.from(writer.finish());
    };
    const decode = (bytes) => {
      const fields = {};
      for (const reader = new BinaryReader(bytes); reader.pos < reader.len; ) {
        const [number, type] = reader.tag();
        fields[number] = type === WireType.Varint ? reader.int32() : Buffer.from(reader.bytes());
      }
      return fields;
    };
    const call = async (method, fields) =>
      decode((await grpc.callWithBytes(publishPath.replace(/\w+$/, method), encode(fields))).reply);
    const text = (fields, ...numbers) => numbers.map((number) => String(fields[number]));

    await call('Publish', { 1: 'c', 4: '0' });
    const receipt = await call('Publish', { 1: 'c', 2: agent.userId, 3: 'kind', 4: '[]' });
    expect([String(receipt[2]), receipt[4]]).toEqual(['c', 2]);
    const page = await call('Fetch', { 1: 'c' });
    const last = decode(page[2]);
    expect([String(page[1]), page[3]]).toEqual(['c', 2]);
    expect(text(last, 1, 2, 3, 4, 5, 7, 8)).toEqual([
      String(receipt[1]),
      'c',
      agent.consumerId,
      agent.userId,
      agent.userId,
      'kind',
      '[]',
    ]);
    expect(last[6]).toEqual(receipt[3]);
    expect(decode((await call('ListChannels', {}))[1])).toEqual({
      1: Buffer.from('c'),
      2: 2,
      3: expect.closeTo(3600, -1),
    });
  });

  test.for([
    ['bytes that are no message', Buffer.from([0x0a, 0xff, 0xff])],
    ['text that is not UTF-8', Buffer.from([0x0a, 0x01, 0xff])],
  ])('blames the caller for %s', async ([, bytes]) => {
    const { grpc } = await setUp();
    const error = await grpc.callWithBytes(publishPath, bytes).catch((thrown) => thrown);
    expect(error.code).toBe(status.INVALID_ARGUMENT);
    const { details } = fromBinary(StatusSchema, error.metadata.get('grpc-status-details-bin')[0]);
    expect(Buffer.from(details[0].value).toString()).toContain('MALFORMED_REQUEST');
  });

  test('counts a long list before decoding it', async () => {
    const { grpc } = await setUp();
    const emptyItems = Buffer.alloc(4_000_000, Buffer.from([0x12, 0x00]));
    await expect(
      grpc.callWithBytes(tailPath.replace('Tail', 'PublishBatch'), emptyItems),
    ).rejects.toMatchObject({
      details: 'messages has 2,000,000 items; the limit is 1,000.',
    });
  });

  test('ends a stream at its deadline', async () => {
    const { grpc } = await setUp();
    const stream = grpc.stream(Subscribe, { channelName: 'c' }, { deadline: Date.now() + 200 }).resume();
    expect((await once(stream, 'error'))[0].code).toBe(status.DEADLINE_EXCEEDED);
  });

  test('keeps a stream whose deadline is 24 days away', async () => {
    const { grpc } = await setUp();
    const stream = grpc.stream(Subscribe, { channelName: 'c' }, { deadline: Date.now() + 24 * 86_400_000 });
    await once(stream, 'metadata');
    await grpc.call(Publish, { channelName: 'c', payloadJson: '1' });
    expect((await once(stream, 'data'))[0].payloadJson).toBe('1');
    stream.on('error', () => {}).cancel();
  });

  test('answers health checks without a credential', async () => {
    const grpc = await forTest(grpcJs(sharedNode.grpcAddress));
    for (const service of ['', services.signal.typeName]) {
      expect((await grpc.call(Health.method.check, { service })).reply.status).toBe(Serving.SERVING);
    }
  });

  test.for(['v1', 'v1alpha'])('lists the services through reflection %s', async (version) => {
    const { client } = await forTest(grpcJs(sharedNode.grpcAddress));
    const same = (bytes) => bytes;
    const stream = client.makeBidiStreamRequest(
      `/grpc.reflection.${version}.ServerReflection/ServerReflectionInfo`,
      same,
      same,
    );
    stream.end(Buffer.from(new BinaryWriter().tag(7, WireType.LengthDelimited).string('*').finish()));
    const listing = Buffer.concat(await stream.toArray()).toString();
    for (const { typeName } of Object.values(services)) expect(listing).toContain(typeName);
  });
});

test('gRPC-Web in its text form', async () => {
  const agent = await createAgent(sharedNode);
  const message = toBinary(Publish.input, create(Publish.input, { channelName: 'c', payloadJson: '1' }));
  const response = await fetch(sharedNode.httpUrl + publishPath, {
    method: 'POST',
    headers: { 'content-type': 'application/grpc-web-text', 'x-api-key': agent.secret },
    body: Buffer.from([0, 0, 0, 0, message.length, ...message]).toString('base64'),
  });
  const body = Buffer.concat(
    (await response.text()).match(/.{4}/g).map((group) => Buffer.from(group, 'base64')),
  );
  const end = 5 + body.readUInt32BE(1);
  expect(fromBinary(Publish.output, body.subarray(5, end)).channelMessageCount).toBe(1n);
  expect(body.subarray(end + 5).toString()).toBe('grpc-status: 0\r\n');
});
