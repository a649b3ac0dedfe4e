import type { DescMessage, DescMethodUnary, MessageInitShape, MessageShape } from '@bufbuild/protobuf';
import type { ApiError } from '../../platform/errors.js';
import type { RequestHeaders } from '../exchange.js';
import type { FormRoute } from './form.js';
import type { VendorRoute } from './vendor-route.js';

export interface RouteRequest extends RequestHeaders {
  /** What stands for the `*` of the route's path. */
  readonly rest: string;
  /** The query, or for a POST the form in its body. */
  readonly fields: URLSearchParams;
}

export interface Answer {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
}

/**
 * A plain HTTP address for an RPC, for browsers and for other vendors' protocols. It only translates:
 * the call takes the same pipeline as any other.
 */
export interface Route<In extends DescMessage = DescMessage, Out extends DescMessage = DescMessage> {
  /** Such as `POST /my/logins/direct`. A `*` may stand for the last segment. */
  readonly at: string;
  readonly rpc: DescMethodUnary<In, Out>;
  read(request: RouteRequest): MessageInitShape<In>;
  answer(reply: MessageShape<Out>): Answer;
  /** By default, the error as JSON. */
  refuse?(error: ApiError, status: number, request: RouteRequest): Answer;
}

/** What is served to anyone who asks, and is cheap enough to count against no limit. */
export interface Page {
  readonly path: string;
  /** The console has a view at this address, which browsers get instead. */
  readonly isInConsole?: boolean;
  answer(query: URLSearchParams): Answer | Promise<Answer>;
}

/** What the features serve over HTTP besides RPCs. */
export interface Web {
  readonly routes: readonly Route[];
  readonly pages: readonly Page[];
  readonly forms?: readonly FormRoute[];
  readonly vendorRoutes?: readonly VendorRoute[];
}

/** Checks a route against its RPC's types. */
export function route<In extends DescMessage, Out extends DescMessage>(definition: Route<In, Out>): Route {
  return definition as Route;
}

export function answerWith(status: number, contentType: string, body: string): Answer {
  return { status, headers: { 'content-type': contentType }, body };
}

export function redirectTo(location: string): Answer {
  return { status: 303, headers: { location }, body: '' };
}
