import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import { createConnectTransport } from '@connectrpc/connect-node';
import { Metadata } from '@grpc/grpc-js';
import { createClient, services } from 'mandate';
import { describe, expect, test } from 'vitest';
import { outcome, post, range, refusal } from '../support/calls.js';
import { forSuite, forTest, openNode } from '../support/fixtures.js';
import { grpcJs } from '../support/grpc-js.js';
import { createTenant } from '../support/tenant.js';
import { beginForm, download, formEnd, formHead, formType, inParts, MiB } from '../support/uploads.js';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const text = () => Buffer.from(`A note on ${randomUUID()}.`);
const largePath = '/mandate.knowledge.v1.FileService/UploadLargeFile';

async function setUp() {
  const tenant = await createTenant(openNode);
  return { tenant, editor: await tenant.addAgent(['editor']) };
}

const overHttp = ({ secret }, more) =>
  createClient({ url: openNode.httpUrl, apiKey: secret, organizationId: '', ...more });

/** Each part is a name and a text, or a name, bytes and a file name. */
async function postForm({ secret }, parts, headers) {
  const form = new FormData();
  for (const [name, value, filename] of parts)
    form.append(name, ...(filename ? [new Blob([value]), filename] : [value]));
  const { body, headers: made } = new Response(form);
  const type = { 'content-type': made.get('content-type') };
  return post(openNode, '/files', body, { 'x-api-key': secret, ...type, ...headers });
}

const suite = forSuite(async () => ({ ...(await setUp()), largest: randomBytes(50 * MiB) }));

describe.for([
  ['a gRPC stream', (agent) => agent],
  ["the TypeScript client's form", overHttp],
])('%s', ([, clientOf]) => {
  const upload = (agent, fields, content, options) =>
    clientOf(agent).file.uploadLargeFile(inParts(fields, content), options);

  test('takes 50 MiB and its fields, and not a byte more', async () => {
    const { editor, largest } = suite;
    const fields = {
      filename: 'Übersicht/"天気".bin',
      description: 'Two\nlines',
      externalId: randomUUID(),
      readerUserIds: [editor.userId],
    };
    const { file } = await upload(editor, fields, largest);
    expect(file).toMatchObject({ ...fields, sha256: sha256(largest) });
    expect(sha256(await download(editor, file.id))).toBe(file.sha256);
    await editor.file.deleteFile({ id: file.id });

    const { reason, message } = await refusal(upload(editor, fields, Buffer.concat([largest, Buffer.of(0)])));
    expect(reason).toBe('REQUEST_TOO_LARGE');
    expect(message).toContain('the limit is 52,428,800 bytes');
  });

  test('is held to its bounds and to policies', async () => {
    const { tenant, editor } = await setUp();
    await tenant.deny(['files:write'], 'size(request.body.part.content) > 1500000');
    expect((await refusal(upload(editor, {}, text()))).fields).toEqual(['part.filename']);
    expect(await outcome(upload(editor, { filename: 'a' }, randomBytes(2 * MiB)))).toBe('POLICY_DENIED');
    expect(await outcome(upload(editor, { filename: 'a' }, text()))).toBe('OK');
  });
});

test('an idempotency key knows a request however it is cut up and sent', async () => {
  const { editor } = suite;
  const [content, headers] = [text(), { 'idempotency-key': randomUUID() }];
  const send = (bytes) => editor.file.uploadLargeFile(inParts({ filename: 'a.txt' }, bytes, 3), { headers });
  const { file } = await send(content);
  const again = await postForm(editor, [['file', content, 'a.txt']], headers);
  expect(again.headers.get('idempotency-replay')).toBe('true');
  expect(again.json).toMatchObject({ file: { id: file.id }, duplicate: false });
  expect(await outcome(send(text()))).toBe('IDEMPOTENCY_KEY_REUSED');
});

describe('a stream', () => {
  test('with no message is refused', async () => {
    expect(await outcome(suite.editor.file.uploadLargeFile((async function* () {})()))).toBe(
      'MALFORMED_REQUEST',
    );
  });

  test('that is cancelled leaves no part of a file', async () => {
    const { editor } = await setUp();
    const { client } = await forTest(grpcJs(openNode.grpcAddress));
    const { input, output } = services.file.method.uploadLargeFile;
    const metadata = new Metadata();
    metadata.set('x-api-key', editor.secret);
    const encode = (request) => Buffer.from(toBinary(input, create(input, request)));
    const call = client.makeClientStreamRequest(
      largePath,
      encode,
      (bytes) => fromBinary(output, bytes),
      metadata,
      () => {},
    );
    await new Promise((resolve) => call.write({ part: { filename: 'cut.txt', content: text() } }, resolve));
    await sleep(100);
    call.cancel();

    const controller = new AbortController();
    async function* interrupted() {
      yield { part: { filename: 'cut.txt', content: text() } };
      await sleep(100);
      controller.abort();
      await sleep(100);
    }
    await refusal(editor.file.uploadLargeFile(interrupted(), { signal: controller.signal }));
    async function* failing() {
      yield { part: { filename: 'cut.txt', content: text() } };
      await sleep(100);
      throw new Error('The disk has failed');
    }
    await refusal(editor.file.uploadLargeFile(failing()));

    await sleep(200);
    await editor.file.uploadLargeFile(inParts({ filename: 'whole.txt' }, text()));
    expect((await editor.file.listFiles({})).files.map(({ filename }) => filename)).toEqual(['whole.txt']);
  });

  test('over Connect or as JSON is pointed to the other ways', async () => {
    const createTransport = (options) => createConnectTransport({ ...options, httpVersion: '1.1' });
    const client = overHttp(suite.editor, { createTransport });
    const { reason, message } = await refusal(
      client.file.uploadLargeFile(inParts({ filename: 'a' }, text())),
    );
    expect(reason).toBe('UNIMPLEMENTED');
    expect(message).toMatch(/gRPC port.*POST \/files/);
    expect((await post(openNode, largePath, {})).json.message).toBe(message);
  });
});

describe('a form', () => {
  const file = ['file', 'Hello.', 'a.txt'];

  test('has its fields in any order and either spelling, and its name in UTF-8', async () => {
    const { tenant, editor } = suite;
    const readers = [(await tenant.addAgent()).userId, editor.userId];
    const { status, json } = await postForm(editor, [
      ['reader_user_ids', readers[0]],
      ['file', text(), 'Berichte/Größe "天気".txt'],
      ['readerUserIds', readers[1]],
      ['description', 'Für Zoë'],
      ['collection_id', ''],
    ]);
    expect(status).toBe(200);
    expect(json).toMatchObject({
      file: { filename: 'Berichte/Größe "天気".txt', description: 'Für Zoë' },
      duplicate: false,
    });
    expect(json.file.readerUserIds.sort()).toEqual(readers.sort());
  });

  test.for([
    [
      [file, ['readers', 'x']],
      /^readers is not a field of this form, which has file, filename, collection_id/,
    ],
    [[['description', 'x']], /^file is required/],
    [[['file', 'Hello.']], /^file must be a file/],
    [[['upload', 'Hello.', 'a.txt']], /^upload holds a file/],
    [[file, file], /^file is given twice/],
    [[file, ['external_id', 'a'], ['externalId', 'b']], /^external_id is given twice/],
    [[file, ['description', 'x'.repeat(20_000)]], /^description has more than/],
    [[file, ['description', 'a\0']], /description/],
    [[file, ['reader_user_ids', '']], /reader_user_ids\[0\] is ""; it must be a UUID/],
  ])('names what is wrong with it (%#)', async ([parts, message]) => {
    const { status, reason, json } = await postForm(suite.editor, parts);
    expect([status, reason]).toEqual([400, 'INVALID_FIELD']);
    expect(json.message).toMatch(message);
  });

  test.for([
    ['application/json', '{}', 'INVALID_HEADER'],
    ['multipart/form-data; charset=utf-8', formHead, 'INVALID_HEADER'],
    [formType, '', 'MALFORMED_REQUEST'],
    [formType, `${formHead}It stops here`, 'MALFORMED_REQUEST'],
    [formType, `--cut\r\nno header\r\n\r\n${formEnd}`, 'MALFORMED_REQUEST'],
  ])('that is none is refused (%#)', async ([type, body, reason]) => {
    const headers = { 'x-api-key': suite.editor.secret, 'content-type': type };
    expect((await post(openNode, '/files', body, headers)).reason).toBe(reason);
  });

  test('is refused unread for its caller, its rate or its length', async () => {
    const { tenant, editor } = await setUp();
    const reasonFor = async (key, headers) => (await (await beginForm(openNode, key, headers)).answer).reason;
    expect(await reasonFor('')).toBe('CREDENTIAL_MISSING');
    expect(await reasonFor((await tenant.addAgent([])).secret)).toBe('PERMISSION_MISSING');
    await tenant.system.rateLimit.createRateLimit({ consumerId: editor.consumerId, perMonth: 1n });
    expect(await reasonFor(editor.secret, { 'content-length': 100 * MiB })).toBe('REQUEST_TOO_LARGE');
    expect(await reasonFor(editor.secret)).toBe('RATE_LIMITED');
  });

  test('does nothing if its key is revoked while it is sent', async () => {
    const { tenant, editor } = await setUp();
    await editor.auth.whoAmI({});
    const { request, answer } = await beginForm(openNode, editor.secret);
    request.write(`${formHead}Hello.`);
    await tenant.system.consumer.revokeApiKey({ id: editor.keyId });
    request.end(formEnd);
    expect((await answer).reason).toBe('CREDENTIAL_REVOKED');
  });
});

test("uploads share a node's memory, and no organization gets all of it", async () => {
  const [first, second, third] = [await setUp(), await setUp(), await setUp()].map(({ editor }) => editor);
  const begin = ({ secret }) => beginForm(openNode, secret, { 'content-length': 50 * MiB });
  const fill = (editor) => Promise.all(range(0, 5).map(() => begin(editor)));
  const stream = (editor) =>
    outcome(editor.file.uploadLargeFile(inParts({ filename: 'a' }, randomBytes(13 * MiB))));

  const parked = await fill(first);
  await first.auth.whoAmI({});
  const { reason, headers, json } = await (await begin(first)).answer;
  expect([reason, headers['retry-after']]).toEqual(['SERVER_BUSY', '2']);
  expect(json.message).toContain("this organization's");
  expect((await postForm(second, [['file', text(), 'a.txt']])).status).toBe(200);

  await fill(second);
  expect(await stream(third)).toBe('SERVER_BUSY');
  for (const { request } of parked) request.destroy();
  await expect.poll(() => stream(first)).toBe('OK');
});
