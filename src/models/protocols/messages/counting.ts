import type { Call } from '../../../rpc/call.js';
import { toFailure } from '../../calls/failures.js';
import { measure, toCount } from '../../calls/tokens.js';
import { openKey } from '../../choosing/choice.js';
import type { Models } from '../../models.js';
import { membersOf } from '../bodies.js';
import { post } from '../passing.js';
import { chooseModel, toRequest } from '../relay.js';
import { readUnanswered } from './dialect.js';
import type { Versions } from './passage.js';

/** Asks Anthropic, which counts for nothing. For any other provider, it estimates. */
export async function countTokens(
  models: Models,
  call: Call,
  body: unknown,
  request: Versions & { readonly model: string },
): Promise<string> {
  const dialect = readUnanswered(body, request);
  const { target } = await chooseModel(models, call, request.model);
  const passage = dialect.pass(target);
  if (!passage)
    return JSON.stringify({
      input_tokens: measure(toRequest(dialect.translate())).likely,
      mandate: { estimated: true },
    });
  const key = await openKey(models, call, target);
  const client = await models.clients.get(target.provider, key);
  call.keepWatch?.();
  const signal = AbortSignal.any([call.signal, AbortSignal.timeout(models.config.models.stallTimeoutMs)]);
  try {
    const place = { ...passage, path: `${passage.path}/count_tokens` };
    const reply = membersOf(await (await post(client, place, passage.bodyWith(0), signal)).json());
    if (!toCount(reply.input_tokens)) throw new Error('Its reply has no count.');
    return JSON.stringify(reply);
  } catch (thrown) {
    call.throwIfAborted();
    throw toFailure(thrown, target.provider.name, key.secrets).error;
  }
}
