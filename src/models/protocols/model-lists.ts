// Both vendors list their models at the same address.
import { unescape as unescapeUrl } from 'node:querystring';
import { type ListModelsResponse, ModelService } from '../../../gen/mandate/models/v1/model_pb.js';
import { ApiError, quote } from '../../platform/errors.js';
import type { RequestHeaders } from '../../rpc/exchange.js';
import { vendorRoute, wholly } from '../../rpc/http/vendor-route.js';
import { toAnthropicError } from './anthropic-errors.js';
import { toOpenAiError } from './openai-errors.js';

const rpc = ModelService.method.listModels;

export const modelLists = [
  vendorRoute({
    at: 'GET /v1/models',
    rpc,
    translate: (request) =>
      wholly({}, (reply) => {
        const data = entriesOf(reply, request);
        const ends = { has_more: false, first_id: data[0]?.id ?? null, last_id: data.at(-1)?.id ?? null };
        return JSON.stringify(isOfAnthropic(request) ? { data, ...ends } : { object: 'list', data });
      }),
    refuse,
  }),
  vendorRoute({
    at: 'GET /v1/models/*',
    rpc,
    translate: (request) =>
      wholly({}, (reply) => {
        const name = unescapeUrl(request.rest);
        const entry = entriesOf(reply, request).find(({ id }) => id === name);
        if (!entry)
          throw new ApiError('MODEL_NOT_CONFIGURED', `${quote(name)} is not among those at /v1/models.`);
        return JSON.stringify(entry);
      }),
    refuse,
  }),
];

/** Its clients always name its version. */
function isOfAnthropic(request: RequestHeaders): boolean {
  return request.header('anthropic-version') !== undefined;
}

function refuse(error: ApiError, request: RequestHeaders, requestId: string) {
  return isOfAnthropic(request) ? toAnthropicError(error, request, requestId) : toOpenAiError(error);
}

function entriesOf({ models, appNames }: ListModelsResponse, request: RequestHeaders) {
  if (isOfAnthropic(request))
    return models.map(({ name }) => ({
      type: 'model',
      id: name,
      display_name: name,
      created_at: '1970-01-01T00:00:00Z',
    }));
  return [...models, ...appNames.map((name) => ({ name, provider: 'mandate' }))].map(
    ({ name, provider }) => ({
      id: name,
      object: 'model',
      created: 0,
      owned_by: provider,
    }),
  );
}
