import { FileButton, Text } from '@mantine/core';
import { useThrottledCallback, useWindowEvent } from '@mantine/hooks';
import { Upload as UploadIcon } from 'lucide-react';
import pLimit from 'p-limit';
import { type DragEvent, useEffect, useState } from 'react';
import { FileService, FileStatus } from '../../../gen/mandate/knowledge/v1/file_pb.js';
import { call, refresh } from '../api/calls.js';
import { messageOf } from '../api/errors.js';
import { useSession } from '../api/session.js';
import { useTail } from '../api/streams.js';
import { Faint } from '../ui/cells.js';
import { Meter } from '../ui/figures.js';
import { counted } from '../ui/format.js';
import { tellFailure } from '../ui/toasts.js';
import { type Dropped, readDropped, upload } from './uploading.js';

const { getFile, listFiles, getFileStatistics } = FileService.method;
const pollMs = 500;
const maxShownUnderWay = 5;

interface Upload {
  readonly key: number;
  readonly path: string;
  readonly stage: 'Waiting' | 'Uploading' | 'Reading' | 'Ready' | 'Already there' | 'Failed';
  readonly share: number;
  readonly fileId?: string;
  readonly problem?: string;
}

const isUnderWay = ({ stage }: Upload) => ['Waiting', 'Uploading', 'Reading'].includes(stage);

/** Takes files and folders, and follows each file until it can be searched or has failed. */
export function Uploader({ collectionId = '' }: { collectionId?: string }) {
  const [uploads, add] = useUploads(collectionId);
  const [isOver, setOver] = useState(false);
  const [underWay, failed] = [uploads.filter(isUnderWay), uploads.filter(({ stage }) => stage === 'Failed')];
  const count = (stage: Upload['stage']) => uploads.filter((each) => each.stage === stage).length;
  function onDrag(event: DragEvent): void {
    event.preventDefault();
    setOver(event.type === 'dragover');
    if (event.type === 'drop') readDropped(event.dataTransfer).then(add, tellFailure);
  }
  // A file that misses the zone would take the page's place.
  useWindowEvent(
    'dragover',
    (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
  );
  useWindowEvent('drop', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
  return (
    <div className="block">
      <FileButton
        key={uploads.length}
        multiple
        onChange={(files) => add(files.map((file) => ({ path: file.name, file })))}
      >
        {(button) => (
          <button
            {...button}
            type="button"
            className="drop-zone"
            data-over={isOver || undefined}
            onDragOver={onDrag}
            onDragLeave={onDrag}
            onDrop={onDrag}
          >
            <UploadIcon /> <b>Drop files or folders here, or choose files</b>
            <Faint>PDF, Word, Excel, PowerPoint, CSV, HTML, Markdown or text, up to 50 MiB</Faint>
          </button>
        )}
      </FileButton>
      {underWay.slice(0, maxShownUnderWay).map(({ key, path, stage, share }) => (
        <Meter key={key} label={path} used={share} limit={1} color="brand">
          <span>{path}</span> <Faint>{stage}</Faint>
        </Meter>
      ))}
      {uploads.length > 0 && (
        <output className="faint">
          {[
            `${counted(count('Ready'), 'file')} ready`,
            count('Already there') > 0 && `${count('Already there')} already there`,
            failed.length > 0 && `${failed.length} failed`,
            underWay.length > 0 && `${underWay.length} under way`,
          ]
            .filter(Boolean)
            .join(', ')}
        </output>
      )}
      {failed.map(({ key, path, problem }) => (
        <Text key={key} role="alert" size="sm" c="var(--mantine-color-error)">
          <b>{path}</b>: {problem}
        </Text>
      ))}
    </div>
  );
}

function useUploads(collectionId: string): [readonly Upload[], (dropped: readonly Dropped[]) => void] {
  const [uploads, setUploads] = useState<readonly Upload[]>([]);
  const [work] = useState(() => ({ sending: pLimit(2), following: pLimit(2), isWatched: true }));
  useEffect(() => () => void Object.assign(work, { isWatched: false }), [work]);
  const change = (isMeant: (upload: Upload) => boolean, fields: Partial<Upload>) =>
    setUploads((all) => all.map((each) => (isMeant(each) ? { ...each, ...fields } : each)));
  const showNews = useThrottledCallback(() => refresh(listFiles, getFileStatistics), 1000);

  const isReading = uploads.some(({ stage }) => stage === 'Reading');
  useTail(
    'sys.files',
    ({ messages }) => {
      for (const { file_id, percent } of messages.map(({ payloadJson }) => JSON.parse(payloadJson)))
        change(({ fileId, stage }) => fileId === file_id && stage === 'Reading', { share: percent / 100 });
    },
    { enabled: useSession().has('signals:read') && isReading },
  );
  useWindowEvent('beforeunload', (event) => work.sending.activeCount > 0 && event.preventDefault());

  async function follow(id: string): Promise<void> {
    while (work.isWatched) {
      const { file } = await call(getFile, { id });
      if (file?.status === FileStatus.FAILED) throw new Error(file.failureMessage);
      if (file?.status === FileStatus.COMPLETED) return;
      await new Promise((resolve) => setTimeout(resolve, pollMs));
    }
  }

  async function take(dropped: Dropped, key: number): Promise<void> {
    const set = (fields: Partial<Upload>) => change((each) => each.key === key, fields);
    try {
      const { file, duplicate } = await work.sending(() =>
        upload(dropped, collectionId, (share) => set({ stage: 'Uploading', share })),
      );
      set({ stage: 'Reading', share: 0, fileId: file?.id });
      showNews();
      await work.following(() => follow(String(file?.id)));
      set({ stage: duplicate ? 'Already there' : 'Ready' });
    } catch (error) {
      set({ stage: 'Failed', problem: messageOf(error) });
    }
    showNews();
  }

  function add(dropped: readonly Dropped[]): void {
    for (const each of dropped) {
      const key = Math.random();
      setUploads((all) => [...all, { key, path: each.path, stage: 'Waiting', share: 0 }]);
      void take(each, key);
    }
  }
  return [uploads, add];
}
