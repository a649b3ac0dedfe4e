import type { JSONObject, LanguageModelV3Message, SharedV3ProviderOptions } from '@ai-sdk/provider';
import { type GenerateRequest, Role } from '../../../gen/mandate/models/v1/model_pb.js';
import type { Target } from '../choosing/choice.js';
import type { Provider } from './catalogue.js';

// Where providers differ, and the AI SDK leaves it to us. None of it lets a model write past its output limit.

/** Gemini 2.5 takes tokens, where later ones take a level. */
const thinkingBudgets = new Map(Object.entries({ none: 0, minimal: 512, low: 1024, medium: 8192 }));
const mostThinkingTokens = 24_576;

/** From GPT-5.6 on, Chat Completions takes no tools from a model that reasons. */
export function needsResponsesApi(model: string, { tools }: GenerateRequest): boolean {
  return tools.length > 0 && /^gpt-(5\.[6-9]|[6-9])/.test(model);
}

/** OpenAI's models that do not reason refuse to be told how much. */
function refusesEffort({ protocol }: Provider, model: string): boolean {
  return (protocol === 'openai' || protocol === 'azure') && /^(gpt-[34]|chatgpt-)/.test(model);
}

export function chatOptionsOf(
  { provider, model, key }: Target,
  request: GenerateRequest,
  outputLimit: number,
) {
  // A deployment's name does not tell the SDK that its model reasons, and so refuses `max_tokens`.
  const isRecentAzure =
    provider.protocol === 'azure' && !(Object(key.credential?.shown_data).api_version < '2024-09');
  const maxCompletionTokens = isRecentAzure && !needsResponsesApi(model, request) ? outputLimit : undefined;
  const [name, options] = ownOptionsOf(provider, model, request);
  return {
    maxOutputTokens: maxCompletionTokens ? undefined : outputLimit,
    providerOptions: under(name, { ...options, maxCompletionTokens }),
  };
}

function ownOptionsOf(provider: Provider, model: string, request: GenerateRequest): [string, JSONObject] {
  const isSerial = (request.serialToolCalls && request.tools.length > 0) || undefined;
  const reasoningEffort = (!refusesEffort(provider, model) && request.reasoningEffort) || undefined;
  const fromLow = reasoningEffort?.replace(/^(none|minimal)$/, 'low');
  const common = { reasoningEffort, strictJsonSchema: request.jsonOutput?.strict };
  switch (provider.protocol) {
    case 'openai':
    case 'azure': {
      const store = needsResponsesApi(model, request) ? false : undefined;
      return ['openai', { ...common, parallelToolCalls: isSerial && false, store }];
    }
    case 'compatible':
      return ['compatible', { ...common, parallel_tool_calls: isSerial && false }];
    case 'anthropic':
      return ['anthropic', { disableParallelToolUse: isSerial, effort: fromLow }];
    case 'google':
      return ['google', { thinkingConfig: reasoningEffort && toThinking(model, reasoningEffort) }];
    case 'bedrock':
      return ['bedrock', { reasoningConfig: fromLow && { maxReasoningEffort: fromLow } }];
  }
}

function toThinking(model: string, effort: string): JSONObject {
  return model.includes('gemini-2')
    ? { thinkingBudget: thinkingBudgets.get(effort) ?? mostThinkingTokens }
    : { thinkingLevel: effort === 'none' ? 'minimal' : effort };
}

export function adaptPrompt(
  { name, protocol }: Provider,
  prompt: LanguageModelV3Message[],
): LanguageModelV3Message[] {
  const start = prompt.findIndex(({ role }) => role !== 'system');
  return prompt.map((message, index) => {
    // Those that need it back, such as DeepSeek, are of this kind. The others refuse it.
    if (message.role === 'assistant' && name !== 'openai_compatible')
      return { ...message, content: message.content.filter(({ type }) => type !== 'reasoning') };
    if (
      message.role === 'system' &&
      start >= 0 &&
      index > start &&
      (protocol === 'google' || protocol === 'bedrock')
    )
      return { role: 'user', content: [{ type: 'text', text: message.content }] };
    return message;
  });
}

export function findLackingOptions(
  { provider, model }: Target,
  { serialToolCalls, messages, jsonOutput, reasoningEffort }: GenerateRequest,
): string[] {
  const { name, protocol } = provider;
  const isLacking = {
    reasoning_effort: reasoningEffort !== '' && refusesEffort(provider, model),
    serial_tool_calls: serialToolCalls && (protocol === 'google' || protocol === 'bedrock'),
    name: protocol !== 'compatible' && messages.some((message) => message.name && message.role !== Role.TOOL),
    reasoning: name !== 'openai_compatible' && messages.some(({ reasoning }) => reasoning),
    image_detail:
      protocol !== 'openai' &&
      protocol !== 'azure' &&
      messages.some(({ parts }) => parts.some(({ imageDetail }) => imageDetail)),
    response_format: protocol === 'bedrock' && jsonOutput?.schemaJson === '',
  };
  return Object.entries(isLacking).flatMap(([option, lacks]) => (lacks ? option : []));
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
