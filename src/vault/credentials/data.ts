import type { JsonObject, JsonValue } from '@bufbuild/protobuf';
import {
  type CredentialField,
  type CredentialType,
  FieldKind,
} from '../../../gen/mandate/vault/v1/credential_type_pb.js';
import { ApiError, invalidField, quote } from '../../platform/errors.js';

// No message here repeats a value: it may be a secret that was pasted into the wrong field.

export type CredentialData = Readonly<Record<string, string | number | boolean>>;

export function isSecret({ kind }: CredentialField): boolean {
  return kind === FieldKind.SECRET;
}

/** Checks data against its type, and fills in the defaults. Null and empty text count as not set. */
export function checkData({ name: typeName, fields }: CredentialType, given: JsonObject): CredentialData {
  const names = fields.map(({ name }) => name);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw invalidField('data', `has ${quote(unknown)}; the fields of ${typeName} are ${names.join(', ')}.`);
  const entries = fields.flatMap((field) => {
    const own = Object.hasOwn(given, field.name) ? given[field.name] : null;
    const value = own === null || own === undefined || own === '' ? field.defaultValue : own;
    if (value !== '') return [[field.name, readValue(field, value, `data.${field.name}`)] as const];
    if (field.required) throw invalidField(`data.${field.name}`, 'is required.');
    return [];
  });
  return Object.fromEntries(entries);
}

/** Applies changes to stored data. A secret goes to another address only if it is given again. */
export function mergeData(type: CredentialType, stored: CredentialData, changes: JsonObject): CredentialData {
  const merged = checkData(type, { ...stored, ...changes });
  const moved = type.fields.find(({ address, name }) => address && merged[name] !== stored[name]);
  const kept = type.fields.find(
    (field) => isSecret(field) && Object.hasOwn(stored, field.name) && !Object.hasOwn(changes, field.name),
  );
  if (moved && kept)
    throw new ApiError(
      'SECRET_NEEDED_AGAIN',
      `Changing ${moved.name} would send the stored ${kept.name} elsewhere. Give ${kept.name} again, with the change.`,
    );
  return merged;
}

/** Takes numbers and booleans as text too, as forms and commands have them. */
export function readValue(
  { name, kind, options }: CredentialField,
  value: JsonValue,
  path: string,
): CredentialData[string] {
  const text = typeof value === 'object' ? '' : String(value).trim();
  switch (kind) {
    case FieldKind.NUMBER:
      if (!text || !Number.isFinite(Number(text))) throw invalidField(path, 'must be a number.');
      return Number(text);
    case FieldKind.BOOLEAN:
      if (text !== 'true' && text !== 'false') throw invalidField(path, 'must be true or false.');
      return text === 'true';
    case FieldKind.OPTION:
      if (!options.includes(text)) throw invalidField(path, `must be one of ${options.join(', ')}.`);
      return text;
    case FieldKind.URL:
      return readUrl(text, path);
    default:
      if (typeof value !== 'string') throw invalidField(path, 'must be text.');
      if (name === 'api_key' && /[^ -~]/.test(text))
        throw invalidField(path, 'has a line break or another character that no key has. Copy it again.');
      return value;
  }
}

/** Without a slash at its end. */
function readUrl(text: string, path: string): string {
  const url = URL.parse(text.trim());
  if (
    !url ||
    !['http:', 'https:'].includes(url.protocol) ||
    url.username ||
    url.password ||
    url.search ||
    url.hash
  )
    throw invalidField(path, 'must be an http or https URL, with no user, query or fragment.');
  return (url.origin + url.pathname).replace(/\/+$/, '');
}

export function splitSecrets({ fields }: CredentialType, data: CredentialData) {
  const secretFields = fields
    .filter((field) => isSecret(field) && Object.hasOwn(data, field.name))
    .map(({ name }) => name);
  return {
    secretFields,
    shown: Object.fromEntries(Object.entries(data).filter(([name]) => !secretFields.includes(name))),
  };
}
