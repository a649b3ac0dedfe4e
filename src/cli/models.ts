import { createInterface } from 'node:readline/promises';
import { create } from '@bufbuild/protobuf';
import type { Command } from 'commander';
import { type ModelConfig, ModelConfigSchema } from '../../gen/mandate/models/v1/model_config_pb.js';
import {
  KeyLevel,
  ModelSettingsSchema,
  ResolveModelResponseSchema,
  SettingLevel,
} from '../../gen/mandate/models/v1/model_settings_pb.js';
import { PriceSchema } from '../../gen/mandate/models/v1/price_pb.js';
import type { MandateClient } from '../client/index.js';
import { parseCount } from './arguments.js';
import { addClientCommand, type Connection, withConnection } from './connection.js';
import { readSecretLine } from './input.js';
import { everyItem, idOf, printList } from './lists.js';
import { addModelAccessCommands } from './model-access.js';
import { asJson, Mistake, print, printable, printDeleted } from './output.js';

interface AddOptions {
  readonly provider: string;
  readonly model: string;
  readonly baseUrl?: string;
  readonly fallback?: string;
  readonly credential?: string;
  readonly default?: boolean;
  readonly inputPrice?: string;
  readonly outputPrice?: string;
}

export function addModelCommands(program: Command): void {
  const models = program.command('models').description('set up model providers');
  addClientCommand(models, 'add')
    .description('add a model config, with a key that is typed or on stdin, and test it')
    .argument('<name>')
    .requiredOption('--provider <name>', 'such as openai, anthropic or openai_compatible')
    .requiredOption('--model <name>', 'its default model')
    .option('--base-url <url>', "if not the provider's own")
    .option('--fallback <model>', "(default: the provider's)")
    .option('--credential <id>', 'a credential of the vault, in place of a key')
    .option('--default', 'use it for calls that name no config')
    .option('--input-price <dollars>', 'for a million tokens')
    .option('--output-price <dollars>', 'likewise')
    .action((name: string, options: AddOptions, command: Command) =>
      withConnection(command, (connection) => add(connection, name, options)),
    );
  addClientCommand(models, 'list')
    .description('list the model configs')
    .action((_, command: Command) =>
      withConnection(command, ({ client, json }) =>
        printList(everyConfig(client), json, ModelConfigSchema, [
          ['NAME', 20, ({ name }) => name],
          ['PROVIDER', 19, ({ provider }) => provider],
          ['STATE', 10, ({ disabled, isDefault }) => (disabled ? 'disabled' : isDefault ? 'default' : '')],
          ['MODEL', 0, ({ defaultModel }) => defaultModel],
        ]),
      ),
    );
  addClientCommand(models, 'delete')
    .description('delete a model config, and the key that was given with it')
    .argument('<name>')
    .action((name: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const id = await modelConfigIdOf(client, name);
        await client.modelConfig.deleteModelConfig({ id });
        await printDeleted(json, id);
      }),
    );
  addClientCommand(models, 'price')
    .description("set a model's price, in dollars for a million tokens")
    .arguments('<model> <input> <output>')
    .action((model: string, inputUsdPerMillion: string, outputUsdPerMillion: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const { price } = await client.price.setPrice({ model, inputUsdPerMillion, outputUsdPerMillion });
        if (price) await print(json ? asJson(PriceSchema, price) : `Set the price of ${printable(model)}.`);
      }),
    );
  addClientCommand(models, 'output-limit')
    .description('set the output limit of calls that have none')
    .argument('<tokens>', '0 for the default', parseCount)
    .option('--purpose <name>', 'whose calls', 'chat')
    .action((maxOutputTokens: number, { purpose }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const { purposes } = await client.modelSetting.listModelSettings({});
        const { settings = create(ModelSettingsSchema) } =
          purposes.find((each) => each.purpose === purpose && !each.global) ?? {};
        await client.modelSetting.setModelSettings({ purpose, settings: { ...settings, maxOutputTokens } });
        await print(json ? '{}' : `Set the output limit of ${purpose}.`);
      }),
    );
  addModelAccessCommands(models);
  addClientCommand(models, 'resolve')
    .description('say which model and key a call would get')
    .argument('[model]')
    .option('--purpose <name>', '(default: chat)')
    .action((model: string | undefined, { purpose }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const reply = await client.modelSetting.resolveModel({ model, purpose });
        const levels =
          `model from: ${SettingLevel[reply.modelLevel]}, key from: ${KeyLevel[reply.keyLevel]}`.toLowerCase();
        await print(
          json
            ? asJson(ResolveModelResponseSchema, reply)
            : printable(
                `${reply.model} at ${reply.provider} (${levels}), falling back to ${reply.fallbackModel || 'nothing'}.`,
              ),
        );
      }),
    );
}

export function modelConfigIdOf(client: MandateClient, given: string): Promise<string> {
  return idOf('model config', given, everyConfig(client));
}

function everyConfig(client: MandateClient) {
  return everyItem(async (page) => {
    const { modelConfigs, nextPageToken } = await client.modelConfig.listModelConfigs(page);
    return [modelConfigs, nextPageToken];
  });
}

async function add({ client, json }: Connection, name: string, options: AddOptions): Promise<void> {
  const { provider, model, baseUrl, credential } = options;
  if ((options.inputPrice === undefined) !== (options.outputPrice === undefined))
    throw new Mistake('Give --input-price and --output-price together.');
  const apiKey = credential ? '' : ((await readSecretLine('API key (empty for none): ')) ?? '').trim();
  const request = {
    name,
    provider,
    apiKey,
    baseUrl,
    credentialId: credential,
    defaultModel: model,
    fallbackModel: options.fallback,
  };
  const config = (await client.modelConfig.createModelConfig(request)).modelConfig as ModelConfig;
  try {
    const { rates, credentialId, ownKey } = await client.modelSetting.resolveModel({ model: name });
    if (credentialId) await testKey(client, credentialId);
    const [inputUsdPerMillion, outputUsdPerMillion] =
      options.inputPrice !== undefined || rates
        ? [options.inputPrice, options.outputPrice]
        : await askForPrice(model);
    if (inputUsdPerMillion)
      await client.price.setPrice({
        model,
        modelConfigId: ownKey ? config.id : '',
        inputUsdPerMillion,
        outputUsdPerMillion,
      });
    else if (!rates)
      console.error(
        `The price of ${printable(model)} is unknown, so a budget refuses it. Set one with: mandate models price MODEL INPUT OUTPUT`,
      );
  } catch (error) {
    await client.modelConfig.deleteModelConfig({ id: config.id });
    throw error;
  }
  // Only now, so that a failed test leaves the present default as it is.
  if (options.default) await client.modelConfig.updateModelConfig({ id: config.id, isDefault: true });
  await print(
    json
      ? asJson(ModelConfigSchema, { ...config, isDefault: options.default === true })
      : `Added. Call it as the model ${JSON.stringify(name)}.`,
  );
}

async function testKey(client: MandateClient, id: string): Promise<void> {
  const { passed, message } = await client.credential.testCredential({ id });
  if (passed) return;
  const address = /^(\S+) is refused: .*MANDATE_OUTBOUND_ALLOW/.exec(message)?.[1];
  const cure = address ? ` Start the server with MANDATE_OUTBOUND_ALLOW=${address}, and run this again.` : '';
  throw new Mistake(printable(`Nothing was added, since the test failed: ${message}${cure}`));
}

async function askForPrice(model: string): Promise<string[]> {
  if (!process.stdin.isTTY) return [];
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  try {
    const input = (
      await terminal.question(
        `The price of ${printable(model)} is unknown. Dollars for a million input tokens (0 if free, empty to skip): `,
      )
    ).trim();
    return input ? [input, (await terminal.question('And for a million output tokens: ')).trim()] : [];
  } finally {
    terminal.close();
  }
}
