import type { Command } from 'commander';
import { addHistoryCommands } from './history.js';
import { addNotificationCommand } from './notifications.js';
import { addReviewCommands } from './reviews.js';
import { addSpaceCommands } from './spaces.js';
import { addTemplateCommands } from './templates.js';
import { addWritingCommands } from './writing.js';

export function addDocumentCommands(program: Command): void {
  const documents = program.command('documents').description('write, review and publish documents');
  for (const add of [addWritingCommands, addHistoryCommands, addReviewCommands]) add(documents);
  for (const add of [addSpaceCommands, addTemplateCommands, addNotificationCommand]) add(program);
}
