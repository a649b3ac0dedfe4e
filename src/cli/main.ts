import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { addAdminCommands } from './admin.js';
import { addAgentCommands } from './agents/index.js';
import { addConsentCommands } from './consents.js';
import { addCredentialCommands } from './credentials.js';
import { addDocumentCommands } from './documents/index.js';
import { addFileCommands } from './files.js';
import { addIngestCommand } from './ingest/index.js';
import { addInviteCommand } from './invite.js';
import { addKeyCommands } from './keys.js';
import { addLedgerCommands } from './ledger/index.js';
import { addLoginCommands } from './login.js';
import { addModelCommands } from './models.js';
import { addOperationCommands } from './operations.js';
import { Mistake, reportFailure } from './output.js';
import { addPluginCommands } from './plugins/index.js';
import { addPolicyCommands } from './policies.js';
import { addPublishCommand } from './publish.js';
import { addRecordCommands } from './records.js';
import { addRoleCommands } from './roles.js';
import { addRuleCommands } from './rules.js';
import { addSearchCommand } from './search.js';
import { addSecretCommands } from './secrets.js';
import { addServeCommand } from './serve.js';
import { addSettingCommands } from './settings.js';
import { addSourceCommands } from './sources/index.js';
import { addSpendingCommands } from './spending.js';
import { addTailCommand } from './tail.js';
import { addWorkflowCommands } from './workflows/index.js';

const commands = [
  addServeCommand,
  addPublishCommand,
  addTailCommand,
  addIngestCommand,
  addSearchCommand,
  addAgentCommands,
  addWorkflowCommands,
  addFileCommands,
  addSourceCommands,
  addDocumentCommands,
  addPluginCommands,
  addKeyCommands,
  addLoginCommands,
  addInviteCommand,
  addConsentCommands,
  addRoleCommands,
  addPolicyCommands,
  addLedgerCommands,
  addCredentialCommands,
  addModelCommands,
  addSpendingCommands,
  addRuleCommands,
  addRecordCommands,
  addSettingCommands,
  addAdminCommands,
  addSecretCommands,
  addOperationCommands,
];

/** Runs the `mandate` command, and gives its exit status. */
export async function main(argv: readonly string[]): Promise<number> {
  const { version, description } = createRequire(import.meta.url)('../../../package.json');
  const program = new Command('mandate')
    .description(description)
    .version(version)
    .option('--json', 'print JSON, one object a line')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      outputError: (text) => reportFailure(new Mistake(text.trim()), argv.includes('--json')),
    })
    .exitOverride();
  for (const add of commands) add(program);

  // A reader such as `head` has had enough.
  process.stdout.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    if (code !== 'EPIPE') console.error(`The output cannot be written: ${message}.`);
    process.exit(code === 'EPIPE' ? 0 : 1);
  });
  try {
    await program.parseAsync(argv);
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    reportFailure(error, program.opts().json);
    return 1;
  }
}
