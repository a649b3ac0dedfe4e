import type { Command } from 'commander';
import { SpaceSchema } from '../../../gen/mandate/documents/v1/space_pb.js';
import { collect } from '../arguments.js';
import { addClientCommand, withConnection } from '../connection.js';
import { printList } from '../lists.js';
import { asJson, print, printDeleted } from '../output.js';
import { userIdsOf } from '../people-lookup.js';
import { everySpace, spaceIdOf } from './lookup.js';

export function addSpaceCommands(program: Command): void {
  const spaces = program.command('spaces').description('look after the folders of documents');
  addClientCommand(spaces, 'create')
    .description('add a space, and print its id')
    .argument('<name>')
    .option('--in <space>', 'another space, by name or id')
    .option('--reviewer <user>', 'by email or id', collect)
    .action((name: string, options, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const parentId = options.in && (await spaceIdOf(client, options.in));
        const { space } = await client.document.createSpace({
          name,
          parentId,
          reviewerUserIds: await userIdsOf(client, options.reviewer ?? []),
        });
        if (space) await print(json ? asJson(SpaceSchema, space) : space.id);
      }),
    );
  addClientCommand(spaces, 'list')
    .description('list spaces')
    .action((_, command: Command) =>
      withConnection(command, ({ client, json }) =>
        printList(everySpace(client), json, SpaceSchema, [
          ['ID', 38, ({ id }) => id],
          ['IN', 38, ({ parentId }) => parentId],
          ['REVIEWERS', 11, ({ reviewerUserIds }) => String(reviewerUserIds.length)],
          ['NAME', 0, ({ name }) => name],
        ]),
      ),
    );
  addClientCommand(spaces, 'reviewers')
    .description("set a space's reviewers")
    .argument('<space>', 'its name or id')
    .argument('[users...]', 'by email or id; with none, those of the space above')
    .action((given: string, users: string[], _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const [id, reviewerUserIds] = [await spaceIdOf(client, given), await userIdsOf(client, users)];
        const { space } = await client.document.updateSpace({
          id,
          reviewerUserIds,
          updateMask: { paths: ['reviewer_user_ids'] },
        });
        if (space) await print(json ? asJson(SpaceSchema, space) : 'Set.');
      }),
    );
  addClientCommand(spaces, 'delete')
    .description('delete an empty space')
    .argument('<space>', 'its name or id')
    .action((given: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const id = await spaceIdOf(client, given);
        await client.document.deleteSpace({ id });
        await printDeleted(json, id);
      }),
    );
}
