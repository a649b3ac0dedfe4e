import { LLMock } from '@copilotkit/aimock';
import { FinishReason, Role } from 'mandate/gen/mandate/models/v1/model_pb';
import { describe, expect, test } from 'vitest';
import { outcome } from '../support/calls.js';
import { forSuite, forTest, ownNode } from '../support/fixtures.js';
import {
  apiKey,
  ask,
  collect,
  createCustomer,
  reachingLoopback,
  startModelServer,
} from '../support/models.js';

const counts = {
  prompt_tokens: 100,
  completion_tokens: 20,
  total_tokens: 120,
  input_tokens: 100,
  output_tokens: 20,
  promptTokenCount: 100,
  candidatesTokenCount: 20,
  totalTokenCount: 120,
};
const image =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==';
const tools = [
  { name: 'weather', parametersJson: '{"type": "object", "properties": {"city": {"type": "string"}}}' },
];

const suite = forSuite(async (keep) => {
  const mock = new LLMock({ port: 0, host: '127.0.0.1' });
  mock.on(
    { predicate: ({ messages }) => JSON.stringify(messages).includes('sunny') },
    { content: 'It is sunny.', usage: counts },
  );
  mock.onMessage('hello', { content: 'Hello there, how can I help you today?', usage: counts });
  mock.onMessage('weather', {
    toolCalls: [{ name: 'weather', arguments: '{"city":"Oslo"}' }],
    usage: counts,
  });
  mock.onMessage('json', { content: '{"ok":true}', usage: counts });
  await mock.start();
  await keep({ stop: () => mock.stop() });
  return {
    mock,
    node: await ownNode({ ...reachingLoopback, AWS_BEARER_TOKEN_BEDROCK: 'the-operators-token' }, keep),
  };
});

// With what 100 tokens of input and 20 of output cost by the built-in list, or else at $1 and $2 a million.
const providers = [
  ['openai', '/v1', 'gpt-4o', '0.000450000'],
  ['openai', '/v1', 'gpt-6-luna', '0.000020000'],
  ['anthropic', '/v1', 'claude-sonnet-4-5', '0.000600000'],
  ['google', '/v1beta', 'gemini-2.5-pro', '0.000325000'],
  ['azure', '', 'gpt-4o', '0.000450000', { api_version: '2024-10-21' }],
  ['bedrock', '', 'us.anthropic.claude-3-5-haiku-20241022-v1:0', '0.000160000'],
  ['huggingface', '/v1', 'org/open-model'],
  ['xai', '/v1', 'grok-4', '0.000600000'],
  ['openrouter', '/api/v1', 'openai/gpt-4o', '0.000450000'],
  ['groq', '/openai/v1', 'llama-3.3-70b-versatile', '0.000074800'],
  ['openai_compatible', '/v1', 'local-model'],
];

describe.for(providers)('%s at %s with %s', ([provider, path, defaultModel, cost, options]) => {
  async function setUp(url = suite.mock.url + path) {
    const customer = await createCustomer(
      suite.node,
      { url },
      { provider, defaultModel, options, fallbackModel: 'none' },
    );
    if (!cost)
      await customer.admin.price.setPrice({
        model: defaultModel,
        inputUsdPerMillion: '1',
        outputUsdPerMillion: '2',
      });
    await customer.addBudget('10');
    return customer.agent.model;
  }

  test('answers, streamed and not, at the same cost', async () => {
    const model = await setUp();
    const [whole, streamed] = [
      await model.generate(ask('hello')),
      await collect(model.streamGenerate({ request: ask('hello') })),
    ];
    expect([whole.text, streamed.text]).toEqual(Array(2).fill('Hello there, how can I help you today?'));
    expect(whole).toMatchObject({
      finishReason: FinishReason.STOP,
      usage: { inputTokens: 100n, outputTokens: 20n, costUsd: cost ?? '0.000140000', estimated: false },
    });
    expect(streamed.done.usage).toEqual(whole.usage);
  });

  test('asks for a tool, takes its result, and gives JSON', async () => {
    const model = await setUp();
    const request = ask('weather', { tools });
    const { toolCalls, finishReason } = await model.generate(request);
    expect([finishReason, toolCalls.map(({ name, argumentsJson }) => name + argumentsJson)]).toEqual([
      FinishReason.TOOL_CALLS,
      ['weather{"city":"Oslo"}'],
    ]);
    const { replies } = await collect(model.streamGenerate({ request }));
    expect(
      replies.map(({ toolCall }) => (toolCall ? toolCall.name + toolCall.argumentsJson : '')).join(''),
    ).toBe('weather{"city":"Oslo"}');
    const messages = [
      ...request.messages,
      { role: Role.ASSISTANT, toolCalls },
      { role: Role.TOOL, toolCallId: toolCalls[0].id, text: 'sunny' },
    ];
    expect((await model.generate({ messages, tools })).text).toBe('It is sunny.');
    expect((await model.generate(ask('json', { jsonOutput: {} }))).text).toBe('{"ok":true}');
  });

  test('is sent the key, the output limit, the schema and the image', async () => {
    const server = await forTest(startModelServer());
    server.act = (reply) => reply.fail(400);
    const messages = [
      { role: Role.USER, text: 'What is this?', parts: [{ imageUrl: `data:image/png;base64,${image}` }] },
    ];
    const jsonOutput = { schemaJson: '{"type": "object", "properties": {"a_subject": {"type": "string"}}}' };
    expect(
      await outcome((await setUp(server.url)).generate({ messages, maxOutputTokens: 777, jsonOutput })),
    ).toBe('MODEL_REQUEST_REFUSED');
    const [{ body, headers }] = server.requests;
    for (const part of [image, ':777', 'a_subject']) expect(body).toContain(part);
    expect(Object.values(headers).join()).toContain(apiKey);
  });
});

test.for([
  ['openai', '/v1', 'text-embedding-3-small'],
  ['google', '/v1beta', 'gemini-embedding-001'],
  ['azure', '', 'text-embedding-3-small', { api_version: '2024-10-21' }],
  ['openai_compatible', '/v1', 'nomic-embed-text'],
])('%s embeds', async ([provider, path, defaultModel, options]) => {
  const { agent, records } = await createCustomer(
    suite.node,
    { url: suite.mock.url + path },
    { provider, defaultModel, options },
  );
  const { embeddings } = await agent.model.embed({ model: 'main', texts: ['one'] });
  expect(embeddings[0].values.length).toBeGreaterThan(100);
  expect(await records()).toMatchObject([{ purpose: 'embeddings', model: defaultModel }]);
});

test("Bedrock embeds one text at a time, and signs with the tenant's key and never the operator's", async () => {
  const server = await forTest(startModelServer());
  server.act = (reply, { inputText }) =>
    reply.json(200, { embedding: [inputText.length], inputTextTokenCount: 3 });
  const options = { aws_access_key_id: 'AKIATENANT', aws_secret_access_key: 'secret' };
  const { agent } = await createCustomer(suite.node, server, { provider: 'bedrock', apiKey: '', options });
  expect(await agent.model.embed({ texts: ['a', 'bb'] })).toMatchObject({
    embeddings: [{ values: [1] }, { values: [2] }],
    usage: { inputTokens: 6n },
  });
  expect(server.requests[0].headers.authorization).toMatch(/^AWS4-HMAC-SHA256 Credential=AKIATENANT/);
});

test("cached tokens have their price, xAI's reasoning counts, and an image's link is fetched by the rules", async () => {
  const server = await forTest(startModelServer());
  const used = {
    prompt_tokens: 100,
    completion_tokens: 5,
    total_tokens: 120,
    prompt_tokens_details: { cached_tokens: 60 },
    completion_tokens_details: { reasoning_tokens: 15 },
  };
  server.act = (reply, _, { url }) =>
    url === '/cat.png'
      ? reply.response.writeHead(200, { 'content-type': 'image/png' }).end(Buffer.from(image, 'base64'))
      : reply.answer('A cat', used);
  const { agent } = await createCustomer(suite.node, server, { provider: 'xai', defaultModel: 'grok-4' });
  const show = (imageUrl) => agent.model.generate({ messages: [{ role: Role.USER, parts: [{ imageUrl }] }] });
  expect((await show(`${server.url}/cat.png`)).usage).toMatchObject({
    cachedInputTokens: 60n,
    outputTokens: 20n,
    reasoningTokens: 15n,
    costUsd: '0.000465000',
  });
  expect(server.requests[1].body).toContain(image);
  expect([await outcome(show(`${server.url}/page`)), await outcome(show('file:///cat.png'))]).toEqual([
    'INVALID_FIELD',
    'INVALID_FIELD',
  ]);
});

test.for([
  ['openai', 'gpt-5.4-mini', '/chat/completions', undefined],
  ['openai', 'gpt-6-luna', '/responses', false],
  ['azure', 'gpt-5.6-sol', '/responses', false],
  ['azure', 'gpt-35-turbo', '/chat/completions', undefined],
  ['openai_compatible', 'gpt-6-luna', '/chat/completions', undefined],
])('%s is sent tools for %s at %s', async ([provider, defaultModel, path, store]) => {
  const server = await forTest(startModelServer());
  server.act = (reply) => reply.fail(400);
  const { agent } = await createCustomer(suite.node, server, { provider, defaultModel });
  await outcome(agent.model.generate(ask('weather', { tools })));
  expect(server.requests.map(({ url, json }) => [url.includes(path), json.store])).toEqual([[true, store]]);
});

test.for([
  ['azure', 'a-deployment', /^(?!.*"max_tokens").*"max_completion_tokens":4096/],
  ['google', 'gemini-2.5-flash-lite', /"thinkingBudget":0/],
  ['google', 'gemini-3.5-flash', /"thinkingLevel":"minimal"/],
  ['anthropic', 'claude-opus-4-5', /"effort":"low"/],
  ['bedrock', 'anthropic.claude-opus-4-5', /"effort":"low"/],
])(
  '%s is asked for %s in its own words, also with a late system message',
  async ([provider, defaultModel, words]) => {
    const server = await forTest(startModelServer());
    server.act = (reply) => reply.fail(400);
    const { agent } = await createCustomer(suite.node, server, { provider, defaultModel });
    const messages = [Role.USER, Role.SYSTEM, Role.USER].map((role) => ({ role, text: `Role ${role}` }));
    await outcome(agent.model.generate({ messages, reasoningEffort: 'none' }));
    expect(server.requests[0].body).toMatch(words);
    expect(server.requests[0].body).toContain('Role 1');
  },
);
