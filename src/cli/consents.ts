import { type Command, InvalidArgumentError } from 'commander';
import {
  type Consent,
  ConsentSchema,
  ConsentSource,
  ConsentStatus,
} from '../../gen/mandate/access/v1/consent_pb.js';
import { EventSchema } from '../../gen/mandate/audit/v1/audit_pb.js';
import { collect, parseDurationMs } from './arguments.js';
import { addClientCommand, type Connection, inPerson, withConnection } from './connection.js';
import { accountIdOf } from './ledger/accounts.js';
import { everyItem, formatTime, idOf, printList } from './lists.js';
import { asJson, print, printable, shellWord } from './output.js';

interface Terms {
  readonly permission: string[];
  readonly for?: number;
  readonly resource?: string[];
  readonly channelPrefix?: string[];
  readonly account?: string[];
  readonly total?: { amount: string; currency: string }[];
  readonly spendLimit?: string;
  readonly purpose?: string;
}

const answers = {
  accept: ['acceptConsent', 'accept a request that was made to you'],
  reject: ['rejectConsent', 'reject a request that was made to you'],
  revoke: ['revokeConsent', 'end a consent, its tokens and its open streams'],
} as const;

export function addConsentCommands(program: Command): void {
  const consents = program
    .command('consents')
    .description('let applications act for you, and see what they did');
  addTerms(addClientCommand(consents, 'grant'))
    .description('let an application act for you, and print the variable that it needs')
    .argument('<consumer>', "the application's name or id")
    .action((consumer: string, terms: Terms, command: Command) =>
      withConnection(command, (connection) => grant(connection, consumer, terms)),
    );
  addTerms(addClientCommand(consents, 'request'))
    .description('as an application: ask a person for a consent')
    .argument('<email>')
    .action((email: string, terms: Terms, command: Command) =>
      withConnection(command, async ({ client, json }) =>
        show(json, await client.consent.requestConsent({ email, ...toRequest(terms) }, inPerson)),
      ),
    );
  for (const [name, [method, description]] of Object.entries(answers)) {
    addClientCommand(consents, name)
      .description(description)
      .argument('<id>')
      .action((id: string, _, command: Command) =>
        withConnection(command, async ({ client, json }) =>
          show(json, await client.consent[method]({ id }, inPerson)),
        ),
      );
  }
  addClientCommand(consents, 'list')
    .description('list the consents that you can see, newest first')
    .action((_, command: Command) => withConnection(command, list));
  addClientCommand(consents, 'activity')
    .description('list what was done under one of your consents, newest first')
    .argument('<id>')
    .action((id: string, _, command: Command) =>
      withConnection(command, (connection) => listActivity(connection, id)),
    );
  addClientCommand(consents, 'token')
    .description('as an application: print one token in place of your key and a consent')
    .argument('<id>')
    .action((id: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const { token } = await client.consent.exchangeConsent({ id }, inPerson);
        await print(json ? JSON.stringify({ token }) : token);
      }),
    );
}

function addTerms(command: Command): Command {
  return command
    .requiredOption('--permission <names>', 'such as signals:read,records:read', collect)
    .option('--for <time>', 'such as 15m, 12h or 30d (default: 1h)', parseDurationMs)
    .option('--resource <names>', 'only these, such as channel/orders', collect)
    .option('--channel-prefix <prefixes>', 'only channels that begin so', collect)
    .option('--account <accounts>', "the only accounts for the ledger's permissions", collect)
    .option('--total <money>', "the most that it can move, such as '50.00 EUR'", addTotal)
    .option('--spend-limit <dollars>', 'the most that its model calls can cost')
    .option('--purpose <text>', 'what it is for');
}

function addTotal(text: string, earlier: Terms['total'] = []): Terms['total'] {
  const [amount = '', currency, ...rest] = text.trim().split(/\s+/);
  if (!currency || rest.length > 0)
    throw new InvalidArgumentError("It must be an amount and a currency, such as '50.00 EUR'.");
  return [...earlier, { amount, currency }];
}

function toRequest({
  permission,
  for: durationMs = 0,
  resource,
  channelPrefix,
  account,
  total,
  spendLimit,
  purpose,
}: Terms) {
  // Past the largest int32, the server's limit is still what the caller is told.
  const ttlSeconds = Math.min(durationMs / 1000, 2 ** 31 - 1);
  return {
    permissions: permission,
    ttlSeconds,
    resources: resource,
    channelPrefixes: channelPrefix,
    accountIds: account,
    totals: total,
    spendLimitUsd: spendLimit,
    purpose,
  };
}

async function grant({ client, json }: Connection, consumer: string, terms: Terms): Promise<void> {
  const named = everyItem(async (page) => {
    const { consumers, nextPageToken } = await client.consumer.listConsumers(
      { ...page, name: consumer },
      inPerson,
    );
    return [consumers, nextPageToken];
  });
  const consumerId = await idOf('consumer', consumer, named);
  const accountIds = await Promise.all(
    (terms.account ?? []).map((account) => accountIdOf(client, account, inPerson)),
  );
  const { consent } = await client.consent.createConsent(
    { consumerId, ...toRequest(terms), accountIds },
    inPerson,
  );
  if (json || !consent) return show(json, { consent });
  console.error(
    `${printable(consent.consumerName)} can act for you until ${formatTime(consent.expireTime)}.`,
  );
  await print(`export MANDATE_CONSENT_ID=${shellWord(consent.id)}`);
}

async function show(json: boolean, { consent }: { consent?: Consent | undefined }): Promise<void> {
  if (consent)
    await print(json ? asJson(ConsentSchema, consent) : `The consent ${consent.id} is ${statusOf(consent)}.`);
}

function list({ client, json }: Connection): Promise<void> {
  const all = everyItem(async (page) => {
    const { consents, nextPageToken } = await client.consent.listConsents(page, inPerson);
    return [consents, nextPageToken];
  });
  return printList(all, json, ConsentSchema, [
    ['ID', 38, ({ id }) => id],
    ['STATUS', 11, statusOf],
    ['SOURCE', 12, ({ source }) => ConsentSource[source].toLowerCase()],
    ['UNTIL', 19, ({ endTime, expireTime }) => formatTime(endTime ?? expireTime)],
    ['CONSUMER', 20, ({ consumerName }) => consumerName],
    ['FOR', 0, describeScope],
  ]);
}

function listActivity({ client, json }: Connection, id: string): Promise<void> {
  const all = everyItem(async (page) => {
    const { events, nextPageToken } = await client.consent.listConsentActivity({ ...page, id }, inPerson);
    return [events, nextPageToken];
  });
  return printList(all, json, EventSchema, [
    ['TIME', 19, ({ createTime }) => formatTime(createTime)],
    ['CALLS', 7, ({ count }) => String(count)],
    ['ACTION', 30, ({ action, details }) => (details?.method ? `${action} ${details.method}` : action)],
    ['RESOURCE', 0, ({ resource }) => resource],
  ]);
}

function statusOf({ status }: Consent): string {
  return ConsentStatus[status].toLowerCase();
}

function describeScope({ permissions, resources, channelPrefixes, accountIds, totals }: Consent): string {
  const places = [
    ...resources,
    ...channelPrefixes.map((prefix) => `channel/${prefix}*`),
    ...accountIds.map((id) => `account/${id}`),
  ];
  const money = totals.map(({ used, amount, currency }) => `, ${used} of ${amount} ${currency} used`);
  return `${permissions}${places.length > 0 ? ` on ${places}` : ''}${money.join('')}`;
}
