import {
  type ListUsageRequest,
  Outcome,
  UsageRecordSchema,
  UsageService,
} from '../../../gen/mandate/models/v1/usage_pb.js';
import type { Database } from '../../platform/database/database.js';
import { isPermitted } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { defaultPageSize, listPage, toToken } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { selectTotals, selectUsage, type TotalRow, type UsageFilter, type UsageRow } from './queries.js';

export function usageEndpoints(db: Database): Endpoint[] {
  return implement(UsageService, {
    async listUsage(request, call) {
      const { items, nextPageToken } = await listPage(call, filterOf(call, request), {
        schema: UsageRecordSchema,
        select: (page) => selectUsage(db, page),
        toItem: toRecord,
        isSeen: () => true,
      });
      return { records: items, nextPageToken };
    },
    async getUsageTotals(request, call) {
      const size = request.pageSize || defaultPageSize;
      const rows = await selectTotals(db, filterOf(call, request), request.by, size + 1);
      const last = rows.length > size ? rows[size - 1] : undefined;
      const totals = rows.slice(0, size).map((row) => ({
        key: row.key,
        name: row.name ?? '',
        attemptCount: BigInt(row.attempt_count),
        unpricedCount: BigInt(row.unpriced_count),
        usage: toUsage(row),
      }));
      return { totals, nextPageToken: last && toToken(last) };
    },
  });
}

function filterOf(call: Call, request: Omit<ListUsageRequest, '$typeName'>): UsageFilter {
  const { organizationId, effectiveUserId, consentId } = call.caller;
  const within = isPermitted(call, 'usage:read')
    ? undefined
    : { effective_user_id: effectiveUserId, consent_id: consentId };
  return { ...request, organizationId, within };
}

function toUsage(row: UsageRow | TotalRow) {
  return {
    inputTokens: BigInt(row.input_tokens),
    cachedInputTokens: BigInt(row.cached_input_tokens),
    cacheWriteTokens: BigInt(row.cache_write_tokens),
    outputTokens: BigInt(row.output_tokens),
    reasoningTokens: BigInt(row.reasoning_tokens),
    costUsd: row.cost ?? '',
    estimated: row.is_estimated,
  };
}

function toRecord(row: UsageRow) {
  return {
    id: row.id,
    requestId: row.request_id,
    purpose: row.purpose,
    provider: row.provider,
    model: row.model,
    modelConfigId: row.model_config_id ?? '',
    ownKey: row.own_key,
    fallback: row.is_fallback,
    outcome: Outcome[row.outcome.toUpperCase() as keyof typeof Outcome],
    errorReason: row.error_reason,
    usage: row.lost_at ? undefined : toUsage(row),
    overrun: row.is_overrun,
    latencyMs: row.latency_ms,
    userId: row.user_id,
    effectiveUserId: row.effective_user_id,
    consumerId: row.consumer_id,
    consentId: row.consent_id ?? '',
    groupId: row.group_id ?? '',
    appId: row.app_id ?? '',
    createTime: toTimestamp(row.created_at),
  };
}
