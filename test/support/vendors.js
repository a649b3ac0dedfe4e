// One provider that speaks chat completions, Anthropic's messages and OpenAI's responses, and says the same in each.
import Anthropic from '@anthropic-ai/sdk';
import OpenAI from 'openai';

import { apiKey, createCustomer, startModelServer } from './models.js';

const argumentsJson = '{"city":"Oslo"}';

/** It has read 100 tokens, 60 of them from its cache, and written 20. */
export const usages = {
  chat: {
    prompt_tokens: 100,
    completion_tokens: 20,
    total_tokens: 120,
    prompt_tokens_details: { cached_tokens: 60 },
  },
  messages: {
    input_tokens: 40,
    cache_read_input_tokens: 60,
    cache_creation_input_tokens: 0,
    output_tokens: 20,
  },
  responses: {
    input_tokens: 100,
    input_tokens_details: { cached_tokens: 60 },
    output_tokens: 20,
    total_tokens: 120,
  },
};

export function sendEvents({ response, begin }, events) {
  begin();
  for (const event of events) response.write(`event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`);
}

export function messageEvents({ content, usage, stop_reason, ...message }) {
  const empty = { text: { text: '' }, thinking: { thinking: '' }, tool_use: { input: {} } };
  const deltaOf = ({ type, text, thinking, input }) =>
    ({
      text: { type: 'text_delta', text },
      thinking: { type: 'thinking_delta', thinking },
      tool_use: { type: 'input_json_delta', partial_json: JSON.stringify(input) },
    })[type];
  return [
    { type: 'message_start', message: { ...message, content: [], usage: { ...usage, output_tokens: 1 } } },
    { type: 'ping' },
    ...content.flatMap((block, index) => [
      { type: 'content_block_start', index, content_block: { ...block, ...empty[block.type] } },
      { type: 'content_block_delta', index, delta: deltaOf(block) },
      { type: 'content_block_stop', index },
    ]),
    {
      type: 'message_delta',
      delta: { stop_reason },
      usage: { input_tokens: null, output_tokens: usage.output_tokens },
    },
    { type: 'message_stop' },
  ];
}

function responseEvents(response) {
  return [
    { type: 'response.created', response: { ...response, status: 'in_progress', output: [], usage: null } },
    ...response.output.flatMap((item, output_index) =>
      ['added', 'done'].map((step) => ({ type: `response.output_item.${step}`, output_index, item })),
    ),
    { type: 'response.completed', response },
  ].map((event, sequence_number) => ({ ...event, sequence_number }));
}

/** It asks for the weather if it has that tool, repeats the result once it has one, and otherwise says hello. */
export function speak(reply, body, { url, body: text }, more = {}) {
  const result = /Sunny in \w+/.exec(text)?.[0];
  const said = result ?? (body.tools?.length ? undefined : 'Hello');
  if (url.endsWith('/count_tokens')) return reply.json(200, { input_tokens: 77 });
  if (url.endsWith('/chat/completions')) return speakChat(reply, body, said);
  const [whole, toEvents] = url.endsWith('/messages')
    ? [{ ...toMessage(body, said), ...more }, messageEvents]
    : [{ ...toResponse(body, said), ...more }, responseEvents];
  if (!body.stream) return reply.json(200, whole);
  sendEvents(reply, toEvents(whole));
  reply.response.end();
}

function speakChat(reply, { stream }, said) {
  if (said) return reply.answer(said, usages.chat);
  const tool_calls = [
    { index: 0, id: 'call_1', type: 'function', function: { name: 'weather', arguments: argumentsJson } },
  ];
  if (!stream)
    return reply.json(200, {
      choices: [{ message: { role: 'assistant', tool_calls }, finish_reason: 'tool_calls' }],
      usage: usages.chat,
    });
  reply.delta({ tool_calls });
  reply.answer('', usages.chat, 'tool_calls');
}

export function toMessage({ model }, said) {
  const block = said
    ? { type: 'text', text: said }
    : { type: 'tool_use', id: 'call_1', name: 'weather', input: JSON.parse(argumentsJson) };
  const stop_reason = said ? 'end_turn' : 'tool_use';
  return {
    id: 'msg_1',
    type: 'message',
    role: 'assistant',
    model,
    content: [block],
    stop_reason,
    usage: usages.messages,
  };
}

function toResponse({ model }, said) {
  const item = said
    ? {
        type: 'message',
        id: 'msg_1',
        role: 'assistant',
        content: [{ type: 'output_text', text: said, annotations: [] }],
      }
    : { type: 'function_call', id: 'fc_1', call_id: 'call_1', name: 'weather', arguments: argumentsJson };
  const reasoning = { type: 'reasoning', id: 'rs_1', summary: [], encrypted_content: 'sealed' };
  const output = [reasoning, { ...item, status: 'completed' }];
  return {
    id: 'resp_theirs',
    object: 'response',
    created_at: 1,
    model,
    status: 'completed',
    output,
    usage: usages.responses,
  };
}

/** A customer whose configs `main`, `claude` and `gpt` each reach that provider by another protocol, and the official clients. */
export async function createVendorCustomer(node, keep) {
  const server = Object.assign(await keep(startModelServer()), { act: speak });
  const customer = await createCustomer(node, server);
  for (const [name, provider] of Object.entries({ claude: 'anthropic', gpt: 'openai' }))
    await customer.admin.modelConfig.createModelConfig({
      name,
      provider,
      apiKey,
      baseUrl: server.url,
      defaultModel: 'big',
      fallbackModel: 'none',
    });
  const clientsOf = (secret, { httpUrl } = node) => ({
    openai: new OpenAI({ baseURL: `${httpUrl}/v1`, apiKey: secret, maxRetries: 0 }),
    anthropic: new Anthropic({ baseURL: httpUrl, apiKey: secret, maxRetries: 0 }),
  });
  return {
    ...customer,
    server,
    clientsOf,
    ...clientsOf(customer.agent.secret),
    sent: () => server.requests.at(-1).json,
  };
}
