import {
  CollectionSchema,
  CollectionService,
  UpdateCollectionRequestSchema,
} from '../../../gen/mandate/knowledge/v1/collection_pb.js';
import { isOpenTo } from '../../rpc/authorization/authorize.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { changesOf } from '../../rpc/update-mask.js';
import type { Knowledge } from '../knowledge.js';
import { mayReadCollection } from '../readership.js';
import { collectionResource } from '../resources.js';
import { listed } from '../visibility.js';
import { changeCollection, createCollection, getCollection, removeCollection } from './collections.js';
import { type CollectionRow, selectCollections } from './queries.js';

export function collectionEndpoints(knowledge: Knowledge): Endpoint[] {
  const { db } = knowledge;
  return implement(CollectionService, {
    async createCollection(request, call) {
      return { collection: toCollection(await createCollection(call, request)) };
    },
    async getCollection({ id }, call) {
      return { collection: toCollection(await getCollection(db, call, id)) };
    },
    async listCollections(request, call) {
      const condition = listed(call, request.includeUnreadable, mayReadCollection);
      const { items, nextPageToken } = await listPage(call, request, {
        schema: CollectionSchema,
        select: (page) => selectCollections(db, call.caller.organizationId, condition, page),
        toItem: toCollection,
        isSeen: (row) => isOpenTo(call, collectionResource(row)),
      });
      return { collections: items, nextPageToken };
    },
    async updateCollection(request, call) {
      const changes = changesOf(UpdateCollectionRequestSchema, request);
      return { collection: toCollection(await changeCollection(knowledge, call, request.id, changes)) };
    },
    deleteCollection: ({ id }, call) => removeCollection(call, id).then(() => ({})),
  });
}

function toCollection(row: CollectionRow) {
  return {
    id: row.id,
    name: row.name,
    description: row.description,
    language: row.language,
    readerUserIds: row.reader_user_ids,
    readerGroupIds: row.reader_group_ids,
    ownerUserId: row.owner_user_id ?? '',
    isDefault: row.is_default,
    createTime: toTimestamp(row.created_at),
  };
}
