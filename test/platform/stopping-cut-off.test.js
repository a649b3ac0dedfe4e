import { expect, test } from 'vitest';
import { describeWith, forTest, servers } from '../support/fixtures.js';
import { startNode } from '../support/node.js';
import { startProxy } from '../support/proxy.js';
import { createStores } from '../support/stores.js';

describeWith([servers], 'a node that is cut off from PostgreSQL', () => {
  test('still stops when it is told to, and says that its jobs are left', async () => {
    const { env } = await forTest(createStores({ migrated: true }));
    const database = await forTest(startProxy(env.DATABASE_URL));
    const node = await forTest(
      startNode({ ...env, DATABASE_URL: database.url, MANDATE_STOP_TIMEOUT_SECONDS: '0' }),
    );
    database.cut();
    expect(await node.stop()).toBe(0);
    expect(JSON.stringify(node.logs())).toContain('Could not hand back running jobs');
  });
});
