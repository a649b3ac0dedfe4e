import { type Entity, EntityService } from '../../../gen/mandate/entities/v1/entity_pb.js';
import { useList } from '../api/paging.js';
import { ask } from '../forms/actions.js';
import type { Actions } from '../ui/actions.js';
import { Tags, Titled } from '../ui/cells.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';

const { method } = EntityService;

const fields = [
  { name: 'name', required: true },
  { name: 'description', as: 'text' },
  { name: 'schema', hint: 'A JSON Schema, which every record must fit.', required: true },
] as const;

const add = ask({
  label: 'New entity',
  method: method.createEntity,
  initial: { schema: { type: 'object', properties: { title: { type: 'string' } }, required: ['title'] } },
  fields: [
    ...fields,
    { name: 'personal', label: "Each record is its maker's alone", hint: 'This cannot be changed.' },
  ],
  submit: 'Create',
  next: ({ entity }) => `/entities/${entity?.id}`,
});

export const propertiesOf = ({ schema }: Entity) => Object.keys(Object(schema?.properties));

export const changesTo = (entity: Entity): Actions => [
  ask({ label: 'Edit', title: `Edit ${entity.name}`, method: method.updateEntity, initial: entity, fields }),
  ask({
    label: 'Delete',
    title: `Delete ${entity.name}?`,
    color: 'red',
    size: 'md',
    method: method.deleteEntity,
    initial: { id: entity.id },
    fields: [{ name: 'deleteRecords', label: "Delete its records too, everyone's" }],
    submit: 'Delete',
    next: '/entities',
  }),
];

export default function Entities() {
  return (
    <Page
      title="Entities"
      about="Types of record that people and agents keep here, each with a JSON Schema."
      actions={[add]}
    >
      <List
        of={useList(method.listEntities, {}, (reply) => reply.entities)}
        empty="No entities"
        columns={{
          Name: (row) => (
            <Titled href={`/entities/${row.id}`} title={row.name}>
              {row.description}
            </Titled>
          ),
          Records: (row) => (row.personal ? 'Personal' : 'Shared'),
          Fields: (row) => <Tags of={propertiesOf(row)} />,
        }}
        menu={changesTo}
      />
    </Page>
  );
}
