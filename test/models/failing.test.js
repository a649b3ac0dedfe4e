import { setTimeout as sleep } from 'node:timers/promises';
import { Outcome } from 'mandate/gen/mandate/models/v1/usage_pb';
import { expect, test } from 'vitest';
import { outcome, range, refusal } from '../support/calls.js';
import { forSuite, forTest, ownNode, sharedNode } from '../support/fixtures.js';
import {
  apiKey,
  ask,
  collect,
  createCustomer,
  reachingLoopback,
  startModelServer,
  usage,
} from '../support/models.js';
import { startNode } from '../support/node.js';
import { createStores, openDatabase } from '../support/stores.js';
import { actFor } from '../support/tenant.js';

const suite = forSuite(async (keep) => {
  const { env } = await keep(createStores());
  return { env, node: await keep(startNode({ ...env, ...reachingLoopback, MANDATE_LOG_LEVEL: 'debug' })) };
});

/** `big` does this, and its fallback `small` answers. */
async function setUp(act, config) {
  const server = await forTest(startModelServer());
  server.act = (reply, body) =>
    body.model === 'big' ? act(reply, server.requests.length) : reply.answer('Second');
  const customer = await createCustomer(suite.node, server, {
    fallbackModel: 'small',
    timeoutSeconds: 1,
    ...config,
  });
  return {
    ...customer,
    server,
    budget: await customer.addBudget('100'),
    stream: (options) => customer.agent.model.streamGenerate({ request: ask('Hi') }, options),
  };
}

test('429 and 5xx are retried, after the wait that the provider asks for, and cost nothing', async () => {
  const times = [];
  const { agent, records, figures, budget } = await setUp((reply, count) => {
    times.push(performance.now());
    if (count === 1) reply.fail(429, 'Slow down.', { 'retry-after': '1' });
    else if (count === 2) reply.fail(503);
    else reply.answer();
  });
  expect(await agent.model.generate(ask('Hi'))).toMatchObject({
    text: 'Hello',
    source: { model: 'big', failedModel: '' },
  });
  expect(times[1] - times[0]).toBeGreaterThan(990);
  expect((await records()).map(({ errorReason }) => errorReason)).toEqual([
    'MODEL_RATE_LIMITED',
    'MODEL_UNAVAILABLE',
    '',
  ]);
  expect(await figures(budget)).toBe('0.02 + 0');
});

test.for([
  ['is gone', 1, (reply) => reply.fail(404)],
  ['is retired', 1, (reply) => reply.fail(400, 'The model `big` has been decommissioned.')],
  ['stays down', 3, (reply) => reply.fail(500, 'Down.', { 'retry-after': '0' })],
  ['asks for a long wait', 1, (reply) => reply.fail(429, 'Later.', { 'retry-after': '3600' })],
  ['stalls', 1, () => {}],
  ['stalls after a 200', 1, (reply) => reply.delta({ role: 'assistant', content: '' })],
  [
    'fails after a 200',
    1,
    (reply) => [reply.event({ error: { message: 'Overloaded.' } }), reply.response.end()],
  ],
])('a model that %s gives way to the fallback, and the answer says so', async ([, tries, act]) => {
  const { agent, server, stream, records } = await setUp(act);
  const [streamed, whole] = [await collect(stream()), await agent.model.generate(ask('Hi'))];
  for (const source of [streamed.replies[0].source, whole.source])
    expect(source).toMatchObject({ model: 'small', failedModel: 'big' });
  expect([streamed.text, whole.text]).toEqual(['Second', 'Second']);
  expect(server.models().slice(0, tries + 1)).toEqual([...Array(tries).fill('big'), 'small']);
  expect((await records()).at(-1)).toMatchObject({ fallback: true, outcome: Outcome.SUCCEEDED });
  await expect.poll(() => server.requests.every(({ isClosed }) => isClosed)).toBe(true);
});

test.for([
  ['an error', (reply) => [reply.event({ error: { message: 'Overloaded.' } }), reply.response.end()]],
  ['an end with no reason', (reply) => reply.response.end()],
  ['an end with an empty reason', (reply) => [reply.delta({}, ''), reply.response.end()]],
  ['the reason abort', (reply) => [reply.delta({}, 'abort'), reply.response.end('data: [DONE]\n\n')]],
  ['a broken connection', (reply) => setTimeout(() => reply.response.destroy(), 50)],
  ['a stall', () => {}],
])('once output has begun, %s ends the stream with an error, and is charged by estimate', async ([, act]) => {
  const { server, stream, records, figures, budget } = await setUp((reply) => [
    reply.delta({ content: 'Twelve bytes' }),
    act(reply),
  ]);
  const seen = [];
  const read = async () => {
    for await (const { text, done } of stream()) seen.push(done ?? text);
  };
  expect([await outcome(read()), seen, server.models()]).toEqual([
    'MODEL_UNAVAILABLE',
    ['Twelve bytes'],
    ['big'],
  ]);
  expect(await records()).toMatchObject([
    { outcome: Outcome.FAILED, usage: { estimated: true, outputTokens: 3n } },
  ]);
  expect(await figures(budget)).toBe('0.003 + 0');
});

test.for([
  [400, 'For this model, `temperature` is deprecated.', 'MODEL_REQUEST_REFUSED'],
  [400, "The model tried to call the tool 'x', which was not found.", 'MODEL_REQUEST_REFUSED'],
  [400, "This model's maximum context length is 8192 tokens.", 'MODEL_INPUT_TOO_LONG'],
  [400, 'API key not valid.', 'MODEL_KEY_REFUSED'],
  [401, 'Who are you?', 'MODEL_KEY_REFUSED'],
  [429, 'insufficient_quota', 'MODEL_KEY_REFUSED'],
])('a %i that says "%s" is not tried again', async ([status, message, reason]) => {
  const { agent, server } = await setUp((reply) => reply.fail(status, message));
  expect([await outcome(agent.model.generate(ask('Hi'))), server.models()]).toEqual([reason, ['big']]);
});

test('comments keep a stream alive, and its last event ends it', async () => {
  const { stream } = await setUp(async (reply) => {
    reply.begin();
    for (const _ of range(0, 6)) await sleep(250, reply.response.write(': thinking\n\n'));
    for (const content of ['\ud83d', '\ude00']) reply.delta({ content });
    reply.delta({}, 'eos');
    reply.event({ choices: [], usage });
    reply.response.write('data: [DONE]\n\n');
  });
  expect(await collect(stream())).toMatchObject({
    text: '😀',
    done: { source: { model: 'big' }, usage: { estimated: false } },
  });
});

test('what a provider reports is charged though it fails, and what it leaves out is estimated', async () => {
  const acts = [
    (reply) => reply.answer('Half', usage, 'error'),
    (reply) => reply.answer('Twelve bytes', { prompt_tokens: 7, completion_tokens: 0 }),
  ];
  const { stream, records } = await setUp((reply, count) => acts[count - 1](reply));
  expect([await outcome(collect(stream())), await outcome(collect(stream()))]).toEqual([
    'MODEL_UNAVAILABLE',
    'OK',
  ]);
  expect(await records()).toMatchObject([
    { usage: { outputTokens: 20n, estimated: false } },
    { usage: { inputTokens: 7n, outputTokens: 3n, estimated: true } },
  ]);
});

test('a whole answer that nobody waits for is charged its output limit, and a silent stream by its time', async () => {
  const { agent, stream, records } = await setUp(() => {}, { fallbackModel: 'none' });
  await outcome(agent.model.generate(ask('Hi', { maxOutputTokens: 900 })));
  await outcome(collect(stream()));
  const [whole, streamed] = (await records()).map((record) => record.usage);
  expect(whole).toMatchObject({ outputTokens: 900n, costUsd: '0.900000000', estimated: true });
  expect(streamed.outputTokens).toBeGreaterThanOrEqual(100n);
});

test('a client that stops reading loses its hold', async () => {
  const { stream, records } = await setUp((reply) => {
    for (const _ of range(0, 300)) reply.delta({ content: 'x'.repeat(10_000) });
  });
  const controller = new AbortController();
  await stream({ signal: controller.signal })[Symbol.asyncIterator]().next();
  await expect.poll(records).toMatchObject([{ outcome: Outcome.FAILED, errorReason: 'SUBSCRIBER_TOO_SLOW' }]);
  controller.abort();
});

test('a retry does not send a key that has been disabled meanwhile', async () => {
  const { agent, admin, config, server } = await setUp(async (reply) => {
    await admin.credential.updateCredential({ id: config.credentialId, disabled: true });
    reply.fail(503);
  });
  expect([await outcome(agent.model.generate(ask('Hi'))), server.models()]).toEqual([
    'STORED_CREDENTIAL_DISABLED',
    ['big'],
  ]);
});

test("the server's settings bound calls and their waits, and a stop lets answers finish", async () => {
  const server = await forTest(startModelServer());
  const node = await ownNode({
    ...reachingLoopback,
    MANDATE_ORGANIZATION_MODEL_CALLS: '2',
    MANDATE_MODEL_STALL_SECONDS: '1',
    MANDATE_MODEL_ANSWER_SECONDS: '2',
  });
  const { model } = (await createCustomer(node, server)).agent;
  const both = () => [collect(model.streamGenerate({ request: ask('Hi') })), model.generate(ask('Hi'))];
  const waiting = [];
  server.act = (reply) => waiting.push(reply);
  const stalled = both().map(refusal);
  await expect.poll(() => waiting.length).toBe(2);
  expect(await outcome(model.generate(ask('Hi')))).toBe('CAP_REACHED');
  expect((await Promise.all(stalled)).map(({ message }) => message.slice(-4))).toEqual(['1 s.', '2 s.']);

  const answers = Promise.all(both());
  await expect.poll(() => waiting.length).toBe(4);
  const stopped = node.stop();
  await expect.poll(() => outcome(model.listModels({}))).not.toBe('OK');
  for (const reply of waiting.slice(2)) reply.answer();
  expect(await answers).toMatchObject([{ text: 'Hello' }, { text: 'Hello' }]);
  await stopped;
});

test("a client that leaves, or whose consent ends, cancels the provider's call", async () => {
  const { server, stream, records, agent, addPerson } = await setUp(
    (reply) => reply.delta({ content: 'Some' }),
    { timeoutSeconds: 60 },
  );
  const controller = new AbortController();
  await stream({ signal: controller.signal })[Symbol.asyncIterator]().next();
  controller.abort();
  const ana = await addPerson();
  const forAna = await actFor(ana, agent, ['models:call']);
  const calls = [
    outcome(collect(forAna.model.streamGenerate({ request: ask('Hi') }))),
    outcome(forAna.model.generate(ask('Hi'))),
  ];
  await expect.poll(() => server.requests.length).toBe(3);
  await ana.consent.revokeConsent({ id: forAna.granted.id });
  expect(await Promise.all(calls)).toEqual(['CONSENT_REVOKED', 'CONSENT_REVOKED']);
  await expect.poll(() => server.requests.every(({ isClosed }) => isClosed)).toBe(true);
  await expect
    .poll(records)
    .toMatchObject(Array(3).fill({ outcome: Outcome.CANCELLED, usage: { estimated: true } }));
});

test('a private address that is not listed is never reached', async () => {
  const server = await forTest(startModelServer());
  const { agent } = await createCustomer(sharedNode, server);
  expect([await outcome(agent.model.generate(ask('Hi'))), server.requests]).toEqual(['ADDRESS_REFUSED', []]);
});

// The last, since it stops the node.
test('no key or prompt is in an error, the log or the database, even when the provider echoes the key', async () => {
  const echo = `Bad key ${apiKey}, or ${btoa(apiKey)}.`;
  const acts = [
    (reply) => reply.fail(401, echo),
    (reply) => reply.fail(500, echo, { 'retry-after': '0' }),
    (reply) => reply.response.end(echo),
    (reply) => [reply.event({ error: { message: echo } }), reply.response.end()],
  ];
  const said = [];
  for (const act of acts) {
    const { agent } = await setUp(act, { fallbackModel: 'none' });
    said.push(
      await refusal(agent.model.generate(ask('a-private-prompt'))),
      await refusal(collect(agent.model.streamGenerate({ request: ask('a-private-prompt') }))),
    );
  }
  expect(said[0].message).toContain('Bad key [secret]');
  await suite.node.stop();
  const { execute, close } = await openDatabase(suite.env);
  const dump = [];
  for (const { name } of await execute('select relid::regclass::text as name from pg_stat_user_tables'))
    dump.push(await execute(`select t::text from ${name} t`));
  await close();
  const all = JSON.stringify([said.map(({ message }) => message), suite.node.logs(), dump]);
  expect(all).toContain('MODEL_KEY_REFUSED');
  for (const secret of [apiKey, btoa(apiKey), 'a-private-prompt']) expect(all.includes(secret)).toBe(false);
});
