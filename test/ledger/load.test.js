// On PostgreSQL these run on two nodes, and embedded on one.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PGlite } from '@electric-sql/pglite';
import fc from 'fast-check';
import { Code, ConnectError, reasonOf } from 'mandate';
import { Purpose } from 'mandate/gen/mandate/ledger/v1/ledger_pb';
import { describe, expect, test } from 'vitest';
import { outcome, range } from '../support/calls.js';
import { forSuite, forTest } from '../support/fixtures.js';
import { createBank, eur, everyLine, withKey } from '../support/ledger.js';
import { adminKey, startNode } from '../support/node.js';
import { mandateBin, run } from '../support/programs.js';
import { createStores, hasServers, query } from '../support/stores.js';
import { connect } from '../support/tenant.js';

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
  release(hold, amount) {
    hold.released += amount;
    this.#add(hold.accountId, amount, -amount);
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
        const { amount, captured, released } = this.holds.get(hold.id);
        expect([hold.captured, hold.released, hold.remaining].map(cents)).toEqual([
          captured,
          released,
          amount - captured - released,
        ]);
        expect(captured + released).toBeLessThanOrEqual(amount);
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
    const { entry } = await send('release', { holdId: holds[0].id, value: isRest ? undefined : money(part) });
    model.release(holds[0], isRest ? cents(entry.value.amount) : part);
  } else {
    await (kind === 'settle' ? send('settle', { captures }) : send('capture', captures[0]));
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
  const acknowledged = [];
  let retries = 0;
  async function sendUntilAnswered(method, request, key) {
    for (; ; retries++) {
      try {
        const reply = await bank.ledger[method](request, withKey(key));
        acknowledged.push(...(reply.entries ?? [reply.entry]).map(({ id }) => id));
        return reply;
      } catch (error) {
        if (reasonOf(error) && ConnectError.from(error).code !== Code.Unavailable) throw error;
        await sleep(50);
      }
    }
  }
  const counts = await drive(operations(450, 20_266), async (operation, index) => {
    if (index === 150 || index === 300) await restart();
    await perform(
      state,
      (method, request) => sendUntilAnswered(method, request, `operation-${index}`),
      operation,
    );
  });
  expect([Object.keys(counts).sort(), retries > 0]).toEqual([usualOutcomes, true]);
  await state.model.expectOf(bank.ledger);
  const lines = (await Promise.all(state.ids.map((id) => everyLine(bank.ledger, id)))).flat();
  const stored = new Set(
    lines
      .filter(({ number, entry }) => number > 2n || entry.purpose > Purpose.HOLD)
      .map(({ entry }) => entry.id),
  );
  expect([...stored].sort()).toEqual(acknowledged.sort());
});

test('the database itself keeps the rules, and verify finds what was changed behind its back', async () => {
  const { env } = await forTest(createStores());
  const first = await forTest(startNode(env));
  const bank = await createBank(first);
  const accountId = await bank.open(undefined, '10');
  const { hold } = await bank.ledger.createHold({ accountId, value: eur('4') });
  await first.stop();

  const embedded = env.DATABASE_URL ? undefined : await PGlite.create(join(env.MANDATE_DATA_DIR, 'database'));
  const execute = (text) => embedded?.query(text) ?? query(env.DATABASE_URL, text);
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
  await embedded?.close();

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
      'Checked 2 accounts, 1 holds and 2 entries.',
      '',
    ],
  ]);
});
