import type { Command } from 'commander';
import { ConnectCredentialResponseSchema } from '../../../gen/mandate/sources/v1/connection_pb.js';
import {
  CreateSourceResponseSchema,
  type Source,
  SourceSchema,
} from '../../../gen/mandate/sources/v1/source_pb.js';
import { SyncStatus } from '../../../gen/mandate/sources/v1/sync_pb.js';
import type { MandateClient } from '../../client/index.js';
import { parseDurationMs } from '../arguments.js';
import { addClientCommand, type Connection, commandsForOne, withConnection } from '../connection.js';
import { credentialIdOf } from '../credentials.js';
import { everyItem, formatTime, idOf, printList } from '../lists.js';
import { asJson, Mistake, print, printable, printDeleted, shellWord } from '../output.js';
import { findReaders, type ReaderOptions, withReaderOptions } from '../readers.js';
import { describeLocation, type LocationOptions, readLocation, withLocationOptions } from './location.js';
import { runSync } from './sync.js';

interface AddOptions extends ReaderOptions, LocationOptions {
  readonly credential?: string;
  readonly every?: number;
  readonly language?: string;
}

export function addSourceCommands(program: Command): void {
  const sources = program
    .command('sources')
    .description('keep files in step with folders, drives, repositories and channels');
  withReaderOptions(withLocationOptions(addClientCommand(sources, 'add')), 'every member can read its files')
    .description('add a source, with a collection of its own')
    .argument('<name>')
    .option('--credential <credential>', "the account's, in the vault, by name or id")
    .option('--every <time>', 'sync now, and again this long after each sync, such as 1h', parseDurationMs)
    .option('--language <language>', "its files' language, such as german")
    .action((name: string, options: AddOptions, command: Command) =>
      withConnection(command, (connection) => add(connection, name, options)),
    );
  addClientCommand(sources, 'list')
    .description('list sources, with their last sync')
    .action((_, command: Command) => withConnection(command, list));
  addClientCommand(sources, 'connect')
    .description("print the page at which an account's owner lets a credential read their files")
    .argument('<credential>', 'its name or id')
    .action((given: string, _, command: Command) =>
      withConnection(command, (connection) => connect(connection, given)),
    );

  const addForOne = commandsForOne(sources, '<source>', sourceIdOf);
  addForOne('sync', 'sync a source, and wait until its files can be searched', runSync)
    .option('--full', 'list everything, not only the changes')
    .option('--no-wait', "print the sync's id and leave");
  addForOne('cancel', "end a source's sync", cancel);
  addForOne('delete', 'delete a source and its files', async ({ client, json }, id) => {
    await client.source.deleteSource({ id });
    await printDeleted(json, id);
  });
}

async function add({ client, json }: Connection, name: string, options: AddOptions): Promise<void> {
  const { credential, everyone, every = 0, language } = options;
  const [location, readers] = [readLocation(options), await findReaders(client, options)];
  if (!readers)
    throw new Mistake(
      "Say who may read its files, with --reader, --reader-group or --everyone. The provider's own permissions are not copied.",
    );
  if (location.case !== 'folder' && !credential)
    throw new Mistake(
      'Name the account with --credential. "mandate credentials types" lists what to store for it.',
    );
  const credentialId = credential && (await credentialIdOf(client, credential));
  const intervalSeconds = Math.min(every / 1000, 2 ** 31 - 1);
  const reply = await client.source.createSource({
    name,
    location,
    credentialId,
    everyone,
    ...readers,
    intervalSeconds,
    language,
  });
  if (json) return print(asJson(CreateSourceResponseSchema, reply));
  await print(`Made the source ${reply.source?.id}. ${reply.notice}`);
  if (reply.source?.needsReconnect)
    await print(`Connect its account with: mandate sources connect ${shellWord(String(credential))}`);
  if (!every) await print(`Sync it with: mandate sources sync ${reply.source?.id}`);
}

function list({ client, json }: Connection): Promise<void> {
  const stateOf = ({ needsReconnect, lastSync }: Source) =>
    needsReconnect ? 'reconnect' : lastSync ? SyncStatus[lastSync.status].toLowerCase() : 'new';
  return printList(everySource(client), json, SourceSchema, [
    ['ID', 38, ({ id }) => id],
    ['NAME', 20, ({ name }) => name],
    ['STATE', 11, stateOf],
    ['LAST SYNC', 19, ({ lastSync }) => formatTime(lastSync?.createTime)],
    ['NEXT SYNC', 19, ({ nextSyncTime }) => formatTime(nextSyncTime)],
    ['READERS', 10, ({ everyone }) => (everyone ? 'everyone' : 'named')],
    ['FROM', 0, describeLocation],
  ]);
}

async function connect({ client, json }: Connection, credential: string): Promise<void> {
  const reply = await client.connection.connectCredential({ id: await credentialIdOf(client, credential) });
  if (json) return print(asJson(ConnectCredentialResponseSchema, reply));
  console.error(
    `Open this within 10 minutes. The provider's application must have the redirect URL ${reply.redirectUrl}`,
  );
  await print(printable(reply.authorizationUrl));
}

async function cancel({ client, json }: Connection, id: string): Promise<void> {
  const sync = (await client.source.getSource({ id })).source?.lastSync;
  if (!sync || sync.endTime) throw new Mistake('The source has no sync under way.');
  await client.source.cancelSync({ id: sync.id });
  await print(json ? JSON.stringify({ id: sync.id }) : `Cancelled ${sync.id}.`);
}

function sourceIdOf(client: MandateClient, given: string): Promise<string> {
  return idOf('source', given, everySource(client));
}

function everySource(client: MandateClient): AsyncGenerator<Source> {
  return everyItem(async (page) => {
    const { sources, nextPageToken } = await client.source.listSources(page);
    return [sources, nextPageToken];
  });
}
