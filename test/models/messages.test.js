import Anthropic from '@anthropic-ai/sdk';
import { expect, test } from 'vitest';
import { post } from '../support/calls.js';
import { forSuite, forTest, openNode as node } from '../support/fixtures.js';
import { apiKey } from '../support/models.js';
import { createVendorCustomer, messageEvents, speak, toMessage } from '../support/vendors.js';

const shared = forSuite((keep) => createVendorCustomer(node, keep));
const hi = { model: 'claude', max_tokens: 100, messages: [{ role: 'user', content: 'Hi' }] };
const saying = (...content) => ({ messages: [{ role: 'user', content }] });
const image = { type: 'image', source: { type: 'base64', media_type: 'image/png', data: 'AAAA' } };
const cache_control = { type: 'ephemeral', ttl: '1h' };

test('caching, thinking and beta fields pass unchanged both ways, and each kind of token has its price', async () => {
  const { anthropic, server, admin, records } = await createVendorCustomer(node, forTest);
  const prices = {
    inputUsdPerMillion: '10',
    cachedInputUsdPerMillion: '1',
    cacheWriteUsdPerMillion: '12.5',
    outputUsdPerMillion: '100',
  };
  await admin.price.setPrice({ model: 'big', ...prices });
  const thought = { type: 'thinking', thinking: 'Hmm', signature: 'signed' };
  const request = {
    ...hi,
    system: [{ type: 'text', text: 'Be brief.', cache_control }],
    messages: [saying(image).messages[0], { role: 'assistant', content: [thought] }, ...hi.messages],
    thinking: { type: 'enabled', budget_tokens: 50 },
    tools: [{ type: 'bash_20250124', name: 'bash' }],
    context_management: { edits: [{ type: 'clear_thinking_20251015' }] },
    of_next_year: { on: true },
  };
  const usage = {
    input_tokens: 1,
    cache_read_input_tokens: 1000,
    cache_creation_input_tokens: 300,
    cache_creation: { ephemeral_5m_input_tokens: 200, ephemeral_1h_input_tokens: 100 },
    output_tokens: 20,
  };
  const answer = { ...toMessage({ model: 'big' }, 'Hello'), content: [thought], usage, novel: 1 };
  server.act = (...asked) => speak(...asked, answer);
  const betas = ['one-2026-01-01', 'two-2026-02-02'];
  const mandate = { provider: 'anthropic', cost_usd: '0.007510000' };
  expect(await anthropic.beta.messages.create({ ...request, betas })).toEqual({ ...answer, mandate });
  expect(server.requests[0].json).toEqual({ ...request, model: 'big' });
  expect(server.requests[0].headers).toMatchObject({
    'x-api-key': apiKey,
    'anthropic-beta': betas.join(),
    'anthropic-version': '2026-10-21',
  });

  const events = [];
  for await (const event of await anthropic.messages.create({ ...request, stream: true })) events.push(event);
  const sent = messageEvents(answer).filter(({ type }) => type !== 'ping');
  expect(events).toEqual(sent.with(-1, { type: 'message_stop', mandate }));
  expect((await records())[1].usage).toMatchObject({
    inputTokens: 1301n,
    cachedInputTokens: 1000n,
    cacheWriteTokens: 300n,
  });
});

test("what is held covers an hour's cache", async () => {
  const { anthropic, admin, addBudget } = await createVendorCustomer(node, forTest);
  await admin.price.setPrice({ model: 'big', inputUsdPerMillion: '100', outputUsdPerMillion: '0' });
  await addBudget('1.5');
  const send = (more) =>
    anthropic.messages.create({ ...hi, ...saying({ type: 'text', text: 'x'.repeat(10_000), ...more }) });
  await send();
  await expect(send({ cache_control })).rejects.toThrow('has no room');
});

test('for another provider it is translated, and says what is left out', async () => {
  const { anthropic, sent, server } = await createVendorCustomer(node, forTest);
  server.act = (reply) =>
    reply.json(200, {
      choices: [{ message: { content: 'Cut', reasoning_content: 'Hmm' }, finish_reason: 'length' }],
    });
  const failed = {
    type: 'tool_result',
    tool_use_id: 'a',
    is_error: true,
    content: [{ type: 'text', text: 'No\0' }, image],
  };
  const request = {
    ...hi,
    model: 'main',
    system: [{ type: 'text', text: 'Be brief.', cache_control }],
    messages: [
      saying({
        type: 'document',
        title: 'Notes',
        source: { type: 'text', media_type: 'text/plain', data: 'Text' },
      }).messages[0],
      {
        role: 'assistant',
        content: [
          { type: 'text', text: 'Looking' },
          { type: 'tool_use', id: 'a', name: 'look', input: { at: 1 } },
        ],
      },
      saying(failed, { type: 'text', text: 'Go on' }).messages[0],
    ],
    tools: [{ name: 'look', input_schema: { type: 'object' } }],
    tool_choice: { type: 'tool', name: 'look', disable_parallel_tool_use: true },
    stop_sequences: ['END'],
    metadata: { user_id: 'x' },
  };
  const reply = await anthropic.messages.create({
    ...request,
    thinking: { type: 'enabled', budget_tokens: 5000 },
  });
  expect(reply).toMatchObject({
    content: [
      { type: 'thinking', thinking: 'Hmm', signature: '' },
      { type: 'text', text: 'Cut' },
    ],
    stop_reason: 'max_tokens',
    mandate: { left_out: ['cache_control'] },
  });
  expect(sent()).toMatchObject({
    messages: [
      { role: 'system', content: 'Be brief.' },
      { role: 'user', content: 'Notes\n\nText' },
      {
        role: 'assistant',
        content: 'Looking',
        tool_calls: [{ id: 'a', function: { name: 'look', arguments: '{"at":1}' } }],
      },
      { role: 'tool', tool_call_id: 'a', content: 'The tool has failed.\nNo\ufffd' },
      { role: 'user', content: [{ image_url: { url: 'data:image/png;base64,AAAA' } }] },
      { role: 'user', content: 'Go on' },
    ],
    tool_choice: { function: { name: 'look' } },
    parallel_tool_calls: false,
    stop: ['END'],
    reasoning_effort: 'medium',
  });
  expect((await anthropic.messages.create(request)).content).toEqual([{ type: 'text', text: 'Cut' }]);

  server.act = speak;
  await anthropic.messages.create({
    ...hi,
    messages: [...hi.messages, { role: 'assistant', content: reply.content }],
  });
  expect(sent().messages[1].content).toEqual([{ type: 'text', text: 'Cut' }]);
});

const nested = (depth) => (depth === 0 ? [] : [{ type: 'tool_result', content: nested(depth - 1) }]);

test.for([
  ['claude', 'tools[0].type', { tools: [{ type: 'web_search_20250305', name: 'web_search' }] }],
  ['claude', 'mcp_servers', { mcp_servers: [{ type: 'url' }] }],
  ['claude', 'container', { container: 'container_1' }],
  ['claude', 'speed', { speed: 'fast' }],
  [
    'claude',
    'context_management.edits[0]',
    { context_management: { edits: [{ type: 'compact_20260112' }] } },
  ],
  [
    'claude',
    'messages[0].content[0].source',
    saying({ type: 'image', source: { type: 'file', file_id: 'file_1' } }),
  ],
  [
    'claude',
    'messages[0].content[0].source',
    saying({ type: 'image', source: { type: 'url', url: 'http://127.0.0.1:9/a.png' } }),
  ],
  [
    'claude',
    'messages[0].content[0].content[0].source',
    saying({ type: 'tool_result', content: [{ type: 'document', source: { type: 'base64' } }] }),
  ],
  ['claude', `messages[0]${'.content[0]'.repeat(9)}`, saying(...nested(20))],
  ['claude', 'max_tokens', { max_tokens: undefined }],
  ['claude', 'model', { model: 7 }],
  ['claude', 'tools[0].type', { tools: [{ type: { toString: 1 } }] }],
  ['app/desk', 'model', {}],
  ['main', 'max_tokens', { max_tokens: 0 }],
  ['main', 'top_k', { top_k: 5 }],
  ['main', 'of_next_year', { of_next_year: true }],
  ['main', 'tools[0].type', { tools: [{ type: 'bash_20250124', name: 'bash' }] }],
  ['main', 'messages[0].content[0].type', saying({ type: 'search_result', source: 'a', content: [] })],
])('for %s it refuses %s by name, and holds nothing', async ([model, field, more]) => {
  const { status, error } = await shared.anthropic.messages
    .create({ ...hi, model, ...more }, { timeout: 9000 })
    .catch((thrown) => thrown);
  expect([status, error.error.type, error.error.message.split(' is refused: ')[0]]).toEqual([
    400,
    'invalid_request_error',
    field,
  ]);
  expect([shared.server.requests, await shared.records()]).toEqual([[], []]);
});

test("errors have Anthropic's shape and classes, and never the provider's key", async () => {
  const { anthropic, clientsOf, server, addBudget, agent } = await createVendorCustomer(node, forTest);
  const failure = (client = anthropic) => client.messages.create(hi).catch((error) => error);
  const stranger = await failure(clientsOf('mdt_wrong').anthropic);
  expect(stranger).toBeInstanceOf(Anthropic.AuthenticationError);
  expect(stranger.error).toMatchObject({
    type: 'error',
    error: { type: 'authentication_error' },
    request_id: stranger.requestID,
  });
  server.act = (reply) => reply.fail(400, `prompt is too long: 9 tokens > 8 maximum, ${apiKey}`);
  const { message } = await failure();
  expect([message.includes('prompt is too long'), message.includes(apiKey)]).toEqual([true, false]);
  server.act = (reply) => reply.fail(529, 'Overloaded', { 'retry-after-ms': '1' });
  expect(await failure()).toMatchObject({ status: 529, type: 'overloaded_error' });
  await addBudget('0.01');
  const refused = await failure();
  expect([refused.type, refused.headers.get('x-should-retry')]).toEqual(['rate_limit_error', 'false']);
  await expect(anthropic.messages.batches.list()).rejects.toMatchObject({
    status: 404,
    type: 'not_found_error',
  });
  expect(JSON.stringify(await post(node, '/v1/messages', '{', { 'x-api-key': agent.secret }))).toContain(
    'invalid_request_error',
  );
});

test('tokens are counted by Anthropic, or else estimated, for nothing, and models are listed', async () => {
  const { anthropic, server, records } = await createVendorCustomer(node, forTest);
  const count = (model) =>
    anthropic.messages.countTokens({ model, ...saying({ type: 'text', text: 'x'.repeat(400) }) });
  expect([await count('claude'), await count('main')]).toEqual([
    { input_tokens: 77 },
    { input_tokens: 104, mandate: { estimated: true } },
  ]);
  expect([server.requests.map(({ url }) => url), await records()]).toEqual([['/messages/count_tokens'], []]);
  server.act = (reply) => reply.fail(401);
  await expect(count('claude')).rejects.toMatchObject({ status: 502 });
  expect((await anthropic.models.list()).data[0]).toMatchObject({ type: 'model', id: 'main' });
});
