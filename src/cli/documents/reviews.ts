import type { Command } from 'commander';
import { QueuedDocumentSchema } from '../../../gen/mandate/documents/v1/document_pb.js';
import { addClientCommand, type Connection, withConnection } from '../connection.js';
import { everyItem, printList } from '../lists.js';
import { userIdsOf } from '../people-lookup.js';
import { parseVersion } from './arguments.js';
import { addForDocument, report } from './commands.js';

export function addReviewCommands(documents: Command): void {
  addForDocument(documents, 'submit', 'send a draft to its reviewers', async (connection, id) =>
    report(connection, await connection.client.document.submitDocument({ id })),
  );
  addForDocument(documents, 'withdraw', 'take a document out of review', async (connection, id) =>
    report(connection, await connection.client.document.withdrawDocument({ id })),
  );
  addForDocument(
    documents,
    'approve',
    'publish the version in review',
    async (connection, id, version: number, comment?: string) =>
      report(connection, await connection.client.document.approveDocument({ id, version, comment })),
  )
    .argument('<version>', 'the one that you have read', parseVersion)
    .argument('[comment]');
  addForDocument(
    documents,
    'request-changes',
    'send a document back to its author',
    async (connection, id, version: number, comment: string) =>
      report(connection, await connection.client.document.requestChanges({ id, version, comment })),
  )
    .argument('<version>', 'the one that you have read', parseVersion)
    .argument('<comment>', 'what to change');
  addForDocument(
    documents,
    'reviewers',
    "set a document's own reviewers",
    async (connection, id, users: string[]) => {
      const [{ client }, updateMask] = [connection, { paths: ['reviewer_user_ids'] }];
      await report(
        connection,
        await client.document.updateDocument({
          id,
          updateMask,
          reviewerUserIds: await userIdsOf(client, users),
        }),
      );
    },
  ).argument('[users...]', "by email or id; with none, its space's");
  addClientCommand(documents, 'queue')
    .description('list what waits for you to review it')
    .action((_, command: Command) => withConnection(command, queue));
}

function queue({ client, json }: Connection): Promise<void> {
  const entries = everyItem(async (page) => {
    const reply = await client.document.listReviewQueue(page);
    return [reply.entries, reply.nextPageToken];
  });
  return printList(entries, json, QueuedDocumentSchema, [
    ['ID', 38, ({ document }) => document?.id ?? ''],
    ['VERSION', 9, ({ document }) => String(document?.version)],
    ['DAYS', 6, ({ daysWaited }) => String(daysWaited)],
    ['SPACE', 16, ({ spaceName }) => spaceName],
    ['AUTHOR', 22, ({ document }) => document?.userNames[document.authorUserId] ?? ''],
    ['TITLE', 0, ({ document }) => document?.title ?? ''],
  ]);
}
