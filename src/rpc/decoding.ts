import {
  type DescField,
  type DescMessage,
  fromBinary,
  fromJson,
  getOption,
  type JsonValue,
  type Message,
} from '@bufbuild/protobuf';
import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import { bounds } from '../../gen/mandate/api/v1/options_pb.js';
import { ApiError, formatCount, invalidField, messageOf, shorten } from '../platform/errors.js';
import { tooManyItems } from './bounds.js';
import { tooManyBytes } from './json-bounds.js';

export const maxRequestBytes = 10 * 1024 * 1024;
/** Anyone may call a public RPC, and must not be able to fill memory by it. */
export const maxAnonymousRequestBytes = 64 * 1024;

/** A larger body has its lists counted before it is decoded: 10 MB of empty items are five million objects. */
const minCountedBytes = 64 * 1024;
const maxValues = 100_000;
/** In a list, a one-digit number takes 2 bytes as JSON and 11 in a `Struct`. Nothing grows more. */
const maxStructGrowth = 6;

/** Reads one type of request, and blames the caller for what cannot be read. */
export class RequestDecoder {
  readonly #utf8 = new TextDecoder('utf-8', { fatal: true });

  constructor(private readonly schema: DescMessage) {}

  fromBinary(bytes: Uint8Array): Message {
    try {
      if (bytes.length > minCountedBytes) checkCounts(this.schema, bytes, '');
      return fromBinary(this.schema, bytes, { readUnknownFields: false });
    } catch (error) {
      throw this.#malformed(error);
    }
  }

  fromJson(bytes: Uint8Array): Message {
    try {
      checkJsonCount(bytes);
      // curl sends no body unless it is given one.
      const json: JsonValue = bytes.length === 0 ? {} : JSON.parse(this.#utf8.decode(bytes));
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

/** Reads a body that is in no schema of ours. */
export function parseJson(bytes: Uint8Array): { text: string; value: unknown } {
  checkJsonCount(bytes);
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return { text, value: JSON.parse(text) };
  } catch (error) {
    throw new ApiError(
      'MALFORMED_REQUEST',
      `The request is not JSON in UTF-8: ${shorten(messageOf(error), 120)}.`,
    );
  }
}

function checkCounts(schema: DescMessage, bytes: Uint8Array, path: string): void {
  const counts = new Map<DescField, number>();
  const sizes = new Map<DescField, number>();
  // Reading an option decodes it anew, which for each of millions of items would take many seconds.
  const maxSizes = new Map(schema.fields.map((field) => [field, getOption(field, bounds).maxBytes]));
  for (const reader = new BinaryReader(bytes); reader.pos < reader.len; ) {
    const [number, wireType] = reader.tag();
    const field = schema.fields.find((candidate) => candidate.number === number);
    if (field?.fieldKind === 'list') counts.set(field, (counts.get(field) ?? 0) + 1);
    if (!field?.message || wireType !== WireType.LengthDelimited) {
      reader.skip(wireType, number);
      continue;
    }
    const inner = reader.bytes();
    const maxBytes = maxSizes.get(field) ?? 0;
    if (maxBytes > 0) {
      // A field that comes again is merged with what came before.
      const size = (sizes.get(field) ?? 0) + inner.length;
      sizes.set(field, size);
      if (size > maxBytes * maxStructGrowth)
        throw invalidField(path + field.name, tooManyBytes(`over ${formatCount(maxBytes)}`, maxBytes));
    } else if (inner.length > minCountedBytes) checkCounts(field.message, inner, `${path}${field.name}.`);
  }
  for (const [field, count] of counts) {
    const maxCount = getOption(field, bounds).maxCount || maxValues;
    if (count > maxCount) throw invalidField(path + field.name, tooManyItems(count, maxCount));
  }
}

/** Counts what JSON.parse would make a value for: brackets and commas outside strings. */
export function checkJsonCount(bytes: Uint8Array): void {
  if (bytes.length <= minCountedBytes) return;
  let [count, isInString] = [0, false];
  for (let at = 0; at < bytes.length; at++) {
    const character = String.fromCharCode(bytes[at] ?? 0);
    if (character === '"') isInString = !isInString;
    else if (character === '\\') at++;
    else if (
      !isInString &&
      (character === ',' || character === '[' || character === '{') &&
      ++count > maxValues
    ) {
      throw new ApiError(
        'REQUEST_TOO_LARGE',
        `The request has more than ${formatCount(maxValues)} values, which is the limit.`,
      );
    }
  }
}
