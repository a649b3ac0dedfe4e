import { Badge } from '@mantine/core';
import { type ModelConfig, ModelConfigService } from '../../../gen/mandate/models/v1/model_config_pb.js';
import { ModelService, Role } from '../../../gen/mandate/models/v1/model_pb.js';
import { useList } from '../api/paging.js';
import { confirm, perform, toggle } from '../forms/actions.js';
import { Faint, Status, Titled } from '../ui/cells.js';
import { formatDollars } from '../ui/format.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { Verdict } from '../ui/verdict.js';
import { addModel, changeModel, providers } from './model-form.js';
import { Purposes } from './purposes.js';

const { method } = ModelConfigService;

/** A real call, so that it tries the key, the model's name, the price and the budgets together. */
const test = ({ name }: ModelConfig) =>
  perform({
    label: 'Test',
    method: ModelService.method.generate,
    request: {
      model: name,
      messages: [{ role: Role.USER, text: 'Reply with the one word OK.' }],
      maxOutputTokens: 200,
    },
    result: ({ source, usage, text }) => (
      <Verdict
        passed={!source?.failedModel}
        title={
          source?.failedModel
            ? `${source.failedModel} has failed, and ${source.model} has answered`
            : `${source?.model} has answered`
        }
      >
        “{text}”{' '}
        {usage?.costUsd
          ? `It cost ${formatDollars(usage.costUsd)}.`
          : 'Its price is unknown, so budgets will refuse it until one is set.'}
      </Verdict>
    ),
  });

export default function Models() {
  return (
    <Page
      title="Models"
      about="A provider, a key and a model, under a name that apps and calls can use."
      actions={[addModel]}
    >
      <List
        of={useList(method.listModelConfigs, {}, (reply) => reply.modelConfigs)}
        empty={['No models', "Add one, or start the server with a provider's key in its environment."]}
        columns={{
          Name: ({ name, isDefault, baseUrl }) => (
            <Titled
              title={
                <>
                  {name} {isDefault && <Badge component="span">Default</Badge>}
                </>
              }
            >
              {baseUrl}
            </Titled>
          ),
          Provider: (row) => providers[row.provider] ?? row.provider,
          Model: (row) => <code>{row.defaultModel}</code>,
          Fallback: (row) => row.fallbackModel || <Faint>The provider's</Faint>,
          Status: (row) => <Status is={row.disabled ? 'DISABLED' : 'ENABLED'} />,
        }}
        buttons={(row) => [!row.disabled && test(row)]}
        menu={(row) => [
          changeModel(row),
          toggle(method.updateModelConfig, row),
          confirm({
            label: 'Delete',
            title: `Delete ${row.name}?`,
            about: 'The key that was stored for it goes too. Its usage records stay.',
            method: method.deleteModelConfig,
            request: { id: row.id },
          }),
        ]}
      />
      <Purposes />
    </Page>
  );
}
