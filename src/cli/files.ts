import { createWriteStream } from 'node:fs';
import { rename, rm, writeFile } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { ConnectError } from '@connectrpc/connect';
import { type Command, Option } from 'commander';
import { type File, FileSchema, FileStatus } from '../../gen/mandate/knowledge/v1/file_pb.js';
import type { MandateClient } from '../client/index.js';
import { addClientCommand, type Connection, commandsForOne, withConnection } from './connection.js';
import { collectionIdOf, everyFile, fileIdOf } from './files-lookup.js';
import { formatTime, printList } from './lists.js';
import { asJson, Mistake, print, printable, printableLines, printDeleted } from './output.js';

const statuses: Record<string, FileStatus> = {
  uploaded: FileStatus.UPLOADED,
  processing: FileStatus.PROCESSING,
  completed: FileStatus.COMPLETED,
  failed: FileStatus.FAILED,
};

export function addFileCommands(program: Command): void {
  const files = program.command('files').description('look after the files that search answers from');
  addClientCommand(files, 'list')
    .description('list files, newest first')
    .argument('[text]', 'part of the name or of the description')
    .option('--collection <name>', 'only in this collection')
    .addOption(
      new Option('--status <status>', 'only those that have come so far').choices(Object.keys(statuses)),
    )
    .action((query: string | undefined, { collection, status }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const collectionId = collection && (await collectionIdOf(client, collection));
        await printList(
          everyFile(client, { query, collectionId, status: statuses[status] }),
          json,
          FileSchema,
          [
            ['ID', 38, ({ id }) => id],
            ['STATUS', 12, statusOf],
            ['TYPE', 10, ({ type }) => type],
            ['SIZE', 10, ({ sizeBytes }) => formatSize(sizeBytes)],
            ['NAME', 0, ({ filename }) => filename],
          ],
        );
      }),
    );
  const addForOne = commandsForOne(files, '<file>', fileIdOf);
  addForOne('show', 'say what is known of a file', show).option(
    '--text',
    'print the text that was read from it instead',
  );
  addForOne('download', "save a file's original, by default under its name in this folder", download).option(
    '--output <path>',
    'where to save it, replacing what is there; - for standard output',
  );
  addForOne('delete', 'delete a file', async ({ client, json }, id) => {
    await client.file.deleteFile({ id });
    await printDeleted(json, id);
  });
  addForOne('reprocess', 'read and index a file again', async ({ client, json }, id) => {
    const { file } = await client.file.reprocessFile({ id });
    await print(json && file ? asJson(FileSchema, file) : `Queued ${id}. It stays searchable meanwhile.`);
  });
}

async function show({ client, json }: Connection, id: string, options: { text?: boolean }): Promise<void> {
  if (options.text) {
    const text = await readText(client, id);
    // Tabs part a table's cells.
    return print(json ? JSON.stringify({ text }) : printableLines(text));
  }
  const { file } = await client.file.getFile({ id });
  if (!file) return;
  if (json) return print(asJson(FileSchema, file));
  const readers = [...file.readerUserIds, ...file.readerGroupIds.map((group) => `group ${group}`)];
  const facts: (readonly [string, string | number])[] = [
    ['Name', file.filename],
    ['Id', file.id],
    ['Description', file.description],
    ['Status', statusOf(file)],
    ['Cause', file.failureMessage],
    ...file.warnings.map((warning) => ['Warning', warning] as const),
    ['Type', file.type],
    ['Size', formatSize(file.sizeBytes)],
    ['Pages', file.pageCount],
    ['Chunks', file.chunkCount],
    ['Collection', file.collectionId],
    ['External id', file.externalId],
    ['Version', file.origin?.version ?? ''],
    ['Readers', readers.join(', ') || 'all who can read its collection'],
    ...Object.entries(file.metadata).map(([name, value]) => ['Metadata', `${name} = ${value}`] as const),
    ['Uploaded', formatTime(file.createTime)],
    ['Processed', formatTime(file.processTime)],
  ];
  for (const [label, value] of facts) if (value) await print(label.padEnd(13) + printable(String(value)));
}

async function readText(client: MandateClient, id: string): Promise<string> {
  let [text, pageToken] = ['', ''];
  do {
    const page = await client.file.getFileContent({ id, pageToken });
    text += page.text;
    pageToken = page.nextPageToken;
  } while (pageToken);
  return text;
}

async function download({ client, json }: Connection, id: string, { output }: { output?: string }) {
  async function* contents() {
    for await (const { content } of client.file.downloadFile({ id })) yield content;
  }
  if (output === '-') return pipeline(contents, process.stdout, { end: false });
  const path = output ?? localName((await client.file.getFile({ id })).file?.filename ?? '') ?? id;
  // A download that breaks off leaves nothing that looks like the file.
  const draft = `${path}.${process.pid}.part`;
  try {
    await pipeline(contents, createWriteStream(draft));
    if (!output) await writeFile(path, '', { flag: 'wx' });
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    if (error instanceof ConnectError) throw error;
    const { code, message } = Object(error);
    throw new Mistake(
      code === 'EEXIST'
        ? `${path} is there already. To replace it or to save elsewhere, give --output.`
        : `${path} cannot be written: ${message}.`,
    );
  }
  await print(json ? JSON.stringify({ id, path }) : `Saved ${path}.`);
}

/** Someone else chose the name, so it leads into no other folder and makes no hidden file. */
function localName(filename: string): string | undefined {
  return filename.replace(/^.*[/\\]/s, '').replace(/^\.+|[\p{Cc}:]/gu, '_') || undefined;
}

function statusOf({ status }: File): string {
  return FileStatus[status]?.toLowerCase() ?? '';
}

function formatSize(bytes: bigint): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 999_500
    ? `${Math.round(Number(bytes) / 1000)} kB`
    : `${(Number(bytes) / 1e6).toFixed(1)} MB`;
}
