import {
  ModelSettingService,
  type PurposeSettings,
} from '../../../gen/mandate/models/v1/model_settings_pb.js';
import { useList } from '../api/paging.js';
import { ask, confirm } from '../forms/actions.js';
import { Titled } from '../ui/cells.js';
import { Block } from '../ui/page.js';
import { List } from '../ui/table.js';

const { listModelSettings, setModelSettings } = ModelSettingService.method;

const set = (label: string, initial?: PurposeSettings) =>
  ask({
    label,
    title: initial ? `The model for ${initial.purpose}` : label,
    method: setModelSettings,
    initial,
    fields: [
      !initial && { name: 'purpose', suggestions: ['chat', 'planning', 'embeddings'] },
      { name: 'settings.model', placeholder: 'name/model', half: true },
      { name: 'settings.fallbackModel', half: true },
      { name: 'settings.temperature', half: true },
      { name: 'settings.maxOutputTokens', half: true },
    ],
  });

export function Purposes() {
  return (
    <Block
      title="By purpose"
      about="The model of a call that names none, such as that for embeddings."
      actions={[set('Set a purpose')]}
    >
      <List
        of={useList(listModelSettings, {}, (reply) => reply.purposes)}
        empty="The defaults serve every purpose"
        columns={{
          Purpose: (row) => <Titled title={row.purpose}>{row.global && 'For every organization'}</Titled>,
          Model: (row) => row.settings?.model,
          Fallback: (row) => row.settings?.fallbackModel,
          Temperature: (row) => row.settings?.temperature,
        }}
        menu={(row) => [
          set('Edit', row),
          confirm({
            label: 'Remove',
            title: `Remove the settings for ${row.purpose}?`,
            about: 'Its calls go back to the defaults.',
            method: setModelSettings,
            request: { purpose: row.purpose, global: row.global },
          }),
        ]}
      />
    </Block>
  );
}
