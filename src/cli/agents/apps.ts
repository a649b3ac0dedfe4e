import { fromJson, type JsonObject } from '@bufbuild/protobuf';
import { type Command, Option } from 'commander';
import {
  type App,
  AppSchema,
  AppStatus,
  Framework,
  GetPoolStatisticsResponseSchema,
  Mode,
  Tier,
} from '../../../gen/mandate/agents/v1/app_pb.js';
import { ModeConfigSchema } from '../../../gen/mandate/agents/v1/mode_config_pb.js';
import type { MandateClient } from '../../client/index.js';
import { collect } from '../arguments.js';
import { addClientCommand, type Connection, commandsForOne, withConnection } from '../connection.js';
import { readObject, readSecretObject } from '../input.js';
import { everyItem, idOf, printList } from '../lists.js';
import { modelConfigIdOf } from '../models.js';
import { asJson, Mistake, print } from '../output.js';

interface CreateOptions extends Partial<Record<'model' | 'whoami' | 'config' | 'settings', string>> {
  readonly framework: string;
  readonly mode: string;
  readonly plugin?: string[];
  readonly hot?: boolean;
}

const deeds = {
  suspend: ['suspendApp', 'have an app refuse chats'],
  resume: ['resumeApp', 'make a suspended app active again, or by its id a deleted one'],
  delete: ['deleteApp', 'delete an app, which can be undone'],
  purge: ['purgeApp', 'as a system admin: remove a deleted app for good, by its id'],
  load: ['loadApp', 'load an app on every node'],
  unload: ['unloadApp', 'take an app out of every node'],
  reload: ['reloadApp', 'build an app anew on every node'],
} as const;

export function addAppCommands(program: Command): void {
  const apps = program.command('apps').description('set up agents');
  addClientCommand(apps, 'create')
    .description('add an app, and print its id')
    .argument('<name>')
    .addOption(
      new Option('--framework <framework>').choices(['langgraph', 'openai_agents']).default('langgraph'),
    )
    .addOption(
      new Option('--mode <mode>')
        .choices(['supervisor', 'coordinator', 'handoff', 'grounded'])
        .default('supervisor'),
    )
    .option('--plugin <pids>', '(default: mandate.knowledge)', collect)
    .option('--model <config>', "a model config's name or id (default: the organization's)")
    .option('--whoami <text>', 'who it is')
    .option('--hot', 'keep it loaded')
    .option('--config <json>', 'its mode_config')
    .option('--settings <file>', "JSON with an object of settings for each plugin's pid")
    .action((name: string, options: CreateOptions, command: Command) =>
      withConnection(command, (connection) => create(connection, name, options)),
    );
  addClientCommand(apps, 'list')
    .description('list apps')
    .action((_, command: Command) => withConnection(command, list));
  addClientCommand(apps, 'pool')
    .description('count the apps that a node has loaded')
    .action((_, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const counts = await client.app.getPoolStatistics({});
        await print(
          json
            ? asJson(GetPoolStatisticsResponseSchema, counts)
            : `${counts.hotCount} hot and ${counts.demandCount} on demand.`,
        );
      }),
    );
  const addForOne = commandsForOne(apps, '<app>', appIdOf);
  addForOne('graph', "print an app's steps, for Mermaid", async ({ client, json }, id) => {
    const { mermaid } = await client.app.getAppGraph({ id });
    await print(json ? JSON.stringify({ mermaid }) : mermaid);
  });
  for (const [name, [method, description]] of Object.entries(deeds))
    addForOne(name, description, async ({ client, json }, id) => {
      await client.app[method]({ id });
      await print(json ? JSON.stringify({ id }) : 'Done.');
    });
}

export function appIdOf(client: MandateClient, given: string): Promise<string> {
  return idOf('app', given, everyApp(client));
}

async function create({ client, json }: Connection, name: string, options: CreateOptions): Promise<void> {
  const { framework, mode, plugin = ['mandate.knowledge'], model, whoami, hot, config, settings } = options;
  const { app } = await client.app.createApp({
    name,
    framework: Framework[framework.toUpperCase() as keyof typeof Framework],
    mode: Mode[mode.toUpperCase() as keyof typeof Mode],
    pluginPids: plugin,
    modelConfigId: model && (await modelConfigIdOf(client, model)),
    whoami,
    tier: hot ? Tier.HOT : Tier.DEMAND,
    modeConfig: config ? toModeConfig(await readObject(config, undefined)) : undefined,
    pluginSettings: settings ? await readSecretObject(settings) : undefined,
  });
  if (app) await print(json ? asJson(AppSchema, app) : app.id);
}

function toModeConfig(json: JsonObject) {
  try {
    return fromJson(ModeConfigSchema, json);
  } catch (error) {
    throw new Mistake(`--config: ${error instanceof Error ? error.message : error}.`);
  }
}

function list({ client, json }: Connection): Promise<void> {
  const stateOf = ({ status, problem, isReady }: App) =>
    problem ? 'broken' : isReady ? 'loaded' : AppStatus[status].toLowerCase();
  return printList(everyApp(client), json, AppSchema, [
    ['ID', 38, ({ id }) => id],
    ['FRAMEWORK', 15, ({ framework }) => Framework[framework].toLowerCase()],
    ['MODE', 13, ({ mode }) => Mode[mode].toLowerCase()],
    ['STATE', 11, stateOf],
    ['NAME', 0, ({ name }) => name],
  ]);
}

function everyApp(client: MandateClient): AsyncGenerator<App> {
  return everyItem(async (page) => {
    const { apps, nextPageToken } = await client.app.listApps(page);
    return [apps, nextPageToken];
  });
}
