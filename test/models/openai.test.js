import OpenAI from 'openai';
import { expect, test } from 'vitest';
import { forTest, openNode as node } from '../support/fixtures.js';
import { createCustomer, startModelServer } from '../support/models.js';
import { actFor } from '../support/tenant.js';

const hi = { model: 'main', messages: [{ role: 'user', content: 'Hi' }] };
const tools = ['weather', 'time'].map((name) => ({
  type: 'function',
  function: { name, parameters: { type: 'object', properties: { city: { type: 'string' } } } },
}));
const calls = [
  { id: 'a', type: 'function', function: { name: 'weather', arguments: '{"city":"Oslo"}' } },
  { id: 'b', type: 'function', function: { name: 'time', arguments: '{"city":"Lima"}' } },
];

/** Asks for two tools, in fragments that alternate, and answers once it has their results. */
function useTools(reply, { messages, stream, tools: offered }) {
  if (!offered || messages.at(-1).role === 'tool') return reply.answer();
  if (!stream)
    return reply.json(200, {
      choices: [{ message: { role: 'assistant', tool_calls: calls }, finish_reason: 'tool_calls' }],
    });
  for (const [index, call] of calls.entries())
    reply.delta({ tool_calls: [{ index, ...call, function: { ...call.function, arguments: '' } }] });
  for (const at of [0, 5, 10])
    for (const [index, call] of calls.entries())
      reply.delta({
        tool_calls: [{ index, function: { arguments: call.function.arguments.slice(at, at + 5) } }],
      });
  reply.answer('', undefined, 'tool_calls');
}

async function setUp(config) {
  const server = await forTest(startModelServer());
  const customer = await createCustomer(node, server, config);
  const connect = (more) =>
    new OpenAI({ baseURL: `${node.httpUrl}/v1`, apiKey: customer.agent.secret, ...more });
  return { ...customer, server, connect, openai: connect() };
}

test('the official client chats, streams, lists and embeds', async () => {
  const { openai, server } = await setUp();
  const options = {
    temperature: 0,
    top_p: 0.5,
    seed: 7,
    stop: ['END'],
    max_tokens: 99,
    response_format: { type: 'json_object' },
    reasoning_effort: 'low',
  };
  const whole = await openai.chat.completions.create({ ...hi, ...options, n: 1, user: 'someone' });
  expect(whole).toMatchObject({
    object: 'chat.completion',
    model: 'big',
    choices: [{ message: { role: 'assistant', content: 'Hello' }, finish_reason: 'stop' }],
    usage: { total_tokens: 30 },
    mandate: { cost_usd: '0.020000000' },
  });
  expect(server.requests[0].json).toEqual({ ...hi, ...options, model: 'big' });
  const streamed = await openai.chat.completions
    .stream({ ...hi, stream_options: { include_usage: true } })
    .finalChatCompletion();
  expect(streamed).toMatchObject({
    choices: [{ message: { content: 'Hello' }, finish_reason: 'stop' }],
    usage: whole.usage,
  });
  expect((await openai.models.list()).data.map(({ id }) => id)).toEqual(['main', 'main/big']);
  server.act = (reply) =>
    reply.json(200, {
      data: [
        { index: 1, embedding: [2, 0.25] },
        { index: 0, embedding: [0.5, -1] },
      ],
      usage: { prompt_tokens: 4 },
    });
  expect(await openai.embeddings.create({ model: 'main/e', input: ['a', 'b'], dimensions: 2 })).toMatchObject(
    {
      data: [
        { index: 0, embedding: [0.5, -1] },
        { index: 1, embedding: [2, 0.25] },
      ],
      usage: { prompt_tokens: 4 },
    },
  );
  expect(server.requests.at(-1).json).toMatchObject({ model: 'e', dimensions: 2 });
});

test.for([
  ['openai_compatible', [{ name: 'ana' }, { reasoning_content: 'Hm' }], undefined],
  ['openai', [{}, {}], ['name', 'reasoning']],
])('names and reasoning reach %s, or are said to be left out', async ([provider, extras, leftOut]) => {
  const { openai, server } = await setUp({ provider });
  const messages = [
    { role: 'user', content: 'A\0', name: 'ana' },
    { role: 'assistant', content: 'B', reasoning_content: 'Hm' },
  ];
  expect((await openai.chat.completions.create({ ...hi, messages })).mandate.left_out).toEqual(leftOut);
  expect(server.requests[0].json.messages).toEqual([
    { role: 'user', content: 'A\ufffd', ...extras[0] },
    { role: 'assistant', content: 'B', ...extras[1] },
  ]);
});

test.for(['openai_compatible', 'openai'])(
  'two tool calls whose fragments alternate come out as two, from %s',
  async (provider) => {
    const { openai, server } = await setUp({ provider });
    server.act = useTools;
    const [{ message, finish_reason }] = (
      await openai.chat.completions.stream({ ...hi, tools }).finalChatCompletion()
    ).choices;
    expect({ finish_reason, calls: message.tool_calls }).toMatchObject({
      finish_reason: 'tool_calls',
      calls,
    });
    const results = calls.map(({ id }) => ({ role: 'tool', tool_call_id: id, content: `Result ${id}` }));
    await openai.chat.completions.create({ ...hi, tools, messages: [...hi.messages, message, ...results] });
    expect(server.requests.at(-1).json.messages.slice(1)).toMatchObject([{ tool_calls: calls }, ...results]);
  },
);

test("errors have OpenAI's shapes, and a spent budget is not retried", async () => {
  const { openai, connect, addBudget, server, admin, agent, addPerson } = await setUp();
  const failure = (client, more) =>
    client.chat.completions.create({ ...hi, ...more }).catch((error) => error);
  expect(await failure(connect({ apiKey: 'wrong' }))).toMatchObject({ status: 401, code: 'invalid_api_key' });
  for (const [param, value] of Object.entries({
    n: 2,
    web_search_options: {},
    service_tier: 'priority',
    made_up: 1,
    messages: 'Hi',
    max_tokens: 2e6,
    temperature: 3,
  }))
    expect(await failure(openai, { [param]: value })).toMatchObject({
      status: 400,
      type: 'invalid_request_error',
      param,
    });
  expect(
    await openai.completions.create({ model: 'main', prompt: 'Hi' }).catch((error) => error),
  ).toMatchObject({ status: 404, code: 'unknown_url' });
  const forAna = await actFor(await addPerson(), agent, ['signals:read']);
  expect(await failure(connect({ defaultHeaders: { 'x-consent-id': forAna.granted.id } }))).toMatchObject({
    status: 403,
  });
  await addBudget('0.001');
  let sent = 0;
  const counting = connect({ fetch: (...args) => sent++ >= 0 && fetch(...args) });
  for (const stream of [false, true])
    expect(await failure(counting, { stream })).toMatchObject({
      status: 429,
      code: 'insufficient_quota',
      type: 'insufficient_quota',
    });
  expect([sent, server.requests]).toEqual([2, []]);
  await admin.rateLimit.createRateLimit({ consumerId: agent.consumerId, perDay: 1n });
  await openai.models.list();
  expect(await failure(connect({ maxRetries: 0 }))).toMatchObject({
    status: 429,
    code: 'rate_limit_exceeded',
  });
});

test('a fallback and a lowered limit are said, a cut-off stream throws, and leaving cancels', async () => {
  const { openai, server, addBudget } = await setUp({ fallbackModel: 'small' });
  await addBudget('1');
  server.act = (reply, { model }) => (model === 'big' ? reply.fail(404) : reply.answer());
  const { data, response } = await openai.chat.completions.create(hi).withResponse();
  expect([
    data.model,
    data.mandate.lowered_max_tokens,
    response.headers.get('x-mandate-fallback-from'),
  ]).toEqual(['small', 1000, 'big']);
  server.act = (reply) => [reply.delta({ content: 'Half' }), reply.response.end()];
  await expect(openai.chat.completions.stream(hi).finalChatCompletion()).rejects.toThrow(
    'failed while it answered',
  );
  server.act = (reply) => reply.delta({ content: 'Endless' });
  for await (const _ of await openai.chat.completions.create({ ...hi, stream: true })) break;
  await expect.poll(() => server.requests.at(-1).isClosed).toBe(true);
});
