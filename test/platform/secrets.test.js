import { randomBytes } from 'node:crypto';
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ProviderType } from 'mandate/gen/mandate/identity/v1/provider_pb';
import { expect, test } from 'vitest';
import { loadConfig } from '../../dist/src/platform/config/config.js';
import { outcome, publish } from '../support/calls.js';
import { describeWith, forTest, servers } from '../support/fixtures.js';
import { startNode } from '../support/node.js';
import { makeFolder } from '../support/programs.js';
import { addLogin, logIn, newEmail, password } from '../support/sign-in.js';
import { createStores, query } from '../support/stores.js';
import { createTenant } from '../support/tenant.js';

const newKey = (id) => `${id}:${randomBytes(32).toString('base64')}`;

test('an embedded node makes its key, needs it from then on, and can be given a newer one', async () => {
  const { env } = await forTest(createStores({ embedded: true }));
  const first = await forTest(startNode(env));
  const { email } = await addLogin(first, (await createTenant(first)).system);
  await first.stop();
  const path = join(env.MANDATE_DATA_DIR, 'encryption.keys');
  expect(statSync(path).mode & 0o777).toBe(0o600);
  const kept = readFileSync(path, 'utf8').trim();
  rmSync(path);

  await expect(startNode(env)).rejects.toThrow(
    /encrypted with the key .*embedded.*, and this node does not have it/,
  );
  await expect(startNode({ ...env, MANDATE_ENCRYPTION_KEYS: newKey('embedded') })).rejects.toThrow(
    'has another key by that id',
  );
  await expect(startNode({ ...env, MANDATE_ENCRYPTION_KEYS: 'k1:short' })).rejects.toThrow(
    'must be id:base64 of 32 bytes',
  );
  const node = await forTest(startNode({ ...env, MANDATE_ENCRYPTION_KEYS: `${newKey('k2')}, ${kept}` }));
  expect(await outcome(logIn(node, email))).toBe('OK');
});

test('a file of keys is read as editors save it, and an empty one is a mistake', async () => {
  const path = join((await forTest(makeFolder())).path, 'keys');
  const idsIn = (content) => {
    writeFileSync(path, content);
    return loadConfig({ MANDATE_ENCRYPTION_KEYS_FILE: path }).config.encryptionKeys.map(({ id }) => id);
  };
  expect(idsIn(Buffer.from(`\uFEFF${newKey('k2')}\r\n${newKey('k1')}\r\n`, 'utf16le'))).toEqual(['k2', 'k1']);
  expect(() => idsIn('\n')).toThrow('MANDATE_ENCRYPTION_KEYS_FILE names a file that is empty.');
});

describeWith([servers], 'on PostgreSQL', () => {
  test('a node with no key serves API keys as ever, and says what tokens need', async () => {
    const { env } = await forTest(createStores());
    const node = await forTest(startNode({ ...env, MANDATE_ENCRYPTION_KEYS: '' }));
    const { system, addAgent } = await createTenant(node);
    expect(await outcome(publish(await addAgent(), 'c', 1))).toBe('OK');
    expect(await outcome(addLogin(node, system))).toBe('ENCRYPTION_KEYS_MISSING');
  });

  test('no table holds a secret as it is', async () => {
    const { env } = await forTest(createStores());
    const node = await forTest(startNode(env));
    const { system } = await createTenant(node);
    const { refreshToken } = await addLogin(node, system);
    const { invitationLink } = await system.user.inviteUser({ email: newEmail() });
    const secret = randomBytes(20).toString('hex');
    const settings = { allowedAddresses: ['192.0.2.1'] };
    await system.identityProvider.createIdentityProvider({
      name: 'gateway',
      type: ProviderType.GATEWAY_LOGIN,
      secret,
      settings,
    });
    const [{ dump }] = await query(
      env.DATABASE_URL,
      "select schema_to_xml('public', true, true, '')::text as dump",
    );
    expect(dump).toContain('$argon2id$v=19$m=19456,t=2,p=1$');
    for (const text of [password, refreshToken, invitationLink.split('=')[1], secret, '"d"'])
      expect(dump).not.toContain(text);
  });
});
