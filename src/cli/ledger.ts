import { once } from 'node:events';
import type { DescMessage, MessageShape } from '@bufbuild/protobuf';
import type { Command } from 'commander';
import {
  AccountSchema,
  AssetSchema,
  type Entry,
  EntrySchema,
  type Hold,
  HoldSchema,
  Purpose,
  StatementLineSchema,
  VerifyLedgerResponseSchema,
} from '../../gen/mandate/ledger/v1/ledger_pb.js';
import type { MandateClient } from '../client/index.js';
import { parseDurationMs } from './arguments.js';
import { addClientCommand, type Connection, withConnection } from './connection.js';
import { everyItem, formatTime, idOf, printList } from './lists.js';
import { asJson, Mistake, print, printable } from './output.js';

export function addLedgerCommands(program: Command): void {
  const ledger = program.command('ledger').description('accounts, transfers and holds');
  addAccountCommands(ledger);
  for (const method of ['deposit', 'withdraw'] as const) {
    moving(addClientCommand(ledger, method).argument('<account>', 'its name or id'))
      .description(method === 'deposit' ? 'move money in from outside' : 'move money out')
      .action((account: string, amount: string, currency: string, { description, key }, command: Command) =>
        withConnection(command, async ({ client, json }) => {
          const request = {
            accountId: await accountIdOf(client, account),
            value: { amount, currency },
            description,
          };
          await showEntry(json, await client.ledger[method](request, keyed(key)));
        }),
      );
  }
  moving(addClientCommand(ledger, 'transfer').argument('<from>').argument('<to>'))
    .description('move money to another account')
    .action(
      (from: string, to: string, amount: string, currency: string, { description, key }, command: Command) =>
        withConnection(command, async ({ client, json }) => {
          const [fromAccountId, toAccountId] = [
            await accountIdOf(client, from),
            await accountIdOf(client, to),
          ];
          await showEntry(
            json,
            await client.ledger.transfer(
              { fromAccountId, toAccountId, value: { amount, currency }, description },
              keyed(key),
            ),
          );
        }),
    );
  addHoldCommands(ledger);
  addClientCommand(ledger, 'verify')
    .description('compute every balance again from the entries; with --org __all__, of every organization')
    .action((_, command: Command) => withConnection(command, verify));
}

function addAccountCommands(ledger: Command): void {
  addClientCommand(ledger, 'asset')
    .description("define a currency of the organization's own")
    .argument('<code>')
    .argument('<decimals>', '0 to 18')
    .action((code: string, decimals: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        if (!/^\d{1,4}$/.test(decimals)) throw new Mistake('The decimals must be a number from 0 to 18.');
        const { asset } = await client.ledger.createAsset({ code, decimals: Number(decimals) });
        await show(json, AssetSchema, asset, () => `Defined ${asset?.code}.`);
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
        await show(json, AccountSchema, account, ({ id }) => id);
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

function addHoldCommands(ledger: Command): void {
  moving(addClientCommand(ledger, 'hold').argument('<account>', 'its name or id'))
    .description("reserve money, and print the hold's id")
    .option('--for <time>', 'release what remains after this, such as 15m', parseDurationMs)
    .action(
      (
        account: string,
        amount: string,
        currency: string,
        { description, key, for: durationMs = 0 },
        command: Command,
      ) =>
        withConnection(command, async ({ client, json }) => {
          const ttlSeconds = durationMs / 1000;
          if (ttlSeconds >= 2 ** 31)
            throw new Mistake('--for can be 68 years at most. Leave it out for a hold that never expires.');
          const request = {
            accountId: await accountIdOf(client, account),
            value: { amount, currency },
            ttlSeconds,
            description,
          };
          await show(
            json,
            HoldSchema,
            (await client.ledger.createHold(request, keyed(key))).hold,
            ({ id }) => id,
          );
        }),
    );
  moving(addClientCommand(ledger, 'capture').argument('<hold>').argument('<to>', "the payee's account"))
    .description('pay some of a hold to an account')
    .action(
      (
        holdId: string,
        to: string,
        amount: string,
        currency: string,
        { description, key },
        command: Command,
      ) =>
        withConnection(command, async ({ client, json }) => {
          const request = {
            holdId,
            toAccountId: await accountIdOf(client, to),
            value: { amount, currency },
            description,
          };
          await showHold(json, await client.ledger.capture(request, keyed(key)));
        }),
    );
  moving(addClientCommand(ledger, 'release').argument('<hold>'), '[]')
    .description('return some of a hold, or with no amount the rest')
    .action(
      (
        holdId: string,
        amount: string | undefined,
        currency: string | undefined,
        { description, key },
        command: Command,
      ) =>
        withConnection(command, async ({ client, json }) => {
          const value = amount === undefined ? undefined : { amount, currency };
          await showHold(json, await client.ledger.release({ holdId, value, description }, keyed(key)));
        }),
    );
}

function moving(command: Command, [open, close]: string = '<>'): Command {
  return command
    .argument(`${open}amount${close}`, 'such as 12.50')
    .argument(`${open}currency${close}`, 'such as EUR')
    .option('--description <text>', 'for the statement')
    .option('--key <text>', 'an idempotency key, with which running this again moves nothing');
}

function keyed(key: string | undefined) {
  if (key && /[^\x20-\x7e]/.test(key)) throw new Mistake('--key must be ASCII.');
  return { headers: { 'idempotency-key': key ?? '' } };
}

function everyAccount(client: MandateClient) {
  return everyItem(async (page) => {
    const { accounts, nextPageToken } = await client.ledger.listAccounts(page);
    return [accounts, nextPageToken];
  });
}

function accountIdOf(client: MandateClient, given: string): Promise<string> {
  return idOf('account', given, everyAccount(client));
}

function printStatement({ client, json }: Connection, accountId: string): Promise<void> {
  const lines = everyItem(async (page) => {
    const reply = await client.ledger.getStatement({ ...page, accountId });
    return [reply.lines, reply.nextPageToken];
  });
  return printList(lines, json, StatementLineSchema, [
    ['TIME', 19, ({ entry }) => formatTime(entry?.createTime)],
    ['PURPOSE', 12, ({ entry }) => Purpose[entry?.purpose ?? 0]?.toLowerCase() ?? ''],
    ['CHANGE', 14, ({ availableChange }) => availableChange],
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

async function verify({ client, json }: Connection): Promise<void> {
  const reply = await client.ledger.verifyLedger({});
  const { ok, discrepancies, accountCount, holdCount, entryCount } = reply;
  if (json) await print(asJson(VerifyLedgerResponseSchema, reply));
  else {
    for (const { resource, figure, stored, computed } of discrepancies)
      await print(`${resource}: ${figure} is ${stored}, and should be ${computed}.`);
    await print(
      `Checked ${accountCount} accounts, ${holdCount} holds and ${entryCount} entries.${ok ? ' All agree.' : ''}`,
    );
  }
  if (!ok) throw new Mistake('The ledger does not agree with its entries.');
}

async function show<Schema extends DescMessage>(
  json: boolean,
  schema: Schema,
  message: MessageShape<Schema> | undefined,
  describe: (message: MessageShape<Schema>) => string,
): Promise<void> {
  if (message) await print(json ? asJson(schema, message) : describe(message));
}

function showEntry(json: boolean, { entry }: { entry?: Entry | undefined }): Promise<void> {
  return show(
    json,
    EntrySchema,
    entry,
    ({ id, value }) => `Moved ${value?.amount} ${value?.currency}, in the entry ${id}.`,
  );
}

function showHold(json: boolean, { hold }: { hold?: Hold | undefined }): Promise<void> {
  return show(
    json,
    HoldSchema,
    hold,
    ({ captured, released, remaining, currency }) =>
      `${captured} ${currency} captured, ${released} released, ${remaining} remaining.`,
  );
}
