import type { Announcements } from '../platform/announcements/announcements.js';

/** An open stream, and how to tell whether its caller may still have it. */
export interface GuardedStream {
  /** Throws or rejects if not. It runs often, so it returns a promise only if it has to wait. */
  recheck(): Promise<void> | undefined;
  abort(error: unknown): void;
}

const intervalMs = 250;

/** Ends streams whose credential has ended: at once when a change is announced, and by the clock. */
export class StreamGuard {
  readonly #streams = new Set<GuardedStream>();
  readonly #waiting = new Set<GuardedStream>();
  #timer: NodeJS.Timeout | undefined;
  #soon: NodeJS.Immediate | undefined;

  constructor(announcements: Announcements) {
    announcements.listen(() => {
      this.#soon ??= setImmediate(() => this.#recheckAll());
    });
  }

  add(stream: GuardedStream): void {
    this.#streams.add(stream);
    this.#timer ??= setInterval(() => this.#recheckAll(), intervalMs);
  }

  delete(stream: GuardedStream): void {
    this.#streams.delete(stream);
    if (this.#streams.size > 0) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #recheckAll(): void {
    this.#soon = undefined;
    for (const stream of this.#streams) {
      if (this.#waiting.has(stream)) continue;
      try {
        const verdict = stream.recheck();
        if (!verdict) continue;
        this.#waiting.add(stream);
        verdict.catch((error) => stream.abort(error)).finally(() => this.#waiting.delete(stream));
      } catch (error) {
        stream.abort(error);
      }
    }
  }
}
