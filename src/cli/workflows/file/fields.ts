import type { DescField, DescMessage, JsonObject, JsonValue } from '@bufbuild/protobuf';
import { StructSchema } from '@bufbuild/protobuf/wkt';
import { closest, distance } from 'fastest-levenshtein';
import { isMap, isScalar, isSeq, type ParsedNode } from 'yaml';
import { InputSchema, StepSchema } from '../../../../gen/mandate/workflows/v1/definition_pb.js';
import { readSchema, readValues } from './json.js';
import { keyOf } from './keys.js';
import { readScalar } from './scalars.js';
import { quoteIt, type Source } from './source.js';

/** Reads YAML as the JSON of one of the API's messages, which so decides what a file can have. */
export class FieldReader {
  /** Where each field is, by the path that the server's refusals have, such as `steps[0].prompt`. */
  readonly places = new Map<string, ParsedNode>();

  constructor(private readonly source: Source) {}

  /** @param subject what a refusal calls it */
  readMessage(schema: DescMessage, node: ParsedNode, subject: string, prefix = ''): JsonObject {
    const { source } = this;
    if (schema === InputSchema && isScalar(node)) return { name: source.textOf(node) };
    if (!isMap(node))
      throw this.#misfit(node, subject, `keys and values (${schema.fields.map(keyOf).join(', ')})`);
    const json: JsonObject = {};
    for (const { name, key, value } of source.entriesOf(node)) {
      const field = findField(schema, name);
      if (!field) throw source.mistake(key, describeUnknown(schema, name, subject));
      if (field.name in json) throw source.mistake(key, `${keyOf(field)} is given twice.`);
      const path = prefix + field.name;
      this.places.set(path, key);
      if (value) json[field.name] = this.#readField(field, value, path);
    }
    return json;
  }

  #readField(field: DescField, node: ParsedNode, path: string): JsonValue {
    const key = keyOf(field);
    if (field.fieldKind !== 'list') return this.#readValue(field, node, key, path);
    if (isMap(node)) throw this.#misfit(node, key, 'a list, with "- " before each item');
    const items = isSeq(node) ? node.items.flatMap((item) => this.source.resolve(item) ?? []) : [node];
    return items.map((item, index) => {
      this.places.set(`${path}[${index}]`, item);
      return this.#readValue(field, item, `an item of ${key}`, `${path}[${index}]`);
    });
  }

  #readValue(field: DescField, node: ParsedNode, subject: string, path: string): JsonValue {
    if (field.message === StructSchema) {
      if (!isMap(node)) throw this.#misfit(node, subject, 'keys and values');
      return (field === StepSchema.field.outputSchema ? readSchema : readValues)(this.source, node);
    }
    if (field.message) return this.readMessage(field.message, node, subject, `${path}.`);
    const reading = readScalar(field, isScalar(node) ? this.source.textOf(node) : '');
    if ('expected' in reading) throw this.#misfit(node, subject, reading.expected);
    if (!isScalar(node)) throw this.#misfit(node, subject, 'text', ` ${quoteIt}`);
    return reading.value;
  }

  #misfit(node: ParsedNode, subject: string, expected: string, cure = '') {
    const found = isScalar(node) ? quote(node.source) : isSeq(node) ? 'a list' : 'keys and values';
    return this.source.mistake(node, `${subject} must be ${expected}, not ${found}.${cure}`);
  }
}

export function findField({ fields }: DescMessage, name: string): DescField | undefined {
  return fields.find((field) => name === field.name || name === keyOf(field));
}

export function describeUnknown({ fields }: DescMessage, name: string, subject: string): string {
  const keys = fields.map(keyOf);
  const nearest = closest(name.toLowerCase(), keys);
  const cure =
    distance(name.toLowerCase(), nearest) <= 2
      ? `Did you mean ${nearest}?`
      : `It can have ${keys.join(', ')}.`;
  return `${subject} has no key ${quote(name)}. ${cure}`;
}

function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
