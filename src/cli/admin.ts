import { Argument, type Command } from 'commander';
import { SignInMethod, SignInMethodSchema } from '../../gen/mandate/identity/v1/provider_pb.js';
import { addClientCommand, type Connection, withConnection } from './connection.js';
import { print, printable } from './output.js';

const methods = new Map(
  SignInMethodSchema.values
    .slice(1)
    .map(({ localName, number }) => [localName.toLowerCase().replaceAll('_', '-'), number]),
);

export function addAdminCommands(program: Command): void {
  const admin = program.command('admin').description("the operator's tasks, with the system admin's key");
  addClientCommand(admin, 'reset-password')
    .description("print a one-time link that sets a person's password and lifts their lock")
    .argument('[user]', "a username or an email address (default: the key's own user)")
    .action((user: string | undefined, _, command: Command) =>
      withConnection(command, (connection) => resetPassword(connection, user)),
    );
  addClientCommand(admin, 'switch')
    .description('switch a way of signing in on or off, on all nodes')
    .addArgument(new Argument('<method>').choices([...methods.keys()]))
    .addArgument(new Argument('<state>').choices(['on', 'off']))
    .action((method: string, state: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const enabled = state === 'on';
        await client.identityProvider.setSignInMethod({ method: methods.get(method), enabled });
        await print(json ? JSON.stringify({ method, enabled }) : `Switched ${method} ${state}.`);
      }),
    );
  addClientCommand(admin, 'rotate-signing-key')
    .description('sign new tokens with a new key')
    .option('--revoke-earlier', 'after a leak: also refuse the tokens of earlier keys')
    .action(({ revokeEarlier }: { revokeEarlier?: boolean }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const { keyId } = await client.auth.rotateSigningKey({ revokeEarlier });
        await print(json ? JSON.stringify({ keyId }) : `New tokens are signed with ${keyId}.`);
      }),
    );
}

async function resetPassword({ client, json }: Connection, user: string | undefined): Promise<void> {
  const person = user === undefined ? { id: (await client.auth.whoAmI({})).userId } : { username: user };
  const { link, username } = await client.user.createPasswordLink(person);
  if (json) return print(JSON.stringify({ link, username }));
  console.error(`This link sets the password of ${printable(username)}. It works once, for an hour.`);
  await print(link);
  // Only a hint, and the address may have used up its anonymous calls.
  const options = await client.auth.listSignInOptions({}).catch(() => undefined);
  if (options && !options.methods.includes(SignInMethod.PASSWORD))
    console.error('Password login is switched off. To switch it on: mandate admin switch password on');
}
