import type { GenerateRequest } from '../../../gen/mandate/models/v1/model_pb.js';
import type { Call } from '../../rpc/call.js';
import { choose, isAtOwnAddress } from '../choosing/choice.js';
import type { AppScope } from '../choosing/settings.js';
import type { Models } from '../models.js';
import { chatOptionsOf, findLackingOptions, needsResponsesApi } from '../providers/options.js';
import { type Answer, type Deliver, readWhole, relay } from './answers.js';
import { downloadImages } from './images.js';
import { toCallOptions } from './prompt.js';
import { withRetries } from './retries.js';
import { measure } from './tokens.js';

/** @param deliver gets the answer as it comes; without it, the provider is asked for all at once */
export async function generate(
  models: Models,
  call: Call,
  request: GenerateRequest,
  deliver?: Deliver,
  app?: AppScope,
) {
  const options = toCallOptions(request);
  const size = measure(request);
  const choice = await choose(models, call.caller.organizationId, request, app);
  const { result, source, usage } = await withRetries<Answer>(models, call, choice, {
    isStreamed: deliver !== undefined,
    outputLimit: request.maxOutputTokens || undefined,
    likelyInputTokens: size.likely,
    mostInputTokens: ({ model }) => size.most(model),
    async prepare(client, target) {
      const model =
        (needsResponsesApi(target.model, request) && client.responses?.(target.model)) ||
        client.chat(target.model);
      await downloadImages(
        options.prompt,
        isAtOwnAddress(models, target) ? model : undefined,
        models.outbound.tenant.fetch,
        call.signal,
      );
      const lacking = findLackingOptions(target.provider, request);
      return async (attempt) => {
        const asked = {
          ...options,
          temperature: options.temperature ?? choice.settings.temperature,
          maxOutputTokens: attempt.outputLimit,
          providerOptions: chatOptionsOf(target.provider, target.model, request),
          abortSignal: attempt.signal,
        };
        if (deliver) return relay((await model.doStream(asked)).stream, attempt, lacking, deliver);
        const answer = readWhole(await model.doGenerate(asked), attempt);
        return { ...answer, warnings: [...lacking, ...answer.warnings] };
      };
    },
  });
  const { warnings, ...answer } = result;
  return { ...answer, usage, source: { ...source, warnings } };
}
