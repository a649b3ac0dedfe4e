import type { EmbeddingModelV3Result } from '@ai-sdk/provider';
import type { EmbedRequest } from '../../../gen/mandate/models/v1/model_pb.js';
import { ApiError, invalidField } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import { choose, embeddingPurpose } from '../choosing/choice.js';
import type { Models } from '../models.js';
import { embeddingOptionsOf } from '../providers/options.js';
import { withRetries } from './retries.js';
import { likelyTokensOf, measureTexts, noTokens, toCount } from './tokens.js';

export async function embed(models: Models, call: Call, { model: name, texts, dimensions }: EmbedRequest) {
  const empty = texts.indexOf('');
  if (empty >= 0) throw invalidField(`texts[${empty}]`, 'is empty.');
  const size = measureTexts(texts);
  const choice = await choose(models, call.caller.organizationId, { model: name, purpose: embeddingPurpose });
  const { result, source, usage } = await withRetries<number[][]>(models, call, choice, {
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
  });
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
