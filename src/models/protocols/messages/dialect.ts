// Anthropic's Messages API.
import { z } from 'zod';
import { dearer, type Json, keptByProvider, only, optionalText, readBody, unbounded } from '../bodies.js';
import type { Dialect } from '../dialect.js';
import { passMessages, type Versions } from './passage.js';
import { translateMessages } from './request.js';
import { surveyMessages } from './survey.js';

/** What holds for every provider. Any other field is the provider's to judge, or the translation's. */
const common = z.object({
  model: optionalText,
  messages: z.array(z.unknown(), 'it must be a list').min(1, 'it is empty'),
  stream: z.boolean().nullish(),
  mcp_servers: only(unbounded, []),
  compaction: only(unbounded),
  fallbacks: only(unbounded, []),
  container: only(keptByProvider),
  thread: only(keptByProvider),
  resumption: only(keptByProvider),
  fallback_credit_token: only(keptByProvider),
  billing_policy: only(dearer),
  speed: only(dearer, 'standard'),
  inference_geo: only(dearer, 'global'),
});
const toAnswer = common.extend({
  // With 0, it only fills the cache.
  max_tokens: z.int32('it must be a whole number').min(0, 'it cannot be negative').max(1_000_000),
});

export function readMessages(given: unknown, versions: Versions): Dialect {
  const { stream, max_tokens } = readBody(toAnswer, given);
  return { ...waysOf(given as Json, versions), isStreamed: stream === true, outputLimit: max_tokens };
}

/** For a request whose tokens are only counted. */
export function readUnanswered(given: unknown, versions: Versions): Pick<Dialect, 'pass' | 'translate'> {
  readBody(common, given);
  return waysOf(given as Json, versions);
}

function waysOf(body: Json, versions: Versions): Pick<Dialect, 'pass' | 'translate'> {
  const survey = surveyMessages(body);
  return {
    pass: (target) =>
      target.provider.protocol === 'anthropic' ? passMessages(body, survey, versions, target) : undefined,
    translate: () => translateMessages(body),
  };
}
