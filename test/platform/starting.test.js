import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openTail, outcome, publish } from '../support/calls.js';
import { describeWith, forTest, ownNode, servers, sharedNode } from '../support/fixtures.js';
import { adminKey, startNode } from '../support/node.js';
import { mandateBin, run } from '../support/programs.js';
import { createStores, query } from '../support/stores.js';
import { connect, createAgent } from '../support/tenant.js';

test('every mistake in the settings is named at once, and no secret', async () => {
  const env = {
    MANDATE_HTTP_PORT: '80800',
    MANDATE_ADMIN_KEY: 'too-short',
    MANDATE_RATE_LIMITS: 'maybe',
    MANDATE_CORS_ORIGINS: 'https://example.com/app',
    MANDATE_TRUSTED_PROXIES: '10.0.0.0/33',
    MANDATE_TLS_CERT_FILE: 'missing.pem',
    MANDATE_SIGNAL_TTL_SECONDS: '1h',
    DATABASE_URL: 'mysql://user:hunter2@host/db',
  };
  const { status, stderr } = await run(process.execPath, [mandateBin, 'serve'], { env });
  expect(status).toBe(1);
  for (const name of Object.keys(env)) expect(stderr).toContain(`\n  ${name} `);
  expect(stderr).not.toMatch(/hunter2|too-short|\n\s+at /);
});

test('a port that is taken is named', async () => {
  const port = sharedNode.grpcAddress.split(':').at(-1);
  await expect(ownNode({ MANDATE_GRPC_PORT: port })).rejects.toThrow(
    /ended with 1:.*EADDRINUSE.*MANDATE_GRPC_PORT/s,
  );
});

test('logs are JSON, hold no key, and warn of a misspelt setting', async () => {
  const node = await ownNode({ MANDATE_LOG_LEVEL: 'debug', MANDATE_HTTP_PROT: '1' });
  const agent = await createAgent(node);
  await agent.auth.whoAmI({}, { headers: { 'x-request-id': 'r-1' } });
  await outcome(connect(node, `${agent.secret}é`).auth.whoAmI({}));
  await node.stop();
  expect(node.logs()).toContainEqual(
    expect.objectContaining({ level: 'warn', names: ['MANDATE_HTTP_PROT'] }),
  );
  expect(node.logs()).toContainEqual(
    expect.objectContaining({ request_id: 'r-1', outcome: 'OK', user_id: agent.userId }),
  );
  for (const secret of [agent.secret, adminKey]) expect(JSON.stringify(node.logs())).not.toContain(secret);
});

test("the admin's key is made once, kept private, replaced by the setting, and never brought back", async () => {
  const { env } = await forTest(createStores());
  const path = join(env.MANDATE_DATA_DIR, 'admin.key');
  async function withNode(MANDATE_ADMIN_KEY, work) {
    const node = await forTest(startNode({ ...env, MANDATE_ADMIN_KEY }));
    const kept = existsSync(path) ? readFileSync(path, 'utf8').trim() : undefined;
    await work(node, kept);
    await node.stop();
    return kept;
  }
  const ping = (node, key) => outcome(connect(node, key).auth.whoAmI({}));

  const first = await withNode('', async (node, kept) => {
    expect(statSync(path).mode & 0o777).toBe(0o600);
    expect((await connect(node, kept).auth.whoAmI({})).permissions).toContain('system:manage');
  });
  await withNode('', async (node, kept) => expect([kept, await ping(node, first)]).toEqual([first, 'OK']));
  await withNode(adminKey, async (node, kept) => {
    expect([kept, await ping(node, first)]).toEqual([undefined, 'CREDENTIAL_REVOKED']);
  });
  await withNode(first, async (node) => {
    expect(await ping(node, first)).toBe('CREDENTIAL_REVOKED');
    const { consumer } = connect(node, adminKey);
    await consumer.revokeApiKey({ id: (await consumer.listApiKeys({})).apiKeys.at(-1).id });
  });
  await withNode(adminKey, async (node, kept) => {
    expect([await ping(node, adminKey), await ping(node, kept)]).toEqual(['CREDENTIAL_REVOKED', 'OK']);
    expect((await connect(node, kept).organization.listOrganizations({})).organizations).toHaveLength(1);
  });
});

test('embedded: a folder serves one process, and outlives kill -9 with its records but not its signals', async () => {
  const { env } = await forTest(createStores({ embedded: true }));
  const node = await forTest(startNode(env));
  await expect(startNode(env)).rejects.toThrow('Another Mandate is using');
  const { secret, ...agent } = await createAgent(node);
  await publish(agent, 'c', 1);
  const { cursor } = await openTail(agent, { channelName: 'c' });
  await node.stop('SIGKILL');

  const again = connect(await forTest(startNode(env)), secret);
  await publish(again, 'c', 2);
  expect(await openTail(again, { channelName: 'c', cursor })).toMatchObject({ values: [2], gaps: 1 });
});

describeWith([servers], 'a PostgreSQL database', () => {
  test('is refused if its encoding is not UTF-8', async () => {
    const { env } = await forTest(
      createStores({ databaseOptions: "encoding 'LATIN1' locale 'C' template template0" }),
    );
    await expect(startNode(env)).rejects.toThrow('its encoding is LATIN1');
  });

  test("is refused, and left as it was, if it holds another program's tables", async () => {
    const { env } = await forTest(createStores());
    await query(env.DATABASE_URL, 'create table users (name text)');
    await expect(startNode(env)).rejects.toThrow(/changed nothing: relation .*users.* already exists/);
    expect(
      await query(env.DATABASE_URL, "select tablename from pg_tables where schemaname = 'public'"),
    ).toHaveLength(1);
  });

  test('is taken after a newer release, unless that one says otherwise or the history differs', async () => {
    const { env } = await forTest(createStores());
    const sql = (text) => query(env.DATABASE_URL, text);
    const boot = async () => (await startNode(env)).stop();
    await boot();
    await sql("insert into mandate_migrations values (9000, '9000_later.sql', '', 0)");
    expect(await boot()).toBe(0);
    await sql('update mandate_migrations set needs_version = 9000 where version = 9000');
    await expect(boot()).rejects.toThrow('A newer Mandate has changed this database');
    await sql("update mandate_migrations set needs_version = 0, checksum = 'other'");
    await expect(boot()).rejects.toThrow("differs from this build's");
  });

  test('holds no secret of a key', async () => {
    const { env } = await forTest(createStores());
    const { secret, keyId } = await createAgent(await forTest(startNode(env)));
    const [{ dump }] = await query(
      env.DATABASE_URL,
      "select schema_to_xml('public', true, false, '')::text as dump",
    );
    expect(dump).toContain(keyId);
    for (const text of [secret, adminKey]) expect(dump).not.toContain(text.slice(10));
  });
});
