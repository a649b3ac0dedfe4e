import {
  ApiKeySchema,
  ConsumerSchema,
  ConsumerService,
  UpdateConsumerRequestSchema,
} from '../../../gen/mandate/identity/v1/consumer_pb.js';
import type { Database } from '../../platform/database/database.js';
import { isOpenTo } from '../../rpc/authorization/authorize.js';
import { listScope } from '../../rpc/caller.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toDate, toTimestamp } from '../../rpc/times.js';
import { changesOf } from '../../rpc/update-mask.js';
import type { Bequeath } from '../keys/keys.js';
import { canSeeKey, createKey, listKeys, revokeKey } from '../keys/keys.js';
import type { KeyRow } from '../keys/queries.js';
import { consumerResource } from '../resources.js';
import { changeConsumer, createConsumer, getConsumer, removeConsumer } from './consumers.js';
import { type ConsumerRow, selectConsumers } from './queries.js';

export function consumerEndpoints(db: Database, bequeath: Bequeath): Endpoint[] {
  return implement(ConsumerService, {
    async createConsumer(request, call) {
      return { consumer: toConsumer(await createConsumer(call, request)) };
    },
    async getConsumer({ id }, { caller }) {
      return { consumer: toConsumer(await getConsumer(db, caller.organizationId, id)) };
    },
    async listConsumers(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: ConsumerSchema,
        select: (page) => selectConsumers(db, listScope(call.caller), page),
        toItem: toConsumer,
        isSeen: (row) => isOpenTo(call, consumerResource(row)),
      });
      return { consumers: items, nextPageToken };
    },
    async updateConsumer(request, call) {
      const changes = changesOf(UpdateConsumerRequestSchema, request);
      return { consumer: toConsumer(await changeConsumer(call, request.id, changes)) };
    },
    async deleteConsumer({ id }, call) {
      await removeConsumer(call, id);
      return {};
    },
    async createApiKey(request, call) {
      const { key, secret } = await createKey(
        call,
        { ...request, expiresAt: toDate(request.expireTime) },
        bequeath,
      );
      return { apiKey: toApiKey(key), secret };
    },
    async listApiKeys(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: ApiKeySchema,
        select: (page) => listKeys(db, call, page),
        toItem: toApiKey,
        isSeen: (row) => canSeeKey(call, row),
      });
      return { apiKeys: items, nextPageToken };
    },
    async revokeApiKey({ id }, call) {
      return { apiKey: toApiKey(await revokeKey(call, id)) };
    },
  });
}

function toConsumer({
  id,
  organization_id,
  name,
  description,
  restricted,
  built_in,
  created_at,
}: ConsumerRow) {
  return {
    id,
    organizationId: organization_id,
    name,
    description,
    restricted,
    builtIn: built_in,
    createTime: toTimestamp(created_at),
  };
}

function toApiKey(row: KeyRow) {
  return {
    id: row.id,
    organizationId: row.organization_id,
    consumerId: row.consumer_id,
    userId: row.user_id,
    name: row.name,
    prefix: row.prefix,
    permissions: row.permissions,
    channelPrefixes: row.channel_prefixes,
    usesConsents: row.uses_consents,
    createTime: toTimestamp(row.created_at),
    expireTime: toTimestamp(row.expires_at),
    revokeTime: toTimestamp(row.revoked_at),
  };
}
