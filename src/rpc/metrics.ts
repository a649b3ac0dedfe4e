import { Counter, Histogram, type Registry } from 'prom-client';
import type { ApiError } from '../platform/errors.js';
import type { Endpoint } from './endpoint.js';

/** No label names a tenant, so the number of series is bounded by the API. */
export class CallMetrics {
  readonly #calls;
  readonly #durations;

  constructor(registry: Registry) {
    this.#calls = new Counter({
      name: 'mandate_calls_total',
      help: 'Calls that have ended, by their outcome: OK, or the reason of the error.',
      labelNames: ['method', 'outcome', 'transport'],
      registers: [registry],
    });
    this.#durations = new Histogram({
      name: 'mandate_call_duration_seconds',
      help: 'How long unary calls took.',
      labelNames: ['method'],
      buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10],
      registers: [registry],
    });
  }

  record({ name: method, streams }: Endpoint, transport: string, durationMs: number, error?: ApiError): void {
    this.#calls.inc({ method, outcome: error?.reason ?? 'OK', transport });
    if (!streams) this.#durations.observe({ method }, durationMs / 1000);
  }
}
