import type { EndSpan } from '../platform/traces.js';
import type { BodyMeter } from './body-meter.js';
import type { Call } from './call.js';
import type { Exchange, UnaryExchange } from './exchange.js';
import type { Sink } from './sink.js';
import type { GuardedStream } from './stream-guard.js';
import type { Upload } from './uploads/upload.js';

/** A call on its way through the pipeline. */
export interface Passage {
  readonly call: Call;
  readonly exchange: Exchange | UnaryExchange;
  readonly sink: Sink | undefined;
  readonly startedAt: number;
  guarded: GuardedStream | undefined;
  upload: Upload | undefined;
  body: BodyMeter | undefined;
  /** Set while it counts towards the node's load. */
  leave: (() => void) | undefined;
  readonly endSpan: EndSpan | undefined;
  /** The transport has let go of it. */
  isClosed: boolean;
}
