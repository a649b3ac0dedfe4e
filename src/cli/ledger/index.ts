import type { Command } from 'commander';
import { VerifyLedgerResponseSchema } from '../../../gen/mandate/ledger/v1/ledger_pb.js';
import { addClientCommand, type Connection, withConnection } from '../connection.js';
import { asJson, Mistake, print } from '../output.js';
import { addAccountCommands } from './accounts.js';
import { addMovementCommands } from './movements.js';

export function addLedgerCommands(program: Command): void {
  const ledger = program.command('ledger').description('accounts, transfers and holds');
  addAccountCommands(ledger);
  addMovementCommands(ledger);
  addClientCommand(ledger, 'verify')
    .description('compute every balance again from the entries; with --org __all__, of every organization')
    .action((_, command: Command) => withConnection(command, verify));
}

async function verify({ client, json }: Connection): Promise<void> {
  const reply = await client.ledger.verifyLedger({});
  const { ok, discrepancies, accountCount, holdCount, entryCount } = reply;
  if (json) await print(asJson(VerifyLedgerResponseSchema, reply));
  else {
    for (const { resource, figure, stored, computed } of discrepancies)
      await print(`${resource}: ${figure} is ${stored}, and should be ${computed}.`);
    await print(
      `Accounts: ${accountCount}, holds: ${holdCount}, entries: ${entryCount}.${ok ? ' All agree.' : ''}`,
    );
  }
  if (!ok) throw new Mistake('The ledger does not agree with its entries.');
}
