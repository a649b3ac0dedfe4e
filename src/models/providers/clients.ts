import type { EmbeddingModelV3, LanguageModelV3 } from '@ai-sdk/provider';
import { Memo } from '../../platform/memo.js';
import { azureEndpointOf, type CredentialData } from '../../vault/index.js';
import type { Key } from '../choosing/keys.js';
import { ownAddressOf, type Provider } from './catalogue.js';
import { Wire } from './wire.js';

export interface Client {
  chat(model: string): LanguageModelV3;
  /** The same models, by OpenAI's Responses API. */
  responses?(model: string): LanguageModelV3;
  embedding?(model: string): EmbeddingModelV3;
  /** Sends a request of the provider's own protocol as it is. */
  post?(path: string, body: string, headers: Record<string, string>, signal: AbortSignal): Promise<Response>;
}

const maxKeptModels = 32;

/** The AI SDK's providers, each loaded when it is first used, and made once for a key. */
export class Clients {
  readonly wire = new Wire();
  readonly #made = new WeakMap<CredentialData, Promise<Client>>();

  get(provider: Provider, { data, way }: Key): Promise<Client> {
    const client =
      this.#made.get(data) ?? createClient(provider, data, this.wire.fetchBy(way)).then(keepingModels);
    this.#made.set(data, client);
    return client;
  }
}

/** Making a model builds its schemas, which costs a fifth of a call. */
function keepingModels({ chat, responses, embedding, post }: Client): Client {
  const chats = new Memo(maxKeptModels, (name) => chat(name));
  return { chat: (name) => chats.get(name), responses, embedding, post };
}

/** Every setting is given, even if it is empty: the SDK would take one that is not from the server's own environment. */
async function createClient(
  provider: Provider,
  data: CredentialData,
  fetch: typeof globalThis.fetch,
): Promise<Client> {
  const text = (field: string) => String(data[field] ?? '').trim();
  const baseURL = text('base_url') || ownAddressOf(provider);
  const common = { apiKey: text('api_key'), baseURL, fetch };
  const postTo =
    (root: string, own: Record<string, string>): Client['post'] =>
    (path, body, headers, signal) =>
      fetch(root.replace(/\/$/, '') + path, {
        method: 'POST',
        headers: { ...headers, ...own, 'content-type': 'application/json' },
        body,
        signal,
      });
  switch (provider.protocol) {
    case 'openai': {
      const { createOpenAI } = await import('@ai-sdk/openai');
      const organization = text('organization_id') || undefined;
      const { chat, responses, embedding } = createOpenAI({ ...common, organization });
      const own = {
        authorization: `Bearer ${common.apiKey}`,
        ...(organization && { 'openai-organization': organization }),
      };
      return { chat, responses, embedding, post: postTo(baseURL, own) };
    }
    case 'azure': {
      const { createAzure } = await import('@ai-sdk/azure');
      const apiVersion = text('api_version') || undefined;
      const root = `${azureEndpointOf(baseURL)}/openai`;
      const current = createAzure({ ...common, baseURL: `${root}/v1` });
      const { chat, embedding } = apiVersion
        ? createAzure({ ...common, baseURL: root, apiVersion, useDeploymentBasedUrls: true })
        : current;
      return {
        chat,
        embedding,
        responses: current.responses,
        post: postTo(`${root}/v1`, { 'api-key': common.apiKey }),
      };
    }
    case 'anthropic': {
      const { createAnthropic } = await import('@ai-sdk/anthropic');
      return { chat: createAnthropic(common).chat, post: postTo(baseURL, { 'x-api-key': common.apiKey }) };
    }
    case 'google':
      return (await import('@ai-sdk/google')).createGoogleGenerativeAI(common);
    case 'bedrock': {
      const { createAmazonBedrock } = await import('@ai-sdk/amazon-bedrock');
      const region = text('aws_region') || 'us-east-1';
      const bedrock = createAmazonBedrock({
        ...common,
        baseURL: baseURL || `https://bedrock-runtime.${encodeURIComponent(region)}.amazonaws.com`,
        region,
        accessKeyId: text('aws_access_key_id'),
        secretAccessKey: text('aws_secret_access_key'),
        sessionToken: text('aws_session_token') || undefined,
      });
      return { chat: bedrock.languageModel, embedding: bedrock.embedding };
    }
    case 'compatible': {
      const { createOpenAICompatible } = await import('@ai-sdk/openai-compatible');
      const server = createOpenAICompatible({
        ...common,
        name: 'compatible',
        includeUsage: true,
        supportsStructuredOutputs: true,
      });
      // Hugging Face's router serves only chat in this protocol.
      return {
        chat: server.chatModel,
        embedding: provider.name === 'huggingface' ? undefined : server.embeddingModel,
      };
    }
  }
}
