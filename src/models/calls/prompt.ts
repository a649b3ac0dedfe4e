import type {
  LanguageModelV3CallOptions,
  LanguageModelV3FilePart,
  LanguageModelV3Message,
  LanguageModelV3TextPart,
} from '@ai-sdk/provider';
import {
  type ChatMessage,
  type GenerateRequest,
  type Part,
  Role,
  ToolChoice,
} from '../../../gen/mandate/models/v1/model_pb.js';
import { invalidField, quote } from '../../platform/errors.js';
import { readImage } from './images.js';

/** A request as every provider's SDK takes it. */
export function toCallOptions(request: GenerateRequest): LanguageModelV3CallOptions {
  const { tools, jsonOutput, seed, stop } = request;
  const toolNames = new Map<string, string>();
  return {
    prompt: request.messages.map((message, index) =>
      withName(toMessage(message, `messages[${index}]`, toolNames), message.name),
    ),
    temperature: request.temperature,
    topP: request.topP,
    presencePenalty: request.presencePenalty,
    frequencyPenalty: request.frequencyPenalty,
    seed: seed === undefined ? undefined : Number(seed),
    stopSequences: stop.length > 0 ? stop : undefined,
    tools: tools.map(({ name, description, parametersJson, strict }, index) => ({
      type: 'function',
      name,
      description: description || undefined,
      inputSchema: readObject(parametersJson, `tools[${index}].parameters_json`) ?? {
        type: 'object',
        properties: {},
      },
      strict: strict || undefined,
    })),
    toolChoice: toToolChoice(request),
    responseFormat: jsonOutput && {
      type: 'json',
      schema: readObject(jsonOutput.schemaJson, 'json_output.schema_json'),
      name: jsonOutput.name || undefined,
      description: jsonOutput.description || undefined,
    },
  };
}

/** @param toolNames by the ids of the calls so far, since some providers want the name with a result */
function toMessage(
  { role, text, reasoning, parts, toolCalls, toolCallId }: ChatMessage,
  path: string,
  toolNames: Map<string, string>,
): LanguageModelV3Message {
  if (parts.length > 0 && role !== Role.USER)
    throw invalidField(`${path}.parts`, "can only be in a user's message.");
  if (toolCalls.length > 0 && role !== Role.ASSISTANT)
    throw invalidField(`${path}.tool_calls`, "can only be in an assistant's message.");
  const texts: LanguageModelV3TextPart[] =
    text || parts.length + toolCalls.length === 0 ? [{ type: 'text', text }] : [];
  if (role === Role.SYSTEM) return { role: 'system', content: text };
  if (role === Role.USER)
    return {
      role: 'user',
      content: [...texts, ...parts.map((part, index) => toPart(part, `${path}.parts[${index}]`))],
    };
  if (role === Role.ASSISTANT) {
    for (const { id, name } of toolCalls) toolNames.set(id, name);
    const calls = toolCalls.map(({ id, name, argumentsJson }) => ({
      type: 'tool-call' as const,
      toolCallId: id,
      toolName: name,
      input: readArguments(argumentsJson),
    }));
    const thoughts = reasoning ? [{ type: 'reasoning' as const, text: reasoning }] : [];
    return { role: 'assistant', content: [...thoughts, ...texts, ...calls] };
  }
  const toolName = toolNames.get(toolCallId);
  if (!toolName)
    throw invalidField(
      `${path}.tool_call_id`,
      `is ${quote(toolCallId)}, which no earlier message has a tool call with.`,
    );
  return {
    role: 'tool',
    content: [{ type: 'tool-result', toolCallId, toolName, output: { type: 'text', value: text } }],
  };
}

function withName(message: LanguageModelV3Message, name: string): LanguageModelV3Message {
  if (!name || message.role === 'tool') return message;
  const providerOptions = { openaiCompatible: { name } };
  // The SDK takes a user's lone text for the message itself.
  const [first, ...more] = message.role === 'user' ? message.content : [];
  return first?.type === 'text' && more.length === 0
    ? { role: 'user', content: [{ ...first, providerOptions }] }
    : { ...message, providerOptions };
}

function toPart(
  { text, imageUrl, imageDetail }: Part,
  path: string,
): LanguageModelV3TextPart | LanguageModelV3FilePart {
  if (!imageUrl) return { type: 'text', text };
  if (text) throw invalidField(path, 'has a text and an image. Give each a part of its own.');
  return {
    type: 'file',
    ...readImage(imageUrl, `${path}.image_url`),
    providerOptions: imageDetail ? { openai: { imageDetail } } : undefined,
  };
}

function toToolChoice({
  tools,
  toolChoice,
  requiredTool,
}: GenerateRequest): LanguageModelV3CallOptions['toolChoice'] {
  if (requiredTool && !tools.some(({ name }) => name === requiredTool))
    throw invalidField('required_tool', 'is none of the tools.');
  if (requiredTool) return { type: 'tool', toolName: requiredTool };
  if (toolChoice === ToolChoice.UNSPECIFIED || tools.length === 0) return undefined;
  return { type: toolChoice === ToolChoice.NONE ? 'none' : 'required' };
}

function readObject(text: string, field: string): object | undefined {
  if (!text) return undefined;
  const value = readArguments(text);
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw invalidField(field, 'must be a JSON object.');
  return value;
}

/** A model can write arguments that are no JSON, and is then shown them as they were. */
function readArguments(text: string): unknown {
  try {
    return JSON.parse(text || '{}');
  } catch {
    return text;
  }
}
