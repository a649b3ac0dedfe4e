import { resolve } from 'node:path';
import type { MessageInitShape } from '@bufbuild/protobuf';
import type { Command } from 'commander';
import type { CreateSourceRequestSchema, Source } from '../../../gen/mandate/sources/v1/source_pb.js';
import { collect } from '../arguments.js';
import { Mistake } from '../output.js';

type Location = NonNullable<MessageInitShape<typeof CreateSourceRequestSchema>['location']>;

export type LocationOptions = {
  readonly [Name in
    | 'folder'
    | 'googleDrive'
    | 'dropbox'
    | 'onedrive'
    | 'drive'
    | 'box'
    | 'github'
    | 'ref'
    | 'path']?: string;
} & { readonly slack?: string[] };

export function withLocationOptions(command: Command): Command {
  return command
    .option('--folder <path>', "a folder of the server's, under MANDATE_SOURCE_ROOTS")
    .option('--google-drive <folder>', "a folder's or a shared drive's address or id, or root")
    .option('--dropbox <path>', 'such as /Handbook, or /')
    .option('--onedrive <path>', 'such as /Handbook, or /')
    .option('--drive <id>', "with --onedrive: another drive than the account's own")
    .option('--box <folder>', "a folder's address or id, or 0")
    .option('--github <repository>', 'owner/name')
    .option('--ref <ref>', 'with --github: a branch, a tag or a commit')
    .option('--path <path>', 'with --github: a folder in it')
    .option('--slack <channels>', "channels' ids", collect);
}

export function readLocation({
  folder,
  googleDrive,
  dropbox,
  onedrive,
  drive,
  box,
  github,
  ref,
  path,
  slack,
}: LocationOptions): Location {
  const given: (Location | false)[] = [
    folder !== undefined && { case: 'folder', value: { path: resolve(folder) } },
    googleDrive !== undefined && { case: 'googleDrive', value: { folderId: lastPartOf(googleDrive) } },
    dropbox !== undefined && { case: 'dropbox', value: { path: dropbox } },
    onedrive !== undefined && { case: 'onedrive', value: { path: onedrive, driveId: drive } },
    box !== undefined && { case: 'box', value: { folderId: lastPartOf(box) } },
    github !== undefined && {
      case: 'github',
      value: { repository: github.replace(/^https:\/\/[^/]+\/|(\.git)?\/?$/g, ''), ref, path },
    },
    slack !== undefined && { case: 'slack', value: { channelIds: slack.map(lastPartOf) } },
  ];
  const [location, other] = given.filter((each) => each !== false);
  if (!location || other)
    throw new Mistake(
      'Give one of --folder, --google-drive, --dropbox, --onedrive, --box, --github and --slack.',
    );
  if (drive !== undefined && location.case !== 'onedrive') throw new Mistake('--drive goes with --onedrive.');
  if ((ref ?? path) !== undefined && location.case !== 'github')
    throw new Mistake('--ref and --path go with --github.');
  return location;
}

export function describeLocation({ location }: Source): string {
  const { $typeName: _, ...fields } = location.value ?? {};
  const kind = location.case?.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`);
  return [kind, ...Object.values(fields)].filter(Boolean).join(' ');
}

/** People copy a folder's whole address, which ends in its id. */
function lastPartOf(text: string): string {
  return URL.parse(text)?.pathname.split('/').findLast(Boolean) ?? text;
}
