import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createConnection } from 'node:net';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { beginPost, openSubscription, openTail, outcome, publishAll, whoAmIPath } from '../support/calls.js';
import { describeWith, forTest, ownNode, servers } from '../support/fixtures.js';
import { adminKey, startNode } from '../support/node.js';
import { startProxy } from '../support/proxy.js';
import { createStores } from '../support/stores.js';
import { createAgent } from '../support/tenant.js';

const said = (node) => node.logs().map(({ msg }) => msg);

describe('a stop', () => {
  test('ends streams, and lets a call that is under way finish', async () => {
    const node = await ownNode({});
    const agent = await createAgent(node);
    const underWay = await beginPost(node, whoAmIPath, agent.secret);
    const tail = await openTail(agent, { channelName: 'c' });

    const stopped = node.stop();
    expect(await outcome(tail.failure())).toBe('SERVER_STOPPING');
    expect((await underWay.finish('{}')).userId).toBe(agent.userId);
    expect(await stopped).toBe(0);
    expect(node.logs().filter(({ level }) => level !== 'info')).toEqual([]);
  });

  test('waits for no stalled reader or silent connection', async () => {
    const node = await ownNode({ MANDATE_STOP_TIMEOUT_SECONDS: '3600' });
    const agent = await createAgent(node);
    await once(createConnection(node.ports.MANDATE_HTTP_PORT, '127.0.0.1').resume(), 'connect');
    await openSubscription(agent, 'c');
    await publishAll(agent, 'c', Array(50).fill('x'.repeat(60_000)));
    expect(await node.stop()).toBe(0);
  });

  test('ends a call that outlasts its timeout', async () => {
    const node = await ownNode({ MANDATE_STOP_TIMEOUT_SECONDS: '1' });
    const { answer } = await beginPost(node, whoAmIPath, adminKey);
    expect(await node.stop()).toBe(0);
    expect((await answer).details[0].debug.reason).toBe('SERVER_STOPPING');
  });

  test('reports a step that fails, and takes the others all the same', async () => {
    const node = await ownNode({});
    const tail = await openTail(await createAgent(node), { channelName: 'c' });
    writeFileSync(join(node.dataDir, 'server.json'), 'damaged');

    const stopped = node.stop();
    expect(await outcome(tail.failure())).toBe('SERVER_STOPPING');
    expect(await stopped).toBe(1);
    expect(node.logs().at(-1)).toMatchObject({
      msg: 'Stopped, but a step of the stop failed',
      err: { type: 'SyntaxError' },
    });
  });
});

describeWith([servers], 'a node that is cut off from PostgreSQL', () => {
  async function startBehindProxy(nodeFlags) {
    const { env } = await forTest(createStores({ migrated: true }));
    const database = await forTest(startProxy(env.DATABASE_URL));
    const settings = {
      DATABASE_URL: database.url,
      MANDATE_STOP_TIMEOUT_SECONDS: '0',
      MANDATE_LOG_LEVEL: 'debug',
    };
    return { database, node: await forTest(startNode({ ...env, ...settings }, nodeFlags)) };
  }

  test('still stops when it is told to, and says that its jobs are left', async () => {
    const { database, node } = await startBehindProxy();
    database.cut();
    expect(await node.stop()).toBe(0);
    expect(said(node)).toContainEqual(expect.stringContaining('Could not hand back running jobs'));
  });

  test('stops after an outage so long that every chore has met it', async () => {
    const { database, node } = await startBehindProxy([
      '--import',
      new URL('hurried-chores.js', import.meta.url).href,
    ]);
    database.cut();
    await expect.poll(() => said(node).join('\n'), { timeout: 30_000 }).toMatch(/Retrying in .*attempt 2/);
    expect(await node.stop()).toBe(0);
    expect(said(node)).toContain('No longer waiting to delete finished jobs');
  });

  test('gives up a stop that a silent server holds up', async () => {
    const { database, node } = await startBehindProxy();
    database.silence();
    expect(await node.stop()).toBe(1);
    expect(said(node).at(-1)).toContain('Stopping has taken too long');
  });
});
