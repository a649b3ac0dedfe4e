import { randomUUID } from 'node:crypto';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { burst, outcome, post, publish, publishPath, range, refusal } from '../../support/calls.js';
import { describeWith, forSuite, longTest, ownNode, servers } from '../../support/fixtures.js';
import { createBank, eur, withKey } from '../../support/ledger.js';
import { metric, startNode } from '../../support/node.js';
import { createStores, query } from '../../support/stores.js';
import { createAgent, createTenant } from '../../support/tenant.js';

const suite = forSuite(async (keep) => {
  const { env } = await keep(createStores({ migrated: true }));
  const limits = {
    MANDATE_CALLS_AT_ONCE: '100',
    MANDATE_CALL_WAIT_SECONDS: '2',
    MANDATE_REQUEST_MEMORY_BYTES: String(16 * 2 ** 20),
  };
  return { env, node: await keep(startNode({ ...env, ...limits, MANDATE_DATABASE_POOL_SIZE: '60' })) };
});

test("large requests hold only so much of a node's memory, and less for one organization", async () => {
  const { node } = suite;
  const [agent, other] = [await createAgent(node), await createAgent(node)];
  const headers = { authorization: `Bearer ${agent.secret}`, 'content-type': 'application/json' };
  const unfinished = request(node.httpUrl + publishPath, { method: 'POST', headers }).on('error', () => {});
  await new Promise((resolve) => unfinished.write(Buffer.alloc(10_000_000, ' '), resolve));
  const payload = 'x'.repeat(3_000_000);
  await expect.poll(() => outcome(publish(agent, 'c', payload))).toBe('SERVER_BUSY');
  expect(
    JSON.stringify(await post(node, publishPath, { channelName: 'c', payloadJson: payload }, headers)),
  ).toContain('large requests');
  expect([await outcome(publish(agent, 'c', 1)), await outcome(publish(other, 'c', payload))]).toEqual([
    'OK',
    'PAYLOAD_TOO_LARGE',
  ]);
  unfinished.destroy();
  await expect.poll(() => outcome(publish(agent, 'c', payload))).toBe('PAYLOAD_TOO_LARGE');
});

test('large requests to public RPCs hold 16 MiB', async () => {
  const path = '/mandate.identity.v1.AuthService/Refresh';
  const headers = { 'content-type': 'application/json' };
  const unfinished = [];
  const letGo = () => unfinished.map((each) => each.destroy());
  onTestFinished(letGo);
  async function probeAfter(count) {
    for (const _ of range(0, count)) {
      unfinished.push(request(suite.node.httpUrl + path, { method: 'POST', headers }).on('error', () => {}));
      await new Promise((resolve) => unfinished.at(-1).write(Buffer.alloc(64_000, ' '), resolve));
    }
    return (await post(suite.node, path, `{"refresh_token": "a"}${' '.repeat(64_000)}`)).reason;
  }
  expect(await probeAfter(250)).toBe('CREDENTIAL_INVALID');
  await probeAfter(350);
  // On its open connection, a probe can overtake those that the node has yet to accept.
  await expect.poll(() => probeAfter(0)).toBe('SERVER_BUSY');
  letGo();
  await expect.poll(() => probeAfter(0)).toBe('CREDENTIAL_INVALID');
});

/** Has 40 calls and then one of another organization's arrive in one turn. Gives their outcomes, as they came. */
async function floodBeforeAnother(call, other) {
  // The node must have heard of its making for the last time, and know it.
  await sleep(1000);
  await outcome(other.auth.whoAmI({}));
  const ended = [];
  process.kill(suite.node.pid, 'SIGSTOP');
  const all = range(0, 40).map(async () => ended.push(await outcome(call())));
  await sleep(50);
  all.push(outcome(other.auth.whoAmI({})).then(() => ended.push('other')));
  await sleep(50);
  process.kill(suite.node.pid, 'SIGCONT');
  await Promise.all(all);
  return ended;
}

test("refusals past a rate limit give way to another organization's answer, or its refusal", async () => {
  async function createLimitedAgent() {
    const { addAgent, system } = await createTenant(suite.node);
    const agent = await addAgent();
    await system.rateLimit.createRateLimit({ consumerId: agent.consumerId, perHour: 1n });
    await expect.poll(() => outcome(agent.auth.whoAmI({}))).toBe('RATE_LIMITED');
    return agent;
  }
  const { auth } = await createLimitedAgent();
  for (const other of [await createAgent(suite.node), await createLimitedAgent()])
    expect((await floodBeforeAnother(() => auth.whoAmI({}), other)).indexOf('other')).toBeLessThan(40);
});

describeWith([servers], 'calls that pile up', () => {
  /** Deposits wait until `release`. */
  async function block(node = suite.node) {
    const bank = await createBank(node);
    const accountId = await bank.open();
    const holder = new pg.Client(node.databaseUrl);
    await holder.connect();
    await holder.query(`begin; select from accounts where id = '${accountId}' for update`);
    const deposit = (options) => bank.ledger.deposit({ accountId, value: eur('1') }, options);
    return { ...bank, accountId, deposit, release: () => holder.end() };
  }

  test('are shed past their share, while other calls go on, and none that was let in is lost', async () => {
    const { deposit, release, balances, accountId } = await block();
    const ended = [];
    const all = range(0, 500).map(async () => ended.push(await outcome(deposit())));
    await expect.poll(() => ended.length).toBe(450);
    expect(await refusal(deposit())).toMatchObject({ code: 'ResourceExhausted', reason: 'SERVER_BUSY' });
    await (await createBank(suite.node)).open(undefined, '1');
    await release();
    await Promise.all(all);
    await deposit();
    expect(await balances(accountId)).toEqual(['51.00 + 0.00']);
  });

  test('are refused after a call that came later has been served', async () => {
    const { deposit, release } = await block();
    const all = range(0, 51).map(() => outcome(deposit()));
    expect(await Promise.race(all)).toBe('SERVER_BUSY');
    const ended = await floodBeforeAnother(deposit, await createAgent(suite.node));
    await Promise.all([release(), ...all]);
    expect(ended.filter((each) => each !== 'SERVER_BUSY')).toEqual(['other']);
    expect(ended.indexOf('other')).toBeLessThan(40);
  });

  test('are shed once their queue is late', async () => {
    const { deposit, release } = await block();
    const waiting = range(0, 32).map(() => deposit());
    await sleep(3000);
    expect(await outcome(deposit())).toBe('SERVER_BUSY');
    await release();
    await Promise.all(waiting);
    await deposit();
  });

  test('fill the node only from several organizations, and then any call is shed', async () => {
    const [banks, agent] = [await Promise.all([block(), block(), block()]), await createAgent(suite.node)];
    // No connection will be left, so the node must know the agent, and have heard of its making for the last time.
    await sleep(1000);
    await publish(agent, 'c', 1);
    const [ended, all, probes] = [[], [], []];
    for (const [index, shed] of [50, 117, 201].entries()) {
      all.push(...range(0, 100).map(async () => ended.push(await outcome(banks[index].deposit()))));
      await expect.poll(() => ended.length).toBeGreaterThanOrEqual(shed - 2);
      probes.push(await outcome(publish(agent, 'c', 1)));
    }
    expect(probes).toEqual(['OK', 'OK', 'SERVER_BUSY']);
    await Promise.all([...banks.map(({ release }) => release()), ...all]);
    await publish(agent, 'c', 1);
  });

  test('behind a locked row are shed as busy, and those whose callers have left change nothing', async () => {
    const node = await ownNode({ MANDATE_DATABASE_POOL_SIZE: '4' });
    const { deposit, release, balances, accountId } = await block(node);
    const first = range(0, 4).map(() => deposit());
    const locked =
      "select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
    await expect.poll(() => query(node.databaseUrl, locked)).toHaveLength(4);
    expect(await burst(10, () => deposit(withKey(randomUUID())))).toEqual({ SERVER_BUSY: 10 });

    const callers = range(0, 20).map(() => new AbortController());
    const left = callers.map(({ signal }) => outcome(deposit({ signal })));
    await sleep(500);
    for (const caller of callers) caller.abort();
    const cancelled =
      'mandate_calls_total{method="mandate.ledger.v1.LedgerService/Deposit",outcome="CANCELLED",transport="grpc"}';
    await expect.poll(() => metric(node, cancelled)).toBe(20);
    await Promise.all([release(), ...first, ...left]);
    await deposit();
    expect(await balances(accountId)).toEqual(['5.00 + 0.00']);
  });

  /** Gives a call that takes so long in the database. */
  async function slowDown(node, seconds) {
    const { id, system } = await createTenant(node);
    await query(
      node.databaseUrl,
      `create function linger() returns trigger as 'begin perform pg_sleep(${seconds}); return new; end' language plpgsql;
      create trigger linger before insert on consumers for each row when (new.organization_id = '${id}') execute function linger()`,
    );
    return (options) => outcome(system.consumer.createConsumer({ name: 'Slow' }, options));
  }

  test("of one organization, changes or reads, leave connections for another's", async () => {
    const node = await ownNode({ MANDATE_DATABASE_POOL_SIZE: '4' });
    const [slow, { system }, reader] = [
      await slowDown(node, 0.1),
      await createTenant(node),
      await createAgent(node),
    ];
    await system.consumer.listConsumers({});
    for (const options of [() => undefined, () => withKey(randomUUID())]) {
      const ended = [];
      const changes = range(0, 80).map(async () => ended.push(await slow(options())));
      await Promise.race(changes);
      await system.consumer.listConsumers({});
      expect(ended.length).toBeLessThan(70);
      await Promise.all(changes);
    }

    await query(
      node.databaseUrl,
      'alter table accounts rename to quick; create view accounts as select * from quick where (select pg_sleep(0.1)) is not null',
    );
    let isReading = true;
    const read = () => reader.ledger.listAccounts({});
    const reads = range(0, 30).map(async () => {
      while (isReading) await read();
    });
    await read();
    const outcomes = await burst(40, () => system.consumer.createConsumer({ name: 'Quick' }));
    isReading = false;
    await Promise.all(reads);
    expect(outcomes).toEqual({ OK: 40 });
  });

  longTest('are held to the pace of their lane, before any is late', async () => {
    const slow = await slowDown(suite.node, 1.3);
    const rounds = await Promise.all(
      range(0, 45).map(async (n) => [await sleep(20 * n).then(slow), await slow()]),
    );
    expect([0, 1].map((round) => new Set(rounds.map((each) => each[round])))).toEqual([
      new Set(['OK']),
      new Set(['OK', 'SERVER_BUSY']),
    ]);
  });

  longTest('wait 5 s for a connection to a database that is busy, and then change nothing', async () => {
    const node = await ownNode({ MANDATE_DATABASE_POOL_SIZE: '4' });
    const slow = await slowDown(node, 0.5);
    const [few, many] = [
      await Promise.all(range(0, 20).map(() => slow())),
      await Promise.all(range(0, 500).map(() => slow())),
    ];
    expect([new Set(few), new Set(many)]).toEqual([new Set(['OK']), new Set(['OK', 'SERVER_BUSY'])]);
    await slow();
    expect(await query(node.databaseUrl, "select from consumers where name = 'Slow'")).toHaveLength(
      21 + many.filter((each) => each === 'OK').length,
    );
  });
});
