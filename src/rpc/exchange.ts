import type { DescMethod, Message } from '@bufbuild/protobuf';
import type { ApiError } from '../platform/errors.js';
import type { Credential } from './admission.js';
import type { BodyMeter } from './body-meter.js';
import type { Caller } from './caller.js';
import type { Upload } from './uploads/upload.js';

export interface RequestHeaders {
  /** Takes a name in lower case. A header that is empty counts as absent. */
  header(name: string): string | undefined;
}

/** One request and its one answer, as a transport presents them to the pipeline. */
export interface UnaryExchange extends RequestHeaders {
  readonly transport: 'grpc' | 'http' | 'local';
  /** Of a call that the server makes itself, in place of headers. */
  readonly credential?: Credential;
  /** Whether the body is JSON rather than binary. */
  readonly isJson: boolean;
  readonly peerAddress: string;

  /** Set by the pipeline. Called when the deadline passes or the caller leaves. */
  onAbort: ((reason: ApiError) => void) | undefined;
  /** Set by the pipeline. Called once the transport holds nothing more of the exchange. */
  onClose: (() => void) | undefined;

  /** Nothing of the body is read before this, so a caller with no credential costs no memory. */
  readBody(maxBytes: number, meter: BodyMeter): Promise<Uint8Array>;

  /** Once the body is read: the RPC that it has turned out to be for, if that is another. The call then begins again. */
  divert?(caller: Caller): Promise<DescMethod | undefined> | undefined;

  /** In its place for an RPC that streams its request, on the transports that can carry one. */
  readUpload?(upload: Upload): Promise<void>;

  /** Has no effect once the headers are sent. */
  setHeader(name: string, value: string): void;

  /** Answers a unary call. */
  reply(message: Message): void;

  /** Refuses the call. */
  end(error: ApiError): void;

  /** Breaks the exchange off, and drops what the caller has not read. */
  reset(): void;
}

/** An exchange whose answer can also be a stream. */
export interface Exchange extends UnaryExchange {
  /** Whether the transport keeps an idle stream alive by itself. */
  readonly hasPings: boolean;

  /** Sends a stream's headers. */
  open(): void;

  /** Sends a message of an open stream, given in binary, and calls back once it has left the process. */
  write(bytes: Uint8Array, onFlushed: () => void): void;

  /** Ends a stream, or refuses any call. */
  end(error?: ApiError): void;
}
