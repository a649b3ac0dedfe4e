import { request } from 'node:http';
import pg from 'pg';
import { expect, test } from 'vitest';
import { outcome, post, publish, publishPath, range, refusal } from '../support/calls.js';
import { describeWith, forSuite, servers } from '../support/fixtures.js';
import { createBank, eur } from '../support/ledger.js';
import { startNode } from '../support/node.js';
import { createStores } from '../support/stores.js';
import { createAgent } from '../support/tenant.js';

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

describeWith([servers], 'calls that pile up', () => {
  /** Deposits wait until `release`. */
  async function block() {
    const bank = await createBank(suite.node);
    const accountId = await bank.open();
    const holder = new pg.Client(suite.env.DATABASE_URL);
    await holder.connect();
    await holder.query(`begin; select from accounts where id = '${accountId}' for update`);
    const deposit = () => bank.ledger.deposit({ accountId, value: eur('1') });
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

  test('are shed once their queue is late', async () => {
    const { deposit, release } = await block();
    const waiting = range(0, 32).map(deposit);
    await new Promise((resolve) => setTimeout(resolve, 3000));
    expect(await outcome(deposit())).toBe('SERVER_BUSY');
    await release();
    await Promise.all(waiting);
    await deposit();
  });
});
