// On PostgreSQL these run on two nodes, and embedded on one.
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { Code, ConnectError, reasonOf } from 'mandate';
import { describe, expect, test } from 'vitest';
import { outcome, range } from '../support/calls.js';
import { forSuite, forTest } from '../support/fixtures.js';
import { createBank, eur, everyLine, withKey } from '../support/ledger.js';
import { adminKey, startNode } from '../support/node.js';
import { createStores, hasServers } from '../support/stores.js';
import { actFor, connect } from '../support/tenant.js';

const cents = (text) => BigInt(text.replace('.', ''));
const money = (count) => eur(`${count / 100n}.${String(count % 100n).padStart(2, '0')}`);

/** What acknowledged operations add up to, whatever their order. */
class Model {
  accounts = new Map();
  holds = new Map();

  #add(id, available, held = 0n) {
    const [before, heldBefore] = this.accounts.get(id) ?? [0n, 0n];
    this.accounts.set(id, [before + available, heldBefore + held]);
  }
  deposit(id, amount) {
    this.#add(id, amount);
  }
  transfer(from, to, amount) {
    this.#add(from, -amount);
    this.#add(to, amount);
  }
  hold(id, accountId, amount) {
    this.holds.set(id, { id, accountId, amount, captured: 0n, released: 0n });
    this.#add(accountId, -amount, amount);
  }
  capture(hold, to, amount) {
    hold.captured += amount;
    this.#add(hold.accountId, 0n, -amount);
    this.#add(to, amount);
  }
  release(hold, amount, isRest) {
    hold.isEmptied ||= isRest;
    hold.released += amount;
    this.#add(hold.accountId, amount, -amount);
  }

  refuse(hold, amount) {
    if (!(hold.leastRefused <= amount)) hold.leastRefused = amount;
  }

  /** Also that no balance was ever below zero. */
  async expectOf(ledger) {
    for (const [id, balances] of this.accounts) {
      const { account } = await ledger.getAccount({ id });
      expect([cents(account.available), cents(account.held)]).toEqual(balances);
      expect(
        (await everyLine(ledger, id)).filter((line) => cents(line.available) < 0n || cents(line.held) < 0n),
      ).toEqual([]);
      for (const hold of (await ledger.listHolds({ accountId: id, pageSize: 1000 })).holds) {
        const { amount, captured, released, isEmptied, leastRefused } = this.holds.get(hold.id);
        expect([hold.captured, hold.released, hold.remaining].map(cents)).toEqual([
          captured,
          released,
          amount - captured - released,
        ]);
        expect(captured + released).toBeLessThanOrEqual(amount);
        // What remains only falls, so a refusal that was right then is right now.
        if (isEmptied) expect(captured + released).toBe(amount);
        if (leastRefused) expect(amount - captured - released).toBeLessThan(leastRefused);
      }
    }
    expect(await ledger.verifyLedger({})).toMatchObject({ ok: true, holdCount: BigInt(this.holds.size) });
  }
}

const operations = (count, seed) =>
  fc.sample(
    fc.record({
      kind: fc.constantFrom(
        'transfer',
        'transfer',
        'hold',
        'hold',
        'capture',
        'release',
        'settle',
        'settle',
        'deposit',
      ),
      from: fc.nat(),
      step: fc.nat(),
      holds: fc.array(fc.nat(7), { minLength: 2, maxLength: 4 }),
      amount: fc.bigInt(1n, 1500n),
      isRest: fc.boolean(),
    }),
    { seed, numRuns: count, unbiased: true },
  );

async function prepare(bank) {
  const model = new Model();
  const ids = [];
  for (const _ of range(0, 5)) ids.push(await bank.open(undefined, '100'));
  for (const id of ids) {
    model.deposit(id, 10_000n);
    model.hold((await bank.ledger.createHold({ accountId: id, value: eur('10') })).hold.id, id, 1000n);
  }
  return { model, ids };
}

/** Makes one operation through `send(method, request)`, and tells the model once it is acknowledged. */
async function perform({ model, ids }, send, { kind, from, step, amount, isRest, ...picks }) {
  const other = (id) => ids[(ids.indexOf(id) + 1 + (step % (ids.length - 1))) % ids.length];
  const accountId = ids[from % ids.length];
  const recent = [...model.holds.values()].slice(-8);
  const holds = picks.holds.map((index) => recent[index % recent.length]).slice(0, kind === 'settle' ? 4 : 1);
  const part = amount / 8n + 1n;
  const captures = holds.map((hold) => ({
    holdId: hold.id,
    toAccountId: other(hold.accountId),
    value: money(part),
  }));
  const noteRefusal = (asked) => (error) => {
    model.refuse(holds[0], asked);
    throw error;
  };
  if (kind === 'deposit') {
    await send('deposit', { accountId, value: money(amount) });
    model.deposit(accountId, amount);
  } else if (kind === 'transfer') {
    await send('transfer', {
      fromAccountId: accountId,
      toAccountId: other(accountId),
      value: money(amount * 4n),
    });
    model.transfer(accountId, other(accountId), amount * 4n);
  } else if (kind === 'hold') {
    model.hold((await send('createHold', { accountId, value: money(amount) })).hold.id, accountId, amount);
  } else if (kind === 'release') {
    const { entry } = await send('release', {
      holdId: holds[0].id,
      value: isRest ? undefined : money(part),
    }).catch(noteRefusal(isRest ? 1n : part));
    model.release(holds[0], isRest ? cents(entry.value.amount) : part, isRest);
  } else {
    await (kind === 'settle'
      ? send('settle', { captures })
      : send('capture', captures[0]).catch(noteRefusal(part)));
    for (const hold of holds) model.capture(hold, other(hold.accountId), part);
  }
}

/** Runs them 16 at a time, and counts their outcomes. */
async function drive(list, attempt) {
  const counts = {};
  const queue = list.entries();
  const work = async () => {
    for (const [index, operation] of queue) {
      const result = await outcome(attempt(operation, index));
      counts[result] = (counts[result] ?? 0) + 1;
    }
  };
  await Promise.all(range(0, 16).map(work));
  return counts;
}

const usualOutcomes = ['CAPTURE_EXCEEDS_HOLD', 'INSUFFICIENT_FUNDS', 'OK', 'RELEASE_EXCEEDS_HOLD'];

describe('under load', () => {
  const suite = forSuite(async (keep) => {
    const { env } = await keep(createStores());
    return { nodes: await Promise.all(range(0, hasServers ? 2 : 1).map(() => keep(startNode(env)))) };
  });

  async function setUp() {
    const bank = await createBank(suite.nodes[0]);
    const clients = suite.nodes.map((node) => connect(node, adminKey, bank.id).ledger);
    return { ...bank, on: (index) => clients[index % clients.length] };
  }

  test('200 captures at once on one hold take exactly what it holds', async () => {
    const { ledger, open, on, balances } = await setUp();
    const [accountId, toAccountId] = [await open(undefined, '500'), await open()];
    const { hold } = await ledger.createHold({ accountId, value: eur('73') });
    const results = await Promise.all(
      range(0, 200).map((index) =>
        outcome(on(index).capture({ holdId: hold.id, toAccountId, value: eur('1') })),
      ),
    );
    expect(results.sort()).toEqual([...Array(127).fill('CAPTURE_EXCEEDS_HOLD'), ...Array(73).fill('OK')]);
    expect(await balances(accountId, toAccountId)).toEqual(['427.00 + 0.00', '73.00 + 0.00']);
  });

  test('opposite transfers and settlements all go through', async () => {
    const { ledger, open, on, balances } = await setUp();
    const ids = [await open(undefined, '500'), await open(undefined, '500')];
    const holds = await Promise.all(
      ids.map((accountId) => ledger.createHold({ accountId, value: eur('100') })),
    );
    const captures = [0, 1].map((side) => ({
      holdId: holds[side].hold.id,
      toAccountId: ids[1 - side],
      value: eur('1'),
    }));
    const calls = range(0, 200).map((index) => {
      const side = (index >> 1) % 2;
      if (index % 8 < 4)
        return on(index).transfer({ fromAccountId: ids[side], toAccountId: ids[1 - side], value: eur('1') });
      return on(index).settle({ captures: side ? captures : captures.toReversed() });
    });
    expect(new Set(await Promise.all(calls.map(outcome)))).toEqual(new Set(['OK']));
    expect(await balances(...ids)).toEqual(['500.00 + 0.00', '500.00 + 0.00']);
  });

  test('random operations end as the model says, and verify while they run', async () => {
    const bank = await setUp();
    const state = await prepare(bank);
    const counts = await drive(operations(600, 20_265), async (operation, index) => {
      if (index % 50 === 0) expect((await bank.ledger.verifyLedger({})).discrepancies).toEqual([]);
      await perform(state, (method, request) => bank.on(index)[method](request), operation);
    });
    expect(Object.keys(counts).sort()).toEqual(usualOutcomes);
    expect(counts.OK).toBeGreaterThan(300);
    await state.model.expectOf(bank.ledger);
  });

  test('consents, two currencies and expiry meet without a deadlock', async () => {
    const bank = await setUp();
    const [ana, agent] = [await bank.addPerson(), await bank.addAgent()];
    const sides = await Promise.all(
      ['EUR', 'USD'].map(async (currency) => ({
        ids: [await bank.open(ana, '500', currency), await bank.open(ana, '500', currency)],
        value: (amount) => ({ currency, amount }),
      })),
    );
    const terms = {
      accountIds: sides.flatMap(({ ids }) => ids),
      totals: sides.map(({ value }) => value('1000')),
    };
    const grant = () => actFor(ana, agent, ['ledger:hold', 'ledger:capture'], terms);
    const actors = [await grant(), await grant(), ana];
    const counts = await drive(range(0, 120), async (index) => {
      const captures = [];
      for (const [at, { ids, value }] of (index % 2 ? sides : sides.toReversed()).entries()) {
        const from = (index >> 1) % 2;
        const request = { accountId: ids[from], value: value('2'), ttlSeconds: 1 };
        const { hold } = await actors[(index + at) % 3].ledger.createHold(request);
        captures.push({ holdId: hold.id, toAccountId: ids[1 - from], value: value('1') });
      }
      await actors[index % 3].ledger.settle({ captures });
    });
    expect(counts.OK + (counts.HOLD_EXPIRED ?? 0)).toBe(120);
    const held = async () => (await ana.ledger.listAccounts({})).accounts.map((account) => account.held);
    await expect.poll(held).toEqual(Array(4).fill('0.00'));
    expect((await bank.ledger.verifyLedger({})).discrepancies).toEqual([]);
  });

  test('duplicates of one key, at once and on every node, move money once and get one answer', async () => {
    const { open, on, balances } = await setUp();
    const [fromAccountId, toAccountId] = [await open(undefined, '10'), await open()];
    for (const key of range(0, 10)) {
      const replies = await Promise.all(
        range(0, 8).map((index) =>
          on(index).transfer({ fromAccountId, toAccountId, value: eur('1') }, withKey(`k${key}`)),
        ),
      );
      expect(new Set(replies.map(({ entry }) => entry.id)).size).toBe(1);
    }
    expect(await balances(fromAccountId, toAccountId)).toEqual(['0.00 + 0.00', '10.00 + 0.00']);
  });
});

test('after kill -9 in mid-load, with retries by key, each acknowledged operation is there once', async () => {
  const { env } = await forTest(createStores());
  let node = await forTest(startNode(env));
  const bank = await createBank(node);
  const state = await prepare(bank);
  const restart = async () => {
    await node.stop('SIGKILL');
    node = await forTest(startNode({ ...env, ...node.ports }));
  };
  const storedIds = async () => {
    const lines = await Promise.all(state.ids.map((id) => everyLine(bank.ledger, id)));
    return [...new Set(lines.flat().map(({ entry }) => entry.id))].sort();
  };
  const acknowledged = await storedIds();
  let [retries, replays] = [0, 0];
  const onHeader = (headers) => {
    if (headers.has('idempotency-replay')) replays++;
  };
  async function sendUntilAnswered(method, request, key) {
    for (; ; retries++) {
      try {
        const reply = await bank.ledger[method](request, { ...withKey(key), onHeader });
        acknowledged.push(...(reply.entries ?? [reply.entry]).map(({ id }) => id));
        return reply;
      } catch (error) {
        if (reasonOf(error) && ConnectError.from(error).code !== Code.Unavailable) throw error;
        await sleep(50);
      }
    }
  }
  const counts = await drive(operations(450, 20_266), async (operation, index) => {
    const key = `operation-${index}`;
    if (index !== 150 && index !== 300)
      return perform(state, (method, request) => sendUntilAnswered(method, request, key), operation);
    // An answer that is surely lost, as others may be.
    const request = { accountId: state.ids[0], value: eur('1') };
    await bank.ledger.deposit(request, withKey(`lost-${index}`));
    await restart();
    await sendUntilAnswered('deposit', request, `lost-${index}`);
    state.model.deposit(state.ids[0], 100n);
  });
  expect([Object.keys(counts).sort(), retries > 0, replays >= 2]).toEqual([usualOutcomes, true, true]);
  await state.model.expectOf(bank.ledger);
  expect(await storedIds()).toEqual(acknowledged.sort());
});
