import { createHash, type Hash } from 'node:crypto';
import { create, type Message } from '@bufbuild/protobuf';
import { ApiError, formatCount } from '../../platform/errors.js';
import type { Call } from '../call.js';
import { maxRequestBytes } from '../decoding.js';
import { tooLarge } from '../faults.js';
import type { RequestMemory } from '../request-memory.js';
import type { UploadShape } from './shape.js';

const KiB = 1024;
export const maxUploadBytes = 50 * KiB * KiB;
/** With its fields and its framing. */
const maxWireBytes = maxUploadBytes + maxRequestBytes;
/** After this, moving no longer keeps an upload from being cut off. The largest needs 15 kB/s. */
export const maxUploadMs = 3_600_000;
const maxMessages = 100_000;
/** The sizes that the content's buffer grows through. Doubling would end with copies that block the event loop. */
const capacities = [256 * KiB, 4 * KiB * KiB, maxUploadBytes] as const;

/** Gathers what a transport reads of a streamed request into one request. Each step throws if it is refused. */
export class Upload {
  #first: Message | undefined;
  #buffer = Buffer.alloc(0);
  #length = 0;
  #messageCount = 0;
  #wireBytes = 0;
  #expectedBytes = 0;
  #heldBytes = 0;
  #isReading = true;
  readonly #startedAt = performance.now();
  /** For the fingerprint of an idempotency key, as the bytes come. */
  readonly #hash: Hash | undefined;

  constructor(
    readonly shape: UploadShape,
    private readonly call: Call,
    private readonly memory: RequestMemory,
    private readonly onMoved: () => void,
  ) {
    this.#hash = call.header('idempotency-key') ? createHash('sha256') : undefined;
    // Even one that sends nothing takes some, so that their number has a limit.
    this.#hold(capacities[0]);
  }

  /** The request has said how long it is, so it can be refused before any of it is read. */
  expect(wireBytes: number): void {
    if (wireBytes > maxWireBytes) throw tooLarge(`has ${formatCount(wireBytes)} bytes`, maxUploadBytes);
    this.#expectedBytes = Math.min(wireBytes, maxUploadBytes);
    this.#hold(this.#expectedBytes);
  }

  /** Bytes have come, which the transport may hold until they make a whole message. */
  arrived(wireBytes: number): void {
    this.#requireReading();
    this.#wireBytes += wireBytes;
    if (this.#wireBytes > maxWireBytes)
      throw tooLarge(`has at least ${formatCount(this.#wireBytes)} bytes`, maxUploadBytes);
    this.#hold(this.#wireBytes);
    if (performance.now() - this.#startedAt < maxUploadMs) this.onMoved();
  }

  addMessage(bytes: Uint8Array): void {
    if (++this.#messageCount > maxMessages)
      throw new ApiError(
        'REQUEST_TOO_LARGE',
        `The request has more than ${formatCount(maxMessages)} messages, which is the limit. Send larger parts, such as 1 MiB.`,
      );
    const { decoder, validate } = this.call.endpoint;
    const message = decoder.fromBinary(bytes);
    this.#first ??= validate(message);
    const part = Reflect.get(message, this.shape.part.localName);
    if (!part) return;
    this.addContent(part[this.shape.content.localName]);
    // The first message is kept, and must not keep its buffer.
    part[this.shape.content.localName] = new Uint8Array(0);
  }

  /** For a transport that has the part's fields apart from its content. */
  setFields(fields: Record<string, unknown>): void {
    const { method, validate } = this.call.endpoint;
    this.#first = validate(create(method.input, { [this.shape.part.localName]: fields }));
  }

  addContent(bytes: Uint8Array): void {
    this.#requireReading();
    const length = this.#length + bytes.length;
    if (length > this.#buffer.length) this.#grow(length);
    this.#buffer.set(bytes, this.#length);
    this.#length = length;
    this.#hash?.update(bytes);
  }

  /** Gives the whole request, which is valid. */
  finish(): Message {
    this.#isReading = false;
    if (!this.#first) throw new ApiError('MALFORMED_REQUEST', 'The request ended without a message.');
    const part = Reflect.get(this.#first, this.shape.part.localName);
    if (part) part[this.shape.content.localName] = this.#buffer.subarray(0, this.#length);
    return this.#first;
  }

  /** The content's SHA-256, if the call has an idempotency key. */
  digest(): Uint8Array | undefined {
    return this.#hash?.digest();
  }

  /** The transport may keep this object for as long as a refused caller goes on sending. */
  release(): void {
    this.#isReading = false;
    this.#first = undefined;
    this.#buffer = Buffer.alloc(0);
    this.memory.giveBack(this.call.caller.organizationId, this.#heldBytes);
    this.#heldBytes = 0;
  }

  #requireReading(): void {
    this.call.throwIfAborted();
    if (!this.#isReading) throw new Error('The upload has ended');
  }

  #grow(length: number): void {
    const capacity = [this.#expectedBytes, ...capacities].find((bytes) => bytes >= length);
    if (!capacity) throw tooLarge(`has at least ${formatCount(length)} bytes of content`, maxUploadBytes);
    this.#hold(capacity);
    // The system gives zeroed pages as they are first written, so this costs nothing now.
    const buffer = Buffer.alloc(capacity);
    this.#buffer.copy(buffer, 0, 0, this.#length);
    this.#buffer = buffer;
  }

  #hold(bytes: number): void {
    if (bytes <= this.#heldBytes) return;
    this.memory.take(this.call.caller.organizationId, bytes - this.#heldBytes);
    this.#heldBytes = bytes;
  }
}
