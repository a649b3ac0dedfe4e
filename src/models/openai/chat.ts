import { randomUUID } from 'node:crypto';
import {
  FinishReason,
  type GenerateResponse,
  type StreamGenerateRequestSchema,
  type StreamGenerateResponse,
  type StreamGenerateResponseSchema,
} from '../../../gen/mandate/models/v1/model_pb.js';
import type { Translation } from '../../rpc/http/vendor-route.js';
import { readChatRequest } from './chat-request.js';
import { describeSource, setSourceHeaders } from './shared.js';

export function translateChat(
  body: unknown,
): Translation<typeof StreamGenerateRequestSchema, typeof StreamGenerateResponseSchema> {
  const { request, isStreamed, includesUsage } = readChatRequest(body);
  const head = {
    id: `chatcmpl-${randomUUID()}`,
    object: isStreamed ? 'chat.completion.chunk' : 'chat.completion',
    created: Math.floor(Date.now() / 1000),
    model: '',
  };
  const chunk = (delta: object, finish_reason: string | null = null, more?: object) =>
    JSON.stringify({
      ...head,
      choices: [{ index: 0, delta, logprobs: null, finish_reason }],
      usage: includesUsage ? null : undefined,
      ...more,
    });
  return {
    request: { request, atOnce: !isStreamed },
    isStreamed,
    render(reply, setHeader) {
      const { done } = reply;
      const isFirst = head.model === '';
      if (isFirst) {
        const source = reply.source ?? done?.source;
        head.model = source?.model ?? '';
        setSourceHeaders(setHeader, source, done?.usage);
      }
      const opening = isFirst ? [chunk({ role: 'assistant', content: '' })] : [];
      if (!done) return [...opening, chunk(toDelta(reply))];
      const finish_reason = FinishReason[done.finishReason]?.toLowerCase() ?? 'stop';
      const [usage, mandate] = [toUsage(done), describeSource(done.source, done.usage)];
      if (!isStreamed)
        return [
          JSON.stringify({
            ...head,
            choices: [{ index: 0, message: toMessage(done), logprobs: null, finish_reason }],
            usage,
            mandate,
          }),
        ];
      return [
        ...opening,
        chunk({}, finish_reason, { mandate }),
        ...(includesUsage ? [JSON.stringify({ ...head, choices: [], usage })] : []),
        '[DONE]',
      ];
    },
  };
}

function toDelta({ text, reasoning, toolCall }: StreamGenerateResponse): object {
  if (!toolCall) return reasoning ? { reasoning_content: reasoning } : { content: text };
  const { index, id, name, argumentsJson } = toolCall;
  return {
    tool_calls: [
      id
        ? { index, id, type: 'function', function: { name, arguments: argumentsJson } }
        : { index, function: { arguments: argumentsJson } },
    ],
  };
}

function toMessage({ text, reasoning, toolCalls }: GenerateResponse) {
  const calls = toolCalls.map(({ id, name, argumentsJson }) => ({
    id,
    type: 'function',
    function: { name, arguments: argumentsJson },
  }));
  return {
    role: 'assistant',
    content: text || (calls.length > 0 ? null : ''),
    refusal: null,
    reasoning_content: reasoning || undefined,
    tool_calls: calls.length > 0 ? calls : undefined,
  };
}

function toUsage({ usage }: GenerateResponse) {
  const [prompt_tokens, completion_tokens] = [Number(usage?.inputTokens), Number(usage?.outputTokens)];
  return {
    prompt_tokens,
    completion_tokens,
    total_tokens: prompt_tokens + completion_tokens,
    prompt_tokens_details: { cached_tokens: Number(usage?.cachedInputTokens) },
    completion_tokens_details: { reasoning_tokens: Number(usage?.reasoningTokens) },
  };
}
