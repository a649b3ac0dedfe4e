import { ModelService } from '../../../gen/mandate/models/v1/model_pb.js';
import { lazily } from '../../platform/memo.js';
import type { Translation, VendorRoute } from '../../rpc/http/vendor-route.js';
import { toOpenAiError } from './errors.js';

export function openAiRoutes(): VendorRoute[] {
  const { streamGenerate, embed, listModels } = ModelService.method;
  const [loadChat, loadOthers] = [lazily(() => import('./chat.js')), lazily(() => import('./embeddings.js'))];
  const route = (
    at: string,
    rpc: VendorRoute['rpc'],
    translate: (body: unknown) => Promise<unknown>,
  ): VendorRoute => ({
    at,
    rpc,
    translate: translate as (body: unknown) => Promise<Translation>,
    refuse: toOpenAiError,
  });
  return [
    route('POST /v1/chat/completions', streamGenerate, async (body) =>
      (await loadChat()).translateChat(body),
    ),
    route('POST /v1/embeddings', embed, async (body) => (await loadOthers()).translateEmbeddings(body)),
    route('GET /v1/models', listModels, async () => modelList),
  ];
}

const modelList: Translation<
  typeof ModelService.method.listModels.input,
  typeof ModelService.method.listModels.output
> = {
  request: {},
  isStreamed: false,
  render: ({ models }) => [
    JSON.stringify({
      object: 'list',
      data: models.map(({ name, provider }) => ({
        id: name,
        object: 'model',
        created: 0,
        owned_by: provider,
      })),
    }),
  ],
};
