import type { MessageInitShape } from '@bufbuild/protobuf';
import { z } from 'zod';
import {
  type ChatMessageSchema,
  type GenerateRequestSchema,
  Role,
  ToolChoice,
} from '../../../../gen/mandate/models/v1/model_pb.js';
import {
  ignored,
  only,
  optionalObject,
  optionalText,
  partsOf,
  readBody,
  toStorable,
  toText,
  toTool,
  unbounded,
} from '../bodies.js';

const lacking = 'it is not supported';

const part = z.discriminatedUnion(
  'type',
  [
    z.object({ type: z.literal('text'), text: z.string() }),
    z.object({ type: z.literal('refusal'), refusal: z.string() }),
    z.object({
      type: z.literal('image_url'),
      image_url: z.object({ url: z.string().min(1), detail: optionalText }),
    }),
  ],
  'it must be text or image_url: the cost of audio and files cannot be bounded',
);

// Not strict, since clients send back the messages that they got, with whatever those had.
const message = z.object({
  role: z.enum(['system', 'developer', 'user', 'assistant', 'tool']),
  content: partsOf(part, 'text'),
  tool_calls: z
    .array(z.object({ id: z.string(), function: z.object({ name: z.string(), arguments: z.string() }) }))
    .nullish(),
  tool_call_id: optionalText,
  name: optionalText,
  reasoning_content: optionalText,
});

const schema = z.strictObject({
  model: z.string().default(''),
  messages: z.array(message),
  stream: z.boolean().nullish(),
  stream_options: z.object({ include_usage: z.boolean().nullish() }).nullish(),
  max_tokens: z.int32().positive('it must be above 0').nullish(),
  max_completion_tokens: z.int32().positive('it must be above 0').nullish(),
  temperature: z.number().nullish(),
  top_p: z.number().nullish(),
  presence_penalty: z.number().nullish(),
  frequency_penalty: z.number().nullish(),
  seed: z.int().nullish(),
  stop: z.union([z.string(), z.array(z.string())]).nullish(),
  tools: z
    .array(
      z.object({
        type: z.literal(
          'function',
          "it must be function: the cost of a provider's own tools cannot be bounded",
        ),
        function: z.object({
          name: z.string(),
          description: optionalText,
          parameters: optionalObject,
          strict: z.boolean().nullish(),
        }),
      }),
    )
    .nullish(),
  tool_choice: z
    .union(
      [z.enum(['auto', 'none', 'required']), z.object({ function: z.object({ name: z.string() }) })],
      'it must be auto, none, required or a function',
    )
    .nullish(),
  parallel_tool_calls: z.boolean().nullish(),
  response_format: z
    .object({
      type: z.enum(['text', 'json_object', 'json_schema']),
      json_schema: z
        .object({
          name: optionalText,
          description: optionalText,
          schema: optionalObject,
          strict: z.boolean().nullish(),
        })
        .nullish(),
    })
    .nullish(),
  reasoning_effort: optionalText,
  n: only('one answer is given; call again for more', 1),
  logprobs: only(lacking, false),
  top_logprobs: only(lacking, 0),
  logit_bias: only(lacking, {}),
  functions: only('give tools instead'),
  function_call: only('give tool_choice instead'),
  modalities: only(unbounded, ['text']),
  service_tier: only(unbounded, 'auto', 'default', 'flex'),
  audio: only(unbounded),
  prediction: only(unbounded),
  web_search_options: only(unbounded),
  // These are not passed on.
  verbosity: ignored,
  user: ignored,
  metadata: ignored,
  store: ignored,
  safety_identifier: ignored,
  prompt_cache_key: ignored,
  prompt_cache_retention: ignored,
});

const roles = {
  system: Role.SYSTEM,
  developer: Role.SYSTEM,
  user: Role.USER,
  assistant: Role.ASSISTANT,
  tool: Role.TOOL,
};
const toolChoices = { auto: ToolChoice.UNSPECIFIED, none: ToolChoice.NONE, required: ToolChoice.REQUIRED };

export function readChatRequest(body: unknown) {
  const asked = readBody(schema, body);
  const { tool_choice, response_format: format } = asked;
  const request = {
    model: asked.model,
    messages: asked.messages.map(toMessage),
    maxOutputTokens: asked.max_completion_tokens ?? asked.max_tokens ?? 0,
    temperature: asked.temperature ?? undefined,
    topP: asked.top_p ?? undefined,
    presencePenalty: asked.presence_penalty ?? undefined,
    frequencyPenalty: asked.frequency_penalty ?? undefined,
    seed: typeof asked.seed === 'number' ? BigInt(asked.seed) : undefined,
    stop: [asked.stop ?? []].flat(),
    tools: asked.tools?.map((tool) => toTool(tool.function, tool.function.parameters)),
    ...(typeof tool_choice === 'string'
      ? { toolChoice: toolChoices[tool_choice] }
      : { requiredTool: tool_choice?.function.name }),
    serialToolCalls: asked.parallel_tool_calls === false,
    jsonOutput: format && format.type !== 'text' ? toJsonOutput(format.json_schema ?? {}) : undefined,
    reasoningEffort: asked.reasoning_effort ?? '',
  } satisfies MessageInitShape<typeof GenerateRequestSchema>;
  return {
    request,
    metadata: asked.metadata,
    isStreamed: asked.stream === true,
    includesUsage: asked.stream_options?.include_usage === true,
  };
}

function toMessage({
  role,
  content,
  tool_calls,
  tool_call_id,
  name,
  reasoning_content,
}: z.output<typeof message>): MessageInitShape<typeof ChatMessageSchema> {
  const parts = (content ?? []).map((each) =>
    each.type === 'image_url'
      ? { imageUrl: each.image_url.url, imageDetail: each.image_url.detail ?? '' }
      : { text: toStorable(each.type === 'text' ? each.text : each.refusal) },
  );
  const isText = parts.every(({ imageUrl }) => !imageUrl) && (role !== 'user' || parts.length === 1);
  return {
    role: roles[role],
    ...(isText ? { text: parts.map((each) => each.text).join('\n') } : { parts }),
    toolCalls: tool_calls?.map(({ id, function: { name, arguments: argumentsJson } }) => ({
      id,
      name,
      argumentsJson,
    })),
    toolCallId: tool_call_id ?? '',
    name: name ?? '',
    reasoning: toStorable(reasoning_content ?? ''),
  };
}

function toJsonOutput({
  name,
  description,
  schema: shape,
  strict,
}: NonNullable<NonNullable<z.output<typeof schema>['response_format']>['json_schema']>) {
  return {
    name: name ?? '',
    description: description ?? '',
    schemaJson: toText(shape),
    strict: strict ?? false,
  };
}
