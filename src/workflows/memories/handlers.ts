import { MemorySchema, MemoryService } from '../../../gen/mandate/workflows/v1/memory_pb.js';
import { notFound } from '../../platform/errors.js';
import { isOpenTo, requirePermissionOn } from '../../rpc/authorization/authorize.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { originOf } from '../../rpc/local.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import type { Workflows } from '../workflows.js';
import { withReadability } from './memories.js';
import { deleteMemory, selectMemories, selectMemory } from './queries.js';

export function memoryEndpoints({ db }: Workflows): Endpoint[] {
  return implement(MemoryService, {
    async listMemories(request, call) {
      const origin = originOf(call);
      const { items, nextPageToken } = await listPage(call, request, {
        schema: MemorySchema,
        select: async (page) =>
          withReadability(
            db,
            origin,
            await selectMemories(db, call.caller, request.appId || undefined, page),
          ),
        isSeen: ({ app_id }) => isOpenTo(call, { type: 'app', id: app_id }),
        toItem: ({ id, app_id, run_id, created_at, text, file_ids, isReadable }) => ({
          id,
          appId: app_id,
          runId: run_id,
          createTime: toTimestamp(created_at),
          ...(isReadable && { readable: true, text, fileIds: file_ids }),
        }),
      });
      return { memories: items, nextPageToken };
    },
    async deleteMemory({ id }, call) {
      const memory = await selectMemory(db, call.caller, id);
      if (!memory) throw notFound('memory', id);
      requirePermissionOn(call, 'memories:write', { type: 'app', id: memory.app_id });
      await call.commit({ resource: `memory/${id}`, details: { app_id: memory.app_id } }, (trx) =>
        deleteMemory(trx, memory),
      );
      return {};
    },
  });
}
