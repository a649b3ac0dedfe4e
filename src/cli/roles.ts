import type { Command } from 'commander';
import { PermissionSchema, RoleSchema } from '../../gen/mandate/identity/v1/role_pb.js';
import type { MandateClient } from '../client/index.js';
import { collect } from './arguments.js';
import { addClientCommand, withConnection } from './connection.js';
import { everyItem, idOf, printList } from './lists.js';
import { asJson, Mistake, print, printDeleted } from './output.js';

export function addRoleCommands(program: Command): void {
  const roles = program.command('roles').description('define sets of permissions');
  addClientCommand(roles, 'create')
    .description('make a custom role')
    .argument('<name>')
    .requiredOption('--permission <names>', 'such as signals:read,audit:read', collect)
    .option('--channel-prefix <prefixes>', 'only channels that begin so', collect)
    .action((name: string, { permission, channelPrefix }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const { role } = await client.role.createRole({
          name,
          permissions: permission,
          channelPrefixes: channelPrefix,
        });
        await print(json && role ? asJson(RoleSchema, role) : `Made the role ${name}.`);
      }),
    );
  addClientCommand(roles, 'list')
    .description('list the roles, the built-in ones first')
    .action((_, command: Command) =>
      withConnection(command, ({ client, json }) =>
        printList(everyRole(client), json, RoleSchema, [
          ['NAME', 20, ({ name }) => name],
          [
            'CHANNELS',
            20,
            ({ channelPrefixes }) => channelPrefixes.map((prefix) => `${prefix}*`).join() || '*',
          ],
          ['PERMISSIONS', 0, ({ permissions }) => permissions.join()],
        ]),
      ),
    );
  addClientCommand(roles, 'delete')
    .description('delete a custom role that nobody has')
    .argument('<role>', 'its name or id')
    .action((role: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const id = await idOf('role', role, everyRole(client));
        if (!id) throw new Mistake(`${role} is built in.`);
        await client.role.deleteRole({ id });
        await printDeleted(json, id, role);
      }),
    );
  addClientCommand(roles, 'permissions')
    .description('list every permission')
    .action((_, command: Command) =>
      withConnection(command, async ({ client, json }) =>
        printList((await client.role.listPermissions({})).permissions, json, PermissionSchema, [
          ['NAME', 24, ({ name }) => name],
          ['ALLOWS', 0, ({ description }) => description],
        ]),
      ),
    );
}

function everyRole(client: MandateClient) {
  return everyItem(async (page) => {
    const { roles, builtInRoles, nextPageToken } = await client.role.listRoles(page);
    return [page.pageToken ? roles : [...builtInRoles, ...roles], nextPageToken];
  });
}
