import {
  type Attributes,
  defaultTextMapGetter,
  ROOT_CONTEXT,
  type Span,
  SpanKind,
  SpanStatusCode,
  trace,
} from '@opentelemetry/api';
import { W3CTraceContextPropagator } from '@opentelemetry/core';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import {
  defaultResource,
  detectResources,
  envDetector,
  resourceFromAttributes,
} from '@opentelemetry/resources';
import { BatchSpanProcessor, TraceIdRatioBasedSampler, TracerProvider } from '@opentelemetry/sdk-trace';

/** @param failure an error's reason */
export type EndSpan = (attributes: Attributes, failure?: string) => void;

const exportTimeoutMs = 3000;

/** OpenTelemetry spans. They find their parent by the request id, which spares the hot path an async context. */
export class Traces {
  readonly #provider: TracerProvider;
  readonly #propagator = new W3CTraceContextPropagator();
  /** Of the calls from outside that are under way, by their request ids. */
  readonly #outermost = new Map<string, Set<Span>>();

  constructor(url: string, percent: number) {
    const exporter = new OTLPTraceExporter({ url, timeoutMillis: exportTimeoutMs });
    this.#provider = new TracerProvider({
      resource: defaultResource()
        .merge(resourceFromAttributes({ 'service.name': 'mandate' }))
        .merge(detectResources({ detectors: [envDetector] })),
      // Not by the parent's flag, which any caller can set.
      sampler: new TraceIdRatioBasedSampler(percent / 100),
      spanProcessors: [new BatchSpanProcessor({ exporter })],
    });
  }

  beginCall(name: string, requestId: string, traceparent: string | undefined): EndSpan {
    const parent = this.#propagator.extract(ROOT_CONTEXT, { traceparent }, defaultTextMapGetter);
    const span = this.#provider.getTracer('mandate').startSpan(name, { kind: SpanKind.SERVER }, parent);
    const spans = (this.#outermost.get(requestId) ?? new Set()).add(span);
    this.#outermost.set(requestId, spans);
    return (attributes, failure) => {
      if (spans.delete(span) && spans.size === 0) this.#outermost.delete(requestId);
      end(span, requestId, attributes, failure);
    };
  }

  /** For what a call does. Once that has ended, as it has for a run, it begins a trace of its own. */
  beginPart(name: string, requestId: string, kind: 'INTERNAL' | 'CLIENT'): EndSpan {
    // Callers choose their ids, and so two can have the same.
    const [call, other] = this.#outermost.get(requestId) ?? [];
    const parent = call && !other ? trace.setSpan(ROOT_CONTEXT, call) : ROOT_CONTEXT;
    const span = this.#provider.getTracer('mandate').startSpan(name, { kind: SpanKind[kind] }, parent);
    return (attributes, failure) => end(span, requestId, attributes, failure);
  }

  close(): Promise<void> {
    return this.#provider.shutdown().catch(() => {});
  }
}

function end(span: Span, requestId: string, attributes: Attributes, failure: string | undefined): void {
  span.setAttributes({ ...attributes, 'mandate.request_id': requestId, 'error.type': failure || undefined });
  if (failure) span.setStatus({ code: SpanStatusCode.ERROR });
  span.end();
}
