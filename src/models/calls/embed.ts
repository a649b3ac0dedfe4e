import { hash } from 'node:crypto';
import type { EmbeddingModelV3Result } from '@ai-sdk/provider';
import type { EmbedRequest } from '../../../gen/mandate/models/v1/model_pb.js';
import { ApiError, invalidField } from '../../platform/errors.js';
import type { Errand } from '../../rpc/errand.js';
import { chooseFor } from '../access/limits.js';
import { type Choice, choose, embeddingPurpose } from '../choosing/choice.js';
import { cascade } from '../choosing/settings.js';
import type { Models } from '../models.js';
import { embeddingOptionsOf } from '../providers/options.js';
import { withRetries } from './retries.js';
import { likelyTokensOf, measureTexts, noTokens, toCount } from './tokens.js';

/** The model that an organization has set for the purpose `embeddings`. */
export interface RemoteEmbedder {
  /** It changes with the model, its provider and an organization's address for it. */
  readonly name: string;
  embed(errand: Errand, texts: string[]): Promise<number[][]>;
}

export async function findEmbedder(
  models: Models,
  organizationId: string,
): Promise<RemoteEmbedder | undefined> {
  if (!cascade(await models.setups.get(organizationId), embeddingPurpose, {}).model) return undefined;
  const choice = await choose(models, organizationId, { model: '', purpose: embeddingPurpose });
  const { provider, model, key, isAtOwnAddress } = choice.target;
  // Stored with each vector. The operator's server has no address here, so moving it makes nobody embed their files again.
  const address = String(Object(key.credential?.shown_data).base_url);
  const server = isAtOwnAddress ? '' : `@${hash('sha256', address).slice(0, 8)}`;
  return {
    name: `${provider.name}/${model}${server}`,
    embed: async (errand, texts) =>
      (await embedWith(models, errand, choice, texts, 0)).embeddings.map(({ values }) => values),
  };
}

export async function embed(models: Models, call: Errand, { model, texts, dimensions }: EmbedRequest) {
  const empty = texts.indexOf('');
  if (empty >= 0) throw invalidField(`texts[${empty}]`, 'is empty.');
  const choice = await chooseFor(models, call.caller, { model, purpose: embeddingPurpose });
  return embedWith(models, call, choice, texts, dimensions);
}

async function embedWith(models: Models, call: Errand, choice: Choice, texts: string[], dimensions: number) {
  const size = measureTexts(texts);
  const { result, source, usage } = await withRetries<number[][]>(models, call, choice, () => ({
    isStreamed: false,
    outputLimit: 0,
    likelyInputTokens: size.likely,
    mostInputTokens: () => size.most,
    async send(client, { provider, model: modelName }, attempt) {
      const model = client.embedding?.(modelName);
      if (!model)
        throw new ApiError(
          'MODEL_REQUEST_REFUSED',
          `${provider.name} serves no embeddings. Name a model of another config.`,
        );
      const batchSize = (await model.maxEmbeddingsPerCall) ?? texts.length;
      const providerOptions = embeddingOptionsOf(provider, dimensions);
      const vectors: number[][] = [];
      for (let at = 0; at < texts.length; at += batchSize) {
        const values = texts.slice(at, at + batchSize);
        // Counted ahead, for a batch that is abandoned.
        const guess = likelyTokensOf(Buffer.byteLength(values.join('')));
        attempt.guessedInputTokens += guess;
        const reply = await model.doEmbed({ values, providerOptions, abortSignal: attempt.signal });
        attempt.progress();
        const reported = toCount(reply.usage?.tokens);
        if (reported > 0) attempt.guessedInputTokens -= guess;
        attempt.tokens = { ...noTokens, input: (attempt.tokens?.input ?? 0) + reported };
        if (reply.embeddings.length !== values.length)
          throw new Error(`It gave ${reply.embeddings.length} vectors for ${values.length} texts.`);
        vectors.push(...inOrder(reply));
      }
      return vectors;
    },
  }));
  return { embeddings: result.map((values) => ({ values })), usage, source };
}

/** OpenAI's protocol numbers the vectors, and the AI SDK takes them as they come. */
function inOrder({ embeddings, response }: EmbeddingModelV3Result): number[][] {
  const items: { index?: number }[] = Object(response?.body).data ?? [];
  return embeddings
    .map((vector, position) => ({ vector, index: items[position]?.index ?? position }))
    .sort((a, b) => a.index - b.index)
    .map(({ vector }) => vector);
}
