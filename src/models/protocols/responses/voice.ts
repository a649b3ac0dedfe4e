import { FinishReason } from '../../../../gen/mandate/models/v1/model_pb.js';
import type { Tokens } from '../../prices/rates.js';
import type { Json } from '../bodies.js';
import type { Voice } from '../dialect.js';
import type { Segment } from '../segments.js';
import type { Keeping } from './dialect.js';
import { argumentsIn, type FlatTools, inputIn } from './tools.js';

const idPrefixes = { text: 'msg', reasoning: 'rs', call: 'fc' };
const incompleteReasons: Partial<Record<FinishReason, string>> = {
  [FinishReason.LENGTH]: 'max_output_tokens',
  [FinishReason.CONTENT_FILTER]: 'content_filter',
};
/** A response repeats these settings of its request. */
const repeated = {
  instructions: null,
  max_output_tokens: null,
  metadata: {},
  parallel_tool_calls: true,
  reasoning: null,
  temperature: null,
  text: { format: { type: 'text' } },
  tool_choice: 'auto',
  tools: [],
  top_p: null,
};

/** How each kind of segment is named in events: its one part, if it has parts, and its text. */
const wording = {
  text: { part: 'content_part', place: { content_index: 0 }, of: 'output_text', whole: 'text' },
  reasoning: {
    part: 'reasoning_summary_part',
    place: { summary_index: 0 },
    of: 'reasoning_summary_text',
    whole: 'text',
  },
  call: { part: undefined, place: {}, of: 'function_call_arguments', whole: 'arguments' },
};

export function responseVoice(body: Json, tools: FlatTools, { own, keep }: Keeping): Voice {
  const head = {
    ...own,
    object: 'response',
    created_at: Math.floor(Date.now() / 1000),
    model: '',
    error: null,
    incomplete_details: null,
    ...Object.fromEntries(Object.entries(repeated).map(([name, absent]) => [name, body[name] ?? absent])),
  };
  let sequence_number = 0;
  const event = (type: string, members: Json) => ({
    type: `response.${type}`,
    sequence_number: sequence_number++,
    ...members,
  });
  const idOf = ({ kind, index }: Segment) => `${idPrefixes[kind]}_${own.id.slice('resp_'.length)}${index}`;
  const within = (segment: Segment) => ({
    item_id: idOf(segment),
    output_index: segment.index,
    ...wording[segment.kind].place,
  });
  const partEvents = (segment: Segment, step: string) => {
    const { part } = wording[segment.kind];
    return part ? [event(`${part}.${step}`, { ...within(segment), part: toPart(segment) })] : [];
  };
  const itemEvent = (segment: Segment, step: 'added' | 'done') =>
    event(`output_item.${step}`, {
      output_index: segment.index,
      item: toItem(segment, tools, idOf(segment), step === 'done'),
    });
  const extrasOf = ({ kind, name }: Segment) =>
    ({ text: { logprobs: [] }, reasoning: {}, call: { name: tools.find(name).name } })[kind];
  /** Only a function's call is what the model writes. The others are read out of that, and so come whole. */
  const toolTypeOf = ({ kind, name }: Segment) => (kind === 'call' ? tools.find(name).type : 'function');

  return {
    showsReasoning: true,
    open(model) {
      head.model = model;
      const response = { ...head, status: 'in_progress', output: [], usage: null };
      return [event('created', { response }), event('in_progress', { response })];
    },
    begin: (segment) => [itemEvent(segment, 'added'), ...partEvents(segment, 'added')],
    add: (segment, delta) =>
      toolTypeOf(segment) !== 'function'
        ? []
        : [event(`${wording[segment.kind].of}.delta`, { ...within(segment), ...extrasOf(segment), delta })],
    end(segment) {
      if (toolTypeOf(segment) === 'tool_search') return [itemEvent(segment, 'done')];
      if (toolTypeOf(segment) === 'custom') {
        const input = inputIn(segment.text);
        return [
          event('custom_tool_call_input.delta', { ...within(segment), delta: input }),
          event('custom_tool_call_input.done', { ...within(segment), input }),
          itemEvent(segment, 'done'),
        ];
      }
      const { of, whole } = wording[segment.kind];
      const done = event(`${of}.done`, { ...within(segment), ...extrasOf(segment), [whole]: segment.text });
      return [done, ...partEvents(segment, 'done'), itemEvent(segment, 'done')];
    },
    async close(segments, finishReason, tokens) {
      const reason = incompleteReasons[finishReason];
      const status = reason ? 'incomplete' : 'completed';
      const response = await keep({
        ...head,
        status,
        incomplete_details: reason ? { reason } : null,
        output: segments.map((segment) => toItem(segment, tools, idOf(segment), true)),
        usage: toUsage(tokens),
      });
      return [body.stream === true ? event(status, { response }) : response];
    },
  };
}

function toItem(segment: Segment, tools: FlatTools, id: string, isDone: boolean): Json {
  const [status, parts] = isDone
    ? [segment.isCut ? 'incomplete' : 'completed', [toPart(segment)]]
    : ['in_progress', []];
  if (segment.kind === 'text') return { id, type: 'message', status, role: 'assistant', content: parts };
  if (segment.kind === 'reasoning') return { id, type: 'reasoning', summary: parts };
  const { type, name, namespace } = tools.find(segment.name);
  const call = { id, status, call_id: segment.callId };
  if (type === 'tool_search')
    return { ...call, type: 'tool_search_call', execution: 'client', arguments: argumentsIn(segment.text) };
  return type === 'custom'
    ? { ...call, type: 'custom_tool_call', name, namespace, input: inputIn(segment.text) }
    : { ...call, type: 'function_call', name, namespace, arguments: segment.text };
}

function toPart({ kind, text }: Segment): Json {
  return kind === 'text'
    ? { type: 'output_text', text, annotations: [], logprobs: [] }
    : { type: 'summary_text', text };
}

function toUsage({ input, cachedInput, cacheWrite, output, reasoning }: Tokens) {
  return {
    input_tokens: input,
    input_tokens_details: { cached_tokens: cachedInput, cache_write_tokens: cacheWrite },
    output_tokens: output,
    output_tokens_details: { reasoning_tokens: reasoning },
    total_tokens: input + output,
  };
}
