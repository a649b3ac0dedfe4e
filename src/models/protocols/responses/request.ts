import { z } from 'zod';
import { ToolChoice } from '../../../../gen/mandate/models/v1/model_pb.js';
import {
  ignored,
  isObject,
  type Json,
  namesOf,
  only,
  optionalObject,
  optionalText,
  partsOf,
  readBody,
  toText,
  untranslatable,
  withoutNulls,
} from '../bodies.js';
import type { Translated } from '../dialect.js';
import { type Part, Transcript, textOf } from '../transcript.js';
import type { Keeping } from './dialect.js';
import { FlatTools, searchName, toArguments, toolsSchema } from './tools.js';
import { responseVoice } from './voice.js';

const part = z.discriminatedUnion(
  'type',
  [
    z.object({ type: z.literal(['input_text', 'output_text']), text: z.string() }),
    z.object({ type: z.literal('refusal'), refusal: z.string() }),
    z.object({ type: z.literal('input_image'), image_url: z.string().min(1), detail: optionalText }),
  ],
  untranslatable,
);
const content = partsOf(part, 'input_text');
const texts = z.array(z.object({ text: z.string() })).nullish();

const call = { call_id: z.string(), name: z.string(), namespace: optionalText };

const item = z.preprocess(
  (given) => (isObject(given) && !given.type ? { ...given, type: 'message' } : given),
  z.discriminatedUnion(
    'type',
    [
      z.object({
        type: z.literal('message'),
        role: z.enum(['user', 'assistant', 'system', 'developer']),
        content,
      }),
      z.object({ type: z.literal('reasoning'), content: texts, summary: texts }),
      z.object({ type: z.literal('function_call'), ...call, arguments: z.string() }),
      z.object({ type: z.literal('tool_search_call'), call_id: z.string(), arguments: ignored }),
      z.object({ type: z.literal('tool_search_output'), call_id: z.string(), tools: toolsSchema }),
      z.object({ type: z.literal('additional_tools'), tools: toolsSchema }),
      z.object({ type: z.literal('custom_tool_call'), ...call, input: z.string() }),
      z.object({
        type: z.literal(['function_call_output', 'custom_tool_call_output']),
        call_id: z.string(),
        output: content,
      }),
    ],
    untranslatable,
  ),
);

const schema = z.strictObject({
  input: z.array(item),
  instructions: optionalText,
  max_output_tokens: z.int32().nullish(),
  temperature: z.number().nullish(),
  top_p: z.number().nullish(),
  top_logprobs: only(untranslatable, 0),
  tools: toolsSchema,
  tool_choice: z
    .union(
      [
        z.enum(['auto', 'none', 'required']),
        z.object({ type: z.literal(['function', 'custom']), name: z.string() }),
      ],
      untranslatable,
    )
    .nullish(),
  parallel_tool_calls: z.boolean().nullish(),
  text: z
    .object({
      format: z
        .object({
          type: z.enum(['text', 'json_object', 'json_schema']),
          name: optionalText,
          description: optionalText,
          schema: optionalObject,
          strict: z.boolean().nullish(),
        })
        .nullish(),
      verbosity: optionalText,
    })
    .nullish(),
  reasoning: z.object({ effort: optionalText }).nullish(),
  include: z.array(z.string().refine((name) => !name.endsWith('logprobs'), untranslatable)).nullish(),
  truncation: optionalText,
  prompt_cache_key: ignored,
  // These have been checked, or change nothing in the answer.
  ...Object.fromEntries(
    [
      ...['model', 'stream', 'stream_options', 'store', 'previous_response_id', 'background', 'service_tier'],
      ...[
        'conversation',
        'prompt',
        'context_management',
        'max_tool_calls',
        'metadata',
        'client_metadata',
        'user',
      ],
      ...['safety_identifier', 'prompt_cache_options', 'prompt_cache_retention'],
    ].map((name) => [name, ignored]),
  ),
});

const toolChoices = { auto: ToolChoice.UNSPECIFIED, none: ToolChoice.NONE, required: ToolChoice.REQUIRED };

export function translateResponses(body: Json, keeping: Keeping): Translated {
  const asked = readBody(schema, withoutNulls(body), `is refused: ${untranslatable}.`);
  const { tool_choice, text } = asked;
  const format = text?.format?.type === 'text' ? undefined : text?.format;
  const tools = new FlatTools(
    [asked, ...asked.input].flatMap((each) => ('tools' in each && each.tools) || []),
  );
  const transcript = new Transcript();
  transcript.addSystem(asked.instructions ?? '');
  for (const each of asked.input) addItem(transcript, tools, each);
  return {
    request: {
      messages: transcript.finish(),
      maxOutputTokens: asked.max_output_tokens ?? 0,
      temperature: asked.temperature ?? undefined,
      topP: asked.top_p ?? undefined,
      tools: tools.asFunctions(),
      ...(typeof tool_choice === 'string'
        ? { toolChoice: toolChoices[tool_choice] }
        : { requiredTool: tool_choice?.name }),
      serialToolCalls: asked.parallel_tool_calls === false,
      jsonOutput: format
        ? {
            name: format.name ?? '',
            description: format.description ?? '',
            schemaJson: toText(format.schema),
            strict: format.strict ?? false,
          }
        : undefined,
      reasoningEffort: asked.reasoning?.effort ?? '',
    },
    leftOut: namesOf({
      verbosity: text?.verbosity,
      truncation: asked.truncation === 'auto',
      prompt_cache_key: asked.prompt_cache_key,
    }),
    voice: responseVoice(body, tools, keeping),
  };
}

function addItem(transcript: Transcript, tools: FlatTools, given: z.output<typeof item>): void {
  if ('name' in given)
    transcript.addCall(
      given.call_id,
      tools.flatNameOf(given),
      'input' in given ? toArguments(given.input) : given.arguments,
    );
  if (given.type === 'function_call_output' || given.type === 'custom_tool_call_output')
    transcript.addResult(given.call_id, (given.output ?? []).map(toPart));
  if (given.type === 'tool_search_call')
    transcript.addCall(given.call_id, searchName, toText(given.arguments));
  if (given.type === 'tool_search_output')
    transcript.addResult(given.call_id, [
      { text: given.tools?.length ? 'What was found is now among your tools.' : 'No tool was found.' },
    ]);
  if (given.type === 'reasoning')
    transcript.addReasoning(textOf((given.content?.length ? given.content : given.summary) ?? []));
  if (given.type !== 'message') return;
  const parts = (given.content ?? []).map(toPart);
  if (given.role === 'user') transcript.addUser(parts);
  else if (given.role === 'assistant') transcript.addText(textOf(parts));
  else transcript.addSystem(textOf(parts));
}

function toPart(given: z.output<typeof part>): Part {
  if (given.type === 'refusal') return { text: given.refusal };
  if (given.type !== 'input_image') return { text: given.text };
  return { imageUrl: given.image_url, imageDetail: given.detail === 'auto' ? '' : (given.detail ?? '') };
}
