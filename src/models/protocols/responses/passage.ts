import type { Attempt } from '../../calls/attempt.js';
import { toCount } from '../../calls/tokens.js';
import type { Target } from '../../choosing/choice.js';
import type { Tokens } from '../../prices/rates.js';
import { isObject, itemsOf, type Json, membersOf, namesOf, toName, toText, withMember } from '../bodies.js';
import type { Follower, Passage } from '../dialect.js';
import { failureIn } from '../passing.js';
import type { Survey } from '../survey.js';
import type { Keeping } from './dialect.js';

/** The provider stores nothing, since whatever it had would be open to all who share its key. */
export function passResponses(body: Json, survey: Survey, keeping: Keeping, target: Target): Passage {
  const { previous_response_id, max_output_tokens, ...rest } = body;
  const input = withoutUnsealed(itemsOf(body.input));
  const text = toText({ ...rest, model: target.model, input, store: false });
  return {
    path: '/responses',
    headers: {},
    contents: survey.contentsFor(target, text),
    cachesLong: false,
    leftOut: namesOf({ reasoning: input.length < itemsOf(body.input).length }),
    bodyWith: (outputLimit) => withMember(text, 'max_output_tokens', outputLimit),
    follow: (attempt) => follow(attempt, keeping),
  };
}

/** The provider would look up reasoning that has only an id, and misses it beside an item whose id it knows. */
function withoutUnsealed(items: readonly unknown[]): readonly unknown[] {
  const kept = items.filter(
    (item) => membersOf(item).type !== 'reasoning' || membersOf(item).encrypted_content,
  );
  if (kept.length === items.length) return items;
  return kept.map((item) =>
    /^(message|function_call|custom_tool_call)$/.test(toName(membersOf(item).type))
      ? { ...membersOf(item), id: undefined }
      : item,
  );
}

function follow(attempt: Attempt, { own, keep }: Keeping): Follower {
  let finished: Json = {};
  let lastEvent: Json | undefined;

  function finish(response: Json): void {
    attempt.tokens = toTokens(membersOf(response.usage));
    if (response.status === 'failed' || response.error || !Array.isArray(response.output))
      throw failureIn(response);
    finished = { ...response, ...own };
  }

  return {
    hear(parsed, event) {
      const { type, response, delta } = parsed;
      if (type === 'error') throw failureIn(parsed);
      if (typeof delta === 'string') {
        if (!String(type).includes('reasoning')) attempt.onAnswer();
        attempt.outputBytes += Buffer.byteLength(delta);
      }
      if (!isObject(response)) return { role: type === 'keepalive' ? 'opening' : 'output', event };
      if (!/^response\.(completed|incomplete|failed)$/.test(String(type)))
        return {
          role: 'opening',
          event: { ...event, dataJson: JSON.stringify({ ...parsed, response: { ...response, ...own } }) },
        };
      finish(type === 'response.failed' ? { ...response, status: 'failed' } : response);
      lastEvent = parsed;
      return { role: 'last', event };
    },
    hearWhole(reply, event) {
      finish(reply);
      attempt.outputBytes = Buffer.byteLength(event.dataJson);
      return event;
    },
    async close(last) {
      const response = await keep(finished);
      return { ...last, dataJson: JSON.stringify(lastEvent ? { ...lastEvent, response } : response) };
    },
  };
}

function toTokens(usage: Json): Tokens | undefined {
  const [input, output] = [toCount(usage.input_tokens), toCount(usage.output_tokens)];
  if (input + output === 0) return undefined;
  const { cached_tokens, cache_write_tokens } = membersOf(usage.input_tokens_details);
  const cachedInput = Math.min(input, toCount(cached_tokens));
  return {
    input,
    cachedInput,
    cacheWrite: Math.min(input - cachedInput, toCount(cache_write_tokens)),
    output,
    reasoning: Math.min(output, toCount(membersOf(usage.output_tokens_details).reasoning_tokens)),
  };
}
