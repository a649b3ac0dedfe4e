import {
  FinishReason,
  type GenerateResponse,
  type StreamGenerateRequestSchema,
  type StreamGenerateResponse,
  type StreamGenerateResponseSchema,
} from '../../../../gen/mandate/models/v1/model_pb.js';
import type { Translation } from '../../../rpc/http/vendor-route.js';
import { describeSource, setSourceHeaders } from '../source.js';
import { Completion } from './completion.js';
import { readChatRequest } from './request.js';

export function translateChat(
  body: unknown,
): Translation<typeof StreamGenerateRequestSchema, typeof StreamGenerateResponseSchema> {
  const { request, isStreamed, includesUsage } = readChatRequest(body);
  let completion: Completion | undefined;
  return {
    request: { request, atOnce: !isStreamed },
    isStreamed,
    render(reply, head) {
      const { done } = reply;
      if (!completion) {
        const source = reply.source ?? done?.source;
        completion = new Completion(source?.model ?? '', isStreamed, includesUsage);
        setSourceHeaders(head, source, done?.usage);
      }
      if (!done) return completion.add(toDelta(reply));
      return completion.finish({
        message: toMessage(done),
        reason: FinishReason[done.finishReason]?.toLowerCase() ?? 'stop',
        usage: done.usage,
        mandate: describeSource(done.source, done.usage),
      });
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
