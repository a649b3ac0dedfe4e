import type { Command } from 'commander';
import { InviteUserResponseSchema } from '../../gen/mandate/identity/v1/user_pb.js';
import { addClientCommand, withConnection } from './connection.js';
import { asJson, print, printable } from './output.js';

export function addInviteCommand(program: Command): void {
  addClientCommand(program, 'invite')
    .description('invite a person by mail, or on a server that sends none, print their link')
    .argument('<email>')
    .option('--role <role>', 'their role', 'member')
    .option('--name <name>', 'their name')
    .action((email: string, { role, name }: { role: string; name?: string }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const reply = await client.user.inviteUser({ email, roles: [role], name });
        if (json) return print(asJson(InviteUserResponseSchema, reply));
        if (!reply.invitationLink) return print(`An invitation is on its way to ${printable(email)}.`);
        console.error(`Pass this link on to ${printable(email)}. It works once, for 7 days.`);
        await print(reply.invitationLink);
      }),
    );
}
