import type { MessageInitShape } from '@bufbuild/protobuf';
import {
  type CreateSourceRequestSchema,
  type Source,
  SourceService,
} from '../../../gen/mandate/sources/v1/source_pb.js';
import { SyncStatus } from '../../../gen/mandate/sources/v1/sync_pb.js';
import { credentials } from '../api/catalogues.js';
import { ask, confirm, perform } from '../forms/actions.js';
import type { Fields } from '../forms/form.js';
import { formatSeconds } from '../ui/format.js';
import { languages, readerFields } from './readers.js';

const { method } = SourceService;

type Kind = NonNullable<Source['location']['case']>;
type Request = typeof CreateSourceRequestSchema;

const everything = { placeholder: 'Everything' };

export const kinds: Record<Kind, { label: string; fields: Fields<Request> }> = {
  googleDrive: {
    label: 'Google Drive',
    fields: [{ name: 'googleDrive.folderId', hint: "The end of the folder's address.", ...everything }],
  },
  onedrive: {
    label: 'OneDrive or SharePoint',
    fields: [
      { name: 'onedrive.driveId', placeholder: "The account's own", half: true },
      { name: 'onedrive.path', half: true, ...everything },
    ],
  },
  dropbox: { label: 'Dropbox', fields: [{ name: 'dropbox.path', ...everything }] },
  box: {
    label: 'Box',
    fields: [{ name: 'box.folderId', hint: "The number at the end of the folder's address.", ...everything }],
  },
  github: {
    label: 'GitHub',
    fields: [
      { name: 'github.repository', placeholder: 'owner/name' },
      { name: 'github.ref', label: 'Branch', placeholder: 'The default one', half: true },
      { name: 'github.path', half: true, ...everything },
    ],
  },
  slack: {
    label: 'Slack',
    fields: [{ name: 'slack.channelIds', hint: 'The application must have been added to each.' }],
  },
  folder: {
    label: 'A folder on the server',
    fields: [{ name: 'folder.path', hint: 'Under MANDATE_SOURCE_ROOTS.' }],
  },
};

const intervals = [900, 3600, 21_600, 86_400].map((seconds) => ({
  value: String(seconds),
  label: `Every ${formatSeconds(seconds).replace(/^1 /, '')}`,
}));

function fieldsOf(kind: Kind, everyone: boolean): Fields<Request> {
  return [
    { name: 'name', required: true },
    kind !== 'folder' && {
      name: 'credentialId',
      label: 'Credential',
      from: credentials,
      required: true,
      hint: 'Add it under Models, Credentials.',
    },
    ...kinds[kind].fields,
    { name: 'intervalSeconds', label: 'Sync', choices: intervals, placeholder: 'Only when asked' },
    {
      name: 'everyone',
      label: 'Every member may read its files',
      hint: "The provider's own permissions are not copied.",
    },
    ...(everyone ? [] : readerFields),
  ];
}

export function addSource(kind: Kind) {
  const location = { case: kind, value: {} } as MessageInitShape<Request>['location'];
  return ask({
    label: kinds[kind].label,
    title: `New source: ${kinds[kind].label}`,
    method: method.createSource,
    initial: { location },
    fields: ({ everyone }) => [
      ...fieldsOf(kind, everyone),
      { name: 'language', suggestions: languages, placeholder: 'english' },
    ],
    submit: 'Create',
    next: ({ source }) => `/sources/${source?.id}`,
  });
}

export function changeSource(source: Source) {
  const { location } = source;
  return ask({
    label: 'Edit',
    title: `Edit ${source.name}`,
    method: method.updateSource,
    initial: source,
    fields: ({ everyone }) =>
      fieldsOf(location.case ?? 'folder', everyone) as Fields<typeof method.updateSource.input>,
    prepare: (request) =>
      request.everyone ? { ...request, readerUserIds: [], readerGroupIds: [] } : request,
  });
}

export const isSyncing = ({ lastSync }: Source) =>
  lastSync?.status === SyncStatus.QUEUED || lastSync?.status === SyncStatus.RUNNING;

export function syncOrStop(source: Source) {
  return isSyncing(source)
    ? perform({ label: 'Stop the sync', method: method.cancelSync, request: { id: source.lastSync?.id } })
    : perform({ label: 'Sync now', method: method.syncSource, request: { id: source.id } });
}

export const removeSource = ({ id, name }: Source) =>
  confirm({
    label: 'Delete',
    title: `Delete ${name}?`,
    about: 'Its files leave Mandate. Those at the provider stay.',
    method: method.deleteSource,
    request: { id },
    next: '/sources',
  });
