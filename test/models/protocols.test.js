// What holds on the messages and the responses route alike, whether a request is passed on or translated.
import { expect, test } from 'vitest';
import { range } from '../support/calls.js';
import { forTest, openNode as node } from '../support/fixtures.js';
import { createVendorCustomer, speak } from '../support/vendors.js';

const schema = { type: 'object', properties: { city: { type: 'string' } } };
const question = { role: 'user', content: 'How is the weather?' };

/** For each route: one call with a limit of 100 tokens, and an exchange with a tool, which gives the answer. */
const routes = {
  chat: {
    send: ({ openai }, isStreamed, more) => {
      const request = { max_tokens: 100, messages: [question], ...more };
      const { completions } = openai.chat;
      return isStreamed ? completions.stream(request).finalChatCompletion() : completions.create(request);
    },
    async exchange(send) {
      const tools = [{ type: 'function', function: { name: 'weather', parameters: schema } }];
      const { message } = (await send({ tools })).choices[0];
      const [{ id, function: asked }] = message.tool_calls;
      const result = {
        role: 'tool',
        tool_call_id: id,
        content: `Sunny in ${JSON.parse(asked.arguments).city}`,
      };
      return (await send({ tools, messages: [question, message, result] })).choices[0].message.content;
    },
  },
  messages: {
    send: ({ anthropic: { messages } }, isStreamed, more) => {
      const request = { max_tokens: 100, messages: [question], ...more };
      return isStreamed ? messages.stream(request).finalMessage() : messages.create(request);
    },
    async exchange(send) {
      const tools = [{ name: 'weather', input_schema: schema }];
      const { content, stop_reason } = await send({ tools });
      expect(stop_reason).toBe('tool_use');
      const result = {
        type: 'tool_result',
        tool_use_id: content[0].id,
        content: `Sunny in ${content[0].input.city}`,
      };
      const messages = [question, { role: 'assistant', content }, { role: 'user', content: [result] }];
      return (await send({ tools, messages })).content[0].text;
    },
  },
  responses: {
    send: ({ openai: { responses } }, isStreamed, more) => {
      const request = { max_output_tokens: 100, input: [question], ...more };
      return isStreamed ? responses.stream(request).finalResponse() : responses.create(request);
    },
    async exchange(send) {
      const tools = [{ type: 'function', name: 'weather', parameters: schema }];
      const { id, output } = await send({ tools });
      const { call_id, arguments: given } = output.at(-1);
      const input = [{ type: 'function_call_output', call_id, output: `Sunny in ${JSON.parse(given).city}` }];
      return (await send({ tools, previous_response_id: id, input })).output.at(-1).content[0].text;
    },
  },
};
const ways = [
  ['chat', 'main', '/chat/completions'],
  ['messages', 'claude', '/messages'],
  ['messages', 'main', '/chat/completions'],
  ['responses', 'gpt', '/responses'],
  ['responses', 'main', '/chat/completions'],
  ['responses', 'claude', '/messages'],
];

async function setUp([route, model]) {
  const customer = await createVendorCustomer(node, forTest);
  return {
    ...customer,
    send: (isStreamed, more) => routes[route].send(customer, isStreamed, { model, ...more }),
  };
}

test.for(ways)('an exchange with a tool costs the same by %s to %s, streamed and not', async (way) => {
  const { send, admin, server, records } = await setUp(way);
  await admin.price.setPrice({
    model: 'big',
    inputUsdPerMillion: '10',
    cachedInputUsdPerMillion: '1',
    outputUsdPerMillion: '100',
  });
  for (const isStreamed of [false, true])
    expect(await routes[way[0]].exchange((more) => send(isStreamed, more))).toBe('Sunny in Oslo');
  expect(server.requests.map(({ url }) => url)).toEqual(Array(4).fill(way[2]));
  const usage = {
    inputTokens: 100n,
    cachedInputTokens: 60n,
    outputTokens: 20n,
    costUsd: '0.002460000',
    estimated: false,
  };
  expect(await records()).toMatchObject(Array(4).fill({ usage }));
});

test.for(ways)('with room for three worst cases, three of 20 slow calls by %s reach %s', async (way) => {
  const { send, server, addBudget, figures } = await setUp(way);
  const id = await addBudget('0.35');
  const [waiting, refusals] = [[], []];
  server.act = (...asked) => waiting.push(asked);
  const calls = range(0, 20).map((index) =>
    send(index % 2 === 0).catch(({ status }) => refusals.push(status)),
  );
  await expect.poll(() => [refusals, waiting.length]).toEqual([Array(17).fill(429), 3]);
  expect(await figures(id)).toBe('0 + 0.3');
  for (const asked of waiting) speak(...asked);
  await Promise.all(calls);
  expect([await figures(id), server.requests.length]).toEqual(['0.06 + 0', 3]);
});

test.for([
  ['messages', 'claude', 'main'],
  ['messages', 'main', 'claude'],
  ['responses', 'gpt', 'main'],
  ['responses', 'main', 'gpt'],
])('by %s, %s falls back to %s, also from an error after its 200', async (way) => {
  const { send, server, admin, records } = await setUp(way);
  const { id } = (await admin.modelConfig.listModelConfigs({})).modelConfigs.find(
    ({ name }) => name === way[1],
  );
  await admin.modelConfig.updateModelConfig({ id, fallbackModel: `${way[2]}/small` });
  server.act = (reply, body, request) => {
    if (body.model === 'small') return speak(reply, body, request);
    if (!body.stream) return reply.fail(404);
    if (way[1] !== 'main')
      reply.event({
        type: way[1] === 'gpt' ? 'response.created' : 'message_start',
        response: {},
        message: {},
      });
    reply.event({ type: 'error', error: { message: 'Overloaded' } });
    reply.response.end();
  };
  expect(await send(false)).toMatchObject({
    model: 'small',
    mandate: { fallback_from: 'big', cost_usd: '0.020000000' },
  });
  expect(await send(true)).toMatchObject({ model: 'small' });
  expect((await records()).map(({ model }) => model)).toEqual(['big', 'small', 'big', 'small']);
});

test.for([
  [
    'messages',
    'claude',
    { type: 'content_block_delta', index: 0, delta: { type: 'text_delta', text: 'x'.repeat(40) } },
  ],
  ['responses', 'gpt', { type: 'response.output_text.delta', delta: 'x'.repeat(40) }],
])('by %s, a stream of %s that breaks off or is left ends so, and is charged an estimate', async (way) => {
  const { server, records, anthropic, openai } = await setUp(way);
  const open = () =>
    way[0] === 'messages'
      ? anthropic.messages.create({ model: way[1], max_tokens: 100, messages: [question], stream: true })
      : openai.responses.create({ model: way[1], input: 'Hi', stream: true });
  server.act = (reply) => [reply.event(way[2]), reply.response.end()];
  const seen = [];
  await expect(async () => {
    for await (const event of await open()) seen.push(event);
  }).rejects.toThrow('The answer was cut off.');
  expect(seen.filter(({ type }) => type !== 'response.failed')).toEqual([way[2]]);
  server.act = (reply) => reply.event(way[2]);
  for await (const _ of await open()) break;
  await expect.poll(() => server.requests.at(-1).isClosed).toBe(true);
  const charged = async () =>
    (await records()).map(({ usage }) => [usage.estimated, usage.outputTokens % 100n]);
  await expect.poll(charged).toEqual([
    [true, 10n],
    [true, 10n],
  ]);
});

test.for(ways.filter(([route, model]) => route !== 'chat' && model === 'main'))(
  'by %s, text in the middle of a call follows the calls',
  async (way) => {
    const { send, server } = await setUp(way);
    const part = (index, more) => ({ tool_calls: [{ index, type: 'function', ...more }] });
    server.act = (reply) => {
      reply.delta({ content: 'Before' });
      reply.delta(part(0, { id: 'a', function: { name: 'weather', arguments: '{"city":' } }));
      reply.delta({ content: 'Amid' });
      reply.delta(part(1, { id: 'b', function: { name: 'weather', arguments: '{"city":"Lima"}' } }));
      reply.delta(part(0, { function: { arguments: '"Oslo"}' } }));
      reply.answer('', undefined, 'tool_calls');
    };
    const { content, output = content } = await send(true);
    const shown = output.map(
      (each) => each.text ?? each.content?.[0].text ?? (each.input ?? JSON.parse(each.arguments)).city,
    );
    expect(shown).toEqual(['Before', 'Oslo', 'Lima', 'Amid']);
  },
);
