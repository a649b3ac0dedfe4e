import { Purpose } from 'mandate/gen/mandate/ledger/v1/ledger_pb';
import { describe, expect, test } from 'vitest';
import { outcome, range, refusal } from '../support/calls.js';
import { forSuite, sharedNode } from '../support/fixtures.js';
import { createBank, eur, everyLine } from '../support/ledger.js';

async function setUp() {
  const bank = await createBank(sharedNode);
  const [ana, ben] = [await bank.addPerson(), await bank.addPerson()];
  const [ofAna, ofBen] = [await bank.open(ana, '100'), await bank.open(ben)];
  const hold = async (amount, more) =>
    (await ana.ledger.createHold({ accountId: ofAna, value: eur(amount), ...more })).hold;
  return { ...bank, ana, ben, ofAna, ofBen, hold };
}

test('a hold is captured in parts, to different payees, and released in parts', async () => {
  const { ledger, ana, ofAna, ofBen, hold, open, balances } = await setUp();
  const ofShop = await open();
  const { id: holdId } = await hold('60', { description: 'Order 7' });
  expect(await balances(ofAna)).toEqual(['40.00 + 60.00']);
  const { entry } = await ana.ledger.capture({
    holdId,
    toAccountId: ofBen,
    value: eur('10.5'),
    description: 'First part',
  });
  expect(entry).toMatchObject({
    purpose: Purpose.CAPTURE,
    holdId,
    description: 'First part',
    actorUserId: ana.userId,
    effectiveUserId: ana.userId,
    value: eur('10.50'),
  });
  await ana.ledger.capture({ holdId, toAccountId: ofShop, value: eur('20') });
  const partly = await ana.ledger.release({ holdId, value: eur('0.01') });
  expect(partly.hold).toMatchObject({
    amount: '60.00',
    captured: '30.50',
    released: '0.01',
    remaining: '29.49',
    description: 'Order 7',
  });
  expect((await ana.ledger.getHold({ id: holdId })).hold).toEqual(partly.hold);
  expect((await ana.ledger.listHolds({ accountId: ofAna, openOnly: true })).holds).toEqual([partly.hold]);
  expect((await ana.ledger.release({ holdId })).hold).toMatchObject({ released: '29.50', remaining: '0.00' });
  expect(await outcome(ana.ledger.release({ holdId, value: { currency: 'EUR' } }))).toBe(
    'RELEASE_EXCEEDS_HOLD',
  );
  expect((await ana.ledger.listHolds({ accountId: ofAna, openOnly: true })).holds).toEqual([]);
  expect(await balances(ofAna, ofBen, ofShop)).toEqual(['69.50 + 0.00', '10.50 + 0.00', '20.00 + 0.00']);
  expect(await ledger.verifyLedger({})).toMatchObject({
    ok: true,
    accountCount: 4n,
    holdCount: 1n,
    entryCount: 6n,
  });
});

test('deposits and withdrawals go against an outside account, which nothing else can use', async () => {
  const { ledger, ana, ofAna, ofBen, hold, balances } = await setUp();
  await ana.ledger.transfer({ fromAccountId: ofAna, toAccountId: ofBen, value: eur('30') });
  await hold('50');
  expect(await outcome(ledger.withdraw({ accountId: ofAna, value: eur('20.01') }))).toBe(
    'INSUFFICIENT_FUNDS',
  );
  await ledger.withdraw({ accountId: ofAna, value: eur('20') });
  const { id } = (await ledger.listAccounts({})).accounts.find(({ outside }) => outside);
  expect(await balances(id, ofAna, ofBen)).toEqual(['-80.00 + 0.00', '0.00 + 50.00', '30.00 + 0.00']);
  const value = eur('1');
  const uses = [
    ledger.transfer({ fromAccountId: id, toAccountId: ofBen, value }),
    ledger.transfer({ fromAccountId: ofBen, toAccountId: id, value }),
    ledger.createHold({ accountId: id, value }),
    ledger.deposit({ accountId: id, value }),
  ];
  expect(await Promise.all(uses.map(outcome))).toEqual(uses.map(() => 'OUTSIDE_ACCOUNT'));
  for (const call of [ana.ledger.deposit, ana.ledger.withdraw])
    expect(await outcome(call({ accountId: ofAna, value }))).toBe('PERMISSION_MISSING');
});

describe('a currency', () => {
  const suite = forSuite(async () => {
    const bank = await createBank(sharedNode);
    await bank.ledger.createAsset({ code: 'eth', decimals: 18 });
    await bank.ledger.createAsset({ code: 'POINTS' });
    return bank;
  });

  test.for([
    ['JPY', '9007199254740993', '18014398509481986'],
    ['eur', '0.1', '0.20'],
    ['KWD', '001.005', '2.010'],
    ['IQD', '1', '2.000'],
    ['CLF', '0.0001', '0.0002'],
    ['XCG', '1', '2.00'],
    ['POINTS', '7', '14'],
    ['ETH', '499999999999999999.999999999999999999', '999999999999999999.999999999999999998'],
  ])('%s adds %s twice exactly', async ([currency, amount, sum]) => {
    const id = await suite.open(undefined, amount, currency);
    await suite.ledger.deposit({ accountId: id, value: { currency, amount } });
    expect((await suite.ledger.getAccount({ id })).account).toMatchObject({
      currency: currency.toUpperCase(),
      available: sum,
    });
  });

  test("is the standard's or the organization's own", async () => {
    for (const code of ['USD', 'ETH'])
      expect(await outcome(suite.ledger.createAsset({ code }))).toBe('ALREADY_EXISTS');
    expect((await refusal(suite.ledger.createAsset({ code: 'FINE', decimals: 19 }))).fields).toEqual([
      'decimals',
    ]);
    expect((await suite.ledger.listAssets({})).assets).toMatchObject([{ code: 'ETH' }, { code: 'POINTS' }]);
    const other = await createBank(sharedNode);
    for (const currency of ['ETH', 'XAU', 'EURO'])
      expect(await outcome(other.open(undefined, '', currency))).toBe('CURRENCY_UNKNOWN');
    expect(await Promise.all(range(0, 5).map(() => outcome(other.open(undefined, '1', 'CHF'))))).toEqual(
      Array(5).fill('OK'),
    );
  });
});

describe('bad input', () => {
  const suite = forSuite(async () => {
    const cast = await setUp();
    const { id: holdId } = await cast.hold('10');
    const { ledger, ofAna: accountId, ofBen: toAccountId } = cast;
    const calls = (value) => [
      ledger.deposit({ accountId, value }),
      ledger.withdraw({ accountId, value }),
      ledger.transfer({ fromAccountId: accountId, toAccountId, value }),
      ledger.createHold({ accountId, value }),
      ledger.capture({ holdId, toAccountId, value }),
      ledger.release({ holdId, value }),
      ledger.settle({ captures: [eur('1'), value].map((part) => ({ holdId, toAccountId, value: part })) }),
    ];
    return { ...cast, holdId, calls };
  });
  const expectUnchanged = async () =>
    expect(await suite.balances(suite.ofAna, suite.ofBen)).toEqual(['90.00 + 10.00', '0.00 + 0.00']);

  test.for([
    ...['0', '0.00', '-1', '-0'].map((amount) => [eur(amount), 'AMOUNT_NOT_POSITIVE']),
    ...[
      '1e3',
      '1,50',
      '1 000',
      ' 1',
      '+1',
      '.5',
      '5.',
      '1.2.3',
      'NaN',
      'Infinity',
      '0x10',
      '١٢',
      '1\n',
      '€1',
    ].map((amount) => [eur(amount), 'AMOUNT_MALFORMED']),
    ...['0.001', '1.500'].map((amount) => [eur(amount), 'AMOUNT_TOO_PRECISE']),
    ...[`1${'0'.repeat(18)}`, '9'.repeat(400)].map((amount) => [eur(amount), 'AMOUNT_TOO_LARGE']),
    [{ currency: 'USD', amount: '1' }, 'CURRENCY_MISMATCH'],
  ])('%j gets %s from every RPC, and changes nothing', async ([value, reason]) => {
    const refusals = await Promise.all(suite.calls(value).map(refusal));
    expect(refusals).toMatchObject(refusals.map(() => ({ code: 'InvalidArgument', reason })));
    await expectUnchanged();
  });

  test('too much is refused with what there is', async () => {
    const { ledger, ofAna: accountId, ofBen: toAccountId, holdId } = suite;
    const refusals = [
      ledger.createHold({ accountId, value: eur('90.01') }),
      ledger.capture({ holdId, toAccountId, value: eur('10.01') }),
      ledger.release({ holdId, value: eur('11') }),
      ledger.deposit({ accountId, value: eur('999999999999999900') }),
    ];
    expect(await Promise.all(refusals.map(refusal))).toMatchObject([
      {
        code: 'FailedPrecondition',
        reason: 'INSUFFICIENT_FUNDS',
        message: 'The account has 90.00 EUR available, which is less than 90.01 EUR.',
      },
      { reason: 'CAPTURE_EXCEEDS_HOLD', message: expect.stringContaining('10.00 EUR remaining') },
      { reason: 'RELEASE_EXCEEDS_HOLD' },
      { reason: 'BALANCE_TOO_LARGE' },
    ]);
    await expectUnchanged();
  });

  test('a payee is another account in the same currency', async () => {
    const { ledger, ofAna, holdId } = suite;
    const pay = (toAccountId) =>
      Promise.all(
        [
          ledger.capture({ holdId, toAccountId, value: eur('1') }),
          ledger.transfer({ fromAccountId: ofAna, toAccountId, value: eur('1') }),
        ].map(outcome),
      );
    expect(await pay(ofAna)).toEqual(['SAME_ACCOUNT', 'SAME_ACCOUNT']);
    expect(await pay(await suite.open(undefined, '', 'USD'))).toEqual([
      'CURRENCY_MISMATCH',
      'CURRENCY_MISMATCH',
    ]);
  });
});

test('a settlement captures holds in several currencies, all or none', async () => {
  const { ledger, ana, ben, ofAna, ofBen, hold, open, balances } = await setUp();
  await ledger.createAsset({ code: 'TOKEN', decimals: 3 });
  const [anasTokens, bensTokens] = [await open(ana, '', 'TOKEN'), await open(ben, '5', 'TOKEN')];
  const tokens = (amount) => ({ currency: 'TOKEN', amount });
  const [money, goods] = [
    await hold('50'),
    (await ben.ledger.createHold({ accountId: bensTokens, value: tokens('2') })).hold,
  ];
  const trade = (client, last) =>
    client.settle({
      description: 'Trade 1',
      captures: [
        { holdId: money.id, toAccountId: ofBen, value: eur('40') },
        { holdId: goods.id, toAccountId: anasTokens, value: tokens('1.5') },
        { holdId: goods.id, toAccountId: anasTokens, value: tokens(last) },
      ],
    });
  expect([await outcome(trade(ledger, '0.501')), await outcome(trade(ana.ledger, '0.5'))]).toEqual([
    'CAPTURE_EXCEEDS_HOLD',
    'NOT_FOUND',
  ]);
  expect(await balances(ofBen, anasTokens)).toEqual(['0.00 + 0.00', '0.000 + 0.000']);
  const { holds, entries } = await trade(ledger, '0.5');
  expect(holds.map(({ remaining }) => remaining)).toEqual(['10.00', '0.000']);
  expect(entries).toMatchObject(
    Array(3).fill({ settlementId: entries[0].settlementId || 'set', description: 'Trade 1' }),
  );
  expect(await balances(ofAna, ofBen, anasTokens, bensTokens)).toEqual([
    '50.00 + 10.00',
    '40.00 + 0.00',
    '2.000 + 0.000',
    '3.000 + 0.000',
  ]);
});

test('after its time, nothing of a hold is captured, and the rest comes back by itself', async () => {
  const { system, ledger, ana, ofAna, ofBen, hold, balances } = await setUp();
  const [{ id: holdId, expireTime }] = await Promise.all([
    hold('30', { ttlSeconds: 1 }),
    hold('5'),
    ...range(0, 60).map(() => hold('0.01', { ttlSeconds: 1 })),
  ]);
  const take = () => outcome(ana.ledger.capture({ holdId, toAccountId: ofBen, value: eur('0.01') }));
  await expect.poll(take).toBe('HOLD_EXPIRED');
  await expect.poll(async () => (await balances(ofAna))[0]).toMatch(/ \+ 5\.00$/);
  expect(await take()).toBe('HOLD_EXPIRED');
  const entries = (await everyLine(ledger, ofAna))
    .map(({ entry }) => entry)
    .filter((entry) => entry.holdId === holdId);
  expect(entries.at(-1)).toMatchObject({ purpose: Purpose.EXPIRY, actorUserId: '' });
  expect(entries.at(-2).createTime.seconds).toBeLessThanOrEqual(expireTime.seconds);
  expect(
    (await system.audit.listEvents({ resource: `hold/${holdId}`, pageSize: 1, action: 'ExpireHold' })).events,
  ).toHaveLength(1);
  expect((await ledger.verifyLedger({})).ok).toBe(true);
});

describe('the right to an account', () => {
  test("is its owner's, and anyone can pay into it", async () => {
    const { ben, ana, ofAna: accountId, ofBen, hold } = await setUp();
    const [{ id: holdId }, value] = [await hold('10'), eur('1')];
    const attempts = [
      ben.ledger.getAccount({ id: accountId }),
      ben.ledger.getStatement({ accountId }),
      ben.ledger.exportStatement({ accountId }),
      ben.ledger.listHolds({ accountId }),
      ben.ledger.transfer({ fromAccountId: accountId, toAccountId: ofBen, value }),
      ben.ledger.createHold({ accountId, value }),
      ben.ledger.getHold({ id: holdId }),
      ben.ledger.capture({ holdId, toAccountId: ofBen, value }),
      ben.ledger.release({ holdId }),
    ];
    expect(await Promise.all(attempts.map(outcome))).toEqual(attempts.map(() => 'NOT_FOUND'));
    expect(
      await outcome(ben.ledger.createAccount({ name: 'x', currency: 'EUR', ownerUserId: ana.userId })),
    ).toBe('PERMISSION_MISSING');
    expect((await ben.ledger.listAccounts({})).accounts).toMatchObject([{ id: ofBen }]);
    expect((await ben.ledger.listAccounts({ ownerUserId: ana.userId })).accounts).toEqual([]);
  });

  test('can come from a policy, and capturing and releasing each take their own permission', async () => {
    const { system, ofAna, ofBen, hold, allow, addAgent, addRole } = await setUp();
    const { id: holdId } = await hold('10');
    const [payer, returner] = [
      await addAgent([await addRole(['ledger:capture'])]),
      await addAgent([await addRole(['ledger:release'])]),
    ];
    const tries = ({ ledger }) =>
      Promise.all(
        [
          ledger.capture({ holdId, toAccountId: ofBen, value: eur('1') }),
          ledger.release({ holdId, value: eur('1') }),
        ].map(outcome),
      );
    await allow(['ledger:any_account'], 'resource.attributes.trading && resource.data.currency == "EUR"');
    expect(await tries(payer)).toEqual(['NOT_FOUND', 'PERMISSION_MISSING']);
    await system.policy.setAttributes({ resource: `account/${ofAna}`, attributes: { trading: true } });
    expect([await tries(payer), await tries(returner)]).toEqual([
      ['OK', 'PERMISSION_MISSING'],
      ['PERMISSION_MISSING', 'OK'],
    ]);
  });

  test('stays with admins when its owner is deleted', async () => {
    const { system, ana, ofAna, balances } = await setUp();
    await system.user.deleteUser({ id: ana.userId });
    expect(await balances(ofAna)).toEqual(['100.00 + 0.00']);
  });
});
