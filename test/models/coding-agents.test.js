// What Codex and Claude Code send, and what they make of an answer.
import { expect, test } from 'vitest';
import { forTest, openNode as node } from '../support/fixtures.js';
import { mandateBin, mustRun } from '../support/programs.js';
import { createVendorCustomer, messageEvents, sendEvents, speak, toMessage } from '../support/vendors.js';

const setUp = () => createVendorCustomer(node, forTest);
const said = (content) => ({ role: 'user', content });
const hi = { max_tokens: 100, messages: [said('Hi')] };

async function eventsOf(stream) {
  const events = [];
  for await (const event of await stream) events.push(event);
  return events;
}

test('free-text tools, namespaces and tool searches are translated, there and back', async () => {
  const { openai, server, sent } = await setUp();
  const read = { type: 'function', name: 'read' };
  const files = { type: 'namespace', name: 'files', tools: [read, { type: 'function', name: 'list' }] };
  const calls = {
    patch: '{"input":"+a\\n"}',
    files__read: '{}',
    list: '{}',
    tool_search: '{"query":"mail"}',
  };
  server.act = (reply) => {
    for (const [index, [name, text]] of Object.entries(calls).entries())
      reply.delta({
        tool_calls: [{ index, id: name, type: 'function', function: { name, arguments: text } }],
      });
    reply.answer('', undefined, 'tool_calls');
  };
  const tools = [
    files,
    read,
    { type: 'custom', name: 'patch', format: { type: 'grammar', syntax: 'regex', definition: '[+-].*' } },
    { type: 'tool_search', execution: 'client' },
  ];
  const events = await eventsOf(openai.responses.create({ model: 'main', input: 'Hi', tools, stream: true }));
  const { output } = events.at(-1).response;
  expect(output).toMatchObject([
    { type: 'custom_tool_call', name: 'patch', input: '+a\n' },
    { type: 'function_call', namespace: 'files', name: 'read' },
    { type: 'function_call', namespace: 'files', name: 'list' },
    { type: 'tool_search_call', execution: 'client', arguments: { query: 'mail' } },
  ]);
  expect(events.filter(({ type }) => type.endsWith('output_item.done')).map(({ item }) => item)).toEqual(
    output,
  );
  expect(events.flatMap(({ delta }) => delta ?? [])).toEqual(['+a\n', '{}', '{}']);

  server.act = (reply) => reply.answer();
  const results = [
    { type: 'custom_tool_call_output', call_id: 'patch', output: 'Cut \ud83d' },
    { role: 'developer', content: 'Approved.' },
    ...['files__read', 'list'].map((call_id) => ({ type: 'function_call_output', call_id, output: '' })),
    {
      type: 'tool_search_output',
      call_id: 'tool_search',
      tools: [files, { type: 'function', name: 'mail' }],
    },
  ];
  await openai.responses.create({ model: 'main', input: [said('Hi'), ...output, ...results], tools });
  const { messages, tools: functions } = sent();
  expect(functions.map((tool) => tool.function.name).join()).toBe(
    'files__read,list,read,patch,tool_search,mail',
  );
  expect(functions[3].function.description).toContain('[+-].*');
  expect(messages.map(({ role }) => role).join()).toBe('user,assistant,tool,tool,tool,tool,system');
  expect(messages[1].tool_calls.map((call) => Object.values(call.function))).toEqual(Object.entries(calls));
  expect(messages[2].content).toBe('Cut \ufffd');
});

test('a refusal inside a stream keeps its kind, costs nothing, and is tried again if that may help', async () => {
  const { openai, anthropic, server, records } = await setUp();
  const failingOnce = (events) => {
    server.act = (reply) => {
      server.act = speak;
      sendEvents(reply, events);
      reply.response.end();
    };
  };
  const respond = async () => eventsOf(openai.responses.create({ model: 'gpt', input: 'Hi', stream: true }));
  failingOnce([
    { type: 'response.failed', response: { error: { code: 'context_length_exceeded', message: 'Long.' } } },
  ]);
  await expect(respond()).rejects.toMatchObject({ status: 400, code: 'context_length_exceeded' });
  failingOnce([{ type: 'error', code: 'rate_limit_exceeded', message: 'Slow down.' }]);
  await respond();
  failingOnce([
    messageEvents(toMessage({}, 'Hi'))[0],
    { type: 'error', error: { type: 'overloaded_error' } },
  ]);
  await anthropic.messages.stream({ model: 'claude', ...hi }).done();
  failingOnce([
    { error: { type: 'invalid_request_error', code: 'context_length_exceeded', message: 'Long.' } },
  ]);
  await expect(anthropic.messages.stream({ model: 'main', ...hi }).done()).rejects.toThrow(
    'prompt is too long',
  );
  expect((await records()).map(({ usage }) => Number(usage.inputTokens))).toEqual([0, 0, 100, 0, 100, 0]);
});

test('a response that breaks off ends as failed, and a call that the limit cuts as incomplete', async () => {
  const { openai, server } = await setUp();
  server.act = (reply) => [reply.delta({ content: 'Hel' }), reply.response.end()];
  const events = [];
  await expect(async () => {
    for await (const event of await openai.responses.create({ model: 'main', input: 'Hi', stream: true }))
      events.push(event);
  }).rejects.toThrow('failed while it answered');
  expect(events.at(-1)).toMatchObject({
    type: 'response.failed',
    response: { id: events[0].response.id, status: 'failed', error: { code: 'model_unavailable' } },
  });
  const tool_calls = [{ id: 'a', type: 'function', function: { name: 'read', arguments: '{"pa' } }];
  server.act = (reply) =>
    reply.json(200, { choices: [{ message: { tool_calls }, finish_reason: 'length' }] });
  expect((await openai.responses.create({ model: 'main', input: 'Hi' })).output).toMatchObject([
    { status: 'incomplete' },
  ]);
});

test('what a provider would refuse in a conversation that another has begun is left out', async () => {
  const { openai, anthropic, admin, sent } = await setUp();
  const call = { type: 'function_call', call_id: 'a', name: 'read', arguments: '{}' };
  await openai.responses.create({
    model: 'gpt',
    input: [
      { type: 'reasoning', id: 'rs_9' },
      { ...call, id: 'fc_9' },
    ],
  });
  expect(sent().input).toEqual([call]);
  const thought = { role: 'assistant', content: [{ type: 'thinking', thinking: 'Hmm', signature: '' }] };
  await anthropic.messages.create({ model: 'claude', ...hi, messages: [said('Hi'), thought, said('Well?')] });
  expect(sent().messages).toEqual([said('Hi'), said('Well?')]);
  await admin.price.setPrice({ model: 'gpt-4o', inputUsdPerMillion: '1', outputUsdPerMillion: '1' });
  const thinking = { type: 'enabled', budget_tokens: 20_000 };
  const { mandate } = await anthropic.messages.create({
    model: 'gpt/gpt-4o',
    ...hi,
    thinking,
    container: null,
  });
  expect([sent().reasoning_effort, mandate.left_out]).toEqual([undefined, ['reasoning_effort']]);
});

test('a request may only fill the cache, and a deferred tool is held for as often as it is named', async () => {
  const { anthropic, admin, addBudget, sent } = await setUp();
  await anthropic.messages.create({ model: 'claude', ...hi, max_tokens: 0 });
  expect(sent().max_tokens).toBe(0);
  await admin.price.setPrice({ model: 'big', inputUsdPerMillion: '1', outputUsdPerMillion: '0' });
  await addBudget('0.1');
  const tools = [{ name: 'read', description: 'x'.repeat(10_000), input_schema: {}, defer_loading: true }];
  const naming = (count) =>
    anthropic.messages.create({
      model: 'claude',
      ...hi,
      tools,
      messages: [said(Array(count).fill({ type: 'tool_reference', tool_name: 'read' }))],
    });
  await naming(1);
  await expect(naming(20)).rejects.toMatchObject({ status: 429 });
});

test("the command raises the output limit of calls that have none, and keeps the purpose's other settings", async () => {
  const { openai, admin, sent } = await setUp();
  await admin.modelSetting.setModelSettings({ purpose: 'chat', settings: { temperature: 0.5 } });
  const env = { MANDATE_URL: node.httpUrl, MANDATE_API_KEY: admin.secret };
  await mustRun(process.execPath, [mandateBin, 'models', 'output-limit', '32000'], { env });
  await openai.responses.create({ model: 'main', input: 'Hi' });
  expect(sent()).toMatchObject({ max_tokens: 32_000, temperature: 0.5 });
});

test('references to stored items cannot swell a request past its limit', async () => {
  const { openai, server } = await setUp();
  server.act = (reply) => reply.answer('é'.repeat(150_000));
  const [{ id }] = (await openai.responses.create({ model: 'main', input: 'Hi' })).output;
  await expect(
    openai.responses.create({ model: 'gpt', store: false, input: Array(40).fill({ id }) }),
  ).rejects.toThrow('more than 10 MiB');
});

test("a model can be looked up, and what is lacking is said in the vendor's shape", async () => {
  const { openai, anthropic } = await setUp();
  expect(await openai.models.retrieve('main/big')).toMatchObject({ id: 'main/big', object: 'model' });
  expect(await anthropic.models.retrieve('main')).toMatchObject({ id: 'main', type: 'model' });
  await expect(openai.models.retrieve('other')).rejects.toMatchObject({
    status: 404,
    code: 'model_not_found',
  });
  await expect(openai.responses.compact({ model: 'gpt' })).rejects.toMatchObject({
    status: 405,
    code: 'unknown_url',
  });
});
