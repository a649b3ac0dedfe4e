import type { DescMessage, MessageInitShape } from '@bufbuild/protobuf';
import {
  ProtocolService,
  RespondResponseSchema,
  SendMessageResponseSchema,
} from '../../../gen/mandate/models/v1/protocol_pb.js';
import { lazily } from '../../platform/memo.js';
import type { Call } from '../../rpc/call.js';
import { parseJson } from '../../rpc/decoding.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import type { Sink } from '../../rpc/sink.js';
import type { Models } from '../models.js';
import type { Dialect } from './dialect.js';

const loadBodies = lazily(() => import('./bodies.js'));
const loadRelay = lazily(() => import('./relay.js'));
const loadMessages = lazily(() => import('./messages/dialect.js'));
const loadCounting = lazily(() => import('./messages/counting.js'));
const loadResponses = lazily(() => import('./responses/dialect.js'));

export function protocolEndpoints(models: Models): Endpoint[] {
  async function answer(call: Call, model: string, dialect: Dialect, sink: Sink, schema: DescMessage) {
    await (await loadRelay()).relay(models, call, model, dialect, (output) =>
      sink.send(schema, { output } as MessageInitShape<DescMessage>),
    );
    await sink.released();
  }

  return implement(ProtocolService, {
    async sendMessage(request, call, sink) {
      sink.isFinite = true;
      const dialect = (await loadMessages()).readMessages(await bodyOf(request), request);
      await answer(call, request.model, dialect, sink, SendMessageResponseSchema);
    },
    countTokens: async (request, call) => ({
      bodyJson: await (await loadCounting()).countTokens(models, call, await bodyOf(request), request),
    }),
    async respond(request, call, sink) {
      sink.isFinite = true;
      const dialect = await (await loadResponses()).readResponses(
        await bodyOf(request),
        models.responses,
        call.caller,
      );
      await answer(call, request.model, dialect, sink, RespondResponseSchema);
    },
    getStoredResponse: async ({ id }, { caller }) => ({
      bodyJson: await models.responses.getResponse(caller, id),
    }),
    deleteStoredResponse: ({ id }, call) => models.responses.remove(call, id).then(() => ({})),
  });
}

async function bodyOf({ bodyJson }: { bodyJson: string }): Promise<unknown> {
  const { value } = parseJson(Buffer.from(bodyJson));
  (await loadBodies()).checkDepth(value);
  return value;
}
