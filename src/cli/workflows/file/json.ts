import type { JsonObject, JsonValue } from '@bufbuild/protobuf';
import { isMap, isScalar, isSeq, type ParsedNode, type Scalar, type YAMLMap } from 'yaml';
import type { Source } from './source.js';

const textKeywords = ['type', 'title', 'description', 'pattern', 'format', 'required'];
const valueKeywords = ['enum', 'const', 'default', 'examples'];

/** A JSON Schema. Where it can only mean text, as in `type: null` or a string's `enum: [007]`, it gets text. */
export function readSchema(source: Source, map: YAMLMap.Parsed): JsonObject {
  const entries = source.entriesOf(map);
  const isString = entries.some(
    ({ name, value }) => name === 'type' && isScalar(value) && value.source === 'string',
  );
  const isText = (name: string) => textKeywords.includes(name) || (isString && valueKeywords.includes(name));
  return Object.fromEntries(entries.map(({ name, value }) => [name, readJson(source, value, isText(name))]));
}

/** Values by name, which are filled into prompts as they are written. */
export function readValues(source: Source, map: YAMLMap.Parsed): JsonObject {
  return Object.fromEntries(
    source
      .entriesOf(map)
      .map(({ name, value }) => [name, value ? readJson(source, value, isScalar(value)) : '']),
  );
}

function readJson(source: Source, node: ParsedNode | undefined, isText: boolean): JsonValue {
  if (isMap(node)) return readSchema(source, node);
  if (isSeq(node)) return node.items.map((item) => readJson(source, source.resolve(item), isText));
  if (!isScalar(node)) return null;
  return isText ? source.textOf(node) : readTyped(source, node);
}

function readTyped(source: Source, scalar: Scalar.Parsed): JsonValue {
  const { value } = scalar;
  if (value === null || typeof value === 'boolean') return value;
  if (typeof value !== 'number' || /^0\d/.test(scalar.source)) return source.textOf(scalar);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  throw source.mistake(scalar, `${scalar.source} cannot be kept exactly as a number. Put it in quotes.`);
}
