import { useQuery } from '@connectrpc/connect-query';
import { Alert } from '@mantine/core';
import { useEffect } from 'react';
import { useParams } from 'wouter';
import { ChatService } from '../../../gen/mandate/agents/v1/chat_pb.js';
import { FileService, FileStatus } from '../../../gen/mandate/knowledge/v1/file_pb.js';
import { useRefreshOnChange } from '../api/calls.js';
import { collections } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { goTo } from '../ui/actions.js';
import { Name, Status, Time } from '../ui/cells.js';
import { Facts } from '../ui/figures.js';
import { useParam } from '../ui/filters.js';
import { counted, formatBytes } from '../ui/format.js';
import { LoadedPage } from '../ui/loaded-page.js';
import { Card, Page } from '../ui/page.js';
import { Paged } from '../ui/table.js';
import { changesTo, download, isPending, lastReading } from './file-actions.js';
import { Readers } from './readers.js';

const { method } = FileService;
const back = { href: '/files', label: 'Files' };

export default function File() {
  const { id = '' } = useParams();
  const query = useQuery(
    method.getFile,
    { id },
    { refetchInterval: ({ state }) => (state.data?.file && isPending(state.data.file) ? 1000 : false) },
  );
  useRefreshOnChange(query.data?.file && lastReading(query.data.file), method.getFileContent);
  return (
    <LoadedPage from={query} title="File" back={back}>
      {({ file }) =>
        file && (
          <Page
            title={file.filename}
            about={file.description}
            badge={<Status is={FileStatus[file.status]} />}
            back={back}
            actions={[
              download(file),
              goTo('Chat about it', `/chat?about=file/${id}`, ChatService.method.chat),
            ]}
            more={changesTo(file, back.href)}
            narrow
          >
            {file.failureMessage && <Alert color="red">{file.failureMessage}</Alert>}
            {file.warnings.length > 0 && <Alert color="orange">{file.warnings.join(' ')}</Alert>}
            <Card>
              <Facts
                of={{
                  Collection: <Name of={collections} id={file.collectionId} />,
                  Contents: [
                    file.type.toUpperCase(),
                    formatBytes(file.sizeBytes),
                    file.pageCount > 0 && counted(file.pageCount, 'page'),
                    counted(file.chunkCount, 'passage'),
                  ]
                    .filter(Boolean)
                    .join(' · '),
                  Readers: <Readers of={file} otherwise="Whoever may read its collection" />,
                  Added: <Time at={file.createTime} />,
                  'Found by rules': Object.entries(file.metadata)
                    .map(([name, value]) => `${name}: ${value}`)
                    .join(', '),
                }}
              />
            </Card>
            {file.chunkCount > 0 && <Content id={id} />}
          </Page>
        )
      }
    </LoadedPage>
  );
}

function Content({ id }: { id: string }) {
  const [chunkId] = useParam('chunk');
  const list = useList(
    method.getFileContent,
    { id, highlightChunkIds: chunkId ? [chunkId] : [] },
    ({ text, html }) => (html ? splitAtMarks(html) : [{ text, isMarked: false }]),
  );
  const isSought = chunkId !== '' && !list.error && !list.data?.some(({ isMarked }) => isMarked);
  useEffect(() => {
    if (isSought && list.more && !list.more.isLoading) list.more.load();
  });
  return (
    <Card
      title="Its text"
      about={
        isSought && list.data && !list.more && 'The file has been read again since that passage was found.'
      }
    >
      <Paged of={list} empty="It has no text">
        {(runs) => (
          <p className="lines prose">
            {runs.map(({ text, isMarked }, index) =>
              isMarked ? (
                // biome-ignore lint/suspicious/noArrayIndexKey: a run of text is known only by its place.
                <mark key={index} ref={reveal}>
                  {text}
                </mark>
              ) : (
                text
              ),
            )}
          </p>
        )}
      </Paged>
    </Card>
  );
}

function reveal(element: HTMLElement | null): void {
  requestAnimationFrame(() => element?.scrollIntoView({ block: 'center' }));
}

/** The server has escaped the text and marked the passage. Only the text of it is taken. */
function splitAtMarks(html: string) {
  const { body } = new DOMParser().parseFromString(`<body>${html}`, 'text/html');
  return [...body.childNodes].map(({ nodeName, textContent }) => ({
    text: textContent ?? '',
    isMarked: nodeName === 'MARK',
  }));
}
