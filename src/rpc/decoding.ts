import {
  type DescMessage,
  fromBinary,
  fromJson,
  getOption,
  type JsonValue,
  type Message,
} from '@bufbuild/protobuf';
import { BinaryReader } from '@bufbuild/protobuf/wire';
import { bounds } from '../../gen/mandate/api/v1/options_pb.js';
import { ApiError, invalidField, messageOf, shorten } from '../platform/errors.js';
import { tooManyItems } from './bounds.js';

export const maxRequestBytes = 10 * 1024 * 1024;

/** Reads one type of request, and blames the caller for what cannot be read. */
export class RequestDecoder {
  readonly #utf8 = new TextDecoder('utf-8', { fatal: true });
  /** Counted before decoding: 10 MB of empty items would be five million objects. */
  readonly #lists;

  constructor(private readonly schema: DescMessage) {
    this.#lists = schema.fields
      .map((field) => ({ field, maxCount: getOption(field, bounds).maxCount }))
      .filter(({ maxCount }) => maxCount > 0);
  }

  fromBinary(bytes: Uint8Array): Message {
    try {
      for (const { field, maxCount } of this.#lists)
        checkCount(field.name, countField(bytes, field.number), maxCount);
      return fromBinary(this.schema, bytes, { readUnknownFields: false });
    } catch (error) {
      throw this.#malformed(error);
    }
  }

  fromJson(bytes: Uint8Array): Message {
    try {
      // curl sends no body unless it is given one.
      const json: JsonValue = bytes.length === 0 ? {} : JSON.parse(this.#utf8.decode(bytes));
      for (const { field, maxCount } of this.#lists) {
        const items = Object(json)[field.jsonName] ?? Object(json)[field.name];
        if (Array.isArray(items)) checkCount(field.name, items.length, maxCount);
      }
      return fromJson(this.schema, json);
    } catch (error) {
      throw this.#malformed(error);
    }
  }

  #malformed(error: unknown): ApiError {
    if (error instanceof ApiError) return error;
    const cause = shorten(messageOf(error), 250);
    return new ApiError('MALFORMED_REQUEST', `The request is not a valid ${this.schema.name}: ${cause}.`);
  }
}

function checkCount(name: string, count: number, maxCount: number): void {
  if (count > maxCount) throw invalidField(name, tooManyItems(count, maxCount));
}

function countField(bytes: Uint8Array, fieldNumber: number): number {
  const reader = new BinaryReader(bytes);
  let count = 0;
  while (reader.pos < reader.len) {
    const [number, wireType] = reader.tag();
    reader.skip(wireType, number);
    if (number === fieldNumber) count++;
  }
  return count;
}
