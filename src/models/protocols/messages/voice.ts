import { FinishReason } from '../../../../gen/mandate/models/v1/model_pb.js';
import { newId } from '../../../platform/ids.js';
import type { Tokens } from '../../prices/rates.js';
import { type Json, parseObject } from '../bodies.js';
import type { Voice } from '../dialect.js';
import type { Segment } from '../segments.js';

const stopReasons: Partial<Record<FinishReason, string>> = {
  [FinishReason.LENGTH]: 'max_tokens',
  [FinishReason.TOOL_CALLS]: 'tool_use',
  [FinishReason.CONTENT_FILTER]: 'refusal',
};

/** @param showsReasoning only if thinking was asked for, since other callers take the first block for the text */
export function messageVoice(isStreamed: boolean, showsReasoning: boolean): Voice {
  const head = { id: `msg_${newId().replaceAll('-', '')}`, type: 'message', role: 'assistant', model: '' };
  return {
    showsReasoning,
    open(model) {
      head.model = model;
      const usage = { input_tokens: 0, output_tokens: 0 };
      return [
        {
          type: 'message_start',
          message: { ...head, content: [], stop_reason: null, stop_sequence: null, usage },
        },
      ];
    },
    begin: (segment) => [
      { type: 'content_block_start', index: segment.index, content_block: toBlock(segment) },
    ],
    add: ({ kind, index }, text) => [{ type: 'content_block_delta', index, delta: toDelta(kind, text) }],
    end: ({ index }) => [{ type: 'content_block_stop', index }],
    close(segments, reason, tokens) {
      const [delta, usage] = [
        { stop_reason: stopReasons[reason] ?? 'end_turn', stop_sequence: null },
        toUsage(tokens),
      ];
      return isStreamed
        ? [{ type: 'message_delta', delta, usage }, { type: 'message_stop' }]
        : [{ ...head, content: segments.map(toBlock), ...delta, usage }];
    },
  };
}

function toBlock({ kind, text, callId, name }: Segment): Json {
  if (kind === 'text') return { type: 'text', text };
  if (kind === 'reasoning') return { type: 'thinking', thinking: text, signature: '' };
  return { type: 'tool_use', id: callId, name, input: readInput(text) };
}

function toDelta(kind: Segment['kind'], text: string): Json {
  if (kind === 'text') return { type: 'text_delta', text };
  if (kind === 'reasoning') return { type: 'thinking_delta', thinking: text };
  return { type: 'input_json_delta', partial_json: text };
}

/** A call's input must be an object, whatever the model has written. */
function readInput(text: string): Json {
  return parseObject(text || '{}') ?? { INVALID_JSON: text };
}

function toUsage({ input, cachedInput, cacheWrite, output }: Tokens) {
  return {
    input_tokens: input - cachedInput - cacheWrite,
    cache_read_input_tokens: cachedInput,
    cache_creation_input_tokens: cacheWrite,
    output_tokens: output,
  };
}
