import { CollectionService } from '../../../gen/mandate/knowledge/v1/collection_pb.js';
import { useList } from '../api/paging.js';
import { ask, confirm } from '../forms/actions.js';
import { goTo } from '../ui/actions.js';
import { Time, Titled } from '../ui/cells.js';
import { inWords } from '../ui/format.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { languages, Readers, readerFields } from './readers.js';

const { method } = CollectionService;

const fields = [
  { name: 'name', required: true, half: true },
  { name: 'language', suggestions: languages, placeholder: 'english', half: true },
  { name: 'description', as: 'text' },
  ...readerFields,
] as const;

export default function Collections() {
  return (
    <Page
      title="Collections"
      about="A collection gives its files a language, rules and readers."
      actions={[ask({ label: 'New collection', method: method.createCollection, fields, submit: 'Create' })]}
    >
      <List
        of={useList(method.listCollections, {}, (reply) => reply.collections)}
        empty={['No collections', 'The default one is made with the first file.']}
        columns={{
          Name: ({ id, name, description, isDefault }) => (
            <Titled href={`/files?collection=${id}`} title={name}>
              {description || (isDefault && 'Takes the files that name no other')}
            </Titled>
          ),
          Language: (row) => inWords(row.language),
          Readers: (row) => <Readers of={row} />,
          Created: (row) => <Time at={row.createTime} />,
        }}
        menu={(row) => [
          ask({
            label: 'Edit',
            title: `Edit ${row.name}`,
            method: method.updateCollection,
            initial: row,
            fields,
          }),
          goTo('Rules', `/rules?collection=${row.id}`),
          confirm({
            label: 'Delete',
            title: `Delete ${row.name}?`,
            about: 'It must have no files. Its rules go with it.',
            method: method.deleteCollection,
            request: { id: row.id },
          }),
        ]}
      />
    </Page>
  );
}
