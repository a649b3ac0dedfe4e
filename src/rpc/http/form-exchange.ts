import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Message } from '@bufbuild/protobuf';
import { codeToHttpStatus } from '@connectrpc/connect/protocol-connect';
import type { ApiError } from '../../platform/errors.js';
import type { BodyMeter } from '../body-meter.js';
import type { UnaryExchange } from '../exchange.js';
import { cancelled } from '../faults.js';
import type { Upload } from '../uploads/upload.js';
import { readBody } from './body.js';
import { headerOf, send, sendError } from './exchange.js';
import { type FormRoute, readForm } from './form.js';
import type { JsonEncoder } from './json-encoder.js';

/** A call that came in as a multipart form, and is answered in JSON. */
export class FormExchange implements UnaryExchange {
  readonly transport = 'http';
  readonly isJson = false;
  readonly peerAddress: string;
  onAbort: UnaryExchange['onAbort'];
  onClose: UnaryExchange['onClose'];

  constructor(
    private readonly route: FormRoute,
    private readonly json: JsonEncoder,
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

  readBody(maxBytes: number, meter: BodyMeter): Promise<Uint8Array> {
    return readBody(this.request, maxBytes, meter);
  }

  readUpload(upload: Upload): Promise<void> {
    return readForm(this.route, this.request, upload);
  }

  setHeader(name: string, value: string): void {
    if (!this.response.headersSent) this.response.setHeader(name, value);
  }

  reply(message: Message): void {
    send(this.response, 200, 'application/json', this.json.encode(message));
  }

  end(error: ApiError): void {
    sendError(this.response, codeToHttpStatus(error.code), error);
  }

  reset(): void {
    this.response.destroy();
  }
}
