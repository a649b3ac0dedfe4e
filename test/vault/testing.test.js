import { FieldKind } from 'mandate/gen/mandate/vault/v1/credential_type_pb';
import { expect, test } from 'vitest';
import { describeWith, forSuite, forTest, openNode, servers, sharedNode } from '../support/fixtures.js';
import { startHttpServer } from '../support/http-server.js';
import { startNode } from '../support/node.js';
import { startRedis } from '../support/redis-server.js';
import { createStores } from '../support/stores.js';
import { createTenant } from '../support/tenant.js';

const suite = forSuite(async (keep) => {
  const service = await keep(
    startHttpServer(({ url, headers, body }, response) => {
      if (url.startsWith('/moved')) response.writeHead(307, { location: '/models' });
      else response.writeHead(/right|AWS4-HMAC/.test(JSON.stringify(headers) + body) ? 200 : 401);
      response.end('A page that a test must not show');
    }),
  );
  return { service, node: openNode };
});

async function trial(node, type, data, define) {
  const admin = await (await createTenant(node)).addAgent(['admin']);
  if (define) await admin.credentialType.createCredentialType(define);
  const { id } = (await admin.credential.createCredential({ name: 'tested', type, data })).credential;
  const { passed, message } = await admin.credential.testCredential({ id });
  expect((await admin.credential.getCredential({ id })).credential.lastTest).toMatchObject({
    passed,
    message,
  });
  expect((await admin.audit.listEvents({ action: 'TestCredential' })).events).toMatchObject([
    { details: { passed } },
  ]);
  return [passed, message];
}

test.for([
  ['openai_api', '/models', { authorization: 'Bearer right' }],
  ['anthropic_api', '/models', { 'x-api-key': 'right', 'anthropic-version': '2023-06-01' }],
  ['google_api', '/models', { 'x-goog-api-key': 'right' }],
  ['azure_openai_api', '/openai/v1/models', { 'api-key': 'right' }],
  ['aws_bedrock_api', '/foundation-models', { authorization: 'Bearer right' }],
  ['huggingface_api', '/models', { authorization: 'Bearer right' }],
  ['openrouter_api', '/key', { authorization: 'Bearer right' }],
  ['http_api_key', '/', { authorization: 'Bearer right' }],
])('%s is put to its service', async ([type, url, headers]) => {
  const { service, node } = suite;
  expect(await trial(node, type, { api_key: 'wrong', base_url: service.url })).toEqual([
    false,
    `${service.address} answered with the status 401.`,
  ]);
  expect((await trial(node, type, { api_key: 'right', base_url: `${service.url}/` }))[0]).toBe(true);
  expect(service.requests.at(-1)).toMatchObject({ url, headers });
});

test("OAuth 2, a signed request to AWS, and an organization's own type are too", async () => {
  const {
    service: { url },
    node,
  } = suite;
  const own = {
    name: 'own',
    fields: [
      { name: 'at', kind: FieldKind.URL },
      { name: 'token', kind: FieldKind.SECRET },
    ],
    test: { url: '{at}/me', headers: ['x-token: {token}'] },
  };
  const results = [
    await trial(node, 'oauth2', { access_token: 'right', test_url: url }),
    await trial(node, 'oauth2', { client_id: 'c', client_secret: 'right', token_url: url }),
    await trial(node, 'aws_bedrock_api', {
      aws_access_key_id: 'a',
      aws_secret_access_key: 'secret',
      base_url: url,
    }),
    await trial(node, 'own', { at: url, token: 'right' }, own),
    await trial(node, 'oauth2', { access_token: 'right' }),
  ];
  expect(results.map(([passed]) => passed)).toEqual([true, true, true, true, false]);
});

test('a secret follows no redirect, and reaches no private address that is not listed', async () => {
  const { service, node } = suite;
  const before = service.requests.length;
  expect(
    (await trial(node, 'openai_api', { api_key: 'right', base_url: `${service.url}/moved` }))[1],
  ).toContain('307');
  const [host, port] = service.address.split(':');
  for (const [type, data] of [
    ['openai_api', { api_key: 'right', base_url: service.url }],
    ['redis_credentials', { host, port }],
    ['postgres_credentials', { host, port, database: 'd', user: 'u' }],
  ])
    expect(await trial(sharedNode, type, data)).toEqual([
      false,
      expect.stringContaining('MANDATE_OUTBOUND_ALLOW'),
    ]);
  expect(service.requests).toHaveLength(before + 1);
});

describeWith(['redis-server'], 'Redis', () => {
  test('takes the right password only', async () => {
    const redis = await forTest(startRedis());
    await redis.command('CONFIG', 'SET', 'requirepass', 'right');
    const ask = (password) =>
      trial(suite.node, 'redis_credentials', {
        host: '127.0.0.1',
        port: new URL(redis.url).port,
        tls: 'off',
        password,
      });
    expect([await ask('right'), await ask('other'), await ask('')]).toEqual([
      [true, 'Redis answered.'],
      [false, expect.stringContaining('WRONGPASS')],
      [false, expect.stringContaining('NOAUTH')],
    ]);
  });
});

describeWith([servers], 'PostgreSQL', () => {
  test("is connected to, unless it is the node's own", async () => {
    const { hostname: host, port, username: user, password, pathname } = new URL(process.env.DATABASE_URL);
    const data = { host, port, user, password, database: pathname.slice(1), tls: 'off' };
    const { env } = await forTest(createStores({ embedded: true }));
    const node = await forTest(startNode({ ...env, MANDATE_OUTBOUND_ALLOW: `${host}:${port}` }));
    expect(await trial(node, 'postgres_credentials', data)).toEqual([true, 'PostgreSQL answered.']);
    expect((await trial(node, 'postgres_credentials', { ...data, database: 'absent' }))[1]).toContain(
      'does not exist',
    );
    expect((await trial(suite.node, 'postgres_credentials', data))[1]).toContain("Mandate's own stores");
  });
});
