import { expect, test } from 'vitest';
import { outcome, publish, range, refusal } from '../support/calls.js';
import { sharedNode } from '../support/fixtures.js';
import { createBank, eur } from '../support/ledger.js';
import { actFor } from '../support/tenant.js';

const moving = ['ledger:transfer', 'ledger:hold', 'ledger:capture', 'ledger:release'];

async function setUp(roles) {
  const bank = await createBank(sharedNode);
  const [ana, agent] = [await bank.addPerson(roles), await bank.addAgent()];
  const [accountId, savings, toAccountId] = [
    await bank.open(ana, '100'),
    await bank.open(ana, '100'),
    await bank.open(agent),
  ];
  const forAna = await actFor(ana, agent, [...moving, 'ledger:read', 'signals:publish'], {
    accountIds: [accountId],
    totals: [eur('20')],
  });
  const used = async () => (await ana.consent.getConsent({ id: forAna.granted.id })).consent.totals[0].used;
  const pay = (amount, fromAccountId = accountId) =>
    forAna.ledger.transfer({ fromAccountId, toAccountId, value: eur(amount) });
  return { ...bank, ana, agent, forAna, accountId, savings, toAccountId, used, pay };
}

test('an agent moves money of the named accounts only, and each entry names both', async () => {
  const { ana, agent, forAna, accountId, savings, used, pay } = await setUp();
  expect(await used()).toBe('0.00');
  expect((await pay('1')).entry).toMatchObject({
    actorUserId: agent.userId,
    effectiveUserId: ana.userId,
    consentId: forAna.granted.id,
  });
  expect(await outcome(pay('1', savings))).toBe('PERMISSION_MISSING');
  expect((await forAna.ledger.listAccounts({})).accounts).toMatchObject([{ id: accountId }]);
  expect(await outcome(publish(forAna, 'c', 1))).toBe('OK');
});

test('no number of calls at once passes the total', async () => {
  const { accountId, used, pay, balances } = await setUp();
  const results = await Promise.all(range(0, 30).map(() => outcome(pay('1.5'))));
  expect(results.sort()).toEqual([...Array(17).fill('CONSENT_TOTAL_EXCEEDED'), ...Array(13).fill('OK')]);
  expect([await used(), await balances(accountId)]).toEqual(['19.50', ['80.50 + 0.00']]);
  expect((await refusal(pay('0.51'))).message).toContain('The consent has 0.50 EUR left');
});

test("a hold counts when it is made, and comes back if released; the capture of someone else's counts", async () => {
  const { ana, forAna, accountId, toAccountId, used } = await setUp();
  const hold = async ({ ledger }, amount, ttlSeconds) =>
    (await ledger.createHold({ accountId, value: eur(amount), ttlSeconds })).hold.id;
  const capture = (holdId, amount) =>
    outcome(forAna.ledger.capture({ holdId, toAccountId, value: eur(amount) }));
  const [own, anas] = [await hold(forAna, '15'), await hold(ana, '50')];
  expect([await outcome(hold(forAna, '6')), await capture(own, '10'), await used()]).toEqual([
    'CONSENT_TOTAL_EXCEEDED',
    'OK',
    '15.00',
  ]);
  await ana.ledger.release({ holdId: own });
  expect([await capture(anas, '11'), await capture(anas, '4'), await used()]).toEqual([
    'CONSENT_TOTAL_EXCEEDED',
    'OK',
    '14.00',
  ]);
  await forAna.ledger.release({ holdId: anas });
  await hold(forAna, '6', 1);
  expect(await used()).toBe('20.00');
  await expect.poll(used).toBe('14.00');
});

test('a consent that moves money names its accounts and a total for each of their currencies', async () => {
  const { system, ana, agent, accountId, open, addGroup } = await setUp(['admin']);
  const [accountIds, totals, inYen] = [[accountId], [eur('1')], await open(ana, '', 'JPY')];
  for (const [permissions, terms, words] of [
    [['ledger:release'], { totals }, 'account_ids must name the accounts'],
    [moving, { accountIds }, 'totals must say how much'],
    [moving, { accountIds: [accountId, inYen], totals }, 'has none for JPY'],
    [moving, { accountIds: [inYen], totals }, 'is not that of any account'],
    [moving, { accountIds, totals: [...totals, ...totals] }, 'has a total already'],
    [moving, { accountIds, totals: [eur('1,50')] }, 'totals[0].amount is "1,50"'],
    [moving, { accountIds, totals, resources: [`account/${inYen}`] }, 'outside account_ids'],
    [['ledger:read'], { accountIds, totals }, 'none of the permissions moves any'],
  ]) {
    expect((await refusal(actFor(ana, agent, permissions, terms))).message).toContain(words);
    expect(
      (await refusal(agent.consent.requestConsent({ userId: ana.userId, permissions, ...terms }))).message,
    ).toContain(words);
  }
  const byResource = await actFor(ana, agent, [...moving, 'ledger:manage'], {
    resources: [`account/${accountId}`],
    totals,
  });
  expect(await outcome(byResource.ledger.createHold({ accountId, value: eur('1') }))).toBe('OK');
  expect(await outcome(byResource.ledger.withdraw({ accountId, value: eur('1') }))).toBe('NOT_UNDER_CONSENT');
  const { consumerId } = agent;
  const others = [
    system.delegation.createDelegation({ consumerId, groupId: (await addGroup([])).id, permissions: moving }),
    ana.consent.createPolicyConsent({
      consumerId,
      permission: 'ledger:hold',
      resource: `account/${accountId}`,
    }),
  ];
  for (const { message } of await Promise.all(others.map(refusal)))
    expect(message).toContain('names accounts and a total');
});

test("names only its grantor's accounts, and keeps their balances from an agent that may not read them", async () => {
  const { ana, agent, accountId, toAccountId } = await setUp();
  const grant = (id) =>
    actFor(ana, agent, ['ledger:hold', 'ledger:open'], { accountIds: [id], totals: [eur('1')] });
  expect(await outcome(grant(toAccountId))).toBe('NOT_FOUND');
  const blind = await grant(accountId);
  const ask = async ({ ledger }) =>
    (await refusal(ledger.createHold({ accountId, value: eur('999') }))).message;
  expect([await ask(blind), await ask(ana)]).toEqual([
    'The account has less than 999.00 EUR available.',
    'The account has 100.00 EUR available, which is less than 999.00 EUR.',
  ]);
  expect(await outcome(blind.ledger.createAccount({ name: 'New', currency: 'EUR' }))).toBe('OK');
});
