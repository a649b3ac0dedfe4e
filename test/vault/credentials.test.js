import { timestampFromMs } from '@bufbuild/protobuf/wkt';
import { FieldKind } from 'mandate/gen/mandate/vault/v1/credential_type_pb';
import { expect, test } from 'vitest';
import { outcome, refusal } from '../support/calls.js';
import { sharedNode } from '../support/fixtures.js';
import { actFor, createTenant } from '../support/tenant.js';

const secret = 'sk-a-secret-of-the-vault';

async function setUp() {
  const tenant = await createTenant(sharedNode);
  const admin = await tenant.addPerson(['admin']);
  const add = async (more) =>
    (
      await admin.credential.createCredential({
        name: 'main',
        type: 'openai_api',
        data: { api_key: secret },
        ...more,
      })
    ).credential;
  const trail = async (id) =>
    (await admin.audit.listEvents({ resource: `credential/${id}` })).events.toReversed();
  return { ...tenant, admin, vault: admin.credential, add, trail };
}

test('only revealing returns a secret, and the trail of it all outlives the credential', async () => {
  const { vault, add, trail, addPerson, addRole, admin, addAgent } = await setUp();
  const made = await add({ tags: ['a', 'a', 'b'] });
  const { id } = made;
  expect(made).toMatchObject({ environment: 'production', tags: ['a', 'b'], secretFields: ['api_key'] });
  expect(made.data).toEqual({ base_url: 'https://api.openai.com/v1' });
  const changed = await vault.updateCredential({ id, name: 'renamed', data: { api_key: `${secret}2` } });
  const keeper = await addPerson([await addRole(['credentials:read', 'credentials:write'])]);
  const lent = await actFor(admin, await addAgent(), ['credentials:reveal']);
  expect([
    await outcome(keeper.credential.revealCredential({ id })),
    await outcome(lent.credential.revealCredential({ id })),
  ]).toEqual(['PERMISSION_MISSING', 'NOT_UNDER_CONSENT']);
  expect((await vault.revealCredential({ id })).data.api_key).toBe(`${secret}2`);
  const shown = [made, changed, await vault.getCredential({ id }), await vault.listCredentials({})];
  await vault.deleteCredential({ id });
  const events = await trail(id);
  expect(events.map(({ action }) => action)).toEqual([
    'CreateCredential',
    'UpdateCredential',
    'RevealCredential',
    'DeleteCredential',
  ]);
  expect(events[1].details).toEqual({ name: { old: 'main', new: 'renamed' }, data_changed: true });
  expect((await admin.audit.listEvents({ action: 'AccessDenied' })).events).toHaveLength(2);
  expect(
    JSON.stringify([shown, events], (_, value) => (typeof value === 'bigint' ? 0 : value)),
  ).not.toContain(secret);
});

test('one that is disabled or has expired is refused, and that is audited', async () => {
  const { vault, add, trail } = await setUp();
  const { id } = await add({ expireTime: timestampFromMs(1000) });
  const reveal = () => outcome(vault.revealCredential({ id }));
  expect(await reveal()).toBe('STORED_CREDENTIAL_EXPIRED');
  await vault.updateCredential({ id, disabled: true, updateMask: { paths: ['expire_time', 'disabled'] } });
  expect([await reveal(), await outcome(vault.testCredential({ id }))]).toEqual(
    Array(2).fill('STORED_CREDENTIAL_DISABLED'),
  );
  await vault.updateCredential({ id, updateMask: { paths: ['disabled'] } });
  expect(await reveal()).toBe('OK');
  expect(
    (await trail(id))
      .filter(({ action }) => action === 'CredentialRefused')
      .map(({ details }) => details.service),
  ).toEqual(['reveal', 'reveal', 'test']);
});

test('names are apart for each environment, and lists filter', async () => {
  const { vault, add } = await setUp();
  const [, staging] = [await add(), await add({ environment: 'staging', tags: ['eu'] })];
  expect(await outcome(add())).toBe('ALREADY_EXISTS');
  for (const filter of [{ environment: 'staging' }, { tag: 'eu', type: 'openai_api', name: 'main' }])
    expect((await vault.listCredentials(filter)).credentials).toEqual([staging]);
});

test.for([
  ['openai_api', {}, 'data.api_key is required'],
  ['openai_api', { api_key: 5 }, 'must be text'],
  ['openai_api', { apikey: secret }, 'the fields of openai_api are api_key'],
  ['openai_api', { api_key: 'k', base_url: `https://u:${secret}@example.com` }, 'with no user'],
  ['redis_credentials', { host: 'h', port: secret }, 'data.port must be a number'],
  ['redis_credentials', { host: 'h', tls: 'maybe' }, 'one of verify, unverified, off'],
  ['nothing', {}, 'the built-in ones are openai_api'],
])('%s with %j is refused by its cause', async ([type, data, cause]) => {
  const { message } = await refusal((await setUp()).add({ type, data }));
  expect(message).toContain(cause);
  expect(message).not.toContain(secret);
});

test('a secret goes to another address only if it is given again', async () => {
  const { vault, add } = await setUp();
  const { id } = await add({
    type: 'postgres_credentials',
    data: { host: 'db.example.com', database: 'd', user: 'u', password: secret },
  });
  const change = (data) => outcome(vault.updateCredential({ id, data }));
  for (const data of [{ host: 'other.example.com' }, { port: 1 }, { tls: 'off' }])
    expect(await change(data)).toBe('SECRET_NEEDED_AGAIN');
  expect([await change({ database: 'e' }), await change({ port: '5433', password: 'new' })]).toEqual([
    'OK',
    'OK',
  ]);
  expect((await vault.revealCredential({ id })).data).toEqual({
    host: 'db.example.com',
    port: 5433,
    tls: 'verify',
    database: 'e',
    user: 'u',
    password: 'new',
  });
});

test('an organization defines its own types, and keeps one that is in use', async () => {
  const { admin, add, vault } = await setUp();
  const types = admin.credentialType;
  const fields = [
    { name: 'shop', kind: FieldKind.TEXT, required: true },
    { name: 'token', kind: FieldKind.SECRET },
  ];
  const define = (name, url) => types.createCredentialType({ name, fields, test: { url } });
  expect(
    await Promise.all(
      [
        define('oauth2', 'https://example.com'),
        define('a', 'https://example.com/{token}'),
        define('b', 'https://{nope}'),
      ].map(outcome),
    ),
  ).toEqual(['ALREADY_EXISTS', 'INVALID_FIELD', 'INVALID_FIELD']);
  const { id } = (await define('shop', 'https://{shop}.example.com')).credentialType;
  const credential = await add({ type: 'shop', data: { shop: 'ours', token: secret } });
  expect(await outcome(vault.updateCredential({ id: credential.id, data: { shop: 'theirs' } }))).toBe(
    'SECRET_NEEDED_AGAIN',
  );
  expect(await outcome(types.deleteCredentialType({ id }))).toBe('CREDENTIAL_TYPE_IN_USE');
  await types.updateCredentialType({ id, disabled: true });
  expect(await outcome(add({ name: 'second', type: 'shop', data: { shop: 'x' } }))).toBe('INVALID_FIELD');
  expect(await outcome((await setUp()).admin.credentialType.getCredentialType({ name: 'shop' }))).toBe(
    'NOT_FOUND',
  );
  await vault.deleteCredential({ id: credential.id });
  await types.deleteCredentialType({ id });
  expect((await types.listCredentialTypes({})).credentialTypes.every(({ builtIn }) => builtIn)).toBe(true);
});

test("the platform's credentials are for system admins alone", async () => {
  const { system, add, vault } = await setUp();
  expect(await outcome(add({ platform: true }))).toBe('PERMISSION_MISSING');
  const { id } = (
    await system.credential.createCredential({ name: 'operators', type: 'oauth2', data: {}, platform: true })
  ).credential;
  expect([await outcome(vault.getCredential({ id })), (await vault.listCredentials({})).credentials]).toEqual(
    ['NOT_FOUND', []],
  );
  await system.credential.deleteCredential({ id });
});
