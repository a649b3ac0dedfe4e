import { Counter, Histogram } from 'prom-client';
import type { ApiError } from '../platform/errors.js';
import { type Log, throttledWarning } from '../platform/log.js';
import type { Platform } from '../platform/platform.js';
import type { EndSpan, Traces } from '../platform/traces.js';
import type { Call } from './call.js';
import type { UnaryExchange } from './exchange.js';

/** What the operator learns of calls. No label names a tenant, so the API bounds the number of series. */
export class CallObserver {
  readonly #log: Log;
  readonly #traces: Traces | undefined;
  readonly #calls: Counter;
  readonly #durations;
  readonly #warnOfOutage;
  /** Successes by transport and method, until the next scrape: the library checks and hashes labels at each count. */
  readonly #successes = {
    grpc: new Map<string, number>(),
    http: new Map<string, number>(),
    local: new Map<string, number>(),
  };

  constructor({ registry, log, traces }: Platform) {
    [this.#log, this.#traces] = [log, traces];
    this.#calls = new Counter({
      name: 'mandate_calls_total',
      help: 'Calls that have ended, by their outcome: OK, or the reason of the error.',
      labelNames: ['method', 'outcome', 'transport'],
      registers: [registry],
      collect: () => this.#collect(),
    });
    this.#durations = new Histogram({
      name: 'mandate_call_duration_seconds',
      help: 'How long unary calls took.',
      labelNames: ['method'],
      buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10],
      registers: [registry],
    });
    this.#warnOfOutage = throttledWarning(log, 'Calls fail because a store does');
  }

  began({ endpoint: { name }, requestId }: Call, exchange: UnaryExchange): EndSpan | undefined {
    return exchange.transport === 'local'
      ? this.#traces?.beginPart(name, requestId, 'INTERNAL')
      : this.#traces?.beginCall(name, requestId, exchange.header('traceparent'));
  }

  /** Logs the cause that the caller is not told, even if they have left. */
  failed({ requestId, endpoint }: Call, { reason, cause }: ApiError): void {
    if (reason === 'STORE_UNAVAILABLE' && cause) this.#warnOfOutage(cause);
    if (reason === 'INTERNAL')
      this.#log.error({ err: cause, request_id: requestId, method: endpoint.name }, 'A call failed');
  }

  ended(
    call: Call,
    transport: UnaryExchange['transport'],
    durationMs: number,
    error: ApiError | undefined,
    endSpan: EndSpan | undefined,
  ): void {
    const { name: method, streams } = call.endpoint;
    const outcome = error?.reason ?? 'OK';
    const successes = this.#successes[transport];
    if (error) this.#calls.inc({ method, outcome, transport });
    else successes.set(method, (successes.get(method) ?? 0) + 1);
    if (!streams) this.#durations.observe({ method }, durationMs / 1000);
    endSpan?.(
      {
        'rpc.method': method,
        'mandate.transport': transport,
        'mandate.organization_id': call.identified?.organizationId,
      },
      error?.reason,
    );
    if (!this.#log.isLevelEnabled('debug')) return;
    const { organizationId: organization_id, userId: user_id } = call.identified ?? {};
    const duration_ms = Math.round(durationMs);
    this.#log.debug(
      { request_id: call.requestId, method, outcome, duration_ms, organization_id, user_id },
      'A call ended',
    );
  }

  #collect(): void {
    for (const [transport, counts] of Object.entries(this.#successes)) {
      for (const [method, count] of counts) this.#calls.inc({ method, outcome: 'OK', transport }, count);
      counts.clear();
    }
  }
}
