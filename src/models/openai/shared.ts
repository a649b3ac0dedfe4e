import type { z } from 'zod';
import type { Source } from '../../../gen/mandate/models/v1/model_pb.js';
import type { Usage } from '../../../gen/mandate/models/v1/usage_pb.js';
import { invalidField, shorten } from '../../platform/errors.js';

export function readBody<Schema extends z.ZodType>(schema: Schema, body: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(body);
  const [issue] = error?.issues ?? [];
  if (!issue) return data as z.output<Schema>;
  const isUnknown = issue.code === 'unrecognized_keys';
  const steps = [...issue.path, ...(isUnknown ? issue.keys.slice(0, 1) : [])];
  const field =
    shorten(
      steps
        .map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`))
        .join('')
        .slice(1),
      100,
    ) || 'body';
  throw invalidField(field, isUnknown ? 'is not supported.' : `is refused: ${issue.message}.`);
}

/** Says in headers what OpenAI's replies have no place for. */
export function setSourceHeaders(
  setHeader: (name: string, value: string) => void,
  source: Source | undefined,
  usage?: Usage,
): void {
  if (source?.failedModel) setHeader('x-mandate-fallback-from', source.failedModel);
  if (source?.loweredOutputTokens)
    setHeader('x-mandate-lowered-max-tokens', String(source.loweredOutputTokens));
  if (usage?.costUsd) setHeader('x-mandate-cost-usd', usage.costUsd);
}

/** The same, and a little more, for a field `mandate` of the body. */
export function describeSource(source: Source | undefined, usage: Usage | undefined) {
  return {
    provider: source?.provider,
    fallback_from: source?.failedModel || undefined,
    lowered_max_tokens: source?.loweredOutputTokens || undefined,
    left_out: source?.leftOut.length ? source.leftOut : undefined,
    cost_usd: usage?.costUsd || undefined,
    estimated: usage?.estimated || undefined,
  };
}
