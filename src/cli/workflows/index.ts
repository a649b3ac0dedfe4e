import type { Command } from 'commander';
import { addMemoryCommands } from './memories.js';
import { addRecipeCommands } from './recipes.js';
import { addRunCommand } from './run.js';
import { addRunsCommands } from './runs.js';

export function addWorkflowCommands(program: Command): void {
  for (const add of [addRunCommand, addRecipeCommands, addRunsCommands, addMemoryCommands]) add(program);
}
