import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { post, publish, publishPath, tailPath, whoAmIPath } from '../support/calls.js';
import { forSuite, openNode, ownNode } from '../support/fixtures.js';
import { metric } from '../support/node.js';
import { createAgent } from '../support/tenant.js';

describe('plain JSON', () => {
  const agent = forSuite(() => createAgent(openNode));
  const call = (path, body, headers) => post(openNode, path, body, { 'x-api-key': agent.secret, ...headers });

  test('takes either spelling of a field, and answers with zero values', async () => {
    await call(publishPath, { channel_name: 'spelling', payloadJson: '1' });
    const { json } = await call(publishPath.replace('Publish', 'Fetch'), { channelName: 'spelling' });
    expect(json).toMatchObject({
      totalCount: '1',
      hasMore: false,
      messages: [{ toUserId: '', messageType: '' }],
    });
  });

  test('takes no body for an empty request, and one with a byte-order mark', async () => {
    expect((await call(whoAmIPath)).json.userId).toBe(agent.userId);
    expect((await call(whoAmIPath, '\uFEFF{}\r\n')).json.userId).toBe(agent.userId);
  });

  test.for([
    [
      'an unknown field',
      '{"channel_name": "c", "payload": "1"}',
      'MALFORMED_REQUEST',
      '"payload" is unknown',
    ],
    [
      'a payload that is not a string',
      '{"channel_name": "c", "payload_json": {}}',
      'MALFORMED_REQUEST',
      'payload_json',
    ],
    ['broken JSON', '{"channel_name": ', 'MALFORMED_REQUEST', 'JSON'],
    ['a list', '[]', 'MALFORMED_REQUEST', 'PublishRequest'],
    ['null', 'null', 'MALFORMED_REQUEST', 'PublishRequest'],
    ['Latin-1', Buffer.from('{"message_type": "é"}', 'latin1'), 'MALFORMED_REQUEST', 'utf-8'],
    [
      'a NUL',
      '{"channel_name": "c", "payload_json": "1", "message_type": "\\u0000"}',
      'INVALID_FIELD',
      'NUL',
    ],
    ['two mistakes', '{"to_user_id": "me"}', 'INVALID_FIELD', 'channel_name is required. to_user_id is "me"'],
  ])('names the cause of %s', async ([, body, reason, cause]) => {
    expect(await call(publishPath, body)).toMatchObject({
      status: 400,
      reason,
      json: { message: expect.stringContaining(cause) },
    });
  });

  test('refuses a lone surrogate', async () => {
    const { status } = await call(publishPath, '{"channel_name": "c", "payload_json": "\\"\\ud800\\""}');
    expect(status).toBe(400);
  });

  test('refuses a body past the limit, whether declared, chunked or packed', async () => {
    const large = Buffer.alloc(11_000_000, ' ');
    const attempts = [
      [large],
      [Readable.toWeb(Readable.from([large]))],
      [gzipSync(large), { 'content-encoding': 'gzip' }],
    ];
    for (const [body, headers] of attempts) {
      const { reason, json } = await call(whoAmIPath, body, headers);
      expect([reason, json.message]).toEqual([
        'REQUEST_TOO_LARGE',
        expect.stringContaining('10,485,760 bytes'),
      ]);
    }
    expect((await call(whoAmIPath, Buffer.from('{}'.padEnd(10_485_760)))).status).toBe(200);
  });

  test('counts the values of a large body before parsing it, but not what is inside strings', async () => {
    expect((await call(publishPath, `{"x": [${'{},'.repeat(60_000)}0]}`)).reason).toBe('REQUEST_TOO_LARGE');
    const messages = Array(10).fill({ payload_json: JSON.stringify(Array(15_000).fill('')) });
    expect(
      (await call(tailPath.replace('Tail', 'PublishBatch'), { channel_name: 'wide', messages })).status,
    ).toBe(200);
  });

  test('checks the credential before the body', async () => {
    expect(await post(openNode, publishPath, '{')).toMatchObject({
      status: 401,
      reason: 'CREDENTIAL_MISSING',
    });
  });

  test('says what is wrong with the path, the method, the type, the encoding and the timeout', async () => {
    expect(await call('/nothing', {})).toMatchObject({ status: 404, reason: 'UNIMPLEMENTED' });
    expect((await fetch(openNode.httpUrl + publishPath)).headers.get('allow')).toBe('POST');
    const form = await call(publishPath, 'a=b', { 'content-type': 'application/x-www-form-urlencoded' });
    expect(form).toMatchObject({
      status: 415,
      json: { message: expect.stringContaining('application/json') },
    });
    expect((await call(whoAmIPath, {}, { 'content-encoding': 'gzip' })).reason).toBe('MALFORMED_REQUEST');
    expect((await call(whoAmIPath, {}, { 'content-encoding': 'lzma' })).reason).toBe('UNIMPLEMENTED');
    expect((await call(whoAmIPath, {}, { 'connect-timeout-ms': 'soon' })).reason).toBe('INVALID_HEADER');
  });

  test('streams a line for each reply, and a last one for the error', async () => {
    await publish(agent, 'lines', { a: 1 });
    const response = await fetch(openNode.httpUrl + tailPath, {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'x-api-key': agent.secret, 'connect-timeout-ms': '500' },
      body: '{"channel_name": "lines", "from_oldest": true}',
    });
    const lines = (await response.text()).trimEnd().split('\n').map(JSON.parse);
    expect(lines[0]).toMatchObject({ messages: [{ payloadJson: '{"a":1}' }], gap: false });
    expect(lines.at(-1).error.code).toBe('deadline_exceeded');
    expect((await call(tailPath, {})).status).toBe(400);
  });

  test('replaces a request id that is unfit for a log', async () => {
    const { headers } = await call(whoAmIPath, {}, { 'x-request-id': 'a b'.repeat(100) });
    expect(headers.get('x-request-id')).toMatch(/^[0-9a-f-]{36}$/);
  });

  test('counts calls by their outcome', async () => {
    const series = `mandate_calls_total{method="${publishPath.slice(1)}",outcome="INVALID_FIELD",transport="http"}`;
    const before = await metric(openNode, series);
    await call(publishPath, {});
    expect(await metric(openNode, series)).toBe(before + 1);
  });
});

test.for(['/healthz', '/readyz', '/metrics', '/nothing'])(
  '%s has the security headers and a request id',
  async (path) => {
    const { status, headers } = await fetch(openNode.httpUrl + path, {
      headers: { origin: 'https://app.example.com' },
    });
    expect(status).toBe(path === '/nothing' ? 404 : 200);
    expect(Object.fromEntries(headers)).toMatchObject({
      'x-content-type-options': 'nosniff',
      'x-frame-options': 'DENY',
      'referrer-policy': 'no-referrer',
      'content-security-policy': expect.stringContaining("default-src 'none'"),
      'x-request-id': expect.any(String),
    });
    expect(headers.has('strict-transport-security')).toBe(false);
    expect(headers.has('access-control-allow-origin')).toBe(false);
  },
);

test('CORS answers the listed origins only, and an https address brings HSTS', async () => {
  const node = await ownNode({
    MANDATE_CORS_ORIGINS: 'https://a.example.com/, https://b.example.com',
    MANDATE_PUBLIC_URL: 'https://mandate.example.com',
  });
  const preflight = async (origin) =>
    (await fetch(node.httpUrl + publishPath, { method: 'OPTIONS', headers: { origin } })).headers;
  const allowed = await preflight('https://a.example.com');
  expect(allowed.get('access-control-allow-origin')).toBe('https://a.example.com');
  expect(allowed.get('access-control-allow-headers')).toContain('Authorization');
  expect(allowed.get('strict-transport-security')).toContain('max-age');
  expect((await preflight('https://a.example.com.evil.example')).has('access-control-allow-origin')).toBe(
    false,
  );
  const { headers } = await post(node, publishPath, {}, { origin: 'https://b.example.com' });
  expect(headers.get('access-control-expose-headers')).toContain('X-Rate-Limit-Remaining');
});
