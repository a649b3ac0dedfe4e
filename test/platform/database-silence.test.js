import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { burst, outcome } from '../support/calls.js';
import { describeWith, forTest, servers } from '../support/fixtures.js';
import { createBank, eur, withKey } from '../support/ledger.js';
import { startNode } from '../support/node.js';
import { startProxy } from '../support/proxy.js';
import { createStores } from '../support/stores.js';

describeWith([servers], 'a node whose connections to PostgreSQL go silent', { timeout: 120_000 }, () => {
  async function startBehindProxy() {
    const { env } = await forTest(createStores({ migrated: true }));
    const database = await forTest(startProxy(env.DATABASE_URL));
    const node = await startNode({ ...env, DATABASE_URL: database.url, MANDATE_DATABASE_POOL_SIZE: '4' });
    await forTest({ stop: () => node.stop('SIGKILL') });
    const { open, ledger, balances } = await createBank(node);
    const accountId = await open();
    const deposit = (key = randomUUID(), timeoutMs = undefined) =>
      ledger.deposit({ accountId, value: eur('1') }, { ...withKey(key), timeoutMs });
    await burst(8, () => deposit());
    const causes = () => node.logs().map(({ err }) => (err?.cause ?? err)?.message);
    return { database, deposit, causes, balance: async () => (await balances(accountId))[0] };
  }

  test('refuses calls without waiting for their queries to time out, and serves again by itself', async () => {
    const { database, deposit, causes, balance } = await startBehindProxy();
    database.silence();
    expect(await burst(20, () => deposit())).not.toHaveProperty('OK');
    await expect.poll(causes).toContain('The database is silent');
    // A wait for a connection would outlast this deadline.
    expect(await burst(20, () => deposit(undefined, 4000))).toEqual({ STORE_UNAVAILABLE: 20 });
    expect(causes()).not.toContain('Query read timeout');

    database.mend();
    await expect.poll(() => outcome(deposit('again'))).toBe('OK');
    expect(await balance()).toBe('9.00 + 0.00');
  });

  test('gives them up if new ones work, as after a failover to another address', async () => {
    const { database, deposit, balance } = await startBehindProxy();
    database.silence();
    database.mend();
    await burst(4, () => deposit('again'));
    await expect.poll(() => outcome(deposit('again')), { timeout: 40_000 }).toBe('OK');
    expect(await balance()).toBe('9.00 + 0.00');
  });
});
