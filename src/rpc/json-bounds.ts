import type { JsonValue } from '@bufbuild/protobuf';
import { formatCount } from '../platform/errors.js';

/** A level takes up to three of the hundred nested messages that protobuf's libraries read. */
const maxDepth = 30;

/** Gives what keeps a `Struct` or a `Value` from being stored and read back, as a sentence about its field. */
export function findJsonProblem(json: JsonValue, maxBytes: number): string | undefined {
  const problem = findInside(json, 0);
  if (problem) return problem;
  const bytes = Buffer.byteLength(JSON.stringify(json));
  return bytes > maxBytes ? tooManyBytes(formatCount(bytes), maxBytes) : undefined;
}

export function tooManyBytes(count: string, maxBytes: number): string {
  return `has ${count} bytes as JSON; the limit is ${formatCount(maxBytes)}.`;
}

export function findTextProblem(text: string): string | undefined {
  if (text.includes('\0')) return 'holds a NUL character; remove it.';
  return text.isWellFormed() ? undefined : 'holds half of a surrogate pair, which is not Unicode text.';
}

function findInside(json: JsonValue, depth: number): string | undefined {
  if (typeof json === 'string') return findTextProblem(json);
  if (typeof json === 'number' && !Number.isFinite(json))
    return `holds ${json}, which JSON has no number for.`;
  if (typeof json !== 'object' || json === null) return undefined;
  if (depth === maxDepth) return `is nested more than ${maxDepth} levels deep.`;
  for (const part of Array.isArray(json) ? json : Object.entries(json).flat()) {
    const problem = findInside(part, depth + 1);
    if (problem) return problem;
  }
  return undefined;
}
