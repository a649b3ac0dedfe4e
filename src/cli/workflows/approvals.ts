import type { Command } from 'commander';
import { Decision } from '../../../gen/mandate/agents/v1/conversation_pb.js';
import { type StepApproval, StepApprovalSchema } from '../../../gen/mandate/workflows/v1/run_pb.js';
import { addClientCommand, type Connection, inPerson, withConnection } from '../connection.js';
import { everyItem, formatTime } from '../lists.js';
import { asJson, print, printable } from '../output.js';
import { quoted } from './words.js';

const decisions = [
  ['approve', Decision.APPROVE, 'Approved'],
  ['deny', Decision.DENY, 'Denied'],
] as const;

export function addStepApprovalCommands(runs: Command): void {
  addClientCommand(runs, 'approvals')
    .description('print what waits for your decision')
    .option('--run <id>', 'only in this run')
    .action(({ run }, command: Command) => withConnection(command, (connection) => list(connection, run)));
  for (const [name, decision, done] of decisions)
    addClientCommand(runs, name)
      .description(`${name} a step, or one call of a tool in it`)
      .argument('<approval>', 'its id')
      .action((id: string, _, command: Command) =>
        withConnection(command, async ({ client, json }) => {
          const { approval } = await client.run.decideStepApproval({ id, decision }, inPerson);
          if (approval)
            await print(json ? asJson(StepApprovalSchema, approval) : `${done} ${subjectOf(approval)}.`);
        }),
      );
}

async function list({ client, json }: Connection, runId: string | undefined): Promise<void> {
  const approvals = everyItem(async (page) => {
    const reply = await client.run.listStepApprovals({ ...page, runId }, inPerson);
    return [reply.approvals, reply.nextPageToken];
  });
  let isEmpty = true;
  for await (const approval of approvals) {
    isEmpty = false;
    await print(json ? asJson(StepApprovalSchema, approval) : describe(approval));
  }
  if (isEmpty && !json) await print('Nothing waits for you.');
}

/** Whole, since a table would cut what the person agrees to. */
function describe(approval: StepApproval): string {
  const { id, appId, resourceId, prompt, pid, tool, argumentsJson, expireTime } = approval;
  return [
    `${id}  ${subjectOf(approval)}, until ${formatTime(expireTime)}`,
    printable(`For the app ${appId}${resourceId && `, about ${resourceId}`}`),
    quoted(prompt),
    ...(tool ? [printable(`It would call ${tool} of ${pid} with ${argumentsJson}`)] : []),
    '',
  ].join('\n');
}

function subjectOf({ tool, stepKey, runName }: StepApproval): string {
  return printable(`${tool && `${tool} in `}step ${stepKey} of ${JSON.stringify(runName)}`);
}
