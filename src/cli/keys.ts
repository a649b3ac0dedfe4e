import { type Timestamp, timestampDate, timestampFromMs } from '@bufbuild/protobuf/wkt';
import { type Command, InvalidArgumentError } from 'commander';
import { type ApiKey, ApiKeySchema } from '../../gen/mandate/identity/v1/consumer_pb.js';
import { UserKind } from '../../gen/mandate/identity/v1/user_pb.js';
import type { MandateClient } from '../client/index.js';
import { addClientCommand, type Connection, withConnection } from './connection.js';
import { asJson, Mistake, print, printable, shellWord } from './output.js';

const unitsMs: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

interface CreateOptions {
  readonly role?: string;
  readonly expiresIn?: number;
}

export function addKeyCommands(program: Command): void {
  const keys = program.command('keys').description('make, list and revoke API keys');
  addClientCommand(keys, 'create')
    .description('make a service account, a consumer and a key; for a name in use, one more key')
    .argument('<name>', "the agent's name")
    .option('--role <role>', "the account's role (default: member)")
    .option('--expires-in <time>', 'such as 90s, 15m, 12h or 30d', parseDurationMs)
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
  { role, expiresIn }: CreateOptions,
) {
  const userId = await findOrCreateAccount(client, name, role);
  const [earlier] = (await client.consumer.listApiKeys({ userId, pageSize: 1 })).apiKeys;
  const consumerId =
    earlier?.consumerId ?? (await client.consumer.createConsumer({ name, restricted: true })).consumer?.id;
  const expireTime = expiresIn === undefined ? undefined : timestampFromMs(Date.now() + expiresIn);
  const { apiKey, secret } = await client.consumer.createApiKey({ consumerId, userId, name, expireTime });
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

async function listKeys({ client, json }: Connection): Promise<void> {
  const line = (...[id, prefix, state, name]: [string, string, string, string]) =>
    `${id.padEnd(38)}${prefix.padEnd(12)}${state.padEnd(28)}${printable(name)}`;
  let pageToken = '';
  do {
    const { apiKeys, nextPageToken } = await client.consumer.listApiKeys({ pageSize: 1000, pageToken });
    if (!json && !pageToken) await print(line('ID', 'PREFIX', 'STATE', 'NAME'));
    for (const key of apiKeys)
      await print(json ? asJson(ApiKeySchema, key) : line(key.id, key.prefix, stateOf(key), key.name));
    pageToken = nextPageToken;
  } while (pageToken);
}

function stateOf({ revokeTime, expireTime }: ApiKey): string {
  const format = (time: Timestamp) => `${timestampDate(time).toISOString().slice(0, 16)}Z`;
  if (revokeTime) return `revoked ${format(revokeTime)}`;
  if (!expireTime) return 'live';
  return `${timestampDate(expireTime) > new Date() ? 'expires' : 'expired'} ${format(expireTime)}`;
}

function parseDurationMs(text: string): number {
  const [, count, unit = ''] = /^([1-9]\d{0,5})([smhd])$/.exec(text) ?? [];
  const unitMs = unitsMs[unit];
  if (unitMs) return Number(count) * unitMs;
  throw new InvalidArgumentError('It must be a number and one of s, m, h and d, such as 30d.');
}
