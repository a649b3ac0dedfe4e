import { timestampDate, timestampFromMs } from '@bufbuild/protobuf/wkt';
import type { Command } from 'commander';
import { type ApiKey, ApiKeySchema } from '../../gen/mandate/identity/v1/consumer_pb.js';
import { UserKind } from '../../gen/mandate/identity/v1/user_pb.js';
import type { MandateClient } from '../client/index.js';
import { collect, parseDurationMs } from './arguments.js';
import { addClientCommand, type Connection, withConnection } from './connection.js';
import { everyItem, formatTime, printList } from './lists.js';
import { asJson, Mistake, print, printable, shellWord } from './output.js';

interface CreateOptions {
  readonly role?: string;
  readonly expiresIn?: number;
  readonly permission?: string[];
  readonly channelPrefix?: string[];
}

export function addKeyCommands(program: Command): void {
  const keys = program.command('keys').description('make, list and revoke API keys');
  addClientCommand(keys, 'create')
    .description('make a service account, a consumer and a key; for a name in use, one more key')
    .argument('<name>', "the agent's name")
    .option('--role <role>', "the account's role (default: member)")
    .option('--expires-in <time>', 'such as 90s, 15m, 12h or 30d', parseDurationMs)
    .option('--permission <names>', 'narrow the key to these', collect)
    .option('--channel-prefix <prefixes>', 'narrow the key to channels that begin so', collect)
    .action((name: string, options: CreateOptions, command: Command) =>
      withConnection(command, (connection) => createKey(connection, name, options)),
    );
  addClientCommand(keys, 'list')
    .description('list the keys that you can see')
    .action((_, command: Command) => withConnection(command, listKeys));
  addClientCommand(keys, 'revoke')
    .description('end a key and its open streams')
    .argument('<id>')
    .action((id: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const { apiKey } = await client.consumer.revokeApiKey({ id });
        await print(json && apiKey ? asJson(ApiKeySchema, apiKey) : `Revoked ${id}.`);
      }),
    );
}

async function createKey(
  { client, addresses, json }: Connection,
  name: string,
  { role, expiresIn, permission: permissions, channelPrefix: channelPrefixes }: CreateOptions,
) {
  const userId = await findOrCreateAccount(client, name, role);
  const [earlier] = (await client.consumer.listApiKeys({ userId, pageSize: 1 })).apiKeys;
  const consumerId =
    earlier?.consumerId ?? (await client.consumer.createConsumer({ name, restricted: true })).consumer?.id;
  const expireTime = expiresIn === undefined ? undefined : timestampFromMs(Date.now() + expiresIn);
  const { apiKey, secret } = await client.consumer.createApiKey({
    consumerId,
    userId,
    name,
    expireTime,
    permissions,
    channelPrefixes,
  });
  const { publicUrl: url, grpcAddress } = addresses;
  if (json) return print(JSON.stringify({ id: apiKey?.id, userId, consumerId, secret, url, grpcAddress }));

  const variables = { MANDATE_URL: url, MANDATE_GRPC_ADDRESS: grpcAddress, MANDATE_API_KEY: secret };
  console.error(
    `Made the key ${apiKey?.id} for ${printable(name)}, who is user ${userId}. It is shown only now.`,
  );
  for (const [variable, value] of Object.entries(variables)) {
    if (value) await print(`export ${variable}=${shellWord(value)}`);
  }
}

async function findOrCreateAccount(client: MandateClient, name: string, role: string | undefined) {
  // As a filter, an empty name would match anyone.
  if (!name.trim()) throw new Mistake('The name cannot be empty.');
  const [existing] = (await client.user.listUsers({ name, kind: UserKind.SERVICE_ACCOUNT })).users;
  if (!existing)
    return (await client.user.createServiceAccount({ name, roles: [role ?? 'member'] })).user?.id;
  // Nobody should be handed an admin's key because a name happened to be taken.
  if (existing.roles.join() === (role ?? 'member')) return existing.id;
  const roles = existing.roles.join(', ') || 'none';
  throw new Mistake(
    `${printable(name)} exists, with the role ${roles}. Give that --role, or choose another name.`,
  );
}

function listKeys({ client, json }: Connection): Promise<void> {
  const keys = everyItem(async (page) => {
    const { apiKeys, nextPageToken } = await client.consumer.listApiKeys(page);
    return [apiKeys, nextPageToken];
  });
  return printList(keys, json, ApiKeySchema, [
    ['ID', 38, (key) => key.id],
    ['PREFIX', 12, (key) => key.prefix],
    ['STATE', 28, stateOf],
    ['NAME', 0, (key) => key.name],
  ]);
}

function stateOf({ revokeTime, expireTime }: ApiKey): string {
  if (revokeTime) return `revoked ${formatTime(revokeTime)}`;
  if (!expireTime) return 'live';
  return `${timestampDate(expireTime) > new Date() ? 'expires' : 'expired'} ${formatTime(expireTime)}`;
}
