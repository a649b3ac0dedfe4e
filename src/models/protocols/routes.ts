import { ChatService } from '../../../gen/mandate/agents/v1/chat_pb.js';
import { type ListModelsResponse, ModelService } from '../../../gen/mandate/models/v1/model_pb.js';
import { ProtocolService, type VendorOutput } from '../../../gen/mandate/models/v1/protocol_pb.js';
import { lazily } from '../../platform/memo.js';
import type { RequestHeaders } from '../../rpc/exchange.js';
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
import { toOpenAiError } from './openai-errors.js';
import { setSourceHeaders } from './source.js';

const loadChat = lazily(() => import('./chat/reply.js'));
const loadAppChat = lazily(() => import('./chat/app.js'));
const loadEmbeddings = lazily(() => import('./embeddings.js'));

export function protocolRoutes(models: Models): VendorRoute[] {
  return [chatCompletions(models), embeddings, modelList, ...responses, ...messages];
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

/** Both vendors have this address. Anthropic's clients always name its version. */
const isOfAnthropic = (request: RequestHeaders) => request.header('anthropic-version') !== undefined;

const modelList = vendorRoute({
  at: 'GET /v1/models',
  rpc: ModelService.method.listModels,
  translate: (request) =>
    wholly({}, (reply) =>
      JSON.stringify(isOfAnthropic(request) ? toAnthropicList(reply) : toOpenAiList(reply)),
    ),
  refuse: (error, request, requestId) =>
    isOfAnthropic(request) ? toAnthropicError(error, request, requestId) : toOpenAiError(error),
});

const responses = [
  vendorRoute({
    at: 'POST /v1/responses',
    rpc: ProtocolService.method.respond,
    translate(request) {
      let sequence_number = 0;
      return {
        request: { model: modelOf(request), bodyJson: request.text },
        isStreamed: Object(request.body).stream === true,
        render({ output }, head) {
          sequence_number += output?.events.length ?? 0;
          return eventsOf(output, head);
        },
        interrupt({ body }) {
          const { error } = JSON.parse(body);
          return {
            type: 'error',
            dataJson: JSON.stringify({ ...error, type: 'error', sequence_number, error }),
          };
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
      interrupt: ({ body }) => ({ type: 'error', dataJson: body }),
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

function toOpenAiList({ models, appNames }: ListModelsResponse) {
  const all = [...models, ...appNames.map((name) => ({ name, provider: 'mandate' }))];
  return {
    object: 'list',
    data: all.map(({ name, provider }) => ({ id: name, object: 'model', created: 0, owned_by: provider })),
  };
}

function toAnthropicList({ models }: ListModelsResponse) {
  return {
    data: models.map(({ name }) => ({
      type: 'model',
      id: name,
      display_name: name,
      created_at: '1970-01-01T00:00:00Z',
    })),
    has_more: false,
    first_id: models[0]?.name ?? null,
    last_id: models.at(-1)?.name ?? null,
  };
}
