import { create, type MessageInitShape } from '@bufbuild/protobuf';
import { GenerateRequestSchema } from '../../gen/mandate/models/v1/model_pb.js';
import { ApiError, notFound, quote } from '../platform/errors.js';
import type { Errand } from '../rpc/errand.js';
import type { Deliver } from './calls/answers.js';
import { generate } from './calls/generate.js';
import { choose } from './choosing/choice.js';
import type { AppScope } from './choosing/settings.js';
import type { Models } from './models.js';
import { providerNames } from './providers/catalogue.js';

/** Which model a step of an app asks. What is empty comes from the organization's settings. */
export interface ModelChoice {
  readonly appId: string | undefined;
  readonly modelConfigId: string;
  readonly modelName: string;
  readonly temperature: number | undefined;
  readonly maxTokens: number;
}

/** How later features call models: with the budgets, retries, fallback and records of any call. It checks no permission. */
export class Gateway {
  readonly providerNames = providerNames;

  constructor(private readonly models: Models) {}

  async generate(
    errand: Errand,
    choice: ModelChoice,
    request: MessageInitShape<typeof GenerateRequestSchema>,
    deliver?: Deliver,
  ) {
    const scope = await this.#scopeOf(errand.caller.organizationId, choice);
    return generate(this.models, errand, create(GenerateRequestSchema, request), deliver, scope);
  }

  /** Names the model and the key that a choice comes to now, with no secret. It throws if there is none. */
  async resolve(organizationId: string, choice: ModelChoice): Promise<string> {
    const { target } = await choose(
      this.models,
      organizationId,
      { model: '', purpose: '' },
      await this.#scopeOf(organizationId, choice),
    );
    const { provider, model, config, key } = target;
    return [provider.name, model, config?.id, key.credential?.id, key.credential?.data_version].join(' ');
  }

  async #scopeOf(
    organizationId: string,
    { appId, modelConfigId, modelName, temperature, maxTokens }: ModelChoice,
  ): Promise<AppScope> {
    const config = modelConfigId
      ? (await this.models.setups.get(organizationId)).configs.find(({ id }) => id === modelConfigId)
      : undefined;
    if (modelConfigId && !config) throw notFound('model_config', modelConfigId);
    if (config?.disabled)
      throw new ApiError('MODEL_CONFIG_DISABLED', `The model config ${quote(config.name)} is disabled.`);
    const model = [config?.name, modelName].filter(Boolean).join('/');
    return {
      id: appId,
      nodeSettings: { model, temperature, maxOutputTokens: maxTokens, fallbackModel: '', credentialName: '' },
    };
  }
}
