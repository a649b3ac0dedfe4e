import type { Errand } from '../../rpc/errand.js';
import { type Choice, openKey, type Target } from '../choosing/choice.js';
import type { Models } from '../models.js';
import { costOf, findRates, type Tokens, worstCaseOf } from '../prices/rates.js';
import type { Client } from '../providers/clients.js';
import { Attempt } from './attempt.js';
import { toFailure } from './failures.js';
import { likelyTokensOf, noTokens } from './tokens.js';

const defaultOutputTokens = 4096;
/** A shorter answer would be of no use. */
const leastOutputTokens = 16;
/** About what a model writes while it reasons unseen. */
const tokensPerSilentSecond = 100;

/** What a call asks of any model. */
export interface Work<Result> {
  readonly isStreamed: boolean;
  /** The caller's own limit, 0 for work with no output, or `undefined`. */
  readonly outputLimit: number | undefined;
  readonly likelyInputTokens: number;
  /** It may write to a provider's cache for an hour, which costs more. */
  readonly cachesLong?: boolean;

  mostInputTokens(target: Target): number;
  send(client: Client, target: Target, attempt: Attempt): Promise<Result>;
}

/**
 * Holds the worst case, asks the provider, and settles. It throws a `Failure` for what the provider did.
 * @param failedModel set if this is the fallback
 */
export async function runAttempt<Result>(
  models: Models,
  call: Errand,
  choice: Choice,
  target: Target,
  work: Work<Result>,
  failedModel: string,
) {
  const { provider, model, config } = target;
  const key = await openKey(models, call, target);
  const client = await models.clients.get(provider, key);
  const wanted = work.outputLimit ?? (choice.settings.maxOutputTokens || defaultOutputTokens);
  const { outputLimit, end } = await reserve(models, call, choice, target, work, wanted, failedModel !== '');

  const { stallTimeoutMs, answerTimeoutMs } = models.config.models;
  const stallMs =
    1000 * (config?.timeout_seconds ?? 0) || (work.isStreamed ? stallTimeoutMs : answerTimeoutMs);
  const loweredOutputTokens = outputLimit < wanted ? outputLimit : 0;
  const source = { provider: provider.name, model, failedModel, loweredOutputTokens };
  const attempt = new Attempt(outputLimit, source, call.signal, { stallMs, thinkingMs: answerTimeoutMs });
  models.clients.wire.listen(attempt.signal, attempt);
  const endSpan = models.traces?.beginPart(`${choice.purpose} ${model}`, call.requestId, 'CLIENT');

  async function settle(outcome: string, error_reason: string, tokens: Tokens, estimated: boolean) {
    const rates = await findRates(choice, target, tokens.input);
    const costUsd = rates && costOf(rates, tokens);
    endSpan?.(
      {
        'gen_ai.provider.name': provider.name,
        'gen_ai.request.model': model,
        'gen_ai.usage.input_tokens': tokens.input,
        'gen_ai.usage.output_tokens': tokens.output,
        'mandate.cost_usd': costUsd,
      },
      error_reason,
    );
    await end({
      outcome,
      error_reason,
      input_tokens: tokens.input,
      cached_input_tokens: tokens.cachedInput,
      cache_write_tokens: tokens.cacheWrite,
      output_tokens: tokens.output,
      reasoning_tokens: tokens.reasoning,
      cost: costUsd,
      is_estimated: estimated,
      latency_ms: Math.round(performance.now() - attempt.startedAt),
    });
    return {
      inputTokens: BigInt(tokens.input),
      cachedInputTokens: BigInt(tokens.cachedInput),
      cacheWriteTokens: BigInt(tokens.cacheWrite),
      outputTokens: BigInt(tokens.output),
      reasoningTokens: BigInt(tokens.reasoning),
      costUsd,
      estimated,
    };
  }

  let result: Result;
  try {
    call.throwIfAborted();
    result = await work.send(client, target, attempt);
  } catch (thrown) {
    const [isAbandoned, isCancelled] = [attempt.signal.aborted, call.signal.aborted];
    const failure = toFailure(isAbandoned ? attempt.signal.reason : thrown, attempt.name, key.secrets);
    attempt.close(false);
    const mayBeBilled =
      isAbandoned || failure.mayBeBilled || attempt.outputBytes > 0 || attempt.tokens !== undefined;
    // A provider cannot tell that nobody waits for a whole answer, so it may write and bill all of it.
    const unseen =
      isAbandoned && !work.isStreamed ? outputLimit : attempt.thinkingSeconds * tokensPerSilentSecond;
    const [tokens, estimated] =
      attempt.isSent && mayBeBilled ? countTokens(attempt, work, unseen) : [noTokens, false];
    await settle(isCancelled ? 'cancelled' : 'failed', failure.error.reason, tokens, estimated);
    throw attempt.hasDelivered || isCancelled ? failure.error : failure;
  }
  attempt.close(true);
  const [tokens, estimated] = countTokens(attempt, work, 0);
  return { result, source, tokens, usage: await settle('succeeded', '', tokens, estimated) };
}

/** What the provider has reported, and an estimate of the rest. Says too whether there is one. */
function countTokens(
  { tokens = noTokens, guessedInputTokens, outputBytes, outputLimit }: Attempt,
  work: Work<unknown>,
  unseen: number,
): [Tokens, boolean] {
  const input = tokens.input + guessedInputTokens || work.likelyInputTokens;
  const output = tokens.output || Math.min(outputLimit, likelyTokensOf(outputBytes) + unseen);
  return [{ ...tokens, input, output }, input !== tokens.input || output !== tokens.output];
}

async function reserve(
  models: Models,
  call: Errand,
  choice: Choice,
  target: Target,
  work: Work<unknown>,
  output_tokens: number,
  is_fallback: boolean,
) {
  const { caller } = call;
  const input_tokens = work.mostInputTokens(target);
  const rates = await findRates(choice, target, input_tokens);
  call.throwIfAborted();
  const record = {
    organization_id: caller.organizationId,
    request_id: call.requestId,
    purpose: choice.purpose,
    provider: target.provider.name,
    model: target.model,
    model_config_id: target.config?.id,
    own_key: target.key.isOwn,
    is_fallback,
    user_id: caller.userId,
    effective_user_id: caller.effectiveUserId,
    consumer_id: caller.consumerId,
    consent_id: caller.consentId,
    app_id: choice.appId,
    run_id: caller.run?.id,
    run_part: caller.run?.part,
    input_tokens,
    output_tokens,
  };
  return models.meter.reserve(record, {
    api_key_id: caller.key?.id,
    least_output: work.outputLimit ?? Math.min(leastOutputTokens, output_tokens),
    ...(rates && worstCaseOf(rates, input_tokens, work.cachesLong === true)),
  });
}
