import type { IncomingMessage, ServerResponse } from 'node:http';
import { create, fromBinary, type Message, toBinary } from '@bufbuild/protobuf';
import { ApiError, messageOf, shorten } from '../../platform/errors.js';
import { checkJsonCount } from '../decoding.js';
import type { Exchange } from '../exchange.js';
import { cancelled } from '../faults.js';
import { readBody } from './body.js';
import { headerOf, send } from './exchange.js';
import { sendAnswer } from './route-exchange.js';
import type { Translation, VendorRoute } from './vendor-route.js';

/** A call that came in by another vendor's protocol. */
export class VendorExchange implements Exchange {
  readonly transport = 'http';
  readonly isJson = false;
  readonly hasPings = false;
  readonly peerAddress: string;
  onAbort: Exchange['onAbort'];
  onClose: Exchange['onClose'];

  #translation: Translation | undefined;
  #whole = '';

  constructor(
    private readonly route: VendorRoute,
    private readonly request: IncomingMessage,
    private readonly response: ServerResponse,
  ) {
    this.peerAddress = request.socket.remoteAddress ?? '';
    response.once('close', () => {
      if (!response.writableEnded) this.onAbort?.(cancelled());
      this.onClose?.();
    });
  }

  header(name: string): string | undefined {
    return headerOf(this.request, name);
  }

  async readBody(maxBytes: number): Promise<Uint8Array> {
    const body = this.request.method === 'POST' ? parse(await readBody(this.request, maxBytes)) : undefined;
    this.#translation = await this.route.translate(body);
    const { input } = this.route.rpc;
    return toBinary(input, create(input, this.#translation.request));
  }

  readonly setHeader = (name: string, value: string): void => {
    if (!this.response.headersSent) this.response.setHeader(name, value);
  };

  reply(message: Message): void {
    [this.#whole = ''] = this.#render(message);
    this.end();
  }

  /** The headers wait for the first message, which may add to them. */
  open(): void {}

  write(bytes: Uint8Array, onFlushed: () => void): void {
    const rendered = bytes.length > 0 ? this.#render(fromBinary(this.route.rpc.output, bytes)) : [];
    if (!this.#translation?.isStreamed) {
      this.#whole = rendered[0] ?? this.#whole;
      queueMicrotask(onFlushed);
      return;
    }
    if (!this.response.headersSent)
      this.response.writeHead(200, {
        'content-type': 'text/event-stream',
        'cache-control': 'no-cache',
        'x-accel-buffering': 'no',
      });
    this.response.write(rendered.map((data) => `data: ${data}\n\n`).join('') || ':\n\n', onFlushed);
  }

  end(error?: ApiError): void {
    const { response, route } = this;
    if (response.headersSent) response.end(error ? `data: ${route.refuse(error).body}\n\n` : '');
    else if (error) sendAnswer(response, route.refuse(error));
    else send(response, 200, 'application/json', this.#whole);
  }

  reset(): void {
    this.response.destroy();
  }

  #render(message: Message): string[] {
    return this.#translation?.render(message, this.setHeader) ?? [];
  }
}

function parse(bytes: Buffer): unknown {
  checkJsonCount(bytes);
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch (error) {
    throw new ApiError(
      'MALFORMED_REQUEST',
      `The request is not JSON in UTF-8: ${shorten(messageOf(error), 120)}.`,
    );
  }
}
