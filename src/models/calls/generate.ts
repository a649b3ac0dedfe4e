import type { GenerateRequest } from '../../../gen/mandate/models/v1/model_pb.js';
import type { Errand } from '../../rpc/errand.js';
import { chooseFor } from '../access/limits.js';
import type { Choice } from '../choosing/choice.js';
import type { AppScope } from '../choosing/settings.js';
import type { Models } from '../models.js';
import { adaptPrompt, chatOptionsOf, findLackingOptions, needsResponsesApi } from '../providers/options.js';
import { type Answer, type Deliver, readWhole, relay } from './answers.js';
import { downloadImages } from './images.js';
import type { Work } from './metered.js';
import { toCallOptions } from './prompt.js';
import { withRetries } from './retries.js';
import { measure } from './tokens.js';

/** @param deliver gets the answer as it comes; without it, the provider is asked for all at once */
export async function generate(
  models: Models,
  call: Errand,
  request: GenerateRequest,
  deliver?: Deliver,
  app?: AppScope,
) {
  const workFor = prepareGeneration(models, request, deliver);
  const choice = await chooseFor(models, call.caller, request, app);
  const work = workFor(choice);
  const { result, source, usage } = await withRetries(models, call, choice, () => work);
  const { leftOut, ...answer } = result;
  return { ...answer, usage, source: { ...source, leftOut } };
}

/** Checks a request, and gives the work that it is for any provider. */
export function prepareGeneration(
  models: Models,
  request: GenerateRequest,
  deliver: Deliver | undefined,
): (choice: Choice) => Work<Answer> {
  const options = toCallOptions(request);
  const size = measure(request);
  return ({ settings }) => ({
    isStreamed: deliver !== undefined,
    outputLimit: request.maxOutputTokens || undefined,
    likelyInputTokens: size.likely,
    mostInputTokens: ({ model }) => size.most(model),
    async send(client, target, attempt) {
      const { provider, model: name } = target;
      const model = (needsResponsesApi(name, request) && client.responses?.(name)) || client.chat(name);
      const fetcher = target.isAtOwnAddress ? model : undefined;
      await downloadImages(options.prompt, fetcher, models.outbound.tenant.fetch, attempt.signal);
      const asked = {
        ...options,
        ...chatOptionsOf(target, request, attempt.outputLimit),
        prompt: adaptPrompt(provider, options.prompt),
        temperature: options.temperature ?? settings.temperature,
        abortSignal: attempt.signal,
      };
      const lacking = findLackingOptions(target, request);
      return deliver
        ? relay((await model.doStream(asked)).stream, attempt, lacking, deliver)
        : readWhole(await model.doGenerate(asked), attempt, lacking);
    },
  });
}
