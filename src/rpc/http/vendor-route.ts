import type { DescMessage, DescMethod, MessageInitShape, MessageShape } from '@bufbuild/protobuf';
import type { ApiError } from '../../platform/errors.js';
import type { Answer } from './route.js';

/** One request of another vendor's protocol, as a request of ours, and the way back. */
export interface Translation<In extends DescMessage = DescMessage, Out extends DescMessage = DescMessage> {
  readonly request: MessageInitShape<In>;
  /** The answer is server-sent events. Otherwise it is what the last reply gives. */
  readonly isStreamed: boolean;
  /** Gives the `data` of each event, or the one body. */
  render(reply: MessageShape<Out>, setHeader: (name: string, value: string) => void): string[];
}

/** An address of another vendor's JSON API. Like a `Route`, it only translates. */
export interface VendorRoute {
  /** Such as `POST /v1/embeddings`. */
  readonly at: string;
  readonly rpc: DescMethod;
  /** @param body parsed; `undefined` for a GET */
  translate(body: unknown): Promise<Translation>;
  /** Once events have begun, its body is the last of them. */
  refuse(error: ApiError): Answer;
}
