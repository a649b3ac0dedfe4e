import { type Command, InvalidArgumentError } from 'commander';
import {
  type Entry,
  EntrySchema,
  type Hold,
  HoldSchema,
  SettleResponseSchema,
} from '../../../gen/mandate/ledger/v1/ledger_pb.js';
import { parseDurationMs } from '../arguments.js';
import { addClientCommand, type Connection, withConnection } from '../connection.js';
import { asJson, Mistake, print } from '../output.js';
import { accountIdOf } from './accounts.js';

/** What every command that moves money has, once it is connected. */
interface Movement extends Connection {
  readonly args: string[];
  readonly description: string | undefined;
  readonly options: { headers: Record<string, string> };
}

export function addMovementCommands(ledger: Command): void {
  for (const [method, purpose] of [
    ['deposit', 'move money in from outside'],
    ['withdraw', 'move money out'],
  ] as const) {
    addMovement(
      ledger,
      method,
      '<account> <amount> <currency>',
      purpose,
      async ({ client, json, args: [account = '', amount, currency], description, options }) => {
        const request = {
          accountId: await accountIdOf(client, account),
          value: { amount, currency },
          description,
        };
        await showEntry(json, await client.ledger[method](request, options));
      },
    );
  }
  addMovement(
    ledger,
    'transfer',
    '<from> <to> <amount> <currency>',
    'move money to another account',
    transfer,
  );
  const holding = addMovement(
    ledger,
    'hold',
    '<account> <amount> <currency>',
    "reserve money, and print the hold's id",
    (movement): Promise<void> => hold(movement, holding.opts().for),
  ).option('--for <time>', 'release what remains after this, such as 15m', parseDurationMs);
  addMovement(
    ledger,
    'capture',
    '<hold> <to> <amount> <currency>',
    'pay some of a hold to an account',
    capture,
  );
  addMovement(
    ledger,
    'release',
    '<hold> [amount] [currency]',
    'return some of a hold, or with no amount the rest',
    release,
  );
  addMovement(
    ledger,
    'settle',
    '<captures...>',
    'make several captures, all or none, each as: hold, to, amount, currency',
    settle,
  );
}

function addMovement(
  ledger: Command,
  name: string,
  usage: string,
  purpose: string,
  move: (movement: Movement) => Promise<void>,
): Command {
  const command = addClientCommand(ledger, name)
    .arguments(usage)
    .description(purpose)
    .option('--description <text>', 'for the statement')
    .option('--key <text>', 'an idempotency key, with which running this again moves nothing', parseKey);
  return command.action(() =>
    withConnection(command, (connection) => {
      const { args } = command;
      // As from a variable that is not set. An empty amount would release the whole hold.
      if (args.includes('')) throw new Mistake(`An argument is empty. Give ${usage}.`);
      const { description, key = '' } = command.opts();
      return move({ ...connection, args, description, options: { headers: { 'idempotency-key': key } } });
    }),
  );
}

function parseKey(text: string): string {
  if (!/^[\x20-\x7e]+$/.test(text) || !text.trim())
    throw new InvalidArgumentError('It must be ASCII, and not empty.');
  return text;
}

async function transfer({
  client,
  json,
  args: [from = '', to = '', amount, currency],
  description,
  options,
}: Movement) {
  const [fromAccountId, toAccountId] = [await accountIdOf(client, from), await accountIdOf(client, to)];
  const request = { fromAccountId, toAccountId, value: { amount, currency }, description };
  await showEntry(json, await client.ledger.transfer(request, options));
}

async function hold(
  { client, json, args: [account = '', amount, currency], description, options }: Movement,
  durationMs = 0,
) {
  const ttlSeconds = durationMs / 1000;
  if (ttlSeconds >= 2 ** 31)
    throw new Mistake('--for can be 68 years at most. Leave it out for a hold that never expires.');
  const request = {
    accountId: await accountIdOf(client, account),
    value: { amount, currency },
    ttlSeconds,
    description,
  };
  const { hold: made } = await client.ledger.createHold(request, options);
  if (made) await print(json ? asJson(HoldSchema, made) : made.id);
}

async function capture({ client, json, args, description, options }: Movement) {
  await showHold(
    json,
    await client.ledger.capture({ ...(await toCapture(client, args)), description }, options),
  );
}

async function release({ client, json, args: [holdId, amount, currency], description, options }: Movement) {
  const value = amount === undefined ? undefined : { amount, currency };
  await showHold(json, await client.ledger.release({ holdId, value, description }, options));
}

async function settle({ client, json, args, description, options }: Movement) {
  if (args.length % 4 !== 0)
    throw new Mistake('Give four words for each capture: the hold, the payee, the amount and the currency.');
  const captures = [];
  for (let at = 0; at < args.length; at += 4) captures.push(await toCapture(client, args.slice(at)));
  const reply = await client.ledger.settle({ captures, description }, options);
  if (json) return print(asJson(SettleResponseSchema, reply));
  for (const entry of reply.entries) await showEntry(json, { entry });
}

async function toCapture(
  client: Connection['client'],
  [holdId, to = '', amount, currency]: readonly string[],
) {
  return { holdId, toAccountId: await accountIdOf(client, to), value: { amount, currency } };
}

async function showEntry(json: boolean, { entry }: { entry?: Entry | undefined }): Promise<void> {
  if (!entry) return;
  await print(
    json
      ? asJson(EntrySchema, entry)
      : `Moved ${entry.value?.amount} ${entry.value?.currency}, in the entry ${entry.id}.`,
  );
}

async function showHold(json: boolean, { hold }: { hold?: Hold | undefined }): Promise<void> {
  if (!hold) return;
  const { captured, released, remaining, currency } = hold;
  await print(
    json
      ? asJson(HoldSchema, hold)
      : `${captured} ${currency} captured, ${released} released, ${remaining} remaining.`,
  );
}
