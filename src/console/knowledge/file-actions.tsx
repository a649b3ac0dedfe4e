import { timestampMs } from '@bufbuild/protobuf/wkt';
import { createClient } from '@connectrpc/connect';
import { useQuery } from '@connectrpc/connect-query';
import { type File, FileService, FileStatus } from '../../../gen/mandate/knowledge/v1/file_pb.js';
import { transport } from '../api/transport.js';
import { ask, confirm, perform } from '../forms/actions.js';
import type { Action, Actions } from '../ui/actions.js';
import { saveAs } from '../ui/files.js';
import { counted, formatBytes } from '../ui/format.js';
import { Loaded } from '../ui/states.js';
import { readerFields } from './readers.js';

const { method } = FileService;

export const isPending = ({ status }: File) =>
  status === FileStatus.UPLOADED || status === FileStatus.PROCESSING;

/** It differs once the file has been read again. */
export const lastReading = ({ processTime }: File) => (processTime ? timestampMs(processTime) : 0);

export function download({ id, filename }: File): Action {
  return {
    label: 'Download',
    async run() {
      const parts: BlobPart[] = [];
      for await (const { content } of createClient(FileService, transport).downloadFile({ id }))
        parts.push(content.slice());
      saveAs(filename.replace(/.*\//, ''), parts);
    },
  };
}

/** One that follows a source or a document is changed there. @param next where to go once it is deleted */
export function changesTo(file: File, next?: string): Actions {
  const { id, filename } = file;
  const isUpload = file.origin?.type === 'upload';
  return [
    isUpload &&
      ask({
        label: 'Edit',
        title: `Edit ${filename}`,
        method: method.updateFile,
        initial: file,
        fields: [
          { name: 'filename', label: 'Name', required: true },
          { name: 'description' },
          ...readerFields,
        ],
      }),
    perform({
      label: 'Read again',
      method: method.reprocessFile,
      request: { id },
      done: 'It will be read again.',
    }),
    isUpload &&
      confirm({
        label: 'Delete',
        title: `Delete ${filename}?`,
        about: <Loss id={id} />,
        method: method.deleteFile,
        request: { id },
        next,
      }),
  ];
}

function Loss({ id }: { id: string }) {
  return (
    <Loaded from={useQuery(method.previewFileDeletion, { id }, { staleTime: 'static', gcTime: 0 })}>
      {({ chunkCount, sizeBytes, consentCount }) =>
        `This removes ${formatBytes(sizeBytes)} and ${counted(chunkCount, 'passage')} for good.${consentCount > 0 ? ` It is named by ${counted(consentCount, 'consent')}.` : ''}`
      }
    </Loaded>
  );
}
