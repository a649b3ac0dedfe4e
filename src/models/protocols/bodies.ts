// What reading a request takes in every vendor's protocol.
import { z } from 'zod';
import { invalidField, shorten } from '../../platform/errors.js';

export type Json = Record<string, unknown>;

export const unbounded = 'its cost cannot be bounded';
export const keptByProvider = 'it reaches what the provider keeps for all who share its key';
export const dearer = 'it changes the price';
export const untranslatable = "this model's provider speaks another protocol, and it cannot be translated";

export const optionalText = z.string().nullish();
export const optionalObject = z.custom<object>(isObject, 'it must be an object').nullish();
export const ignored = z.unknown().optional();

/** An option that is taken only at the values that change nothing. */
export function only(reason: string, ...harmless: unknown[]) {
  const isHarmless = (value: unknown) =>
    value === null ||
    harmless.some((each) =>
      typeof each === 'object' ? typeof value === 'object' && toText(value) === toText(each) : each === value,
    );
  return z.custom(isHarmless, reason).optional();
}

/** A text where a list of parts may stand is a list of one. */
export function partsOf<Part extends z.ZodType>(part: Part, textType: string) {
  return z.preprocess(
    (content) => (typeof content === 'string' ? [{ type: textType, text: content }] : content),
    z.array(part).nullish(),
  );
}

/** @param unknownIs finishes "<field> …" for one that the schema does not have */
export function readBody<Schema extends z.ZodType>(
  schema: Schema,
  body: unknown,
  unknownIs = 'is not supported.',
): z.output<Schema> {
  const { data, error } = schema.safeParse(body);
  const [issue] = error?.issues ?? [];
  if (!issue) return data as z.output<Schema>;
  const isUnknown = issue.code === 'unrecognized_keys';
  const steps = [...issue.path, ...(isUnknown ? issue.keys.slice(0, 1) : [])];
  const path = steps.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`)).join('');
  throw invalidField(
    shorten(path.slice(1), 100) || 'body',
    isUnknown ? unknownIs : `is refused: ${issue.message}.`,
  );
}

export function refused(field: string, reason: string) {
  return invalidField(field, `is refused: ${reason}.`);
}

export function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `undefined` for a text that is no JSON, or is JSON of anything else. */
export function parseObject(text: string): Json | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The members of an object, and none of anything else. */
export function membersOf(value: unknown): Json {
  return isObject(value) ? value : {};
}

export function itemsOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

/** Empty for nothing. */
export function toText(value: unknown): string {
  try {
    return value === null || value === undefined ? '' : JSON.stringify(value);
  } catch {
    throw tooDeep();
  }
}

/** Refuses what could not be written again once the provider has been paid. */
export function checkDepth(value: unknown, levelsLeft = 200): void {
  if (typeof value !== 'object' || value === null) return;
  if (levelsLeft === 0) throw tooDeep();
  for (const inner of Object.values(value)) checkDepth(inner, levelsLeft - 1);
}

function tooDeep() {
  return invalidField('body', 'is nested too deeply.');
}

/** A tool's result can be any file's content, cut anywhere, and would stop the conversation for good. */
export function toStorable(content: string): string {
  return content.toWellFormed().replaceAll('\0', '\ufffd');
}

export function toTool(
  { name, description, strict }: { name: string; description?: string | null; strict?: boolean | null },
  schema: unknown,
) {
  return {
    name,
    description: toStorable(description ?? ''),
    parametersJson: toText(schema),
    strict: strict ?? false,
  };
}

/** A text, and empty for anything else. */
export function toName(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

/** Null says no more than a field that is left out. */
export function withoutNulls(body: Json): Json {
  return Object.fromEntries(Object.entries(body).filter(([, value]) => value !== null));
}

/** Gives a body's text with one more member, and the rest untouched. It must have a member already. */
export function withMember(objectJson: string, name: string, value: unknown): string {
  return `${objectJson.slice(0, objectJson.lastIndexOf('}'))},${JSON.stringify(name)}:${JSON.stringify(value)}}`;
}

/** The names of those that are true. */
export function namesOf(findings: Record<string, unknown>): string[] {
  return Object.keys(findings).filter((name) => findings[name]);
}
