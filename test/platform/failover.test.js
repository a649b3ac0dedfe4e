import { expect, test } from 'vitest';
import { outcome } from '../support/calls.js';
import { describeWith, forTest, servers } from '../support/fixtures.js';
import { startNode } from '../support/node.js';
import { startPostgres } from '../support/postgres-server.js';
import { createStores } from '../support/stores.js';
import { createTenant } from '../support/tenant.js';

describeWith([servers, 'initdb', 'pg_ctl'], 'after a failover to a replica that lagged', () => {
  test('a node forgets what the replica never had', async () => {
    const [postgres, { env }] = [await forTest(startPostgres()), await forTest(createStores())];
    const node = await forTest(startNode({ ...env, DATABASE_URL: postgres.url }));
    const { system, addAgent } = await createTenant(node);
    const kept = await addAgent();
    const failOver = await postgres.replicate();
    await expect.poll(() => outcome(system.consumer.listConsumers({}))).toBe('OK');
    const lost = await addAgent();
    const outcomes = () => Promise.all([kept, lost].map(({ auth }) => outcome(auth.whoAmI({}))));
    expect(await outcomes()).toEqual(['OK', 'OK']);

    await failOver();
    await expect.poll(outcomes).toEqual(['OK', 'CREDENTIAL_INVALID']);
  });
});
