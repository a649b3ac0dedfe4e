import { createClient } from 'mandate';
import { expect, test } from 'vitest';
import { openSubscription, openTail, outcome, publishAll, range } from '../support/calls.js';
import { openNode, ownNode } from '../support/fixtures.js';
import { connect, createAgent } from '../support/tenant.js';

const padded = (n) => String(n).padEnd(1000);
const numbers = (values) => values.map((text) => Number.parseInt(text, 10));

// A stream of these helpers stalls for as long as the test does not read it.

test('stalled readers hold up nobody through 100,000 messages of 1 KB, and learn what they missed', async () => {
  const agent = await createAgent(openNode);
  const overHttp = createClient({ url: openNode.httpUrl, apiKey: agent.secret, organizationId: '' });
  const stalled = [await openSubscription(agent, 'c'), await openSubscription(overHttp, 'c')];
  const stalledTail = await openTail(agent, { channelName: 'c' });
  const healthy = await openSubscription(connect(openNode, agent.secret), 'c');

  for (let first = 0; first < 100_000; first += 1000) {
    const batch = range(first, first + 1000).map(padded);
    const [received] = await Promise.all([healthy.until(batch.at(-1)), publishAll(agent, 'c', batch)]);
    expect(received.splice(0)).toEqual(batch);
  }

  for (const subscription of stalled) {
    expect(await outcome(subscription.failure())).toBe('SUBSCRIBER_TOO_SLOW');
    expect(numbers(subscription.values)).toEqual(range(0, subscription.values.length));
  }
  const seen = numbers(await stalledTail.until(padded(99_999)));
  expect([seen, stalledTail.gaps]).toEqual([[...range(0, seen.length - 1000), ...range(99_000, 100_000)], 1]);
});

test('a Tail that overflows its buffer catches up from the store, with no gap', async () => {
  const node = await ownNode({
    MANDATE_SIGNAL_BACKLOG_BYTES: '100000',
    MANDATE_SIGNAL_CHANNEL_MESSAGES: '6000',
  });
  const agent = await createAgent(node);
  const [tail, witness] = [await openTail(agent, { channelName: 'c' }), await openSubscription(agent, 'c')];
  for (let first = 0; first < 6000; first += 50)
    await publishAll(agent, 'c', range(first, first + 50).map(padded));

  expect(await outcome(witness.failure())).toBe('SUBSCRIBER_TOO_SLOW');
  expect([numbers(await tail.until(padded(5999))), tail.gaps]).toEqual([range(0, 6000), 0]);
});

test("an organization's slow readers share one bound", async () => {
  const node = await ownNode({
    MANDATE_ORGANIZATION_SIGNAL_BYTES: '500000',
    MANDATE_SIGNAL_CHANNEL_MESSAGES: '100',
  });
  const agent = await createAgent(node);
  const [stalled, healthy] = [await openSubscription(agent, 'c'), await openSubscription(agent, 'c')];
  // 5 MB: far less than one reader's own bound.
  for (let first = 0; first < 5000; first += 50) {
    await publishAll(agent, 'c', range(first, first + 50).map(padded));
    await healthy.until(padded(first + 49));
  }
  expect(await outcome(stalled.failure())).toBe('SUBSCRIBER_TOO_SLOW');
  expect(numbers(healthy.values)).toEqual(range(0, 5000));
});

test('a reader stalled on its last batch gives way to those of other channels', async () => {
  const node = await ownNode({
    MANDATE_ORGANIZATION_SIGNAL_BYTES: '2500000',
    MANDATE_SIGNAL_CHANNEL_MESSAGES: '1',
  });
  const agent = await createAgent(node);
  const streams = [];
  for (const name of ['a', 'b', 'c']) {
    streams.push(await openSubscription(agent, name));
    await publishAll(agent, name, range(0, 1000).map(padded));
  }
  expect(await outcome(streams[0].failure())).toBe('SUBSCRIBER_TOO_SLOW');
  for (const stream of streams.slice(1))
    expect(numbers(await stream.until(padded(999)))).toEqual(range(0, 1000));
});

test('a reader in the middle of a batch larger than its buffer still gets the next', async () => {
  const agent = await createAgent(await ownNode({ MANDATE_SIGNAL_BACKLOG_BYTES: '100000' }));
  const streams = [await openSubscription(agent, 'c'), await openTail(agent, { channelName: 'c' })];
  for (const first of [0, 1000]) await publishAll(agent, 'c', range(first, first + 1000).map(padded));
  for (const stream of streams) expect(numbers(await stream.until(padded(1999)))).toEqual(range(0, 2000));
});
