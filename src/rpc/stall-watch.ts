import type { UnaryExchange } from './exchange.js';

/** An organization's stalled calls past this many get a tenth of the time. */
const maxStalledPerOrganization = 100;

/**
 * Cuts off a caller who does not finish sending a request, or does not take the end of its answer.
 * Either would hold memory, and a stream its slot, for as long as the connection lasts.
 */
export class StallWatch {
  /** Oldest first. One timer for all costs a call less than one of its own. */
  readonly #waits = new Map<UnaryExchange, { since: number; organizationId: string | undefined }>();

  constructor(private readonly timeoutMs: number) {
    setInterval(() => this.#cutOverdue(), 1000).unref();
  }

  begin(exchange: UnaryExchange, organizationId: string | undefined): void {
    this.#waits.delete(exchange);
    this.#waits.set(exchange, { since: performance.now(), organizationId });
  }

  end(exchange: UnaryExchange): void {
    this.#waits.delete(exchange);
  }

  #cutOverdue(): void {
    const counts = new Map<string | undefined, number>();
    for (const [exchange, { since, organizationId }] of this.#waits) {
      const waitedMs = performance.now() - since;
      if (waitedMs < this.timeoutMs / 10) return;
      const count = (counts.get(organizationId) ?? 0) + 1;
      counts.set(organizationId, count);
      if (waitedMs < this.timeoutMs && count <= maxStalledPerOrganization) continue;
      this.#waits.delete(exchange);
      exchange.reset();
    }
  }
}
