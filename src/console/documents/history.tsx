import { useQuery } from '@connectrpc/connect-query';
import { Badge, Drawer, Group } from '@mantine/core';
import { type Document, DocumentService } from '../../../gen/mandate/documents/v1/document_pb.js';
import { ChangeKind, type Version } from '../../../gen/mandate/documents/v1/version_pb.js';
import { useList } from '../api/paging.js';
import { perform } from '../forms/actions.js';
import { Buttons } from '../ui/actions.js';
import { Faint, Time } from '../ui/cells.js';
import { ChoiceFilter, useParam } from '../ui/filters.js';
import { counted } from '../ui/format.js';
import { Loaded } from '../ui/states.js';
import { Paged } from '../ui/table.js';
import RichText from './rich-text.js';

const { method } = DocumentService;

interface HistoryProps {
  readonly document: Document;
  readonly mayRestore: boolean;
}

/** The panel is open while the address names a version. */
export function History(props: HistoryProps) {
  const [shown, setShown] = useParam('history');
  return (
    <Drawer opened={shown !== ''} onClose={() => setShown('')} position="right" size="62rem" title="History">
      <Versions {...props} />
    </Drawer>
  );
}

function Versions({ document: { id, version: current }, mayRestore }: HistoryProps) {
  const list = useList(method.listVersions, { id }, (reply) => reply.versions);
  const [named, setShown] = useParam('history');
  const [shown, other] = [toVersion(named) || current, toVersion(useParam('against')[0])];
  const others = (list.data ?? []).filter(({ version }) => version !== shown);
  const restore = perform({
    label: `Restore version ${shown}`,
    method: method.restoreVersion,
    request: { id, version: shown, baseVersion: current },
    next: `/documents/${id}`,
    done: `Version ${shown} is back, as a new version.`,
  });
  return (
    <div className="history">
      <div className="block">
        <Paged of={list} empty="No versions">
          {(versions) => (
            <ol>
              {versions.map((each) => (
                <li key={each.version}>
                  <button
                    type="button"
                    aria-current={each.version === shown}
                    onClick={() => setShown(String(each.version), { replace: true })}
                  >
                    <Entry version={each} isCurrent={each.version === current} />
                  </button>
                </li>
              ))}
            </ol>
          )}
        </Paged>
      </div>
      <div className="block">
        <Group justify="space-between" gap="xs">
          <ChoiceFilter
            param="against"
            label="Compare with"
            all="Compare with…"
            choices={others.map(({ version }) => ({
              value: String(version),
              label: `Compare with version ${version}`,
            }))}
          />
          <Buttons actions={[mayRestore && shown !== current && restore]} />
        </Group>
        {other && other !== shown ? (
          <Comparison id={id} fromVersion={Math.min(shown, other)} toVersion={Math.max(shown, other)} />
        ) : (
          <Past id={id} version={shown} />
        )}
      </div>
    </div>
  );
}

const toVersion = (text: string) => (/^\d{1,9}$/.test(text) ? Number(text) : 0);

function Entry({
  version: { version, approved, saverUserId, userNames, saveTime, wordCount },
  isCurrent,
}: {
  version: Version;
  isCurrent: boolean;
}) {
  return (
    <>
      <Group component="span" gap={6}>
        <span className="title">Version {version}</span>
        {isCurrent && <Badge component="span">Current</Badge>}
        {approved && (
          <Badge component="span" color="green">
            Approved
          </Badge>
        )}
      </Group>
      <Faint>
        {userNames[saverUserId]} · <Time at={saveTime} /> · {counted(wordCount, 'word')}
      </Faint>
    </>
  );
}

/** One version, to be read. */
export function Past({ id, version }: { id: string; version: number }) {
  return (
    <Loaded from={useQuery(method.getVersion, { id, version })}>
      {({ version: past }) =>
        past && (
          <>
            <h2>{past.title || 'Untitled'}</h2>
            <RichText key={version} label={`Version ${version}`} json={past.contentJson} />
          </>
        )
      }
    </Loaded>
  );
}

function Comparison(request: { id: string; fromVersion: number; toVersion: number }) {
  const list = useList(method.compareVersions, request, (reply) => reply.changes);
  const tags = {
    [ChangeKind.ADDED]: 'ins',
    [ChangeKind.REMOVED]: 'del',
    [ChangeKind.SAME]: 'span',
    [ChangeKind.UNSPECIFIED]: 'span',
  } as const;
  return (
    <Paged of={list} empty="Both are empty">
      {(changes) => (
        <>
          <Faint>
            From version {request.fromVersion} to {request.toVersion}, as Markdown.
          </Faint>
          <p className="comparison card">
            {changes.map(({ kind, text }, index) => {
              const Tag = tags[kind];
              // biome-ignore lint/suspicious/noArrayIndexKey: a run of text is known only by its place.
              return <Tag key={index}>{text}</Tag>;
            })}
          </p>
        </>
      )}
    </Paged>
  );
}
