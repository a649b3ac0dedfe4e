import { useQuery } from '@connectrpc/connect-query';
import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useParams } from 'wouter';
import { EntityService, type Entity as Type } from '../../../gen/mandate/entities/v1/entity_pb.js';
import { RecordService, type Record as Stored } from '../../../gen/mandate/entities/v1/record_pb.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { ask, confirm } from '../forms/actions.js';
import { blankOf, fieldsOfSchema } from '../forms/json-schema.js';
import type { Action } from '../ui/actions.js';
import { Time } from '../ui/cells.js';
import { inWords } from '../ui/format.js';
import { LoadedPage } from '../ui/loaded-page.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { Json } from '../ui/verbatim.js';
import { changesTo, propertiesOf } from './entities.js';

const { method } = RecordService;
const back = { href: '/entities', label: 'Entities' };
const maxColumns = 5;

const cell = (value: unknown): ReactNode => (
  <Text size="sm" lineClamp={2} className="free">
    {typeof value === 'string' ? value : JSON.stringify(value)}
  </Text>
);
const show = ({ data }: Stored): Action => ({
  label: 'Show',
  run: (open) => open({ title: 'Record', content: () => <Json of={data} /> }),
});

export default function Entity() {
  const query = useQuery(EntityService.method.getEntity, { id: useParams().id });
  return (
    <LoadedPage from={query} title="Entity" back={back}>
      {({ entity }) => entity && <Records entity={entity} />}
    </LoadedPage>
  );
}

function Records({ entity }: { entity: Type }) {
  const { id: entityId, name, description, schema, personal } = entity;
  const mayWrite = useSession().has(personal ? 'records:write' : 'shared_records:write');
  const [fields, keys] = [fieldsOfSchema('data', schema), propertiesOf(entity).slice(0, maxColumns)];
  const columns =
    keys.length > 0
      ? keys.map((key) => [inWords(key), (row: Stored) => cell(row.data?.[key])])
      : [['Data', (row: Stored) => cell(row.data)]];
  return (
    <Page
      title={name}
      about={description || (personal && 'You see your own records alone.')}
      back={back}
      actions={[
        mayWrite &&
          ask({
            label: 'New record',
            method: method.createRecord,
            initial: { entityId, data: blankOf(fields) },
            fields,
            submit: 'Create',
          }),
      ]}
      more={changesTo(entity)}
    >
      <List
        of={useList(method.listRecords, { entityId, newestFirst: true }, (reply) => reply.records)}
        empty="No records"
        columns={{
          ...Object.fromEntries(columns),
          'Last changed': (row: Stored) => <Time at={row.updateTime} />,
        }}
        menu={(row) => [
          show(row),
          mayWrite &&
            ask({
              label: 'Edit',
              title: 'Edit the record',
              method: method.updateRecord,
              initial: { ...row, baseVersion: row.version },
              fields,
            }),
          mayWrite &&
            confirm({
              label: 'Delete',
              title: 'Delete this record?',
              about: 'It is gone for good.',
              method: method.deleteRecord,
              request: { id: row.id },
            }),
        ]}
      />
    </Page>
  );
}
