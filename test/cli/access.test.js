import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { forTest, sharedNode } from '../support/fixtures.js';
import { makeFolder, mandateBin, run } from '../support/programs.js';
import { createTenant } from '../support/tenant.js';

/** Runs the command as someone, and gives all that it printed. */
const as =
  ({ secret }, more) =>
  async (...args) => {
    const env = { MANDATE_URL: sharedNode.httpUrl, MANDATE_API_KEY: secret, ...more };
    const { stdout, stderr } = await run(process.execPath, [mandateBin, ...args], { env });
    return stdout + stderr;
  };

test('a person lets an agent act for her, sees what it did, and revokes it', async () => {
  const tenant = await createTenant(sharedNode);
  const person = await tenant.addPerson();
  const [ana, admin] = [as(person), as(await tenant.addAgent(['admin']))];
  const secret = /MANDATE_API_KEY=(\S+)/.exec(await admin('keys', 'create', 'helper'))[1];
  const granted = await ana(
    'consents',
    'grant',
    'helper',
    '--permission',
    'signals:publish,signals:read',
    '--channel-prefix',
    'help.',
    '--for',
    '15m',
  );
  const id = /MANDATE_CONSENT_ID=(\S+)/.exec(granted)[1];
  const helper = as({ secret }, { MANDATE_CONSENT_ID: id });
  expect(await helper('publish', 'help.1', '1')).toContain('Published');
  expect(
    await as({ secret: (await helper('consents', 'token', id)).trim() })('publish', 'other', '1'),
  ).toContain('The consent does not cover');
  expect(await helper('policies', 'check', 'signals:read', 'channel/help.2')).toMatch(/^Allowed/);
  expect(await ana('consents', 'activity', id)).toMatch(
    /AccessDenied Publish +channel\/other\n.* 1 +Publish +channel\/help\.1\n$/,
  );
  expect(await as(person, { MANDATE_CONSENT_ID: id })('consents', 'revoke', id)).toContain('is revoked');
  expect(await helper('publish', 'help.1', '1')).toContain('CONSENT_REVOKED');

  const request = JSON.parse(
    await as({ secret })('consents', 'request', person.email, '--permission', 'records:read', '--json'),
  );
  await ana('consents', 'accept', request.id);
  expect(await ana('consents', 'list')).toMatch(
    /accepted +request .* helper +records:read\n.*revoked +user .* on channel\/help\.\*\n$/,
  );
});

test('an admin defines a role, a policy and a setting', async () => {
  const admin = as(await (await createTenant(sharedNode)).addAgent(['admin']));
  await admin('roles', 'create', 'feeder', '--permission', 'signals:publish', '--permission', 'signals:read');
  expect(await admin('roles', 'list')).toMatch(/feeder +\* +signals:publish,signals:read\n$/);
  const key = JSON.parse(
    await admin('keys', 'create', 'feed', '--role', 'feeder', '--permission', 'signals:publish', '--json'),
  );
  await admin(
    'policies',
    'create',
    'Closed',
    '--deny',
    'signals:*',
    '--when',
    'has(resource.attributes.closed)',
  );
  await admin('policies', 'attributes', 'channel/hr', '{"closed": true}');
  expect(await admin('policies', 'check', 'signals:publish', 'channel/hr', '--key', key.id)).toBe(
    'Refused. The policy "Closed" denies signals:publish on channel/hr.\n  deny Closed: true\n',
  );
  await admin('policies', 'delete', 'Closed');
  expect(await as(key)('publish', 'hr', '1')).toContain('Published');
  expect(await as(key)('tail', 'hr')).toContain('The API key is narrowed');
  expect(await admin('settings', 'set', 'audit.all_decisions', 'on')).toMatch(
    /audit.all_decisions +true +organization/,
  );
  expect(await admin('stats')).toMatch(/\nPublish +1 +0 /);
});

test('records come from arguments and from files as Windows saves them', async () => {
  const admin = as(await (await createTenant(sharedNode)).addAgent(['admin']));
  const file = join((await forTest(makeFolder())).path, 'schema.json');
  writeFileSync(file, '\uFEFF{\r\n"required": ["größe"]\r\n}', 'utf16le');
  await admin('entities', 'create', 'boxes', '--file', file);
  expect(await admin('records', 'create', 'boxes', '{}')).toBe('data.größe is required. (RECORD_INVALID)\n');
  expect(await admin('records', 'create', 'boxes', '{"größe": 12345678901234567890}')).toContain(
    'Put it in quotes',
  );
  for (const size of [5, 50]) await admin('records', 'create', 'boxes', `{"größe": ${size}}`);
  expect(await admin('records', 'list', 'boxes', '--where', 'größe >= 10')).toMatch(
    /^ID +DATA\n\S+ +\{"größe":50\}\n$/,
  );
});

test('an agent pays within what a person has allowed, and she reads her statement', async () => {
  const tenant = await createTenant(sharedNode);
  const [person, agent] = [await tenant.addPerson(), await tenant.addAgent()];
  const [ana, admin] = [as(person), as(await tenant.addAgent(['admin']))];
  const [wallet, shop] = [
    (await ana('ledger', 'open', 'Wallet', 'EUR')).trim(),
    (await admin('ledger', 'open', 'Shop', 'EUR')).trim(),
  ];
  for (const _ of [1, 2]) await admin('ledger', 'deposit', 'Wallet', '100', 'EUR', '--key', 'salary');
  const granted = await ana(
    'consents',
    'grant',
    agent.consumerId,
    '--permission',
    'ledger:hold,ledger:capture',
    '--account',
    'Wallet',
    '--total',
    '20 EUR',
  );
  const helper = as(agent, { MANDATE_CONSENT_ID: /MANDATE_CONSENT_ID=(\S+)/.exec(granted)[1] });
  const hold = (await helper('ledger', 'hold', wallet, '15', 'EUR', '--for', '1h')).trim();
  await helper('ledger', 'capture', hold, shop, '12', 'EUR', '--description', 'Lunch');
  expect(await helper('ledger', 'settle', hold, shop, '0.25', 'EUR', hold, shop, '0.25', 'EUR')).toMatch(
    /^(Moved 0.25 EUR.*\n){2}$/,
  );
  expect(await ana('ledger', 'release', hold, '', 'EUR')).toContain('An argument is empty');
  expect(await ana('ledger', 'release', hold, '--key', '')).toContain('not empty');
  expect(await ana('ledger', 'holds', 'Wallet')).toMatch(new RegExp(`${hold} +15.00 +2.50`));
  expect(await ana('ledger', 'release', hold)).toBe('12.50 EUR captured, 2.50 released, 0.00 remaining.\n');
  expect(await ana('consents', 'list')).toContain('12.50 of 20.00 EUR used');
  expect(await ana('ledger', 'statement', 'Wallet', '--csv')).toContain(
    `capture,EUR,0.00,-12.00,85.00,3.00,${shop},Lunch,`,
  );
  expect(await admin('ledger', 'verify')).toBe('Accounts: 3, holds: 1, entries: 6. All agree.\n');
});
