import { Badge, Group } from '@mantine/core';
import { Layer, PluginService } from '../../../gen/mandate/plugins/v1/plugin_pb.js';
import { useAll } from '../api/paging.js';
import { Faint, Status, Titled } from '../ui/cells.js';
import { ChoiceFilter, choicesOf, Filters, TextFilter, useEnumParam, useParam } from '../ui/filters.js';
import { counted } from '../ui/format.js';
import { Card, Page } from '../ui/page.js';
import { Paged } from '../ui/table.js';
import { addMcpServer, layers, uploadPlugin } from './plugin-actions.js';

export default function Plugins() {
  const query = useParam('q')[0].trim().toLowerCase();
  const list = useAll(
    PluginService.method.listPlugins,
    { layer: useEnumParam('layer', Layer) },
    ({ plugins }) =>
      plugins.filter(({ name, pid, description, tags }) =>
        [name, pid, description, ...tags].join(' ').toLowerCase().includes(query),
      ),
  );
  return (
    <Page
      title="Plugins"
      about="The tools that apps can have: sandboxed code, MCP servers, and those built in."
      actions={[uploadPlugin('Upload a plugin'), addMcpServer]}
    >
      <Filters>
        <TextFilter param="q" label="Filter by name or tag" />
        <ChoiceFilter param="layer" label="Layer" all="All layers" choices={choicesOf(Layer)} />
      </Filters>
      <Paged of={list} empty="No plugin matches">
        {(plugins) => (
          <div className="cards">
            {plugins.map(({ pid, name, description, version, layer, disabled, tools }) => (
              <Card key={`${layer} ${pid}`}>
                <div>
                  <Titled href={`/plugins/${pid}`} title={name}>
                    {pid}
                  </Titled>
                </div>
                <p className="spring">{description}</p>
                <Group gap="xs">
                  <Badge color={layer === Layer.BUILT_IN ? 'gray' : undefined}>{layers[layer]}</Badge>
                  {disabled && <Status is="DISABLED" />}
                  <Faint>
                    {counted(tools.length, 'tool')}
                    {layer !== Layer.BUILT_IN && ` · ${version}`}
                  </Faint>
                </Group>
              </Card>
            ))}
          </div>
        )}
      </Paged>
    </Page>
  );
}
