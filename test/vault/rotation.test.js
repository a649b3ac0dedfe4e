import { randomBytes } from 'node:crypto';
import { ProviderType } from 'mandate/gen/mandate/identity/v1/provider_pb';
import { expect, test } from 'vitest';
import { outcome, range } from '../support/calls.js';
import { forTest } from '../support/fixtures.js';
import { adminKey, startNode } from '../support/node.js';
import { mandateBin, run } from '../support/programs.js';
import { addLogin } from '../support/sign-in.js';
import { createStores, openDatabase } from '../support/stores.js';
import { createTenant } from '../support/tenant.js';

const [older, newer] = ['k1', 'k2'].map((id) => `${id}:${randomBytes(32).toString('base64')}`);

test('a rotation resumes, runs while secrets are used, names what is damaged, and frees the old key', async () => {
  const { env } = await forTest(createStores({ migrated: true }));
  const first = await forTest(startNode({ ...env, MANDATE_ENCRYPTION_KEYS: older }));
  const startWith = (keys) => forTest(startNode({ ...env, ...first.ports, MANDATE_ENCRYPTION_KEYS: keys }));
  const mandate = (args, input) =>
    run(process.execPath, [mandateBin, ...args], {
      input,
      env: { MANDATE_URL: first.httpUrl, MANDATE_API_KEY: adminKey },
    });
  const { system } = await createTenant(first);
  const ids = [];
  for (const n of range(0, 130))
    ids.push(
      (
        await system.credential.createCredential({
          name: `c${n}`,
          type: 'groq_api',
          data: { api_key: `secret-${n}` },
        })
      ).credential.id,
    );
  await system.identityProvider.createIdentityProvider({
    name: 'gateway',
    type: ProviderType.GATEWAY_LOGIN,
    secret: 'x'.repeat(40),
    settings: { allowedAddresses: ['192.0.2.1'] },
  });
  expect(
    (await mandate(['credentials', 'create', 'typed', 'xai_api'], '{"api_key": "secret-typed"}')).status,
  ).toBe(0);
  expect(
    (await mandate(['credentials', 'create', 'torn', 'xai_api'], '{"api_key": secret-torn}')).stderr,
  ).toMatch(/^(?!.*secret-).*is not JSON/s);
  await first.stop();

  const { execute, close } = await openDatabase(env);
  expect(JSON.stringify(await execute('select * from credentials'))).not.toContain('secret-');
  await execute(
    `update credentials set sealed_data = (select sealed_data from credentials where id = '${ids[1]}') where id = '${ids[0]}'`,
  );
  await close();

  await (await startWith(`${newer},${older}`)).stop();
  const behind = await startWith(`${older},${newer}`);
  expect((await mandate(['secrets', 'rotate'])).stderr).toContain('"k2" is newer');
  await behind.stop();

  const node = await startWith(`${newer},${older}`);
  const reveal = async (id) => (await system.credential.revealCredential({ id })).data.api_key;
  expect(await outcome(reveal(ids[0]))).toBe('STORED_CREDENTIAL_UNREADABLE');
  expect(await system.keyring.rotateSecrets({})).toMatchObject({ keyId: 'k2', resealedCount: 99 });
  const [stuck, ...secrets] = await Promise.all([
    mandate(['secrets', 'rotate']),
    ...ids.slice(1).map(reveal),
  ]);
  expect(secrets).toEqual(range(1, 130).map((n) => `secret-${n}`));
  expect(stuck).toMatchObject({
    status: 1,
    stdout: 'Secrets encrypted again under k2: 33.\n',
    stderr: expect.stringContaining(ids[0]),
  });
  await system.credential.updateCredential({ id: ids[0], data: { api_key: 'mended' } });
  expect((await mandate(['secrets', 'rotate'])).stdout).toContain('Nodes can now start without k1.');
  await node.stop();

  await startWith(newer);
  expect([await reveal(ids[0]), await reveal(ids[129])]).toEqual(['mended', 'secret-129']);
  expect((await mandate(['credentials', 'reveal', 'typed'])).stdout).toContain('"api_key":"secret-typed"');
  expect(await outcome(addLogin(first, system))).toBe('OK');
});
