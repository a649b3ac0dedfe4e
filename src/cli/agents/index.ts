import type { Command } from 'commander';
import { addApprovalCommands } from './approvals.js';
import { addAppCommands } from './apps.js';
import { addAskCommand } from './ask.js';
import { addConversationCommands } from './conversations.js';
import { addPointCommands } from './points.js';

export function addAgentCommands(program: Command): void {
  for (const add of [
    addAskCommand,
    addAppCommands,
    addPointCommands,
    addConversationCommands,
    addApprovalCommands,
  ])
    add(program);
}
