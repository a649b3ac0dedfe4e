import type { Command } from 'commander';
import { MemorySchema } from '../../../gen/mandate/workflows/v1/memory_pb.js';
import { appIdOf } from '../agents/apps.js';
import { addClientCommand, type Connection, withConnection } from '../connection.js';
import { everyItem, formatTime, printList } from '../lists.js';
import { printDeleted } from '../output.js';

export function addMemoryCommands(program: Command): void {
  const memories = program.command('memories').description('look after what apps remember of your runs');
  addClientCommand(memories, 'list')
    .description('list your memories, newest first')
    .option('--app <app>', "only this one's, by name or id")
    .action(({ app }, command: Command) => withConnection(command, (connection) => list(connection, app)));
  addClientCommand(memories, 'delete')
    .description('delete a memory')
    .argument('<id>')
    .action((id: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        await client.memory.deleteMemory({ id });
        await printDeleted(json, id);
      }),
    );
}

async function list({ client, json }: Connection, app: string | undefined): Promise<void> {
  const appId = app && (await appIdOf(client, app));
  const memories = everyItem(async (page) => {
    const reply = await client.memory.listMemories({ ...page, appId });
    return [reply.memories, reply.nextPageToken];
  });
  await printList(memories, json, MemorySchema, [
    ['ID', 38, ({ id }) => id],
    ['CREATED', 19, ({ createTime }) => formatTime(createTime)],
    ['TEXT', 0, ({ readable, text }) => (readable ? text : '(from a file that you can no longer read)')],
  ]);
}
