import { ApiError, quote } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import { type Choice, openKey, type Target } from '../choosing/choice.js';
import type { Models } from '../models.js';
import { costOf, findRates, type Tokens, worstCaseOf } from '../prices/rates.js';
import type { Client } from '../providers/clients.js';
import { Failure, toFailure } from './failures.js';

const defaultOutputTokens = 4096;
/** A shorter answer would be of no use. */
const leastOutputTokens = 16;
const bytesPerToken = 4;
const noTokens: Tokens = { input: 0, cachedInput: 0, cacheWrite: 0, output: 0, reasoning: 0 };

/** What a call asks of any model. */
export interface Work<Result> {
  readonly isStreamed: boolean;
  /** The caller's own limit, 0 for work with no output, or `undefined`. */
  readonly outputLimit: number | undefined;
  readonly likelyInputTokens: number;
  mostInputTokens(target: Target): number;
  /** Does what can fail before any money is held, and gives the request to the provider. */
  prepare(client: Client, target: Target): Promise<(attempt: Attempt) => Promise<Result>>;
}

/** One request to a provider, as the work sees it. */
export class Attempt {
  /** What the provider has reported. */
  tokens: Tokens | undefined;
  /** Of all that it has written so far. */
  outputBytes = 0;
  /** The caller has had some of the answer, so no other attempt may follow. */
  hasDelivered = false;
  readonly #controller = new AbortController();
  readonly #stall: NodeJS.Timeout;
  #isWaitingForCaller = false;

  constructor(
    readonly outputLimit: number,
    readonly source: { provider: string; model: string; failedModel: string; loweredOutputTokens: number },
    private readonly callSignal: AbortSignal,
    timeoutMs: number,
  ) {
    const stalled = () =>
      new ApiError('MODEL_UNAVAILABLE', `${nameOf(source)} has been silent for ${timeoutMs / 1000} s.`);
    this.#stall = setTimeout(
      () => this.#isWaitingForCaller || this.#controller.abort(new Failure(stalled(), 'fall back', true)),
      timeoutMs,
    );
    callSignal.addEventListener('abort', this.#onAbort);
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** The provider has sent something. */
  progress(): void {
    this.#stall.refresh();
  }

  /** A slow reader is not the provider's stall. */
  async waitForCaller(drained: Promise<void>): Promise<void> {
    this.#isWaitingForCaller = true;
    await drained;
    this.#isWaitingForCaller = false;
    this.progress();
  }

  close(isComplete: boolean): void {
    clearTimeout(this.#stall);
    this.callSignal.removeEventListener('abort', this.#onAbort);
    if (!isComplete) this.#controller.abort();
  }

  readonly #onAbort = () => this.#controller.abort(this.callSignal.reason);
}

/**
 * Holds the worst case, asks the provider, and settles. It throws a `Failure` for what the provider did.
 * @param failedModel set if this is the fallback
 */
export async function runAttempt<Result>(
  models: Models,
  call: Call,
  choice: Choice,
  target: Target,
  work: Work<Result>,
  failedModel: string,
) {
  const { provider, model, config } = target;
  const key = openKey(models, call, target);
  const send = await work.prepare(await models.clients.get(provider, key), target);
  const wanted = work.outputLimit ?? (choice.settings.maxOutputTokens || defaultOutputTokens);
  const { outputLimit, end } = await reserve(models, call, choice, target, work, wanted, failedModel !== '');

  const { stallTimeoutMs, answerTimeoutMs } = models.config.models;
  const timeoutMs =
    1000 * (config?.timeout_seconds ?? 0) || (work.isStreamed ? stallTimeoutMs : answerTimeoutMs);
  const source = {
    provider: provider.name,
    model,
    failedModel,
    loweredOutputTokens: outputLimit < wanted ? outputLimit : 0,
  };
  const attempt = new Attempt(outputLimit, source, call.signal, timeoutMs);
  const startedAt = performance.now();

  async function settle(outcome: string, error_reason: string, mayBeBilled: boolean) {
    const guess = {
      ...noTokens,
      input: work.likelyInputTokens,
      output: Math.min(outputLimit, Math.ceil(attempt.outputBytes / bytesPerToken)),
    };
    const [tokens, estimated] = [
      attempt.tokens ?? (mayBeBilled ? guess : noTokens),
      mayBeBilled && !attempt.tokens,
    ];
    const rates = await findRates(choice.setup, target, tokens.input);
    const costUsd = rates && costOf(rates, tokens);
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
      latency_ms: Math.round(performance.now() - startedAt),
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

  const isSent = !call.signal.aborted;
  let result: Result;
  try {
    call.throwIfAborted();
    result = await send(attempt);
  } catch (thrown) {
    const failure = toFailure(
      attempt.signal.aborted ? attempt.signal.reason : thrown,
      nameOf(source),
      key.secrets,
    );
    attempt.close(false);
    const isCancelled = call.signal.aborted;
    await settle(
      isCancelled ? 'cancelled' : 'failed',
      failure.error.reason,
      isCancelled ? isSent : failure.mayBeBilled || attempt.outputBytes > 0,
    );
    throw attempt.hasDelivered || isCancelled ? failure.error : failure;
  }
  attempt.close(true);
  return { result, source, usage: await settle('succeeded', '', true) };
}

async function reserve(
  models: Models,
  call: Call,
  choice: Choice,
  target: Target,
  work: Work<unknown>,
  output_tokens: number,
  is_fallback: boolean,
) {
  const { caller } = call;
  const input_tokens = work.mostInputTokens(target);
  const rates = await findRates(choice.setup, target, input_tokens);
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
    input_tokens,
    output_tokens,
  };
  return models.meter.reserve(record, {
    api_key_id: caller.key?.id,
    least_output: work.outputLimit ?? Math.min(leastOutputTokens, output_tokens),
    ...(rates && worstCaseOf(rates, input_tokens)),
  });
}

function nameOf({ provider, model }: { provider: string; model: string }): string {
  return `${quote(model)} at ${provider}`;
}

export function likelyTokensOf(bytes: number): number {
  return Math.ceil(bytes / bytesPerToken);
}
