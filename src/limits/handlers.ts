import {
  RateLimitSchema,
  RateLimitService,
  UpdateRateLimitRequestSchema,
} from '../../gen/mandate/limits/v1/rate_limit_pb.js';
import { getConsumer, getMember } from '../identity/index.js';
import { WindowSet } from '../platform/counters/counters.js';
import { invalidField, quote, storeUnavailable } from '../platform/errors.js';
import type { Platform } from '../platform/platform.js';
import { type Caller, listScope } from '../rpc/caller.js';
import { type Endpoint, implement } from '../rpc/endpoint.js';
import { listPage } from '../rpc/paging.js';
import { toTimestamp } from '../rpc/times.js';
import { changesOf } from '../rpc/update-mask.js';
import { toWindow } from './allowance.js';
import type { RateLimiter } from './limiter.js';
import { byPeriod, hour, second } from './periods.js';
import { type RecordRow, selectRecords } from './queries.js';
import { changeRecord, createRecord, getRecord, removeRecord } from './records.js';
import { readingsOf, toSeconds } from './verdict.js';

export function limitEndpoints({ config, db, counters }: Platform, limiter: RateLimiter): Endpoint[] {
  async function allowanceOf({ organizationId }: Caller, consumerId: string) {
    await getConsumer(db, organizationId, consumerId);
    return limiter.readAllowance(organizationId, consumerId, '');
  }

  async function countedAllowanceOf(
    { organizationId }: Caller,
    { consumerId, userId }: { consumerId: string; userId: string },
  ) {
    const { built_in } = await getConsumer(db, organizationId, consumerId);
    if (userId) await getMember(db, organizationId, userId);
    if (built_in && !userId)
      throw invalidField('user_id', 'is required: this consumer counts each user apart.');
    if (!built_in && userId)
      throw invalidField('user_id', 'must be empty: this consumer counts all its users together.');
    return limiter.readAllowance(organizationId, consumerId, userId);
  }

  return implement(RateLimitService, {
    async createRateLimit(request, call) {
      return { rateLimit: toRateLimit(await createRecord(call, request)) };
    },
    async getRateLimit({ id }, { caller }) {
      return { rateLimit: toRateLimit(await getRecord(db, caller.organizationId, id)) };
    },
    async listRateLimits(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: RateLimitSchema,
        select: (page) => selectRecords(db, listScope(call.caller), page),
        toItem: toRateLimit,
      });
      return { rateLimits: items, nextPageToken };
    },
    async updateRateLimit(request, call) {
      const changes = changesOf(UpdateRateLimitRequestSchema, request);
      return { rateLimit: toRateLimit(await changeRecord(call, request.id, changes)) };
    },
    async deleteRateLimit({ id }, call) {
      await removeRecord(call, id);
      return {};
    },
    async getActiveLimits(request, { caller }) {
      const startMs = startOfHour(request.hour);
      const scopes = (await allowanceOf(caller, request.consumerId)).during(startMs, startMs + hour.lengthMs);
      return {
        limits: scopes.map(({ scope, limits, recordIds }) => ({
          scope,
          ...byPeriod('field', ({ name }) => BigInt(limits[name])),
          rateLimitIds: recordIds,
        })),
      };
    },
    async getCounters(request, { caller }) {
      const set = (await countedAllowanceOf(caller, request)).allWindows();
      if (set.windows.length === 0) return {};
      const tally = await counters.count(set, 0);
      if (!tally) throw storeUnavailable('Redis');
      return {
        counters: readingsOf(set, tally).map(({ window, count, resetsInMs }) => ({
          scope: window.scope,
          period: window.period.value,
          limit: BigInt(window.limit),
          callsMade: BigInt(count),
          resetInSeconds: toSeconds(resetsInMs),
        })),
      };
    },
    async resetCounters(request, call) {
      await counters.reset((await countedAllowanceOf(call.caller, request)).owner);
      const details: Record<string, string> = request.userId ? { user_id: request.userId } : {};
      return call.commit({ resource: `consumer/${request.consumerId}`, details }, async () => ({}));
    },
    async getLimiterState() {
      const serviceAvailable =
        (await counters.count(new WindowSet('probe', [toWindow('', second, 1)]), 0)) !== undefined;
      const { enabled } = config.limits;
      return {
        enabled,
        technology: counters.technology,
        serviceAvailable,
        currentlyActive: enabled && serviceAvailable,
      };
    },
  });
}

/** Takes YYYY-MM-DD-HH in UTC, or nothing for the present hour. */
function startOfHour(text: string): number {
  if (!text) return Date.now() - (Date.now() % hour.lengthMs);
  const iso = `${text.slice(0, 10)}T${text.slice(11)}:00:00.000Z`;
  // Date would take 30 February for a day in March.
  if (new Date(iso).toJSON() === iso) return Date.parse(iso);
  throw invalidField('hour', `is ${quote(text)}, which is not an hour of the calendar.`);
}

function toRateLimit(row: RecordRow) {
  return {
    id: row.id,
    organizationId: row.organization_id,
    consumerId: row.consumer_id,
    scope: row.scope,
    ...byPeriod('field', ({ column }) => BigInt(row[column])),
    startTime: toTimestamp(row.starts_at),
    endTime: toTimestamp(row.ends_at),
    createTime: toTimestamp(row.created_at),
  };
}
