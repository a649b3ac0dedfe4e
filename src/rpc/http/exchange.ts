import type { IncomingMessage, ServerResponse } from 'node:http';
import { type Message, toBinary } from '@bufbuild/protobuf';
import { codeToHttpStatus } from '@connectrpc/connect/protocol-connect';
import { ApiError, quote } from '../../platform/errors.js';
import type { BodyMeter } from '../body-meter.js';
import type { Endpoint } from '../endpoint.js';
import type { Exchange } from '../exchange.js';
import { cancelled, deadlineExceeded } from '../faults.js';
import { readMessage } from './body.js';
import type { JsonEncoder } from './json-encoder.js';
import { errorJson, type Protocol } from './protocols.js';

/** A timer cannot wait longer. */
const maxTimeoutMs = 2 ** 31 - 1;

/**
 * A call over Connect or gRPC-Web. It is built from Connect's protocol functions rather than its
 * handler, which decodes before the caller is known, holds a stream's headers back until the first
 * message, and encodes every message anew for each stream.
 */
export class HttpExchange implements Exchange {
  readonly transport = 'http';
  readonly hasPings = false;
  readonly peerAddress: string;
  onAbort: Exchange['onAbort'];
  onClose: Exchange['onClose'];

  #deadline: NodeJS.Timeout | undefined;
  #isEnded = false;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly json: JsonEncoder,
    private readonly protocol: Protocol,
    private readonly request: IncomingMessage,
    private readonly response: ServerResponse,
  ) {
    this.peerAddress = request.socket.remoteAddress ?? '';
    response.once('close', () => {
      if (!this.#isEnded) this.onAbort?.(cancelled());
      clearTimeout(this.#deadline);
      this.onClose?.();
    });
  }

  header(name: string): string | undefined {
    return headerOf(this.request, name);
  }

  get isJson(): boolean {
    return this.protocol.isJson;
  }

  async readBody(maxBytes: number, meter: BodyMeter): Promise<Uint8Array> {
    this.#startDeadline();
    return await readMessage(
      this.request,
      this.protocol,
      this.header(this.protocol.encodingHeader),
      maxBytes,
      meter,
    );
  }

  setHeader(name: string, value: string): void {
    if (!this.response.headersSent) this.response.setHeader(name, value);
  }

  reply(message: Message): void {
    const { protocol } = this;
    const bytes = protocol.isJson
      ? this.json.encode(message)
      : toBinary(this.endpoint.method.output, message);
    this.#isEnded = true;
    send(
      this.response,
      200,
      protocol.contentType,
      Buffer.concat([protocol.frame(bytes), protocol.ending(undefined)]),
    );
  }

  open(): void {
    // nginx would otherwise hold messages back until its buffer is full.
    this.response.writeHead(200, { 'content-type': this.protocol.contentType, 'x-accel-buffering': 'no' });
    // HTTP/2 has sent them already.
    if (this.request.httpVersionMajor === 1) this.response.flushHeaders();
  }

  write(bytes: Uint8Array, onFlushed: () => void): void {
    this.response.write(
      this.protocol.frame(this.protocol.isJson ? this.json.convert(bytes) : bytes),
      onFlushed,
    );
  }

  end(error?: ApiError): void {
    const { protocol, response } = this;
    this.#isEnded = true;
    if (response.headersSent) response.end(protocol.ending(error));
    else if (error && !protocol.hasEnvelopes) sendError(response, codeToHttpStatus(error.code), error);
    else send(response, 200, protocol.contentType, protocol.ending(error));
  }

  reset(): void {
    this.response.destroy();
  }

  #startDeadline(): void {
    const { timeoutHeader, parseTimeout } = this.protocol;
    const value = this.header(timeoutHeader);
    if (!value || this.#isEnded) return;
    const { timeoutMs } = parseTimeout(value, Number.POSITIVE_INFINITY);
    if (timeoutMs === undefined) {
      throw new ApiError('INVALID_HEADER', `${timeoutHeader} is ${quote(value)}, which is not a timeout.`);
    }
    if (timeoutMs <= maxTimeoutMs)
      this.#deadline = setTimeout(() => this.onAbort?.(deadlineExceeded()), timeoutMs);
  }
}

export function headerOf(request: IncomingMessage, name: string): string | undefined {
  return request.headers[name]?.toString() || undefined;
}

export function send(
  response: ServerResponse,
  status: number,
  contentType: string,
  body: string | Uint8Array,
): void {
  response.writeHead(status, { 'content-type': contentType, 'content-length': Buffer.byteLength(body) });
  response.end(body);
}

export function sendError(response: ServerResponse, status: number, error: ApiError): void {
  send(response, status, 'application/json', errorJson(error));
}
