import { fromJson, type JsonValue } from '@bufbuild/protobuf';
import { ValueSchema } from '@bufbuild/protobuf/wkt';
import { type Command, InvalidArgumentError } from 'commander';
import { EntitySchema } from '../../gen/mandate/entities/v1/entity_pb.js';
import {
  type Record as EntityRecord,
  Operator,
  RecordSchema,
} from '../../gen/mandate/entities/v1/record_pb.js';
import type { MandateClient } from '../client/index.js';
import { addClientCommand, withConnection } from './connection.js';
import { readObject } from './input.js';
import { everyItem, idOf, printList } from './lists.js';
import { asJson, print, printDeleted } from './output.js';

const operators = new Map([
  ['!=', Operator.NOT_EQUALS],
  ['<=', Operator.AT_MOST],
  ['>=', Operator.AT_LEAST],
  ['=', Operator.EQUALS],
  ['<', Operator.LESS],
  ['>', Operator.GREATER],
  ['~', Operator.CONTAINS],
]);

export function addRecordCommands(program: Command): void {
  addEntityCommands(program.command('entities').description('define types of record'));
  const records = program.command('records').description('add, list, replace and delete records');
  takingJson(addClientCommand(records, 'create').argument('<entity>', 'its name or id'), 'data')
    .description('add a record')
    .action((entity: string, given: string | undefined, { file }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const data = await readObject(given, file);
        await show(
          json,
          await client.record.createRecord({ entityId: await entityIdOf(client, entity), data }),
        );
      }),
    );
  takingJson(addClientCommand(records, 'update').argument('<id>'), 'data')
    .description("replace a record's data")
    .action((id: string, given: string | undefined, { file }, command: Command) =>
      withConnection(command, async ({ client, json }) =>
        show(json, await client.record.updateRecord({ id, data: await readObject(given, file) })),
      ),
    );
  addClientCommand(records, 'list')
    .description("list an entity's records")
    .argument('<entity>', 'its name or id')
    .option(
      '--where <filter>',
      `such as status=open or 'total>=100'; with ${[...operators.keys()].join(' ')}`,
      addFilter,
    )
    .action((entity: string, { where: filters }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const entityId = await entityIdOf(client, entity);
        const all = everyItem(async (page) => {
          const reply = await client.record.listRecords({ ...page, entityId, filters });
          return [reply.records, reply.nextPageToken];
        });
        await printList(all, json, RecordSchema, [
          ['ID', 38, ({ id }) => id],
          ['DATA', 0, ({ data }) => JSON.stringify(data)],
        ]);
      }),
    );
  addClientCommand(records, 'delete')
    .description('delete a record')
    .argument('<id>')
    .action((id: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        await client.record.deleteRecord({ id });
        await printDeleted(json, id);
      }),
    );
}

function addEntityCommands(entities: Command): void {
  takingJson(addClientCommand(entities, 'create').argument('<name>'), 'schema')
    .description('define a type of record with a JSON Schema')
    .option('--personal', "each record is its maker's alone")
    .action((name: string, given: string | undefined, { file, personal }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const { entity } = await client.entity.createEntity({
          name,
          personal,
          schema: await readObject(given, file),
        });
        await print(json && entity ? asJson(EntitySchema, entity) : `Made the entity ${entity?.id}.`);
      }),
    );
  addClientCommand(entities, 'list')
    .description('list the types of record')
    .action((_, command: Command) =>
      withConnection(command, ({ client, json }) =>
        printList(everyEntity(client, ''), json, EntitySchema, [
          ['ID', 38, ({ id }) => id],
          ['RECORDS', 10, ({ personal }) => (personal ? 'personal' : 'shared')],
          ['NAME', 0, ({ name }) => name],
        ]),
      ),
    );
}

function takingJson(command: Command, name: string): Command {
  return command
    .argument(`[${name}]`, 'a JSON object; without it, the --file or standard input')
    .option('--file <path>', `read the ${name} from a file`);
}

function addFilter(text: string, earlier: readonly object[] = []): object[] {
  const [, field, sign = '', value = ''] = /^(.+?)\s*(!=|<=|>=|[=<>~])\s*(.*)$/s.exec(text) ?? [];
  if (!field) throw new InvalidArgumentError('It must be a field, a sign and a value, such as status=open.');
  return [
    ...earlier,
    { field, operator: operators.get(sign), value: fromJson(ValueSchema, jsonOrText(value)) },
  ];
}

function jsonOrText(text: string): JsonValue {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function everyEntity(client: MandateClient, name: string) {
  return everyItem(async (page) => {
    const { entities, nextPageToken } = await client.entity.listEntities({ ...page, name });
    return [entities, nextPageToken];
  });
}

function entityIdOf(client: MandateClient, given: string): Promise<string> {
  return idOf('entity', given, everyEntity(client, given));
}

async function show(json: boolean, { record }: { record?: EntityRecord | undefined }): Promise<void> {
  if (record)
    await print(json ? asJson(RecordSchema, record) : `Saved ${record.id}, at version ${record.version}.`);
}
