import type { MessageInitShape } from '@bufbuild/protobuf';
import type { FinishReason, GenerateRequestSchema } from '../../../gen/mandate/models/v1/model_pb.js';
import type { VendorEvent } from '../../rpc/http/vendor-route.js';
import type { Attempt } from '../calls/attempt.js';
import type { Contents } from '../calls/tokens.js';
import type { Target } from '../choosing/choice.js';
import type { Tokens } from '../prices/rates.js';
import type { Json } from './bodies.js';
import type { Segment } from './segments.js';

/** A request in a vendor's protocol, and the two ways in which a provider can answer it. */
export interface Dialect {
  readonly isStreamed: boolean;
  readonly outputLimit: number | undefined;
  /** `undefined` if the provider speaks another protocol. */
  pass(target: Target): Passage | undefined;
  /** It refuses by name what cannot be translated. */
  translate(): Translated;
}

export interface Passage {
  readonly path: string;
  readonly headers: Record<string, string>;
  readonly contents: Contents;
  readonly cachesLong: boolean;
  readonly leftOut: readonly string[];
  bodyWith(outputLimit: number): string;
  /** Each attempt has its own. */
  follow(attempt: Attempt): Follower;
}

/** Reads a provider's answer as it passes, and tells the attempt what is used. It throws if the answer is a failure. */
export interface Follower {
  /** `opening` is all that comes before any output, and can still be dropped for another attempt. */
  hear(event: Json, asItCame: VendorEvent): { role: 'opening' | 'output' | 'last'; event: VendorEvent };
  hearWhole(reply: Json, asItCame: VendorEvent): VendorEvent;
  /** Once the call is settled: what to send for the last event, or for the whole reply. */
  close(last: VendorEvent): VendorEvent | Promise<VendorEvent>;
}

export interface Translated {
  readonly request: MessageInitShape<typeof GenerateRequestSchema>;
  /** Hints that mean nothing to another provider. */
  readonly leftOut: readonly string[];
  readonly voice: Voice;
}

/** Says an answer in a vendor's events. */
export interface Voice {
  readonly showsReasoning: boolean;
  open(model: string): Json[];
  begin(segment: Segment): Json[];
  add(segment: Segment, text: string): Json[];
  end(segment: Segment): Json[];
  /** The last events, or for a request that is not streamed the whole reply. */
  close(segments: readonly Segment[], reason: FinishReason, tokens: Tokens): Json[] | Promise<Json[]>;
}
