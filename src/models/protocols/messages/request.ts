import { z } from 'zod';
import { ToolChoice } from '../../../../gen/mandate/models/v1/model_pb.js';
import {
  ignored,
  type Json,
  namesOf,
  only,
  optionalObject,
  optionalText,
  partsOf,
  readBody,
  toText,
  toTool,
  untranslatable,
  withoutNulls,
} from '../bodies.js';
import type { Translated } from '../dialect.js';
import { type Part, Transcript, textOf } from '../transcript.js';
import { messageVoice } from './voice.js';

const textBlock = z.object({ type: z.literal('text'), text: z.string() });
const imageBlock = z.object({
  type: z.literal('image'),
  source: z.discriminatedUnion('type', [
    z.object({ type: z.literal('base64'), media_type: z.string(), data: z.string() }),
    z.object({ type: z.literal('url'), url: z.string().min(1) }),
  ]),
});
const documentBlock = z.object({
  type: z.literal('document'),
  source: z.object({ type: z.literal('text', untranslatable), data: z.string() }),
  title: optionalText,
  context: optionalText,
  citations: only(untranslatable, { enabled: false }),
});
const referenceBlock = z.object({ type: z.literal('tool_reference'), tool_name: z.string() });
const shown = [textBlock, imageBlock, documentBlock, referenceBlock] as const;
const shownBlock = z.discriminatedUnion('type', shown, untranslatable);

const userBlock = z.discriminatedUnion(
  'type',
  [
    ...shown,
    z.object({
      type: z.literal('tool_result'),
      tool_use_id: z.string(),
      content: partsOf(shownBlock, 'text'),
      is_error: z.boolean().nullish(),
    }),
  ],
  untranslatable,
);
const assistantBlock = z.discriminatedUnion(
  'type',
  [
    textBlock,
    z.object({ type: z.literal('thinking'), thinking: z.string() }),
    z.object({ type: z.literal('redacted_thinking') }),
    z.object({ type: z.literal('tool_use'), id: z.string(), name: z.string(), input: optionalObject }),
  ],
  untranslatable,
);
const instructions = partsOf(z.discriminatedUnion('type', [textBlock], untranslatable), 'text');

const message = z.discriminatedUnion(
  'role',
  [
    z.object({ role: z.literal('user'), content: partsOf(userBlock, 'text') }),
    z.object({ role: z.literal('assistant'), content: partsOf(assistantBlock, 'text') }),
    z.object({ role: z.literal('system'), content: instructions }),
  ],
  'it must be user, assistant or system',
);

const format = z.object({ type: z.literal('json_schema'), schema: optionalObject }).nullish();

const schema = z.strictObject({
  messages: z.array(message),
  system: instructions,
  max_tokens: z.int32().min(1, untranslatable).nullish(),
  temperature: z.number().nullish(),
  top_p: z.number().nullish(),
  top_k: only(untranslatable),
  stop_sequences: z.array(z.string()).nullish(),
  tools: z
    .array(
      z.object({
        type: only(untranslatable, 'custom'),
        name: z.string(),
        description: optionalText,
        input_schema: optionalObject,
        strict: z.boolean().nullish(),
      }),
    )
    .nullish(),
  tool_choice: z
    .object({
      type: z.enum(['auto', 'any', 'tool', 'none']),
      name: optionalText,
      disable_parallel_tool_use: z.boolean().nullish(),
    })
    .nullish(),
  thinking: z.object({ type: z.string(), budget_tokens: z.number().nullish() }).nullish(),
  output_config: z.strictObject({ effort: optionalText, format }).nullish(),
  output_format: format,
  // These have been checked, or change nothing in the answer.
  ...Object.fromEntries(
    [
      'model',
      'stream',
      'metadata',
      'service_tier',
      'speed',
      'inference_geo',
      'mcp_servers',
      'diagnostics',
    ].map((name) => [name, ignored]),
  ),
  cache_control: ignored,
  context_management: ignored,
});

const toolChoices = {
  auto: ToolChoice.UNSPECIFIED,
  any: ToolChoice.REQUIRED,
  tool: ToolChoice.REQUIRED,
  none: ToolChoice.NONE,
};

export function translateMessages(body: Json): Translated {
  const asked = readBody(schema, withoutNulls(body), `is refused: ${untranslatable}.`);
  const { tool_choice, thinking, output_config } = asked;
  const shape = output_config?.format ?? asked.output_format;
  const transcript = new Transcript();
  transcript.addSystem(textOf(asked.system ?? []));
  for (const each of asked.messages) addMessage(transcript, each);
  return {
    request: {
      messages: transcript.finish(),
      maxOutputTokens: asked.max_tokens ?? 0,
      temperature: asked.temperature ?? undefined,
      topP: asked.top_p ?? undefined,
      stop: asked.stop_sequences ?? [],
      tools: asked.tools?.map((tool) => toTool(tool, tool.input_schema)),
      toolChoice: toolChoices[tool_choice?.type ?? 'auto'],
      requiredTool: tool_choice?.name ?? '',
      serialToolCalls: tool_choice?.disable_parallel_tool_use ?? false,
      jsonOutput: shape ? { schemaJson: toText(shape.schema), strict: true } : undefined,
      reasoningEffort:
        thinking?.type === 'disabled' ? '' : toEffort(output_config?.effort, thinking?.budget_tokens),
    },
    leftOut: namesOf({
      cache_control: toText(body).includes('"cache_control":{'),
      context_management: asked.context_management,
    }),
    voice: messageVoice(body.stream === true, Boolean(thinking) && thinking?.type !== 'disabled'),
  };
}

function addMessage(transcript: Transcript, { role, content }: z.output<typeof message>): void {
  if (role === 'system') transcript.addSystem(textOf(content ?? []));
  if (role === 'assistant')
    for (const block of content ?? []) {
      if (block.type === 'text') transcript.addText(block.text);
      if (block.type === 'thinking') transcript.addReasoning(block.thinking);
      if (block.type === 'tool_use') transcript.addCall(block.id, block.name, toText(block.input));
    }
  if (role !== 'user') return;
  for (const block of content ?? [])
    if (block.type === 'tool_result')
      transcript.addResult(block.tool_use_id, [
        ...(block.is_error ? [{ text: 'The tool has failed.' }] : []),
        ...(block.content ?? []).map(toPart),
      ]);
  transcript.addUser((content ?? []).flatMap((block) => (block.type === 'tool_result' ? [] : toPart(block))));
}

function toPart(block: z.output<typeof shownBlock>): Part {
  if (block.type === 'text') return { text: block.text };
  // In translation no tool is deferred.
  if (block.type === 'tool_reference') return { text: `You can call the tool ${block.tool_name}.` };
  if (block.type === 'document')
    return { text: [block.title, block.context, block.source.data].filter(Boolean).join('\n\n') };
  const { source } = block;
  return { imageUrl: source.type === 'url' ? source.url : `data:${source.media_type};base64,${source.data}` };
}

/** The levels above `high` are Anthropic's own. */
function toEffort(effort: string | null | undefined, budgetTokens: number | null | undefined): string {
  if (effort) return effort.replace(/^(xhigh|max)$/, 'high');
  if (!budgetTokens) return '';
  return budgetTokens < 4096 ? 'low' : budgetTokens < 16_384 ? 'medium' : 'high';
}
