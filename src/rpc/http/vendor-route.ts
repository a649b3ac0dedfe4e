import type { DescMessage, DescMethod, MessageInitShape, MessageShape } from '@bufbuild/protobuf';
import type { ApiError } from '../../platform/errors.js';
import type { Caller } from '../caller.js';
import type { RequestHeaders } from '../exchange.js';
import type { Answer } from './route.js';

export interface VendorRequest extends RequestHeaders {
  /** What stands for the `*` of the route's path. */
  readonly rest: string;
  /** The body of a POST, as it came and parsed. */
  readonly text: string;
  readonly body: unknown;
}

/** A server-sent event, or a whole reply. */
export interface VendorEvent {
  readonly type?: string;
  readonly dataJson: string;
}

/** What can still be changed of the reply until its first event is sent. */
export interface Head {
  status: number;
  setHeader(name: string, value: string): void;
}

/** One request of another vendor's protocol, as a request of ours, and the way back. */
export interface Translation<In extends DescMessage = DescMessage, Out extends DescMessage = DescMessage> {
  readonly request: MessageInitShape<In>;
  /** The answer is server-sent events. Otherwise it is what the last reply gives. */
  readonly isStreamed: boolean;
  render(reply: MessageShape<Out>, head: Head): readonly VendorEvent[];
  /** The last events of a stream that fails. By default, the body of the route's refusal. */
  interrupt?(refusal: Answer): readonly VendorEvent[];
}

/** An address of another vendor's JSON API. Like a `Route`, it only translates. */
export interface VendorRoute<In extends DescMessage = DescMessage, Out extends DescMessage = DescMessage> {
  /** Such as `POST /v1/embeddings`. A `*` may stand for the last segment. */
  readonly at: string;
  readonly rpc: DescMethod & { readonly input: In; readonly output: Out };
  translate(request: VendorRequest): Translation<In, Out> | Promise<Translation<In, Out>>;
  /** For an address that stands for two RPCs: the route that this request is for instead, if any. */
  divert?(request: VendorRequest, caller: Caller): Promise<VendorRoute | undefined> | undefined;
  refuse(error: ApiError, request: RequestHeaders, requestId: string): Answer;
}

/** Checks a route against its RPC's types. */
export function vendorRoute<In extends DescMessage, Out extends DescMessage>(
  definition: VendorRoute<In, Out>,
): VendorRoute {
  return definition as VendorRoute;
}

/** For a route whose reply is one JSON text. */
export function wholly<In extends DescMessage, Out extends DescMessage>(
  request: MessageInitShape<In>,
  toJson: (reply: MessageShape<Out>, head: Head) => string,
): Translation<In, Out> {
  return { request, isStreamed: false, render: (reply, head) => [{ dataJson: toJson(reply, head) }] };
}
