import type { Command } from 'commander';
import { Origin, type Setting, SettingSchema } from '../../gen/mandate/settings/v1/setting_pb.js';
import { MethodStatisticsSchema } from '../../gen/mandate/settings/v1/statistics_pb.js';
import { addClientCommand, withConnection } from './connection.js';
import { printList } from './lists.js';

const forAll = 'for every organization that has no value of its own';

export function addSettingCommands(program: Command): void {
  const settings = program
    .command('settings')
    .description('see and change the settings that need no restart');
  addClientCommand(settings, 'list')
    .description('list the settings, as they hold in the organization')
    .action((_, command: Command) =>
      withConnection(command, async ({ client, json }) =>
        show(json, (await client.setting.listSettings({})).settings),
      ),
    );
  addClientCommand(settings, 'set')
    .description('give a setting a value')
    .argument('<name>')
    .argument('<value>')
    .option('--global', forAll)
    .action((name: string, value: string, { global }, command: Command) =>
      withConnection(command, async ({ client, json }) =>
        show(json, [(await client.setting.setSetting({ name, value, global })).setting]),
      ),
    );
  addClientCommand(settings, 'reset')
    .description("remove a setting's value")
    .argument('<name>')
    .option('--global', forAll)
    .action((name: string, { global }, command: Command) =>
      withConnection(command, async ({ client, json }) =>
        show(json, [(await client.setting.resetSetting({ name, global })).setting]),
      ),
    );
  addClientCommand(program, 'stats')
    .description('show how often each RPC was called, and how long it took')
    .action((_, command: Command) =>
      withConnection(command, async ({ client, json }) =>
        printList((await client.statistics.getCallStatistics({})).methods, json, MethodStatisticsSchema, [
          ['METHOD', 28, ({ method }) => method.replace(/.*\//, '')],
          ['CALLS', 12, ({ callCount }) => String(callCount)],
          ['ERRORS', 10, ({ errorCount }) => String(errorCount)],
          ['MEDIAN MS', 11, ({ recentMedianMs }) => recentMedianMs.toFixed(1)],
          ['P95 MS', 0, ({ recentP95Ms }) => recentP95Ms.toFixed(1)],
        ]),
      ),
    );
}

function show(json: boolean, settings: readonly (Setting | undefined)[]): Promise<void> {
  return printList(
    settings.filter((setting) => setting !== undefined),
    json,
    SettingSchema,
    [
      ['NAME', 30, ({ name }) => name],
      ['VALUE', 10, ({ value }) => value],
      ['FROM', 14, ({ origin }) => (origin === Origin.CONFIG ? 'default' : Origin[origin].toLowerCase())],
      ['MEANING', 0, ({ description }) => description],
    ],
  );
}
