import { once } from 'node:events';
import type { CallOptions } from '@connectrpc/connect';
import type { Command } from 'commander';
import {
  AccountSchema,
  AssetSchema,
  HoldSchema,
  Purpose,
  StatementLineSchema,
} from '../../../gen/mandate/ledger/v1/ledger_pb.js';
import type { MandateClient } from '../../client/index.js';
import { addClientCommand, type Connection, withConnection } from '../connection.js';
import { everyItem, formatTime, idOf, printList } from '../lists.js';
import { asJson, Mistake, print, printable } from '../output.js';

export function addAccountCommands(ledger: Command): void {
  addClientCommand(ledger, 'asset')
    .description("define a currency of the organization's own")
    .argument('<code>')
    .argument('<decimals>', '0 to 18')
    .action((code: string, decimals: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        if (!/^\d{1,4}$/.test(decimals)) throw new Mistake('The decimals must be a number from 0 to 18.');
        const { asset } = await client.ledger.createAsset({ code, decimals: Number(decimals) });
        if (asset) await print(json ? asJson(AssetSchema, asset) : `Defined ${asset.code}.`);
      }),
    );
  addClientCommand(ledger, 'open')
    .description('open an account, and print its id')
    .argument('<name>')
    .argument('<currency>')
    .option('--owner <user-id>', 'whose it is (default: yours)')
    .action((name: string, currency: string, { owner }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const { account } = await client.ledger.createAccount({ name, currency, ownerUserId: owner });
        if (account) await print(json ? asJson(AccountSchema, account) : account.id);
      }),
    );
  addClientCommand(ledger, 'accounts')
    .description('list the accounts that you have the right to')
    .action((_, command: Command) =>
      withConnection(command, ({ client, json }) =>
        printList(everyAccount(client), json, AccountSchema, [
          ['ID', 38, ({ id }) => id],
          ['CURRENCY', 10, ({ currency }) => currency],
          ['AVAILABLE', 16, ({ available }) => available],
          ['HELD', 16, ({ held }) => held],
          ['NAME', 0, ({ name }) => name],
        ]),
      ),
    );
  addClientCommand(ledger, 'holds')
    .description("list an account's open holds")
    .argument('<account>', 'its name or id')
    .action((account: string, _, command: Command) =>
      withConnection(command, async (connection) =>
        printHolds(connection, await accountIdOf(connection.client, account)),
      ),
    );
  addClientCommand(ledger, 'statement')
    .description("list an account's entries, oldest first")
    .argument('<account>', 'its name or id')
    .option('--csv', 'print CSV')
    .action((account: string, { csv }, command: Command) =>
      withConnection(command, async (connection) =>
        (csv ? printCsv : printStatement)(connection, await accountIdOf(connection.client, account)),
      ),
    );
}

function everyAccount(client: MandateClient, options?: CallOptions) {
  return everyItem(async (page) => {
    const { accounts, nextPageToken } = await client.ledger.listAccounts(page, options);
    return [accounts, nextPageToken];
  });
}

export function accountIdOf(client: MandateClient, given: string, options?: CallOptions): Promise<string> {
  return idOf('account that you can see', given, everyAccount(client, options));
}

function printHolds({ client, json }: Connection, accountId: string): Promise<void> {
  const holds = everyItem(async (page) => {
    const reply = await client.ledger.listHolds({ ...page, accountId, openOnly: true });
    return [reply.holds, reply.nextPageToken];
  });
  return printList(holds, json, HoldSchema, [
    ['ID', 38, ({ id }) => id],
    ['AMOUNT', 14, ({ amount }) => amount],
    ['REMAINING', 14, ({ remaining }) => remaining],
    ['UNTIL', 19, ({ expireTime }) => formatTime(expireTime)],
    ['DESCRIPTION', 0, ({ description }) => description],
  ]);
}

function printStatement({ client, json }: Connection, accountId: string): Promise<void> {
  const lines = everyItem(async (page) => {
    const reply = await client.ledger.getStatement({ ...page, accountId });
    return [reply.lines, reply.nextPageToken];
  });
  return printList(lines, json, StatementLineSchema, [
    ['TIME', 19, ({ entry }) => formatTime(entry?.createTime)],
    ['PURPOSE', 12, ({ entry }) => Purpose[entry?.purpose ?? 0]?.toLowerCase() ?? ''],
    [
      'AMOUNT',
      14,
      ({ entry, availableChange, heldChange }) =>
        entry?.purpose === Purpose.CAPTURE && heldChange.startsWith('-') ? heldChange : availableChange,
    ],
    ['AVAILABLE', 14, ({ available }) => available],
    ['HELD', 14, ({ held }) => held],
    ['DESCRIPTION', 0, ({ entry }) => entry?.description ?? ''],
  ]);
}

async function printCsv({ client }: Connection, accountId: string): Promise<void> {
  let pageToken = '';
  do {
    const { csv, nextPageToken } = await client.ledger.exportStatement({ accountId, pageToken });
    const text = process.stdout.isTTY ? csv.replace(/[^\r\n]+/g, printable) : csv;
    if (!process.stdout.write(text)) await once(process.stdout, 'drain');
    pageToken = nextPageToken;
  } while (pageToken);
}
