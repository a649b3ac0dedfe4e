import { ApiError, quote } from '../../platform/errors.js';
import type { Tokens } from '../prices/rates.js';
import type { Listener } from '../providers/wire.js';
import { Failure } from './failures.js';

const longestAttemptMs = 3_600_000;

interface Source {
  readonly provider: string;
  readonly model: string;
  readonly failedModel: string;
  readonly loweredOutputTokens: number;
}

interface Patience {
  /** For a provider that sends nothing, and for a caller who reads nothing. */
  readonly stallMs: number;
  /** For a provider that sends only signs of life. */
  readonly thinkingMs: number;
}

/** One request to a provider, as the work sees it. */
export class Attempt implements Listener {
  /** What the provider has reported. */
  tokens: Tokens | undefined;
  /** For work of several requests: the input of those whose tokens are not reported. */
  guessedInputTokens = 0;
  /** Of all that it has written so far. */
  outputBytes = 0;
  /** The caller has had some of the answer, so no other attempt may follow. */
  hasDelivered = false;
  readonly startedAt = performance.now();
  /** When the provider last had something to show. */
  #progressAt = this.startedAt;
  #sentAt: number | undefined;
  /** When the answer itself began, after any reasoning. */
  #answeringAt: number | undefined;
  readonly #controller = new AbortController();
  readonly #stall: NodeJS.Timeout;
  #stopWaiting: ((error: unknown) => void) | undefined;

  constructor(
    readonly outputLimit: number,
    readonly source: Source,
    private readonly callSignal: AbortSignal,
    private readonly patience: Patience,
  ) {
    this.#stall = setTimeout(() => this.#abort(this.#describeStall()), patience.stallMs);
    callSignal.addEventListener('abort', this.#onAbort);
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** For messages. */
  get name(): string {
    return `${quote(this.source.model)} at ${this.source.provider}`;
  }

  get isSent(): boolean {
    return this.#sentAt !== undefined;
  }

  /** For how long the model may have reasoned unseen. */
  get thinkingSeconds(): number {
    const now = performance.now();
    return Math.floor(((this.#answeringAt ?? now) - (this.#sentAt ?? now)) / 1000);
  }

  onAnswer(): void {
    this.#answeringAt ??= performance.now();
  }

  onSend(): void {
    this.#sentAt ??= performance.now();
    this.#stall.refresh();
  }

  onBytes(): void {
    const now = performance.now();
    if (this.#stopWaiting || now - this.#progressAt > this.patience.thinkingMs) return;
    if (now - this.startedAt < longestAttemptMs) this.#stall.refresh();
    else this.#abort(new ApiError('MODEL_UNAVAILABLE', `${this.name} has not finished in an hour.`));
  }

  /** The provider has sent some of the answer. */
  progress(): void {
    this.#progressAt = performance.now();
    this.onBytes();
  }

  /** A slow reader is not the provider's stall, but may not keep money held for ever. */
  async waitForCaller(drained: Promise<void>): Promise<void> {
    this.signal.throwIfAborted();
    await new Promise((resolve, reject) => {
      this.#stopWaiting = reject;
      void drained.then(resolve);
    });
    this.#stopWaiting = undefined;
    this.progress();
  }

  close(isComplete: boolean): void {
    clearTimeout(this.#stall);
    this.callSignal.removeEventListener('abort', this.#onAbort);
    if (!isComplete) this.#controller.abort();
  }

  #describeStall(): Error {
    const time = `${this.patience.stallMs / 1000} s`;
    if (this.#stopWaiting)
      return new ApiError(
        'SUBSCRIBER_TOO_SLOW',
        `The answer has not been read for ${time}. Read it as it comes.`,
      );
    const error = new ApiError('MODEL_UNAVAILABLE', `${this.name} has written nothing for ${time}.`);
    return new Failure(error, 'fall back', true);
  }

  #abort(reason: unknown): void {
    this.#controller.abort(reason);
    this.#stopWaiting?.(reason);
  }

  readonly #onAbort = () => this.#abort(this.callSignal.reason);
}
