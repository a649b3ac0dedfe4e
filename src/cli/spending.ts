import { timestampFromMs } from '@bufbuild/protobuf/wkt';
import { type Command, Option } from 'commander';
import { BudgetPeriod, BudgetSchema, BudgetScope } from '../../gen/mandate/models/v1/budget_pb.js';
import { UsageDimension, UsageTotalSchema } from '../../gen/mandate/models/v1/usage_pb.js';
import { parseDurationMs } from './arguments.js';
import { addClientCommand, type Connection, withConnection } from './connection.js';
import { everyItem, formatTime, printList } from './lists.js';
import { asJson, print, printDeleted } from './output.js';

const short = (dollars = '') => dollars.replace(/(\.\d\d\d*?)0+$/, '$1');

export function addSpendingCommands(program: Command): void {
  addClientCommand(program, 'usage')
    .description('sum what model calls have used and cost')
    .addOption(
      new Option('--by <what>').choices(['day', 'model', 'user', 'group', 'consumer', 'app']).default('day'),
    )
    .option('--last <time>', 'such as 24h or 7d (default: 30d)', parseDurationMs)
    .action(({ by, last = 30 * 86_400_000 }, command: Command) =>
      withConnection(command, (connection) => printUsage(connection, by, last)),
    );

  const budgets = program.command('budgets').description('set ceilings on what model calls cost');
  addClientCommand(budgets, 'create')
    .description("add a budget, by default the organization's, and print its id")
    .argument('<dollars>')
    .addOption(new Option('--per <period>', '(default: in total)').choices(['day', 'week', 'month']))
    .option('--user <id>', 'for one user')
    .option('--each-user', 'for each user who has none of their own')
    .option('--group <id>', 'for a group')
    .option('--consumer <id>', 'for an application')
    .option('--name <text>', 'for refusals and alerts')
    .action((limitUsd: string, { per = 'total', user, eachUser, group, consumer, name }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const period = BudgetPeriod[per.toUpperCase() as keyof typeof BudgetPeriod];
        const { budget } = await client.budget.createBudget({
          limitUsd,
          period,
          userId: user,
          eachUser,
          groupId: group,
          consumerId: consumer,
          name,
        });
        if (budget) await print(json ? asJson(BudgetSchema, budget) : budget.id);
      }),
    );
  addClientCommand(budgets, 'list')
    .description('list the budgets that you can see, with what is spent')
    .action((_, command: Command) => withConnection(command, printBudgets));
  addClientCommand(budgets, 'delete')
    .description('delete a budget')
    .argument('<id>')
    .action((id: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        await client.budget.deleteBudget({ id });
        await printDeleted(json, id);
      }),
    );
}

function printUsage({ client, json }: Connection, by: string, lastMs: number): Promise<void> {
  const request = {
    by: UsageDimension[by.toUpperCase() as keyof typeof UsageDimension],
    startTime: timestampFromMs(Math.max(0, Date.now() - lastMs)),
  };
  const totals = everyItem(async (page) => {
    const reply = await client.usage.getUsageTotals({ ...page, ...request });
    return [reply.totals, reply.nextPageToken];
  });
  return printList(totals, json, UsageTotalSchema, [
    [by.toUpperCase(), by === 'day' ? 12 : 40, ({ key, name }) => name || key || '(none)'],
    ['ATTEMPTS', 10, ({ attemptCount }) => String(attemptCount)],
    ['INPUT', 12, ({ usage }) => String(usage?.inputTokens)],
    ['OUTPUT', 12, ({ usage }) => String(usage?.outputTokens)],
    [
      'USD',
      0,
      ({ usage, unpricedCount }) =>
        `${short(usage?.costUsd)}${usage?.estimated ? ', partly estimated' : ''}${unpricedCount ? `, and ${unpricedCount} with no price` : ''}`,
    ],
  ]);
}

function printBudgets({ client, json }: Connection): Promise<void> {
  const all = everyItem(async (page) => {
    const { budgets, nextPageToken } = await client.budget.listBudgets(page);
    return [budgets, nextPageToken];
  });
  return printList(all, json, BudgetSchema, [
    ['ID', 38, ({ id }) => id],
    ['SCOPE', 14, ({ scope }) => BudgetScope[scope]?.toLowerCase() ?? ''],
    ['LIMIT', 12, ({ limitUsd }) => short(limitUsd)],
    ['SPENT', 14, ({ spentUsd }) => short(spentUsd)],
    ['RESETS', 19, ({ resetTime }) => formatTime(resetTime)],
    ['NAME', 0, ({ name, subjectId }) => name || subjectId],
  ]);
}
