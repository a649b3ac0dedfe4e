import { expect, test } from 'vitest';
import { forTest } from '../support/fixtures.js';
import { createBank, eur } from '../support/ledger.js';
import { adminKey, startNode } from '../support/node.js';
import { mandateBin, run } from '../support/programs.js';
import { createStores, openDatabase } from '../support/stores.js';
import { actFor } from '../support/tenant.js';

test('the database itself keeps the rules, and verify finds what was changed behind its back', async () => {
  const { env } = await forTest(createStores({ migrated: true }));
  const first = await forTest(startNode(env));
  const bank = await createBank(first);
  const accountId = await bank.open(undefined, '10');
  const { hold } = await bank.ledger.createHold({ accountId, value: eur('4') });
  await first.stop();

  const { execute, close } = await openDatabase(env);
  for (const [text, rule] of [
    ['update accounts set available = -1', 'accounts_not_overdrawn'],
    ['update accounts set held = -1', 'accounts_not_overdrawn'],
    ['update holds set captured = 3, released = 2', 'holds_not_exceeded'],
    ['update entries set amount = 1', 'append-only'],
    ['delete from entries', 'append-only'],
    ['delete from accounts', 'append-only'],
    ['truncate entries', 'append-only'],
  ])
    await expect(execute(text)).rejects.toThrow(rule);
  await execute(`update accounts set available = 7.00 where id = '${accountId}'`);
  await execute('update holds set captured = 1.00');
  await close();

  const { httpUrl } = await forTest(startNode(env));
  const verify = (org) =>
    run(process.execPath, [mandateBin, 'ledger', 'verify', '--org', org], {
      env: { MANDATE_URL: httpUrl, MANDATE_API_KEY: adminKey },
    });
  const { status, stdout } = await verify('__all__');
  expect([status, stdout.split('\n')]).toEqual([
    1,
    [
      `account/${accountId}: available is 7.00, and should be 6.00.`,
      `account/${accountId}: held by its open holds is 4.00, and should be 3.00.`,
      `hold/${hold.id}: captured is 1.00, and should be 0.`,
      'currency/EUR: sum of all balances is 1.00, and should be 0.',
      'Accounts: 2, holds: 1, entries: 2.',
      '',
    ],
  ]);
});

test('verify finds a lost update and a wrong total, and a hold that cannot expire holds up no other', async () => {
  const { env } = await forTest(createStores({ migrated: true }));
  const first = await forTest(startNode(env));
  const bank = await createBank(first);
  const ana = await bank.addPerson();
  const [accountId, lost] = [await bank.open(ana, '10'), await bank.open(ana, '5', 'USD')];
  const forAna = await actFor(ana, await bank.addAgent(), ['ledger:hold'], {
    accountIds: [accountId],
    totals: [eur('5')],
  });
  await forAna.ledger.createHold({ accountId, value: eur('1') });
  await ana.ledger.createHold({ accountId, value: eur('2') });
  await first.stop();

  const { execute, close } = await openDatabase(env);
  await execute("update accounts set available = 0, line_count = 0 where currency = 'USD'");
  await execute('update consent_totals set used = 0');
  await execute('update holds set expires_at = created_at');
  await close();

  await forTest(startNode({ ...env, ...first.ports }));
  await expect.poll(() => bank.balances(accountId)).toEqual(['9.00 + 1.00']);
  const { discrepancies } = await bank.ledger.verifyLedger({});
  expect(discrepancies).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ resource: `account/${lost}`, figure: 'available', computed: '5.00' }),
      expect.objectContaining({ resource: `consent/${forAna.granted.id}`, stored: '0', computed: '1.00' }),
    ]),
  );
});
