import { constants, type ServerHttp2Stream } from 'node:http2';
import { create, type Message, toBinary } from '@bufbuild/protobuf';
import { anyPack } from '@bufbuild/protobuf/wkt';
import { Metadata, type ServerInterceptingCallInterface, status } from '@grpc/grpc-js';
import { StatusSchema } from '../../../gen/google/rpc/status_pb.js';
import { ApiError, formatCount } from '../../platform/errors.js';
import type { BodyMeter } from '../body-meter.js';
import type { Endpoint } from '../endpoint.js';
import type { Exchange } from '../exchange.js';
import { cancelled, deadlineExceeded, detailsOf, tooLarge } from '../faults.js';
import type { Upload } from '../uploads/upload.js';
import { roundTrip } from './round-trip.js';

const prefixBytes = 5;
const ok = { code: status.OK, details: 'OK' };

/**
 * A gRPC call, driven through grpc-js's interceptor interface. Its handler interface would read the
 * body before the caller is known, and would wait for each message of a stream before the next.
 */
export class GrpcExchange implements Exchange {
  readonly transport = 'grpc';
  readonly isJson = false;
  readonly hasPings = true;
  onAbort: Exchange['onAbort'];
  onClose: Exchange['onClose'];

  /**
   * grpc-js keeps it private. But it can end a call only with a status, which waits behind all that
   * is unread, and it calls a call over while the stream still holds data.
   */
  readonly #stream: ServerHttp2Stream;
  #requestHeaders: Metadata | undefined;
  /** Until they are sent. */
  #responseHeaders: Metadata | undefined = new Metadata();
  #reading: { resolve(body: Uint8Array): void; reject(error: unknown): void } | undefined;
  /** Set for an upload, which takes more than one message. */
  #onHalfClose: (() => void) | undefined;
  #isEnded = false;
  #isOver = false;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly call: ServerInterceptingCallInterface,
    private readonly onStart: (exchange: GrpcExchange) => void,
  ) {
    this.#stream = Reflect.get(call, 'stream');
    this.#stream.on('close', () => this.onClose?.());
  }

  get peerAddress(): string {
    return this.call.getConnectionInfo().remoteAddress ?? '';
  }

  header(name: string): string | undefined {
    return this.#requestHeaders?.get(name).join(', ') || undefined;
  }

  /** grpc-js has one limit for all RPCs, and would gather a message up to that before anyone sees it. */
  readBody(maxBytes: number, meter: BodyMeter): Promise<Uint8Array> {
    let bytes = -prefixBytes;
    this.#stream.on('data', (chunk: Buffer) => {
      bytes += chunk.length;
      try {
        if (bytes > maxBytes) throw tooLarge(`has at least ${formatCount(bytes)} bytes`, maxBytes);
        meter.growTo(bytes);
      } catch (error) {
        this.#reading?.reject(error);
      }
    });
    return this.#readMessage();
  }

  readUpload(upload: Upload): Promise<void> {
    return new Promise((resolve, reject) => {
      const onData = (chunk: Buffer) => {
        try {
          upload.arrived(chunk.length);
        } catch (error) {
          this.#stream.off('data', onData);
          reject(error);
        }
      };
      // Through a promise, since grpc-js answers at once while it has messages, and would fill the stack.
      const readNext = (): void => {
        this.#readMessage()
          .then((bytes) => upload.addMessage(bytes))
          .then(readNext, reject);
      };
      // Node's clients cancel by ending the request and then resetting it, so an end may be that of half a file.
      this.#onHalfClose = () => {
        const { session } = this.#stream;
        if (session) resolve(roundTrip(session));
      };
      this.#stream.on('data', onData);
      readNext();
    });
  }

  setHeader(name: string, value: string): void {
    this.#responseHeaders?.set(name, value);
  }

  reply(message: Message): void {
    const bytes = toBinary(this.endpoint.method.output, message);
    this.open();
    this.write(bytes, ignore);
    this.end();
  }

  open(): void {
    if (this.#responseHeaders) this.call.sendMetadata(this.#responseHeaders);
    this.#responseHeaders = undefined;
  }

  write(bytes: Uint8Array, onFlushed: () => void): void {
    this.call.sendMessage(bytes, onFlushed);
  }

  end(error?: ApiError): void {
    this.#isEnded = true;
    if (!error) {
      this.open();
      this.call.sendStatus(ok);
      return;
    }
    // A refusal is one frame, so headers that were not sent go with the status.
    const metadata = this.#responseHeaders ?? new Metadata();
    const code: number = error.code;
    const details = detailsOf(error).map(({ desc, value }) => anyPack(desc, value));
    const encoded = toBinary(StatusSchema, create(StatusSchema, { code, message: error.message, details }));
    metadata.set('grpc-status-details-bin', Buffer.from(encoded));
    this.call.sendStatus({ code, details: error.message, metadata });
  }

  reset(): void {
    // Clients read this code as RESOURCE_EXHAUSTED.
    this.#stream.close(constants.NGHTTP2_ENHANCE_YOUR_CALM);
  }

  #readMessage(): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      this.#reading = { resolve, reject };
      if (this.#isOver) reject(cancelled());
      else this.call.startRead();
    });
  }

  // What follows is grpc-js's listener interface.

  onReceiveMetadata(metadata: Metadata): void {
    this.#requestHeaders = metadata;
    this.onStart(this);
  }

  /** Waiting for the end of a request that is one message would let a caller park it in memory. */
  onReceiveMessage(body: Buffer): void {
    this.#reading?.resolve(body);
    this.#reading = undefined;
  }

  onReceiveHalfClose(): void {
    if (this.#onHalfClose) this.#onHalfClose();
    else this.#reading?.reject(new ApiError('MALFORMED_REQUEST', 'The request ended without a message.'));
  }

  /** Called at the end of every call, whatever ended it. */
  onCancel(): void {
    this.#isOver = true;
    if (!this.#isEnded) {
      const reason = Date.now() >= Number(this.call.getDeadline()) - 1 ? deadlineExceeded() : cancelled();
      this.onAbort?.(reason);
      this.#reading?.reject(reason);
    }
  }
}

function ignore(): void {}
