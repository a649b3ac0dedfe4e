import type { DescMessage, MessageInitShape } from '@bufbuild/protobuf';
import {
  type ChatResponseSchema,
  ChatService,
  StreamChatResponseSchema,
  StreamVisitResponseSchema,
} from '../../../gen/mandate/agents/v1/chat_pb.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import type { Sink } from '../../rpc/sink.js';
import type { Agents } from '../agents.js';
import type { ChatEvent } from '../turn/messages.js';
import { chat } from './chat.js';
import { visit } from './visiting.js';

export function chatEndpoints(agents: Agents): Endpoint[] {
  return implement(ChatService, {
    chat: (request, call) => chat(agents, call, request),
    async streamChat(request, call, sink) {
      const emit = writerOf(sink, StreamChatResponseSchema);
      const done = await chat(agents, call, request, { emit });
      for (const event of [...closingEventsOf(done), { done }]) emit(event);
      await sink.released();
    },
    visit: (request, call) => visit(agents, call, request),
    async streamVisit(request, call, sink) {
      const write = writerOf(sink, StreamVisitResponseSchema);
      const { reply: done, conversationToken } = await visit(agents, call, request, (event) =>
        write({ event }),
      );
      for (const event of closingEventsOf(done)) write({ event });
      write({ event: { done }, conversationToken });
    },
  });
}

function writerOf<Schema extends DescMessage>(sink: Sink, schema: Schema) {
  sink.isFinite = true;
  return (message: MessageInitShape<Schema>) => sink.send(schema, message);
}

function closingEventsOf({
  citations = [],
  suggestions = [],
}: MessageInitShape<typeof ChatResponseSchema>): ChatEvent[] {
  return [
    ...citations.map((citation) => ({ citation })),
    ...(suggestions.length > 0 ? [{ suggestions }] : []),
  ];
}
