import type { LanguageModelV3Usage } from '@ai-sdk/provider';
import type { GenerateRequest } from '../../../gen/mandate/models/v1/model_pb.js';
import type { Tokens } from '../prices/rates.js';
import { expandedBytesOf } from './schema-size.js';

export const noTokens: Tokens = { input: 0, cachedInput: 0, cacheWrite: 0, output: 0, reasoning: 0 };

const likelyBytesPerToken = 4;

// No tokenizer makes more tokens than a text has bytes. The rest is what providers add around it.
const tokensPerRequest = 32;
const tokensPerItem = 16;
/** Providers explain tools and schemas to the model in a prompt of their own. */
const tokensForTools = 1000;
/** Providers scale an image down, so its cost has a ceiling whatever its size. */
const mostTokensPerImage = 16_384;
/** It counts 33 times the tokens of GPT-4o, at a lower price for each. */
const mostTokensPerImageOf4oMini = 48_169;
const likelyTokensPerImage = 1000;

/** The size of a request: its most tokens for a model, and its likely tokens. */
export function measure({ messages, tools, jsonOutput }: GenerateRequest) {
  const parts = messages.flatMap((message) => message.parts);
  const toolCalls = messages.flatMap((message) => message.toolCalls);
  const schemas = [...tools.map(({ parametersJson }) => parametersJson), jsonOutput?.schemaJson ?? ''];
  const texts = [
    ...messages.flatMap(({ text, toolCallId, name, reasoning }) => [text, toolCallId, name, reasoning]),
    ...parts.map(({ text }) => text),
    // A result repeats its call's name.
    ...toolCalls.flatMap(({ id, name, argumentsJson }) => [id, name, name, argumentsJson]),
    ...tools.flatMap(({ name, description }) => [name, description]),
    jsonOutput?.description ?? '',
  ];
  const bytes = schemas.reduce((sum, schema) => sum + expandedBytesOf(schema), bytesOf(texts));
  const images = parts.filter(({ imageUrl }) => imageUrl).length;
  const items = messages.length + parts.length + toolCalls.length + tools.length;
  return sizeOf({ bytes, images, items, hasTools: tools.length > 0 || jsonOutput !== undefined });
}

/** What a request holds. Its items are its messages, their parts and its tools. */
export interface Contents {
  readonly bytes: number;
  readonly images: number;
  readonly items: number;
  readonly hasTools: boolean;
}

export function sizeOf({ bytes, images, items, hasTools }: Contents) {
  const framing = tokensPerRequest + tokensPerItem * items + (hasTools ? tokensForTools : 0);
  return {
    likely: likelyTokensOf(bytes) + 4 * items + images * likelyTokensPerImage,
    most: (model: string) =>
      bytes +
      framing +
      images * (model.includes('4o-mini') ? mostTokensPerImageOf4oMini : mostTokensPerImage),
  };
}

export function measureTexts(texts: readonly string[]) {
  const bytes = bytesOf(texts);
  return { likely: likelyTokensOf(bytes), most: bytes + 4 * texts.length };
}

/** Gives `undefined` if the provider has reported none. */
export function readUsage({ inputTokens, outputTokens, raw }: LanguageModelV3Usage): Tokens | undefined {
  const input = toCount(inputTokens.total);
  // xAI leaves the reasoning out of the output, but not out of the total.
  const output = Math.max(toCount(outputTokens.total), toCount(raw?.total_tokens) - input);
  if (input === 0 && output === 0) return undefined;
  const cachedInput = Math.min(toCount(inputTokens.cacheRead), input);
  return {
    input,
    cachedInput,
    cacheWrite: Math.min(toCount(inputTokens.cacheWrite), input - cachedInput),
    output,
    reasoning: Math.min(toCount(outputTokens.reasoning), output),
  };
}

/** Whatever a provider has sent, as a number that the ledger can take. */
export function toCount(value: unknown): number {
  return typeof value === 'number' && value > 0 ? Math.min(Math.ceil(value), 1e9) : 0;
}

export function likelyTokensOf(bytes: number): number {
  return Math.ceil(bytes / likelyBytesPerToken);
}

function bytesOf(texts: readonly string[]): number {
  return texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0);
}
