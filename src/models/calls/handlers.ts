import {
  type GenerateRequest,
  ModelService,
  StreamGenerateResponseSchema,
} from '../../../gen/mandate/models/v1/model_pb.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { type ListPoints, listModels } from '../access/listing.js';
import type { Models } from '../models.js';
import type { Deliver } from './answers.js';
import { embed } from './embed.js';
import { generate } from './generate.js';

export function callEndpoints(models: Models, listPoints: ListPoints): Endpoint[] {
  return implement(ModelService, {
    generate: (request, call) => generate(models, call, request),
    async streamGenerate({ request, atOnce }, call, sink) {
      sink.isFinite = true;
      const deliver: Deliver = (piece) => sink.send(StreamGenerateResponseSchema, piece);
      const done = await generate(models, call, request as GenerateRequest, atOnce ? undefined : deliver);
      deliver({ done });
      // What is kept back while the credential is in doubt would be dropped with the stream's end.
      await sink.released();
    },
    embed: (request, call) => embed(models, call, request),
    listModels: (_, call) => listModels(models, call, listPoints),
  });
}
