import type { Attempt } from '../../calls/attempt.js';
import { toCount } from '../../calls/tokens.js';
import type { Target } from '../../choosing/choice.js';
import type { Tokens } from '../../prices/rates.js';
import { itemsOf, type Json, membersOf, namesOf, toText, withoutNulls } from '../bodies.js';
import type { Follower, Passage } from '../dialect.js';
import { failureIn } from '../passing.js';
import type { Survey } from '../survey.js';

/** The headers `anthropic-version` and `anthropic-beta`. */
export interface Versions {
  readonly version: string;
  readonly beta: string;
}

export function passMessages(
  body: Json,
  survey: Survey,
  { version, beta }: Versions,
  target: Target,
): Passage {
  const given = itemsOf(body.messages);
  const messages = given.flatMap(withoutUnsigned);
  const text = toText({ ...body, model: target.model, messages });
  return {
    path: '/messages',
    headers: { 'anthropic-version': version || '2023-06-01', ...(beta && { 'anthropic-beta': beta }) },
    contents: survey.contentsFor(target, text),
    cachesLong: text.includes('"ttl":"1h"'),
    leftOut: namesOf({ thinking: given.some((message, index) => message !== messages[index]) }),
    // The request has its own limit, which is never lowered.
    bodyWith: () => text,
    follow,
  };
}

/** Anthropic refuses the reasoning that another provider has given earlier in the conversation. */
function withoutUnsigned(message: unknown): unknown[] {
  const blocks = itemsOf(membersOf(message).content);
  const kept = blocks.filter(
    (block) => membersOf(block).type !== 'thinking' || membersOf(block).signature !== '',
  );
  if (kept.length === blocks.length) return [message];
  return kept.length > 0 ? [{ ...membersOf(message), content: kept }] : [];
}

function follow(attempt: Attempt): Follower {
  let usage: Json = {};
  /** Each report has totals, and null for what has not changed. */
  function report(more: Json): void {
    usage = { ...usage, ...withoutNulls(more) };
    attempt.tokens = toTokens(usage);
  }
  return {
    hear(parsed, event) {
      switch (parsed.type) {
        case 'error':
          // Whether a failure before any output costs anything goes by its kind.
          if (attempt.outputBytes === 0) attempt.tokens = undefined;
          throw failureIn(parsed);
        case 'message_start':
          // Its output is a first token or two, which would stand in for an estimate if the stream broke off.
          report({ ...membersOf(membersOf(parsed.message).usage), output_tokens: 0 });
          return { role: 'opening', event };
        case 'ping':
          return { role: 'opening', event };
        case 'content_block_delta': {
          const { text, partial_json, thinking } = membersOf(parsed.delta);
          if (text ?? partial_json) attempt.onAnswer();
          attempt.outputBytes += Buffer.byteLength(String(text ?? partial_json ?? thinking ?? ''));
          break;
        }
        case 'message_delta':
          report(membersOf(parsed.usage));
          break;
        case 'message_stop':
          return { role: 'last', event };
      }
      return { role: 'output', event };
    },
    hearWhole(reply, event) {
      if (!Array.isArray(reply.content)) throw failureIn(reply);
      attempt.outputBytes = Buffer.byteLength(event.dataJson);
      report(membersOf(reply.usage));
      return event;
    },
    close: (last) => last,
  };
}

function toTokens(usage: Json): Tokens {
  const [cachedInput, cacheWrite] = [
    toCount(usage.cache_read_input_tokens),
    toCount(usage.cache_creation_input_tokens),
  ];
  const output = toCount(usage.output_tokens);
  return {
    input: toCount(usage.input_tokens) + cachedInput + cacheWrite,
    cachedInput,
    cacheWrite,
    longCacheWrite: Math.min(cacheWrite, toCount(membersOf(usage.cache_creation).ephemeral_1h_input_tokens)),
    output,
    reasoning: Math.min(output, toCount(membersOf(usage.output_tokens_details).thinking_tokens)),
  };
}
