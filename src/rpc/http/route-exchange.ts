import type { IncomingMessage, ServerResponse } from 'node:http';
import { create, type Message, toBinary } from '@bufbuild/protobuf';
import { codeToHttpStatus } from '@connectrpc/connect/protocol-connect';
import type { ApiError } from '../../platform/errors.js';
import type { BodyMeter } from '../body-meter.js';
import type { UnaryExchange } from '../exchange.js';
import { cancelled } from '../faults.js';
import { readBody } from './body.js';
import { headerOf, sendError } from './exchange.js';
import type { Answer, Route, RouteRequest } from './route.js';

/** A call that came in by a plain HTTP route. */
export class RouteExchange implements UnaryExchange, RouteRequest {
  readonly transport = 'http';
  readonly isJson = false;
  readonly peerAddress: string;
  onAbort: UnaryExchange['onAbort'];
  onClose: UnaryExchange['onClose'];

  constructor(
    private readonly route: Route,
    readonly rest: string,
    public fields: URLSearchParams,
    private readonly request: IncomingMessage,
    private readonly response: ServerResponse,
  ) {
    this.peerAddress = request.socket.remoteAddress ?? '';
    response.once('close', () => {
      if (!response.headersSent) this.onAbort?.(cancelled());
      this.onClose?.();
    });
  }

  header(name: string): string | undefined {
    return headerOf(this.request, name);
  }

  async readBody(maxBytes: number, meter: BodyMeter): Promise<Uint8Array> {
    if (this.request.method === 'POST')
      this.fields = new URLSearchParams((await readBody(this.request, maxBytes, meter)).toString());
    const { input } = this.route.rpc;
    return toBinary(input, create(input, this.route.read(this)));
  }

  setHeader(name: string, value: string): void {
    if (!this.response.headersSent) this.response.setHeader(name, value);
  }

  reply(message: Message): void {
    sendAnswer(this.response, this.route.answer(message));
  }

  end(error: ApiError): void {
    const status = codeToHttpStatus(error.code);
    const answer = this.route.refuse?.(error, status, this);
    if (answer) sendAnswer(this.response, answer);
    else sendError(this.response, status, error);
  }

  reset(): void {
    this.response.destroy();
  }
}

export function sendAnswer(response: ServerResponse, { status, headers, body }: Answer): void {
  response.writeHead(status, { ...headers, 'content-length': Buffer.byteLength(body) }).end(body);
}
