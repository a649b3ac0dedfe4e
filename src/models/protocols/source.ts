import type { Source } from '../../../gen/mandate/models/v1/model_pb.js';
import type { Usage } from '../../../gen/mandate/models/v1/usage_pb.js';
import type { Head } from '../../rpc/http/vendor-route.js';

type Plain<Message> = Omit<Message, '$typeName'>;

/** Says in headers what a vendor's replies have no place for. */
export function setSourceHeaders(head: Head, source: Source | undefined, usage?: Usage): void {
  if (source?.failedModel) head.setHeader('x-mandate-fallback-from', source.failedModel);
  if (source?.loweredOutputTokens)
    head.setHeader('x-mandate-lowered-max-tokens', String(source.loweredOutputTokens));
  if (usage?.costUsd) head.setHeader('x-mandate-cost-usd', usage.costUsd);
}

/** The same, and a little more, for a field `mandate` of the body. */
export function describeSource(source: Plain<Source> | undefined, usage: Partial<Plain<Usage>> | undefined) {
  return {
    provider: source?.provider,
    fallback_from: source?.failedModel || undefined,
    lowered_max_tokens: source?.loweredOutputTokens || undefined,
    left_out: source?.leftOut.length ? source.leftOut : undefined,
    cost_usd: usage?.costUsd || undefined,
    estimated: usage?.estimated || undefined,
  };
}
