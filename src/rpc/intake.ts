import { once } from 'node:events';
import type { Message } from '@bufbuild/protobuf';
import type { Config } from '../platform/config/config.js';
import type { ApiError } from '../platform/errors.js';
import { BodyMeter } from './body-meter.js';
import { maxAnonymousRequestBytes, maxRequestBytes } from './decoding.js';
import { toApiError } from './faults.js';
import type { Passage } from './passage.js';
import { RequestMemory } from './request-memory.js';
import type { StallWatch } from './stall-watch.js';
import type { UploadShape } from './uploads/shape.js';
import { Upload } from './uploads/upload.js';

const maxAnonymousBytes = 16 * 1024 * 1024;

/** Reads requests, within the time and the memory that they may take. */
export class Intake {
  readonly #uploads: RequestMemory;
  readonly #bodies: RequestMemory;
  readonly #anonymous = new RequestMemory('large requests', {
    maxBytes: maxAnonymousBytes,
    maxOrganizationBytes: Number.POSITIVE_INFINITY,
  });

  constructor(
    { uploads, load: { maxRequestBytes: maxBytes } }: Config,
    private readonly stalls: StallWatch,
  ) {
    this.#uploads = new RequestMemory('uploads', uploads);
    this.#bodies = new RequestMemory('large requests', { maxBytes, maxOrganizationBytes: 0.75 * maxBytes });
  }

  /** Gives the body, or why it could not be read. */
  async receive(passage: Passage): Promise<Uint8Array | ApiError> {
    const { call, exchange } = passage;
    const organizationId = call.identified?.organizationId;
    call.throwIfAborted();
    const meter = new BodyMeter(organizationId ? this.#bodies : this.#anonymous, organizationId ?? '');
    passage.body = meter;
    this.stalls.begin(exchange, organizationId);
    let body: Uint8Array | ApiError;
    try {
      body = await exchange.readBody(organizationId ? maxRequestBytes : maxAnonymousRequestBytes, meter);
      // It may have been packed.
      if (!exchange.credential) meter.growTo(body.length);
    } catch (error) {
      body = toApiError(error, call.requestId);
    }
    call.throwIfAborted();
    this.stalls.end(exchange);
    return body;
  }

  async receiveUpload(passage: Passage, shape: UploadShape): Promise<Message> {
    const { call, exchange } = passage;
    call.throwIfAborted();
    const renew = () => this.stalls.begin(exchange, call.caller.organizationId);
    const upload = new Upload(shape, call, this.#uploads, renew);
    passage.upload = upload;
    renew();
    await Promise.race([exchange.readUpload?.(upload), once(call.signal, 'abort')]);
    call.throwIfAborted();
    this.stalls.end(exchange);
    return upload.finish();
  }
}
