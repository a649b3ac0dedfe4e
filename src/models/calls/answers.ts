import type {
  LanguageModelV3FinishReason,
  LanguageModelV3GenerateResult,
  LanguageModelV3StreamPart,
  SharedV3Warning,
} from '@ai-sdk/provider';
import type { MessageInitShape } from '@bufbuild/protobuf';
import { FinishReason, type StreamGenerateResponseSchema } from '../../../gen/mandate/models/v1/model_pb.js';
import type { Attempt } from './attempt.js';
import { cutOff } from './failures.js';
import { readUsage } from './tokens.js';

export type Piece = MessageInitShape<typeof StreamGenerateResponseSchema>;

/** Passes a piece on. It gives a promise if the caller is behind. */
export type Deliver = (piece: Piece) => Promise<void> | undefined;

export interface Answer {
  readonly text?: string;
  readonly reasoning?: string;
  readonly toolCalls?: { id: string; name: string; argumentsJson: string }[];
  readonly finishReason: FinishReason;
  readonly leftOut: string[];
}

// Reasons that servers have besides OpenAI's. Any other, such as `abort`, is a failure.
const otherStops =
  /^(stop|eos|eos_token|end|end_turn|stop_sequence|tool_call|tool_use|function_call|completed?)$/i;
const otherLimits = /^(max_tokens|model_length|model_context_window_exceeded)$/i;

export function readWhole(
  { content, usage, finishReason, warnings }: LanguageModelV3GenerateResult,
  attempt: Attempt,
  lacking: string[],
): Answer {
  const [text = '', reasoning = ''] = ['text', 'reasoning'].map((type) =>
    content.map((part) => (part.type === type && 'text' in part ? part.text : '')).join(''),
  );
  const toolCalls = content.flatMap((part) =>
    part.type === 'tool-call'
      ? { id: part.toolCallId, name: part.toolName, argumentsJson: part.input || '{}' }
      : [],
  );
  attempt.tokens = readUsage(usage);
  attempt.outputBytes = Buffer.byteLength(
    text + reasoning + toolCalls.map(({ argumentsJson }) => argumentsJson).join(''),
  );
  // A whole reply is whole, even from a server that gives no reason.
  const reason =
    finishReason.unified === 'other' && !finishReason.raw
      ? { unified: 'stop' as const, raw: '' }
      : finishReason;
  return {
    text,
    reasoning,
    toolCalls,
    finishReason: toFinishReason(reason, toolCalls.length > 0),
    leftOut: [...lacking, ...describe(warnings)],
  };
}

/** Delivers a stream's pieces as they come. It throws unless the provider has said that the answer is complete. */
export async function relay(
  stream: ReadableStream<LanguageModelV3StreamPart>,
  attempt: Attempt,
  lacking: string[],
  deliver: Deliver,
): Promise<Answer> {
  /** By id. Only the first is streamed: clients take a call to be whole once another begins, and providers mix them. */
  const toolCalls = new Map<string, { index: number; id: string; name: string; argumentsJson: string }>();
  let leftOut = lacking;
  let answer: Answer | undefined;
  /** Servers can part a surrogate pair, which UTF-8 cannot. */
  let halfCharacter = '';

  function toFragment(id: string, name: string, argumentsJson: string): Piece | false {
    const known = toolCalls.get(id);
    const call = known ?? { index: toolCalls.size, id, name, argumentsJson: '' };
    call.argumentsJson += argumentsJson;
    toolCalls.set(id, call);
    attempt.outputBytes += Buffer.byteLength(argumentsJson);
    return call.index === 0 && { toolCall: known ? { argumentsJson } : { ...call } };
  }

  async function pass(piece: Piece): Promise<void> {
    const drained = deliver(
      attempt.hasDelivered ? piece : ({ ...piece, source: { ...attempt.source, leftOut } } as Piece),
    );
    attempt.hasDelivered = true;
    if (drained) await attempt.waitForCaller(drained);
  }

  function toPiece(part: LanguageModelV3StreamPart): Piece | false {
    switch (part.type) {
      case 'text-delta': {
        const text = halfCharacter + part.delta;
        halfCharacter = /[\ud800-\udbff]$/.exec(text)?.[0] ?? '';
        return text !== halfCharacter && { text: text.slice(0, text.length - halfCharacter.length) };
      }
      case 'reasoning-delta':
        return part.delta !== '' && { reasoning: part.delta };
      case 'tool-input-start':
        return toFragment(part.id, part.toolName, '');
      case 'tool-input-delta':
        return part.delta !== '' && toFragment(part.id, '', part.delta);
      case 'tool-call':
        return (
          !toolCalls.get(part.toolCallId)?.argumentsJson &&
          toFragment(part.toolCallId, part.toolName, part.input || '{}')
        );
      case 'stream-start':
        leftOut = [...lacking, ...describe(part.warnings)];
        return false;
      case 'finish':
        attempt.tokens = readUsage(part.usage);
        answer = { finishReason: toFinishReason(part.finishReason, toolCalls.size > 0), leftOut };
        return false;
      case 'error':
        throw part.error;
      default:
        return false;
    }
  }

  for await (const part of stream) {
    attempt.progress();
    const piece = toPiece(part);
    if (!piece) continue;
    if (!piece.reasoning) attempt.onAnswer();
    attempt.outputBytes += Buffer.byteLength(piece.text ?? piece.reasoning ?? '');
    await pass(piece);
  }
  if (!answer) throw cutOff();
  for (const toolCall of [...toolCalls.values()].slice(1)) await pass({ toolCall });
  return answer;
}

function toFinishReason(
  { unified, raw = '' }: LanguageModelV3FinishReason,
  hasToolCalls: boolean,
): FinishReason {
  if (unified === 'length' || otherLimits.test(raw)) return FinishReason.LENGTH;
  if (unified === 'content-filter') return FinishReason.CONTENT_FILTER;
  if (unified === 'error' || (unified === 'other' && !otherStops.test(raw)))
    throw raw ? new Error(`It gave up, with the reason ${raw}.`) : cutOff();
  return hasToolCalls ? FinishReason.TOOL_CALLS : FinishReason.STOP;
}

function describe(warnings: readonly SharedV3Warning[]): string[] {
  return warnings.flatMap((warning) =>
    warning.type === 'unsupported'
      ? warning.feature.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)
      : [],
  );
}
