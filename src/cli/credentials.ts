import type { Command } from 'commander';
import { CredentialSchema, TestCredentialResponseSchema } from '../../gen/mandate/vault/v1/credential_pb.js';
import { CredentialTypeSchema } from '../../gen/mandate/vault/v1/credential_type_pb.js';
import type { MandateClient } from '../client/index.js';
import { collect } from './arguments.js';
import { addClientCommand, type Connection, commandsForOne, withConnection } from './connection.js';
import { readSecretObject } from './input.js';
import { everyItem, formatTime, idOf, printList } from './lists.js';
import { asJson, Mistake, print, printable, printDeleted } from './output.js';

export function addCredentialCommands(program: Command): void {
  const credentials = program
    .command('credentials')
    .description("keep outside services' keys and passwords in the vault");
  addClientCommand(credentials, 'create')
    .description('store a credential whose data is JSON on stdin or in a file, and print its id')
    .argument('<name>')
    .argument('<type>', 'one of those that `credentials types` lists')
    .option('--file <path>', 'read the data from a file')
    .option('--environment <name>', "(default: the server's)")
    .option('--tag <tags>', 'to find it by', collect)
    .option('--platform', "as a system admin: make it the operator's")
    .action((name: string, type: string, { file, environment, tag, platform }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const data = await readSecretObject(file);
        const { credential } = await client.credential.createCredential({
          name,
          type,
          data,
          environment,
          tags: tag,
          platform,
        });
        if (credential) await print(json ? asJson(CredentialSchema, credential) : credential.id);
      }),
    );
  addClientCommand(credentials, 'list')
    .description('list credentials, without their secrets')
    .action((_, command: Command) => withConnection(command, list));
  addClientCommand(credentials, 'types')
    .description('list the types of credential, with their fields')
    .action((_, command: Command) => withConnection(command, listTypes));
  const addForOne = commandsForOne(credentials, '<credential>', credentialIdOf);
  addForOne('test', 'connect with a credential', test);
  addForOne('reveal', "print a credential's data, with its secrets", async ({ client }, id) =>
    print(JSON.stringify((await client.credential.revealCredential({ id })).data)),
  );
  addForOne('delete', 'delete a credential that nothing uses', async ({ client, json }, id) => {
    await client.credential.deleteCredential({ id });
    await printDeleted(json, id);
  });
}

export function credentialIdOf(client: MandateClient, given: string): Promise<string> {
  return idOf('credential', given, everyCredential(client, given));
}

function everyCredential(client: MandateClient, name = '') {
  return everyItem(async (page) => {
    const { credentials, nextPageToken } = await client.credential.listCredentials({ ...page, name });
    return [credentials, nextPageToken];
  });
}

function list({ client, json }: Connection): Promise<void> {
  return printList(everyCredential(client), json, CredentialSchema, [
    ['ID', 38, ({ id }) => id],
    ['TYPE', 23, ({ type }) => type],
    ['ENVIRONMENT', 13, ({ environment }) => environment],
    ['UNTIL', 19, ({ disabled, expireTime }) => (disabled ? 'disabled' : formatTime(expireTime))],
    ['TEST', 8, ({ lastTest }) => (lastTest ? (lastTest.passed ? 'passed' : 'failed') : '')],
    ['NAME', 0, ({ name }) => name],
  ]);
}

async function listTypes({ client, json }: Connection): Promise<void> {
  const { credentialTypes } = await client.credentialType.listCredentialTypes({});
  await printList(credentialTypes, json, CredentialTypeSchema, [
    ['NAME', 23, ({ name }) => name],
    [
      'FIELDS',
      0,
      ({ fields }) => fields.map(({ name, required }) => (required ? name : `[${name}]`)).join(' '),
    ],
  ]);
}

async function test({ client, json }: Connection, id: string): Promise<void> {
  const reply = await client.credential.testCredential({ id });
  if (json) await print(asJson(TestCredentialResponseSchema, reply));
  if (!reply.passed) throw new Mistake(`The test failed: ${printable(reply.message)}`);
  if (!json) await print(printable(reply.message));
}
