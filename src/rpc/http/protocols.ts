import { ConnectError } from '@connectrpc/connect';
import { encodeEnvelope } from '@connectrpc/connect/protocol';
import * as connect from '@connectrpc/connect/protocol-connect';
import * as grpcWeb from '@connectrpc/connect/protocol-grpc-web';
import type { ApiError } from '../../platform/errors.js';
import { withoutStacks } from '../../platform/stacks.js';
import { detailsOf } from '../faults.js';

/** How one content type lays a call out in HTTP bodies. */
export interface Protocol {
  readonly contentType: string;
  readonly isJson: boolean;
  /**
   * With envelopes, messages have a length prefix and every answer has the status 200. Without, the
   * request is the whole body, and a refusal has a status of its own.
   */
  readonly hasEnvelopes: boolean;
  readonly isBase64: boolean;
  readonly encodingHeader: string;
  readonly timeoutHeader: string;
  parseTimeout(value: string, maxMs: number): { timeoutMs?: number };
  frame(message: Uint8Array): Uint8Array;
  /** What follows the last message. */
  ending(error: ApiError | undefined): Uint8Array;
}

const nothing = new Uint8Array(0);

/** Gives `undefined` for a content type that cannot carry this kind of call. */
export function chooseProtocol(contentType: string, streams: boolean): Protocol | undefined {
  const web = grpcWeb.parseContentType(contentType);
  if (web) return grpcWebProtocol(!web.binary, web.text);
  const type = connect.parseContentType(contentType);
  if (!type) return undefined;
  if (type.stream) return streams ? connectStream(!type.binary) : undefined;
  if (!streams) return connectUnary(!type.binary);
  return type.binary ? undefined : jsonLines();
}

export function errorJson(error: ApiError): string {
  return JSON.stringify(connect.errorToJson(toConnectError(error), undefined));
}

function connectUnary(isJson: boolean): Protocol {
  return {
    contentType: isJson ? connect.contentTypeUnaryJson : connect.contentTypeUnaryProto,
    isJson,
    hasEnvelopes: false,
    isBase64: false,
    encodingHeader: 'content-encoding',
    timeoutHeader: 'connect-timeout-ms',
    parseTimeout: connect.parseTimeout,
    frame: (message) => message,
    ending: () => nothing,
  };
}

function connectStream(isJson: boolean): Protocol {
  return {
    ...connectUnary(isJson),
    contentType: isJson ? connect.contentTypeStreamJson : connect.contentTypeStreamProto,
    hasEnvelopes: true,
    encodingHeader: 'connect-content-encoding',
    frame: (message) => encodeEnvelope(0, message),
    ending: (error) => encodeEnvelope(connect.endStreamFlag, Buffer.from(error ? errorMember(error) : '{}')),
  };
}

/** Our own, for curl: a stream that is asked for with plain JSON is answered with a line for each message. */
function jsonLines(): Protocol {
  return {
    ...connectUnary(true),
    contentType: 'application/x-ndjson',
    frame: (message) => Buffer.concat([message, Buffer.from('\n')]),
    ending: (error) => (error ? Buffer.from(`${errorMember(error)}\n`) : nothing),
  };
}

function grpcWebProtocol(isJson: boolean, isBase64: boolean): Protocol {
  const envelope = (flags: number, data: Uint8Array) => {
    const bytes = encodeEnvelope(flags, data);
    return isBase64 ? Buffer.from(Buffer.from(bytes).toString('base64')) : bytes;
  };
  return {
    contentType: `application/grpc-web${isBase64 ? '-text' : ''}+${isJson ? 'json' : 'proto'}`,
    isJson,
    hasEnvelopes: true,
    isBase64,
    encodingHeader: 'grpc-encoding',
    timeoutHeader: 'grpc-timeout',
    parseTimeout: grpcWeb.parseTimeout,
    frame: (message) => envelope(0, message),
    ending(error) {
      const trailers = grpcWeb.setTrailerStatus(new Headers(), error && toConnectError(error));
      return envelope(grpcWeb.trailerFlag, grpcWeb.trailerSerialize(trailers));
    },
  };
}

function errorMember(error: ApiError): string {
  return `{"error":${errorJson(error)}}`;
}

function toConnectError(error: ApiError): ConnectError {
  return withoutStacks(() => new ConnectError(error.message, error.code, undefined, detailsOf(error)));
}
