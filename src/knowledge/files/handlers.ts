import type { MessageInitShape } from '@bufbuild/protobuf';
import {
  DownloadFileResponseSchema,
  FileSchema,
  FileService,
  FileStatus,
  UpdateFileRequestSchema,
  type UploadFileRequest,
} from '../../../gen/mandate/knowledge/v1/file_pb.js';
import { ApiError, formatCount } from '../../platform/errors.js';
import { isOpenTo } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { changesOf } from '../../rpc/update-mask.js';
import type { Knowledge } from '../knowledge.js';
import { mayReadFile } from '../readership.js';
import { fileResource } from '../resources.js';
import type { Fields } from '../rules/rule.js';
import { listed, reachable } from '../visibility.js';
import { readContent } from './content.js';
import { previewDeletion } from './deletion-preview.js';
import { changeFile, getFile, removeFile, reprocessFile } from './files.js';
import { toOrigin } from './origin.js';
import { openOriginal } from './originals.js';
import { type FileRow, selectFiles } from './queries.js';
import { gatherStatistics } from './statistics.js';
import { uploadFile } from './upload.js';

const maxUnaryBytes = 7 * 1024 * 1024;

export function fileEndpoints(knowledge: Knowledge): Endpoint[] {
  const { db } = knowledge;
  async function upload(request: UploadFileRequest, call: Call) {
    const { file, duplicate } = await uploadFile(knowledge, call, request);
    return { file: toFile(file), duplicate };
  }
  return implement(FileService, {
    uploadFile(request, call) {
      if (request.content.length <= maxUnaryBytes) return upload(request, call);
      throw new ApiError(
        'REQUEST_TOO_LARGE',
        `The file has ${formatCount(request.content.length)} bytes, and UploadFile takes ${formatCount(maxUnaryBytes)}. Use UploadLargeFile, or POST /files.`,
      );
    },
    uploadLargeFile: ({ part }, call) => upload(part as UploadFileRequest, call),
    async getFile({ id }, call) {
      return { file: toFile(await getFile(db, call, id)) };
    },
    async listFiles(request, call) {
      const condition = listed(call, request.includeUnreadable, mayReadFile);
      const { items, nextPageToken } = await listPage(call, request, {
        schema: FileSchema,
        select: (page) => selectFiles(db, call.caller.organizationId, condition, page),
        toItem: (row) => toFile(row, request.includeUnreadable),
        isSeen: (row) => isOpenTo(call, fileResource(row)),
      });
      return { files: items, nextPageToken };
    },
    async downloadFile({ id }, call, sink) {
      const send = (part: MessageInitShape<typeof DownloadFileResponseSchema>) =>
        void sink.send(DownloadFileResponseSchema, part);
      sink.isFinite = true;
      const file = await getFile(db, call, id);
      const parts = await openOriginal(knowledge, file, call.signal);
      send({ file: toFile(file) });
      for await (const content of parts) {
        call.throwIfAborted();
        send({ content });
        if (sink.isFull) await sink.drained();
      }
      await sink.released();
    },
    getFileContent: async (request, call) => readContent(db, await getFile(db, call, request.id), request),
    async updateFile(request, call) {
      return {
        file: toFile(
          await changeFile(knowledge, call, request.id, changesOf(UpdateFileRequestSchema, request)),
          true,
        ),
      };
    },
    async reprocessFile({ id }, call) {
      return { file: toFile(await reprocessFile(knowledge, call, id), true) };
    },
    previewFileDeletion: async ({ id }, call) =>
      previewDeletion(knowledge, await getFile(db, call, id, reachable(call, mayReadFile))),
    deleteFile: ({ id }, call) => removeFile(knowledge, call, id).then(() => ({})),
    getFileStatistics: ({ collectionId }, call) => gatherStatistics(knowledge, call, collectionId),
  });
}

/** @param hidesMetadata for a reply that a manager can get without being a reader, since rules quote the content */
function toFile(row: FileRow, hidesMetadata = false) {
  return {
    id: row.id,
    collectionId: row.collection_id,
    filename: row.filename,
    description: row.description,
    type: row.type,
    sizeBytes: BigInt(row.size_bytes),
    sha256: row.sha256,
    externalId: row.external_id ?? '',
    origin: toOrigin(row),
    ownerUserId: row.owner_user_id,
    readerUserIds: row.reader_user_ids,
    readerGroupIds: row.reader_group_ids,
    status: FileStatus[row.status.toUpperCase() as keyof typeof FileStatus],
    failureMessage: row.failure_message,
    warnings: row.warnings,
    chunkCount: row.chunk_count,
    pageCount: row.page_count,
    metadata: hidesMetadata ? {} : (row.metadata as Fields),
    createTime: toTimestamp(row.created_at),
    processTime: toTimestamp(row.processed_at),
  };
}
