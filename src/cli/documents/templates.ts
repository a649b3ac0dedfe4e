import type { Command } from 'commander';
import { TemplateSchema } from '../../../gen/mandate/documents/v1/template_pb.js';
import { addClientCommand, withConnection } from '../connection.js';
import { printList } from '../lists.js';
import { asJson, print, printDeleted } from '../output.js';
import { readContentFile } from './arguments.js';
import { report } from './commands.js';
import { everyTemplate, templateIdOf } from './lookup.js';

export function addTemplateCommands(program: Command): void {
  const templates = program.command('templates').description('look after what new documents can begin with');
  addClientCommand(templates, 'create')
    .description('add a template, and print its id')
    .argument('<name>')
    .argument('<file>', "Markdown, or TipTap's JSON if it ends in .json")
    .option('--category <category>', 'such as HR')
    .action((name: string, file: string, { category }, command: Command) =>
      withConnection(command, async (connection) => {
        const { template, warnings } = await connection.client.template.createTemplate({
          name,
          category,
          ...(await readContentFile(file)),
        });
        await report(connection, { warnings });
        if (template) await print(connection.json ? asJson(TemplateSchema, template) : template.id);
      }),
    );
  addClientCommand(templates, 'list')
    .description('list templates, by category')
    .action((_, command: Command) =>
      withConnection(command, ({ client, json }) =>
        printList(everyTemplate(client), json, TemplateSchema, [
          ['ID', 38, ({ id }) => id],
          ['CATEGORY', 18, ({ category }) => category],
          ['NAME', 0, ({ name }) => name],
        ]),
      ),
    );
  addClientCommand(templates, 'delete')
    .description('delete a template')
    .argument('<template>', 'its name or id')
    .action((given: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const id = await templateIdOf(client, given);
        await client.template.deleteTemplate({ id });
        await printDeleted(json, id);
      }),
    );
}
