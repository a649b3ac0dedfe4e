import type { Command } from 'commander';
import { LoginResponseSchema } from '../../gen/mandate/identity/v1/auth_pb.js';
import { addClientCommand, type Connection, withConnection } from './connection.js';
import { readSecretLine } from './input.js';
import { asJson, Mistake, print, shellWord } from './output.js';

export function addLoginCommands(program: Command): void {
  addClientCommand(program, 'login')
    .description(
      'sign in with a password, typed or on stdin, and print the variables that the other commands read',
    )
    .argument('<user>', 'a username or an email address')
    .action((user: string, _, command: Command) =>
      withConnection(command, (connection) => logIn(connection, user), { isPublic: true }),
    );
  addClientCommand(program, 'logout')
    .description('end the login whose token is in MANDATE_API_KEY')
    .action((_, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        await client.auth.logout({});
        await print(json ? '{}' : 'The login has ended.');
      }),
    );
}

async function logIn({ client, addresses, json }: Connection, username: string): Promise<void> {
  const password = await readSecretLine('Password: ');
  if (password === undefined) throw new Mistake('No password was given. Type it, or pipe it to stdin.');
  const session = await client.auth.login({ username, password });
  if (json) return print(asJson(LoginResponseSchema, session));
  console.error(`Signed in until ${new Date(Date.now() + 1000 * session.expiresInSeconds).toISOString()}.`);
  await print(`export MANDATE_URL=${shellWord(addresses.publicUrl)}`);
  await print(`export MANDATE_API_KEY=${shellWord(session.accessToken)}`);
}
