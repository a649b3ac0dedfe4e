import type { JSONObject, SharedV3ProviderOptions } from '@ai-sdk/provider';
import type { GenerateRequest } from '../../../gen/mandate/models/v1/model_pb.js';
import type { Provider } from './catalogue.js';

// What the AI SDK has no common name for. None of it lets a model write past its output limit.

/** From GPT-5.6 on, Chat Completions takes no tools from a model that reasons. */
export function needsResponsesApi(model: string, { tools }: GenerateRequest): boolean {
  return tools.length > 0 && /^gpt-(5\.[6-9]|[6-9])/.test(model);
}

export function chatOptionsOf({ protocol }: Provider, model: string, request: GenerateRequest) {
  const { serialToolCalls, reasoningEffort, jsonOutput, tools } = request;
  const [isSerial, effort] = [
    (serialToolCalls && tools.length > 0) || undefined,
    reasoningEffort || undefined,
  ];
  const strictJsonSchema = jsonOutput?.strict;
  switch (protocol) {
    case 'openai':
    case 'azure':
      return under('openai', {
        parallelToolCalls: isSerial && false,
        store: needsResponsesApi(model, request) ? false : undefined,
        reasoningEffort: effort,
        strictJsonSchema,
      });
    case 'compatible':
      return under('compatible', {
        parallel_tool_calls: isSerial && false,
        reasoningEffort: effort,
        strictJsonSchema,
      });
    case 'anthropic':
      return under('anthropic', { disableParallelToolUse: isSerial, effort });
    case 'google':
      return under('google', { thinkingConfig: effort && { thinkingLevel: effort } });
    case 'bedrock':
      return under('bedrock', { reasoningConfig: effort && { maxReasoningEffort: effort } });
  }
}

export function findLackingOptions({ protocol }: Provider, { serialToolCalls }: GenerateRequest): string[] {
  return serialToolCalls && (protocol === 'google' || protocol === 'bedrock') ? ['serial_tool_calls'] : [];
}

export function embeddingOptionsOf({ protocol }: Provider, dimensions: number) {
  const value = dimensions || undefined;
  if (protocol === 'google') return under('google', { outputDimensionality: value });
  return under(protocol === 'azure' ? 'openai' : protocol, { dimensions: value });
}

/** Nothing if none is set, which saves the SDK its checks. */
function under(name: string, options: JSONObject): SharedV3ProviderOptions | undefined {
  const set = Object.entries(options).filter(([, value]) => value !== undefined);
  return set.length > 0 ? { [name]: Object.fromEntries(set) } : undefined;
}
