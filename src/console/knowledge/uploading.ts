import { fromJsonString } from '@bufbuild/protobuf';
import { Code, ConnectError } from '@connectrpc/connect';
import { errorFromJson } from '@connectrpc/connect/protocol-connect';
import {
  type UploadLargeFileResponse,
  UploadLargeFileResponseSchema,
} from '../../../gen/mandate/knowledge/v1/file_pb.js';
import { chosenOrganization } from '../api/transport.js';

const maxFiles = 1000;
const maxBytes = 50 * 2 ** 20;

export interface Dropped {
  readonly path: string;
  readonly file: File;
}

/** By the multipart route and `XMLHttpRequest`, since `fetch` tells nothing of an upload's progress. */
export function upload({ path, file }: Dropped, collectionId: string, onProgress: (share: number) => void) {
  // A browser that is refused while it sends sees only a broken connection.
  if (file.size > maxBytes) return Promise.reject(new Error('It is larger than 50 MiB, which is the limit.'));
  const form = new FormData();
  form.set('filename', path);
  if (collectionId) form.set('collection_id', collectionId);
  form.set('file', file);
  return new Promise<UploadLargeFileResponse>((resolve, reject) => {
    const request = new XMLHttpRequest();
    const unreachable = new ConnectError('The upload has broken off.', Code.Unavailable);
    request.open('POST', '/files');
    request.setRequestHeader('x-org-id', chosenOrganization());
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    request.onloadend = () => {
      try {
        if (request.status === 200)
          resolve(
            fromJsonString(UploadLargeFileResponseSchema, request.responseText, {
              ignoreUnknownFields: true,
            }),
          );
        else reject(errorFromJson(JSON.parse(request.responseText), undefined, unreachable));
      } catch {
        reject(unreachable);
      }
    };
    request.send(form);
  });
}

/** The files that were dropped, and those in dropped folders but for hidden ones. Call it within the event. */
export async function readDropped({ items }: DataTransfer): Promise<Dropped[]> {
  const found: Dropped[] = [];
  async function walk(entry: FileSystemEntry): Promise<void> {
    if (entry.isFile) {
      if (found.length === maxFiles)
        throw new Error(
          `That is more than ${maxFiles} files. Add fewer at a time, or make the folder a source.`,
        );
      const file = await new Promise<File>((resolve, reject) =>
        (entry as FileSystemFileEntry).file(resolve, reject),
      );
      found.push({ path: entry.fullPath.slice(1), file });
      return;
    }
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    for (;;) {
      const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
        reader.readEntries(resolve, reject),
      );
      if (batch.length === 0) return;
      for (const child of batch) if (!/^(\.|~\$)/.test(child.name)) await walk(child);
    }
  }
  for (const { entry, file } of [...items].map((item) => ({
    entry: item.webkitGetAsEntry(),
    file: item.getAsFile(),
  }))) {
    if (entry?.isDirectory) await walk(entry);
    else if (file) found.push({ path: file.name, file });
  }
  return found;
}
