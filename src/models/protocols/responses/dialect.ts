// OpenAI's Responses API.
import { z } from 'zod';
import { invalidField, quote } from '../../../platform/errors.js';
import { newId } from '../../../platform/ids.js';
import { maxRequestBytes } from '../../../rpc/decoding.js';
import type { Actor } from '../../../rpc/errand.js';
import type { Target } from '../../choosing/choice.js';
import {
  dearer,
  type Json,
  keptByProvider,
  membersOf,
  only,
  optionalText,
  readBody,
  toText,
  unbounded,
} from '../bodies.js';
import type { Dialect } from '../dialect.js';
import { passResponses } from './passage.js';
import { translateResponses } from './request.js';
import type { StoredResponses } from './stored.js';
import { surveyResponses } from './survey.js';

/** What holds for every provider. Any other field is the provider's to judge, or the translation's. */
const common = z.object({
  model: optionalText,
  input: z.union([z.string(), z.array(z.unknown())], 'it must be a text or a list').nullish(),
  stream: z.boolean().nullish(),
  store: z.boolean().nullish(),
  previous_response_id: optionalText,
  max_output_tokens: z
    .int32('it must be a whole number')
    .min(1, 'it must be above 0')
    .max(1_000_000)
    .nullish(),
  background: only('nothing would settle its cost. Stream the response instead', false),
  conversation: only(`${keptByProvider}. Use previous_response_id`),
  prompt: only(keptByProvider),
  context_management: only(unbounded, []),
  service_tier: only(dearer, 'auto', 'default', 'flex'),
  reasoning: z.object({ mode: only(unbounded, 'standard') }).nullish(),
  prompt_cache_options: z
    .object({ ttl: only(dearer, '30m'), comparison_response_id: only(keptByProvider) })
    .nullish(),
});

/** How a response is known here, whichever provider makes it. */
export interface Keeping {
  /** The members that say so, which take the place of the provider's. */
  readonly own: {
    readonly id: string;
    readonly store: boolean;
    readonly previous_response_id: string | null;
  };
  /** Stores the finished response, if that was asked for, and gives it as it is to be sent. */
  keep(response: Json): Promise<Json>;
}

export async function readResponses(given: unknown, stored: StoredResponses, actor: Actor): Promise<Dialect> {
  const { input, stream, store, previous_response_id, max_output_tokens } = readBody(common, given);
  const added = typeof input === 'string' ? [{ role: 'user', content: input }] : (input ?? []);
  const earlier = previous_response_id ? await stored.getItems(actor, previous_response_id) : [];
  const items = [...earlier, ...(await resolve(added, stored, actor))];
  if (items.length === 0) throw invalidField('input', 'is required.');
  const body: Json = { ...(given as Json), input: items };
  const survey = surveyResponses(body, earlier.length);
  const inputJson = store !== false || earlier.length > 0 ? toText(items) : '';
  if (Buffer.byteLength(inputJson) > maxRequestBytes) throw tooLong();

  const id = newId();
  const own = {
    id: `resp_${id.replaceAll('-', '')}`,
    store: store !== false,
    previous_response_id: previous_response_id || null,
  };
  const keeping: Keeping = {
    own,
    keep: async (response) =>
      !own.store || (await stored.add(actor, id, inputJson, response))
        ? response
        : { ...response, store: false },
  };
  return {
    isStreamed: stream === true,
    outputLimit: max_output_tokens ?? undefined,
    pass: (target) => (speaksResponses(target) ? passResponses(body, survey, keeping, target) : undefined),
    translate: () => translateResponses(body, keeping),
  };
}

/** The operator's own server, which stands in for OpenAI, is only known to have chat completions. */
function speaksResponses({ provider: { protocol }, config, isAtOwnAddress }: Target): boolean {
  return protocol === 'azure' || (protocol === 'openai' && (config !== undefined || isAtOwnAddress));
}

/** Puts the caller's own stored items in the place of references, so that the provider looks up none. */
async function resolve(
  items: readonly unknown[],
  stored: StoredResponses,
  actor: Actor,
): Promise<readonly unknown[]> {
  const ids = items.flatMap((item) => referenceIn(membersOf(item)) ?? []);
  if (ids.length === 0) return items;
  const found = await stored.findItems(actor, ids);
  let bytes = 0;
  for (const id of ids) {
    bytes += Buffer.byteLength(toText(found.get(id)));
    if (bytes > maxRequestBytes) throw tooLong();
  }
  return items.map((item, index) => {
    const id = referenceIn(membersOf(item));
    if (id === undefined) return item;
    if (found.has(id) || membersOf(item).type === 'reasoning') return found.get(id) ?? item;
    throw invalidField(
      `input[${index}].id`,
      `is ${quote(id)}, which no stored response of yours has.`,
      'NOT_FOUND',
    );
  });
}

function tooLong() {
  return invalidField(
    'input',
    'has more than 10 MiB with the earlier responses. Begin again, from a summary.',
  );
}

function referenceIn({ type, role, id, encrypted_content }: Json): string | undefined {
  if (type === 'reasoning') return typeof id === 'string' && !encrypted_content ? id : undefined;
  return type === 'item_reference' || (!type && !role && id !== undefined)
    ? toText(id).replace(/^"|"$/g, '')
    : undefined;
}
