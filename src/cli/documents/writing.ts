import { type Command, Option } from 'commander';
import {
  DocumentSchema,
  DocumentStatus,
  ExportFormat,
} from '../../../gen/mandate/documents/v1/document_pb.js';
import { addClientCommand, type Connection, withConnection } from '../connection.js';
import { everyItem, formatTime, printList } from '../lists.js';
import { print, printableLines, printDeleted } from '../output.js';
import { parseVersion, readContentFile } from './arguments.js';
import { addForDocument, report, statusOf } from './commands.js';
import { everyDocument, spaceIdOf, templateIdOf } from './lookup.js';

const statuses: Record<string, DocumentStatus> = {
  draft: DocumentStatus.DRAFT,
  'in-review': DocumentStatus.IN_REVIEW,
  published: DocumentStatus.PUBLISHED,
};
const fileHint = "Markdown, or TipTap's JSON if it ends in .json; - for standard input";

export function addWritingCommands(documents: Command): void {
  addClientCommand(documents, 'create')
    .description('add a draft')
    .argument('[file]', fileHint)
    .requiredOption('--space <space>', 'its name or id')
    .option('--title <title>', "(default: the file's first heading)")
    .option('--template <template>', 'in place of a file, by name or id')
    .action((file: string | undefined, { space, title, template }, command: Command) =>
      withConnection(command, async (connection) => {
        const { client } = connection;
        const request = {
          spaceId: await spaceIdOf(client, space),
          templateId: template && (await templateIdOf(client, template)),
          ...(file && (await readContentFile(file))),
        };
        await report(connection, await client.document.createDocument({ ...request, title }));
      }),
    );
  addForDocument(
    documents,
    'save',
    'save a file as its next version',
    async (connection, id, file: string, { base, title }: { base: number; title?: string }) =>
      report(
        connection,
        await connection.client.document.saveDocument({
          id,
          baseVersion: base,
          title,
          ...(await readContentFile(file)),
        }),
      ),
  )
    .argument('<file>', fileHint)
    .requiredOption('--base <version>', 'the version that the file was made from', parseVersion)
    .option('--title <title>');
  addClientCommand(documents, 'list')
    .description('list documents, or search them')
    .argument('[query]', 'the beginnings of words')
    .option('--space <space>', 'its name or id')
    .addOption(new Option('--status <status>').choices(Object.keys(statuses)))
    .option('--deleted', 'those that can still be brought back')
    .action((query: string | undefined, { space, status, deleted }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const spaceId = space && (await spaceIdOf(client, space));
        await printList(
          everyDocument(client, { query, spaceId, status: statuses[status], deleted }),
          json,
          DocumentSchema,
          [
            ['ID', 38, ({ id }) => id],
            ['STATUS', 11, statusOf],
            ['VERSION', 9, ({ version }) => String(version)],
            ['UPDATED', 19, ({ updateTime }) => formatTime(updateTime)],
            ['AUTHOR', 22, ({ authorUserId, userNames }) => userNames[authorUserId] ?? ''],
            ['TITLE', 0, ({ title }) => title],
          ],
        );
      }),
    );
  addForDocument(documents, 'show', 'print a document as Markdown', show)
    .argument('[version]', '(default: the newest that you may see)', parseVersion)
    .option('--html', 'as a page of HTML');
  addForDocument(
    documents,
    'delete',
    'delete a document, which can be undone for 30 days',
    async ({ client, json }, id) => {
      await client.document.deleteDocument({ id });
      await printDeleted(json, id);
    },
  );
  addForDocument(documents, 'undelete', 'bring back a deleted document', async (connection, id) =>
    report(connection, await connection.client.document.undeleteDocument({ id })),
  );
}

async function show(
  { client, json }: Connection,
  id: string,
  asked: number | undefined,
  { html }: { html?: boolean },
): Promise<void> {
  let [text, version] = ['', asked];
  const parts = everyItem(async ({ pageToken }) => {
    const reply = await client.document.exportDocument({
      id,
      version,
      pageToken,
      format: html ? ExportFormat.HTML : ExportFormat.MARKDOWN,
    });
    version = reply.version;
    return [[reply.text], reply.nextPageToken];
  });
  for await (const part of parts) text += part;
  if (json) return print(JSON.stringify({ id, version, text }));
  console.error(`Version ${version}`);
  await print(printableLines(text.replace(/\n$/, '')));
}
