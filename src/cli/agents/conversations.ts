import type { Command } from 'commander';
import { ConversationSchema, UtteranceSchema } from '../../../gen/mandate/agents/v1/conversation_pb.js';
import { addClientCommand, withConnection } from '../connection.js';
import { everyItem, formatTime, printList } from '../lists.js';
import { asJson, print, printableLines, printDeleted } from '../output.js';

export function addConversationCommands(program: Command): void {
  const conversations = program.command('conversations').description('look after your chats');
  addClientCommand(conversations, 'list')
    .description('list your conversations')
    .action((_, command: Command) =>
      withConnection(command, ({ client, json }) => {
        const all = everyItem(async (page) => {
          const reply = await client.conversation.listConversations(page);
          return [reply.conversations, reply.nextPageToken];
        });
        return printList(all, json, ConversationSchema, [
          ['ID', 38, ({ id }) => id],
          ['UPDATED', 19, ({ updateTime }) => formatTime(updateTime)],
          ['TITLE', 0, ({ title }) => title],
        ]);
      }),
    );
  addClientCommand(conversations, 'show')
    .description('print a conversation')
    .argument('<id>')
    .action((id: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const messages = everyItem(async (page) => {
          const reply = await client.conversation.getConversation({ ...page, id });
          return [reply.messages, reply.nextPageToken];
        });
        for await (const message of messages)
          await print(
            json
              ? asJson(UtteranceSchema, message)
              : printableLines(`${message.fromUser ? '> ' : ''}${message.text}\n`),
          );
      }),
    );
  addClientCommand(conversations, 'delete')
    .description('delete a conversation')
    .argument('<id>')
    .action((id: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        await client.conversation.deleteConversation({ id });
        await printDeleted(json, id);
      }),
    );
}
