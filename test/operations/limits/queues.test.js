// Each queue in a node is sent far more than it holds, at once.
import { readFileSync } from 'node:fs';
import { connect as connectHttp2 } from 'node:http2';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { range, tailPath } from '../../support/calls.js';
import { makeCertificate } from '../../support/certificate.js';
import { createOffice, doc } from '../../support/documents.js';
import { describeWith, forSuite, forTest, ownNode, testLong } from '../../support/fixtures.js';
import { createLibrary } from '../../support/knowledge.js';
import { adminKey, withoutAddressLimits } from '../../support/node.js';
import { pluginOf, upload } from '../../support/plugins.js';
import { addLogin, anyone, password } from '../../support/sign-in.js';
import { connect, createTenant } from '../../support/tenant.js';
import { readAll } from '../../support/workflows.js';

const unshed = { MANDATE_CALLS_AT_ONCE: '100000' };

/** As many as the queue holds must get their turn, others be refused by its name, and a later call be served. */
async function expectQueue(size, name, call, sent = 4 * size) {
  const results = await Promise.allSettled(range(0, sent).map(call));
  const refusals = results.flatMap(({ reason }) => reason?.message ?? []);
  expect([...new Set(refusals)]).toEqual([expect.stringMatching(`resource_exhausted.*${name}`)]);
  expect(sent - refusals.length).toBeGreaterThanOrEqual(size);
  await call(sent);
}

describeWith([testLong], 'a queue', { timeout: 300_000 }, () => {
  const node = forSuite((keep) => ownNode({ ...unshed, ...withoutAddressLimits }, keep));

  test('of backups holds one', () =>
    expectQueue(1, 'backups', () => readAll(connect(node, adminKey).backup.createBackup({}))));

  test("of plugins' uploads holds 20", async () => {
    const { system } = await createTenant(node);
    const add = (n) => upload(system, pluginOf('export const a = () => 1;', { pid: `p${n}` }));
    await expectQueue(20, 'uploads of plugins', add);
  });

  test('of long documents holds 50', async () => {
    const { create } = await createOffice(node);
    const contentJson = doc(...range(0, 2000).map((n) => `Paragraph ${n}`));
    await expectQueue(50, 'long documents', () => create({ contentJson }));
  });

  test('of checks against schemas holds 500', async () => {
    const { id, system } = await createTenant(node);
    const schema = { properties: { items: { uniqueItems: true } } };
    const { entity } = await system.entity.createEntity({ name: 'lists', schema });
    const data = { items: range(0, 700).map((n) => [n]) };
    // One connection of Node's holds only 10 MB.
    const clients = range(0, 10).map(() => connect(node, adminKey, id));
    const add = (n) => clients[n % 10].record.createRecord({ entityId: entity.id, data });
    // More would first wait too long for a connection to PostgreSQL.
    await expectQueue(500, 'checks against schemas', add, 1000);
  });

  async function loggingIn(server) {
    const [{ email }, { auth }] = [
      await addLogin(server, (await createTenant(server)).system),
      anyone(server),
    ];
    return () => auth.login({ username: email, password });
  }

  test('of passwords holds 500', async () => expectQueue(500, 'passwords to check', await loggingIn(node)));

  test('of searches for the local model holds 500', async () => {
    const { add, editor } = await createLibrary(await ownNode({ ...unshed, MANDATE_LOCAL_EMBEDDINGS: '' }));
    await add('cat.txt', 'The kitten sleeps on the sofa.');
    const awaiting = async () => (await editor.file.getFileStatistics({})).awaitingVectorsCount;
    await expect.poll(awaiting, { timeout: 200_000 }).toBe(0);
    const noticeOf = async () =>
      (await editor.search.search({ query: 'a young cat '.repeat(30) })).notices[0];
    const notices = await Promise.all(range(0, 2000).map(noticeOf));
    expect([...new Set(notices.filter(Boolean))]).toEqual([
      expect.stringMatching(/keywords alone.*searches/),
    ]);
    expect(notices.filter((notice) => !notice).length).toBeGreaterThanOrEqual(500);
    expect(await noticeOf()).toBeUndefined();
  });

  test('of sign-ins from one address holds 1,000', async () => {
    const call = await loggingIn(
      await ownNode({ ...unshed, MANDATE_RATE_LIMIT_ANONYMOUS_PER_HOUR: '1000000' }),
    );
    // Those that have waited for 15 s meet the limiter.
    const tolerant = () => call().catch((error) => /attempts/.test(error.message) || Promise.reject(error));
    await expectQueue(1000, 'sign-ins from this address', tolerant);
  });
});

describeWith([testLong, 'openssl'], 'one connection', { timeout: 120_000 }, () => {
  const framed = (...bytes) => Buffer.from([0, 0, 0, 0, bytes.length, ...bytes]);

  test.for([
    ['gRPC', 25_000, 'application/grpc'],
    ['HTTP/2', 1000, 'application/connect+proto'],
  ])('over %s carries %i streams, and the others wait', async ([way, limit, type]) => {
    const { cert, key } = await forTest(makeCertificate());
    const node = await ownNode({
      MANDATE_TLS_CERT_FILE: cert,
      MANDATE_TLS_KEY_FILE: key,
      MANDATE_ORGANIZATION_STREAMS: '100000',
    });
    const url = way === 'gRPC' ? `https://${node.grpcAddress}` : node.httpUrl;
    const session = connectHttp2(url, { ca: readFileSync(cert), maxSessionMemory: 1024 });
    onTestFinished(() => session.destroy());
    const headers = { ':method': 'POST', ':path': tailPath, 'content-type': type, 'x-api-key': adminKey };
    const open = [];
    for (const n of range(0, 2 * limit)) {
      const stream = session.request(headers).on('error', () => {});
      stream.once('data', () => open.push(stream)).end(framed(10, 1, 99));
      if (n % 500 === 0 && n < limit) await expect.poll(() => open.length, { interval: 5 }).toBe(n + 1);
    }
    await expect.poll(() => open.length).toBe(limit);
    await sleep(1000);
    expect(open).toHaveLength(limit);
    open[0].close(8);
    await expect.poll(() => open.length).toBe(limit + 1);
  });
});
