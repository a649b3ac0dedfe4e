import { ChatService } from '../../../gen/mandate/agents/v1/chat_pb.js';
import { ModelService } from '../../../gen/mandate/models/v1/model_pb.js';
import { ProtocolService, type VendorOutput } from '../../../gen/mandate/models/v1/protocol_pb.js';
import { lazily } from '../../platform/memo.js';
import {
  type Head,
  type VendorRequest,
  type VendorRoute,
  vendorRoute,
  wholly,
} from '../../rpc/http/vendor-route.js';
import { appPrefix, namesApps } from '../access/listing.js';
import type { Models } from '../models.js';
import { toAnthropicError } from './anthropic-errors.js';
import { modelLists } from './model-lists.js';
import { toOpenAiError } from './openai-errors.js';
import { setSourceHeaders } from './source.js';

const loadChat = lazily(() => import('./chat/reply.js'));
const loadAppChat = lazily(() => import('./chat/app.js'));
const loadEmbeddings = lazily(() => import('./embeddings.js'));

export function protocolRoutes(models: Models): VendorRoute[] {
  return [chatCompletions(models), embeddings, ...modelLists, ...responses, ...messages];
}

function chatCompletions({ setups }: Models): VendorRoute {
  const at = 'POST /v1/chat/completions';
  const toApp = vendorRoute({
    at,
    rpc: ChatService.method.streamChat,
    translate: async ({ body }) => (await loadAppChat()).translateAppChat(body),
    refuse: toOpenAiError,
  });
  const divertFor = async (organizationId: string) =>
    namesApps(await setups.get(organizationId)) ? toApp : undefined;
  return vendorRoute({
    at,
    rpc: ModelService.method.streamGenerate,
    translate: async ({ body }) => (await loadChat()).translateChat(body),
    divert: (request, { organizationId }) =>
      modelOf(request).startsWith(appPrefix) ? divertFor(organizationId) : undefined,
    refuse: toOpenAiError,
  });
}

const embeddings = vendorRoute({
  at: 'POST /v1/embeddings',
  rpc: ModelService.method.embed,
  translate: async ({ body }) => (await loadEmbeddings()).translateEmbeddings(body),
  refuse: toOpenAiError,
});

const responses = [
  vendorRoute({
    at: 'POST /v1/responses',
    rpc: ProtocolService.method.respond,
    translate(request) {
      let [sequence_number, firstJson] = [0, ''];
      return {
        request: { model: modelOf(request), bodyJson: request.text },
        isStreamed: Object(request.body).stream === true,
        render({ output }, head) {
          sequence_number += output?.events.length ?? 0;
          firstJson ||= output?.events[0]?.dataJson ?? '';
          return eventsOf(output, head);
        },
        // Codex heeds only the first of these, and the SDKs throw only for the second.
        interrupt({ body }) {
          const { error } = JSON.parse(body);
          const response = { ...JSON.parse(firstJson || '{}').response, status: 'failed', error };
          return [
            { type: 'response.failed', sequence_number, response },
            { ...error, type: 'error', sequence_number: sequence_number + 1, error },
          ].map((event) => ({ type: event.type, dataJson: JSON.stringify(event) }));
        },
      };
    },
    refuse: toOpenAiError,
  }),
  vendorRoute({
    at: 'GET /v1/responses/*',
    rpc: ProtocolService.method.getStoredResponse,
    translate: ({ rest }) => wholly({ id: rest }, ({ bodyJson }) => bodyJson),
    refuse: toOpenAiError,
  }),
  vendorRoute({
    at: 'DELETE /v1/responses/*',
    rpc: ProtocolService.method.deleteStoredResponse,
    translate: ({ rest: id }) =>
      wholly({ id }, () => JSON.stringify({ id, object: 'response', deleted: true })),
    refuse: toOpenAiError,
  }),
];

const messages = [
  vendorRoute({
    at: 'POST /v1/messages',
    rpc: ProtocolService.method.sendMessage,
    translate: (request) => ({
      request: toMessagesRequest(request),
      isStreamed: Object(request.body).stream === true,
      render: ({ output }, head) => eventsOf(output, head),
      interrupt: ({ body }) => [{ type: 'error', dataJson: body }],
    }),
    refuse: toAnthropicError,
  }),
  vendorRoute({
    at: 'POST /v1/messages/count_tokens',
    rpc: ProtocolService.method.countTokens,
    translate: (request) => wholly(toMessagesRequest(request), ({ bodyJson }) => bodyJson),
    refuse: toAnthropicError,
  }),
];

/** The handler refuses one that is no text. */
function modelOf({ body }: VendorRequest): string {
  const { model } = Object(body);
  return typeof model === 'string' ? model : '';
}

function toMessagesRequest(request: VendorRequest) {
  const [version, beta] = [request.header('anthropic-version'), request.header('anthropic-beta')];
  return { model: modelOf(request), bodyJson: request.text, version, beta };
}

function eventsOf(output: VendorOutput | undefined, head: Head) {
  setSourceHeaders(head, output?.source, output?.usage);
  return output?.events ?? [];
}
