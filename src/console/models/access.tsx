import {
  ModelAccessService,
  type ModelAlias,
  type ModelLimit,
} from '../../../gen/mandate/models/v1/model_access_pb.js';
import { apiKeys, groups } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { ask, confirm } from '../forms/actions.js';
import { oneOf } from '../ui/actions.js';
import { Name, Tags, Titled } from '../ui/cells.js';
import { Block, Page } from '../ui/page.js';
import { List } from '../ui/table.js';

const { method } = ModelAccessService;

const setAlias = (label: string, initial?: ModelAlias) =>
  ask({
    label,
    title: initial ? `Where ${initial.name} leads` : label,
    method: method.setModelAlias,
    initial,
    fields: [
      !initial && { name: 'name', placeholder: 'fast', half: true },
      { name: 'model', placeholder: 'name/model', half: true },
    ],
  });

const subjects = {
  'A group': { name: 'groupId', label: 'Group', from: groups, required: true },
  'A key': { name: 'apiKeyId', label: 'Key', from: apiKeys, required: true },
} as const;
const models = {
  name: 'models',
  required: true,
  hint: 'Press Enter after each: an alias, name/model, or name/* for all of a config.',
} as const;

const addLimit = oneOf(
  'New limit',
  Object.entries(subjects).map(([label, subject]) =>
    ask({
      label,
      title: `Limit ${label.toLowerCase()}`,
      method: method.setModelLimit,
      fields: [subject, models],
      prepare: requireModels,
    }),
  ),
);

/** With none, the limit would be lifted. */
function requireModels<Request extends Pick<ModelLimit, 'models'>>(request: Request): Request {
  if (request.models.length === 0) throw new Error('Name at least one model.');
  return request;
}

export default function Access() {
  return (
    <Page title="Aliases and limits" about="What models are called, and who may call which.">
      <Block
        title="Aliases"
        about="A call that names one gets the model that it leads to."
        actions={[setAlias('New alias')]}
      >
        <List
          of={useList(method.listModelAliases, {}, (reply) => reply.modelAliases)}
          empty="No aliases"
          columns={{ Name: (row) => <Titled title={row.name} />, Model: (row) => <code>{row.model}</code> }}
          menu={(row) => [
            setAlias('Edit', row),
            confirm({
              label: 'Delete',
              title: `Delete ${row.name}?`,
              about: 'A call that names it then asks the default config for a model of that name.',
              method: method.deleteModelAlias,
              request: { name: row.name },
            }),
          ]}
        />
      </Block>
      <Block
        title="Limits"
        about="The only models that a key or a group's members may call, in apps too."
        actions={[addLimit]}
      >
        <List
          of={useList(method.listModelLimits, {}, (reply) => reply.modelLimits)}
          empty="Everyone may call every model"
          columns={{
            Of: ({ apiKeyId, groupId }) => (
              <Titled title={<Name of={apiKeyId ? apiKeys : groups} id={apiKeyId || groupId} />}>
                {apiKeyId ? 'A key' : 'A group'}
              </Titled>
            ),
            Models: (row) => <Tags of={row.models} max={6} />,
          }}
          menu={({ apiKeyId, groupId, ...row }) => [
            ask({
              label: 'Edit',
              title: 'Edit the limit',
              method: method.setModelLimit,
              initial: { apiKeyId, groupId, models: row.models },
              fields: [models],
              prepare: requireModels,
            }),
            confirm({
              label: 'Lift',
              title: 'Lift this limit?',
              about: 'Any model can then be called, unless another limit holds.',
              method: method.setModelLimit,
              request: { apiKeyId, groupId },
            }),
          ]}
        />
      </Block>
    </Page>
  );
}
