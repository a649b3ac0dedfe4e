import type { Command } from 'commander';
import { ModelAliasSchema, ModelLimitSchema } from '../../gen/mandate/models/v1/model_access_pb.js';
import { addClientCommand, withConnection } from './connection.js';
import { everyItem, printList } from './lists.js';
import { asJson, Mistake, print, printDeleted } from './output.js';
import { groupIdOf } from './people-lookup.js';

export function addModelAccessCommands(models: Command): void {
  addClientCommand(models, 'alias')
    .description('make a name lead to a model')
    .argument('<name>')
    .argument('<model>', "<config name>/<model>, or a config's name")
    .action((name: string, model: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const { modelAlias } = await client.modelAccess.setModelAlias({ name, model });
        if (modelAlias)
          await print(json ? asJson(ModelAliasSchema, modelAlias) : `${name} leads to ${model}.`);
      }),
    );
  addClientCommand(models, 'unalias')
    .description('delete an alias')
    .argument('<name>')
    .action((name: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        await client.modelAccess.deleteModelAlias({ name });
        await printDeleted(json, name);
      }),
    );
  addClientCommand(models, 'aliases')
    .description('list the aliases')
    .action((_, command: Command) =>
      withConnection(command, async ({ client, json }) =>
        printList((await client.modelAccess.listModelAliases({})).modelAliases, json, ModelAliasSchema, [
          ['NAME', 30, ({ name }) => name],
          ['MODEL', 0, ({ model }) => model],
        ]),
      ),
    );
  addClientCommand(models, 'limit')
    .description('limit a key or a group to some models, or with none, lift its limit')
    .argument('[models...]', "aliases, configs' names, <config name>/<model> or <config name>/*")
    .option('--key-id <id>')
    .option('--group <name>')
    .action((names: string[], { keyId, group }: { keyId?: string; group?: string }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        if ((keyId === undefined) === (group === undefined))
          throw new Mistake('Give --key-id or --group, and not both.');
        const groupId = group && (await groupIdOf(client, group));
        const { modelLimit } = await client.modelAccess.setModelLimit({
          apiKeyId: keyId,
          groupId,
          models: names,
        });
        if (!modelLimit) await print(json ? '{}' : 'It has no limit now.');
        else
          await print(
            json ? asJson(ModelLimitSchema, modelLimit) : `It is limited to ${modelLimit.models.join(', ')}.`,
          );
      }),
    );
  addClientCommand(models, 'limits')
    .description('list the keys and groups that are limited')
    .action((_, command: Command) =>
      withConnection(command, ({ client, json }) => {
        const limits = everyItem(async (page) => {
          const { modelLimits, nextPageToken } = await client.modelAccess.listModelLimits(page);
          return [modelLimits, nextPageToken];
        });
        return printList(limits, json, ModelLimitSchema, [
          ['OF', 46, ({ apiKeyId, groupId }) => (apiKeyId ? `api_key/${apiKeyId}` : `group/${groupId}`)],
          ['MODELS', 0, (limit) => limit.models.join(', ')],
        ]);
      }),
    );
}
