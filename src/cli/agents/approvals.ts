import type { Command } from 'commander';
import { ApprovalSchema, Decision } from '../../../gen/mandate/agents/v1/conversation_pb.js';
import { addClientCommand, inPerson, withConnection } from '../connection.js';
import { everyItem, printList } from '../lists.js';
import { asJson, print } from '../output.js';

export function addApprovalCommands(program: Command): void {
  const approvals = program
    .command('approvals')
    .description('decide on the tools that apps would run in your name');
  addClientCommand(approvals, 'list')
    .description('list what waits')
    .action((_, command: Command) =>
      withConnection(command, ({ client, json }) => {
        const all = everyItem(async (page) => {
          const reply = await client.conversation.listApprovals(page);
          return [reply.approvals, reply.nextPageToken];
        });
        return printList(all, json, ApprovalSchema, [
          ['ID', 38, ({ id }) => id],
          ['DECISION', 10, ({ decision }) => (decision ? Decision[decision].toLowerCase() : '')],
          ['CALL', 0, ({ pid, tool, argumentsJson }) => `${pid} ${tool} ${argumentsJson}`],
        ]);
      }),
    );
  for (const [name, decision] of Object.entries({ approve: Decision.APPROVE, deny: Decision.DENY }))
    addClientCommand(approvals, name)
      .description(`${name} one call of a tool`)
      .argument('<id>')
      .action((id: string, _, command: Command) =>
        withConnection(command, async ({ client, json }) => {
          const { approval } = await client.conversation.decideApproval({ id, decision }, inPerson);
          if (approval)
            await print(
              json
                ? asJson(ApprovalSchema, approval)
                : `Decided. Whoever has asked goes on with: mandate ask --approval ${id}`,
            );
        }),
      );
}
