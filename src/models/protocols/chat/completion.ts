import { randomUUID } from 'node:crypto';
import type { Usage } from '../../../../gen/mandate/models/v1/usage_pb.js';
import type { VendorEvent } from '../../../rpc/http/vendor-route.js';

type Counts = Partial<Pick<Usage, 'inputTokens' | 'outputTokens' | 'cachedInputTokens' | 'reasoningTokens'>>;

interface Ending {
  /** All of it, for a reply that is not streamed. */
  readonly message: object;
  readonly reason: string;
  readonly usage: Counts | undefined;
  readonly mandate: object;
}

/** Says one answer as OpenAI's chat completions do. */
export class Completion {
  readonly #head;
  #hasBegun = false;

  constructor(
    model: string,
    private readonly isStreamed: boolean,
    private readonly includesUsage: boolean,
  ) {
    const object = isStreamed ? 'chat.completion.chunk' : 'chat.completion';
    this.#head = { id: `chatcmpl-${randomUUID()}`, object, created: Math.floor(Date.now() / 1000), model };
  }

  add(delta: object): VendorEvent[] {
    return this.isStreamed ? [...this.#begin(), this.#chunk(delta)] : [];
  }

  finish({ message, reason, mandate, ...ending }: Ending): VendorEvent[] {
    const usage = toUsage(ending.usage ?? {});
    if (!this.isStreamed)
      return [
        this.#event({
          choices: [{ index: 0, message, logprobs: null, finish_reason: reason }],
          usage,
          mandate,
        }),
      ];
    return [
      ...this.#begin(),
      this.#chunk({}, reason, mandate),
      ...(this.includesUsage ? [this.#event({ choices: [], usage })] : []),
      { dataJson: '[DONE]' },
    ];
  }

  #begin(): VendorEvent[] {
    if (this.#hasBegun) return [];
    this.#hasBegun = true;
    return [this.#chunk({ role: 'assistant', content: '' })];
  }

  #chunk(delta: object, finish_reason: string | null = null, mandate?: object): VendorEvent {
    const choices = [{ index: 0, delta, logprobs: null, finish_reason }];
    return this.#event({ choices, usage: this.includesUsage ? null : undefined, mandate });
  }

  #event(members: object): VendorEvent {
    return { dataJson: JSON.stringify({ ...this.#head, ...members }) };
  }
}

function toUsage({
  inputTokens = 0n,
  outputTokens = 0n,
  cachedInputTokens = 0n,
  reasoningTokens = 0n,
}: Counts) {
  return {
    prompt_tokens: Number(inputTokens),
    completion_tokens: Number(outputTokens),
    total_tokens: Number(inputTokens + outputTokens),
    prompt_tokens_details: { cached_tokens: Number(cachedInputTokens) },
    completion_tokens_details: { reasoning_tokens: Number(reasoningTokens) },
  };
}
