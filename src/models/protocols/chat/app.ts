import {
  type ChatResponse,
  ChatStatus,
  type StreamChatRequestSchema,
  type StreamChatResponseSchema,
} from '../../../../gen/mandate/agents/v1/chat_pb.js';
import { Role } from '../../../../gen/mandate/models/v1/model_pb.js';
import type { Translation } from '../../../rpc/http/vendor-route.js';
import { appPrefix } from '../../access/listing.js';
import { membersOf, namesOf, refused } from '../bodies.js';
import { Completion } from './completion.js';
import { readChatRequest } from './request.js';

type Request = ReturnType<typeof readChatRequest>['request'];

const maxEarlierMessages = 2000;

/** A chat completion whose model is `app/<central point>`, as a chat with that app. */
export function translateAppChat(
  body: unknown,
): Translation<typeof StreamChatRequestSchema, typeof StreamChatResponseSchema> {
  const { request, metadata, isStreamed, includesUsage } = readChatRequest(body);
  const centralPoint = request.model.slice(appPrefix.length);
  if (!centralPoint) throw refused('model', `it must name a central point after ${appPrefix}`);
  const turns = turnsOf(request);
  const question = turns.pop();
  if (!question?.fromUser)
    throw refused('messages', "an app answers a user's message, so that must be the last");
  const { resource_id } = membersOf(metadata);
  const completion = new Completion(request.model, isStreamed, includesUsage);
  return {
    request: {
      centralPoint,
      message: question.text,
      history: { messages: turns.slice(-maxEarlierMessages) },
      resourceId: typeof resource_id === 'string' ? resource_id : '',
    },
    isStreamed,
    render({ text, done }, head) {
      if (!done) return text ? completion.add({ content: text }) : [];
      if (done.usage?.costUsd) head.setHeader('x-mandate-cost-usd', done.usage.costUsd);
      const sources = listSources(done);
      return [
        ...(sources ? completion.add({ content: sources }) : []),
        ...completion.finish({
          message: { role: 'assistant', content: done.answer + sources, refusal: null },
          reason: 'stop',
          usage: done.usage,
          mandate: { ...describe(done), left_out: findLeftOut(request) },
        }),
      ];
    },
  };
}

function turnsOf({ messages, tools, jsonOutput }: Request) {
  if (tools?.length) throw refused('tools', 'an app has its own');
  if (jsonOutput) throw refused('response_format', 'an app answers in text');
  return messages.flatMap(({ role, text, parts = [] }, index) => {
    // A front end keeps a refused message in the conversation.
    if (index === messages.length - 1 && parts.some(({ imageUrl }) => imageUrl))
      throw refused(`messages[${index}].content`, 'an app takes no images');
    if (role !== Role.USER && role !== Role.ASSISTANT) return [];
    return { fromUser: role === Role.USER, text: text ?? parts.map((part) => part.text).join('\n') };
  });
}

/** An app has its own instructions and settings. */
function findLeftOut({ messages, maxOutputTokens, temperature, topP, stop, reasoningEffort }: Request) {
  const names = namesOf({
    system: messages.some(({ role }) => role === Role.SYSTEM),
    images: messages.some(({ parts }) => parts?.some(({ imageUrl }) => imageUrl)),
    max_tokens: maxOutputTokens,
    temperature: temperature !== undefined,
    top_p: topP !== undefined,
    stop: stop.length > 0,
    reasoning_effort: reasoningEffort,
  });
  return names.length > 0 ? names : undefined;
}

/** A chat front end shows only the text, where a bare `[1]` would lead nowhere. */
function listSources({ citations }: ChatResponse): string {
  const lines = citations
    .filter(({ cited }) => cited)
    .map(({ number, filename, page }) => `\n\n[${number}] ${filename}${page > 0 ? `, page ${page}` : ''}`);
  return lines.join('');
}

function describe({ status, citations, warnings, usage }: ChatResponse) {
  return {
    status: ChatStatus[status]?.toLowerCase(),
    citations: citations.map(({ number, fileId, filename, page, text, cited }) => ({
      number,
      file_id: fileId,
      filename,
      page,
      text,
      cited,
    })),
    warnings: warnings.map(({ reason, message }) => ({ reason, message })),
    cost_usd: usage?.costUsd || undefined,
  };
}
