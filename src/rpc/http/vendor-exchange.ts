import type { IncomingMessage, ServerResponse } from 'node:http';
import { create, type DescMethod, fromBinary, type Message, toBinary } from '@bufbuild/protobuf';
import type { ApiError } from '../../platform/errors.js';
import type { BodyMeter } from '../body-meter.js';
import type { Caller } from '../caller.js';
import { parseJson } from '../decoding.js';
import type { Exchange } from '../exchange.js';
import { cancelled } from '../faults.js';
import { readBody } from './body.js';
import { headerOf, send } from './exchange.js';
import { sendAnswer } from './route-exchange.js';
import type { Head, Translation, VendorEvent, VendorRequest, VendorRoute } from './vendor-route.js';

/** A call that came in by another vendor's protocol. */
export class VendorExchange implements Exchange, VendorRequest, Head {
  readonly transport = 'http';
  readonly isJson = false;
  readonly hasPings = false;
  readonly peerAddress: string;
  onAbort: Exchange['onAbort'];
  onClose: Exchange['onClose'];
  text = '';
  body: unknown;
  status = 200;

  #translation: Translation | undefined;
  #whole = '';

  constructor(
    private route: VendorRoute,
    readonly rest: string,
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

  async readBody(maxBytes: number, meter: BodyMeter): Promise<Uint8Array> {
    if (this.request.method === 'POST' && !this.text)
      ({ text: this.text, value: this.body } = parseJson(await readBody(this.request, maxBytes, meter)));
    this.#translation = await this.route.translate(this);
    const { input } = this.route.rpc;
    return toBinary(input, create(input, this.#translation.request));
  }

  divert(caller: Caller): Promise<DescMethod | undefined> | undefined {
    return this.route.divert?.(this, caller)?.then((other) => {
      this.route = other ?? this.route;
      return other?.rpc;
    });
  }

  setHeader(name: string, value: string): void {
    if (!this.response.headersSent) this.response.setHeader(name, value);
  }

  reply(message: Message): void {
    this.#whole = this.#render(message)[0]?.dataJson ?? '';
    this.end();
  }

  /** The headers wait for the first message, which may add to them. */
  open(): void {}

  write(bytes: Uint8Array, onFlushed: () => void): void {
    const events = bytes.length > 0 ? this.#render(fromBinary(this.route.rpc.output, bytes)) : [];
    if (!this.#translation?.isStreamed) {
      this.#whole = events[0]?.dataJson ?? this.#whole;
      queueMicrotask(onFlushed);
      return;
    }
    if (!this.response.headersSent)
      this.response.writeHead(this.status, {
        'content-type': 'text/event-stream',
        'cache-control': 'no-cache',
        'x-accel-buffering': 'no',
      });
    this.response.write(events.map(frame).join('') || ':\n\n', onFlushed);
  }

  end(error?: ApiError): void {
    const { response } = this;
    const refusal = error && this.route.refuse(error, this, String(response.getHeader('x-request-id')));
    if (response.headersSent)
      response.end(
        refusal
          ? (this.#translation?.interrupt?.(refusal) ?? [{ dataJson: refusal.body }]).map(frame).join('')
          : '',
      );
    else if (refusal) sendAnswer(response, refusal);
    else if (this.#whole) send(response, this.status, 'application/json', this.#whole);
    else sendAnswer(response, { status: this.status, headers: {}, body: '' });
  }

  reset(): void {
    this.response.destroy();
  }

  #render(message: Message): readonly VendorEvent[] {
    return this.#translation?.render(message, this) ?? [];
  }
}

function frame({ type, dataJson }: VendorEvent): string {
  return `${type ? `event: ${type}\n` : ''}data: ${dataJson}\n\n`;
}
