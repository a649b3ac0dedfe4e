import type { Command } from 'commander';
import { ChangeKind, TextChangeSchema, VersionSchema } from '../../../gen/mandate/documents/v1/version_pb.js';
import type { Connection } from '../connection.js';
import { everyItem, formatTime, printList } from '../lists.js';
import { asJson, print, printableLines } from '../output.js';
import { parseVersion } from './arguments.js';
import { addForDocument, report } from './commands.js';

export function addHistoryCommands(documents: Command): void {
  addForDocument(documents, 'history', "list a document's versions", history);
  addForDocument(
    documents,
    'compare',
    'print two versions as one, with [-removed-] and {+added+} words',
    compare,
  )
    .argument('<from>', '', parseVersion)
    .argument('<to>', '', parseVersion);
  addForDocument(
    documents,
    'restore',
    'add a version with the text of an earlier one',
    async (connection, id, version: number) =>
      report(connection, await connection.client.document.restoreVersion({ id, version })),
  ).argument('<version>', '', parseVersion);
}

function history({ client, json }: Connection, id: string): Promise<void> {
  const versions = everyItem(async (page) => {
    const reply = await client.document.listVersions({ ...page, id });
    return [reply.versions, reply.nextPageToken];
  });
  return printList(versions, json, VersionSchema, [
    ['VERSION', 9, ({ version }) => String(version)],
    ['SAVED', 19, ({ saveTime }) => formatTime(saveTime)],
    ['WORDS', 8, ({ wordCount }) => String(wordCount)],
    ['APPROVED', 10, ({ approved }) => (approved ? 'yes' : '')],
    ['BY', 0, ({ saverUserId, userNames }) => userNames[saverUserId] ?? saverUserId],
  ]);
}

async function compare(
  { client, json }: Connection,
  id: string,
  fromVersion: number,
  toVersion: number,
): Promise<void> {
  const changes = everyItem(async ({ pageToken }) => {
    const reply = await client.document.compareVersions({ id, fromVersion, toVersion, pageToken });
    return [reply.changes, reply.nextPageToken];
  });
  let marked = '';
  for await (const change of changes) {
    const { kind, text } = change;
    if (json) await print(asJson(TextChangeSchema, change));
    else
      marked += kind === ChangeKind.SAME ? text : kind === ChangeKind.ADDED ? `{+${text}+}` : `[-${text}-]`;
  }
  if (!json) await print(printableLines(marked.trimEnd()));
}
