import { toJson } from '@bufbuild/protobuf';
import { ValueSchema } from '@bufbuild/protobuf/wkt';
import { Code } from '@connectrpc/connect';
import { useQuery } from '@connectrpc/connect-query';
import { Badge } from '@mantine/core';
import { useParams } from 'wouter';
import {
  Layer,
  PluginService,
  type Tool,
  type Plugin as Version,
} from '../../../gen/mandate/plugins/v1/plugin_pb.js';
import { hasCode } from '../api/errors.js';
import { type Listing, useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { ask, confirm, perform, toggle } from '../forms/actions.js';
import { fieldsOfSchema } from '../forms/json-schema.js';
import { Status, Tags, Time, Titled } from '../ui/cells.js';
import { Facts } from '../ui/figures.js';
import { formatBytes } from '../ui/format.js';
import { LoadedPage } from '../ui/loaded-page.js';
import { Block, Card, Page } from '../ui/page.js';
import { List, Table } from '../ui/table.js';
import { Json, Verbatim } from '../ui/verbatim.js';
import { settingFields } from './app-form.js';
import { layers, uploadPlugin } from './plugin-actions.js';

const { method } = PluginService;
const back = { href: '/plugins', label: 'Plugins' };

export default function Plugin() {
  const { pid } = useParams();
  const serving = useQuery(method.resolvePlugin, { pid });
  const versions = useList(method.listPluginVersions, { pid }, (reply) => reply.plugins);
  // With every version disabled none serves, and the page must still be there to enable one.
  const isIdle = hasCode(serving.error, Code.NotFound, Code.FailedPrecondition);
  const shown = isIdle ? versions.data?.[0] : serving.data?.plugin;
  const error = isIdle && (shown || !versions.data) ? versions.error : serving.error;
  return (
    <LoadedPage from={{ data: shown, error, refetch: serving.refetch }} title="Plugin" back={back}>
      {(plugin) => <Details plugin={plugin} versions={versions} />}
    </LoadedPage>
  );
}

function Details({ plugin, versions }: { plugin: Version; versions: Listing<Version> }) {
  const { id, pid, name, description, layer, mcpUrl, hosts, tags, tools, settings, disabled } = plugin;
  const { has } = useSession();
  const isBuiltIn = layer === Layer.BUILT_IN;
  const renew = mcpUrl
    ? perform({
        label: 'Read its tools again',
        method: method.refreshMcpServer,
        request: { id },
        done: 'Its tools are current.',
      })
    : uploadPlugin('Upload a version');
  const isMine = (row: Version) => row.layer === Layer.ORGANIZATION || has('system:manage');
  return (
    <Page
      title={name}
      about={description}
      badge={disabled ? <Status is="DISABLED" /> : <Badge color="gray">{layers[layer]}</Badge>}
      back={back}
      actions={[!isBuiltIn && renew]}
    >
      <Card>
        <Facts
          of={{
            'Plugin id': <code>{pid}</code>,
            Server: mcpUrl,
            'It can reach': hosts.join(', '),
            Tags: tags.length > 0 && <Tags of={tags} />,
            Settings: settings.map((each) => each.name).join(', '),
          }}
        />
      </Card>
      <Block title="Tools">
        <Table
          rows={tools}
          columns={{
            Tool: (row) => (
              <Titled title={row.name}>{row.needsApproval && 'The person approves each call'}</Titled>
            ),
            'What it does': (row) => row.description,
          }}
          buttons={(tool) => [!disabled && tryTool(plugin, tool)]}
        />
      </Block>
      {!isBuiltIn && (
        <Block title="Versions" about="Of the enabled ones, the one that came last serves.">
          <List
            of={versions}
            empty="No versions"
            columns={{
              Version: (row) => (
                <Titled title={row.version}>{row.id === id && !disabled && 'Serving'}</Titled>
              ),
              Layer: (row) => layers[row.layer],
              Status: (row) => <Status is={row.disabled ? 'DISABLED' : 'ENABLED'} />,
              Size: (row) => formatBytes(row.sizeBytes),
              Added: (row) => <Time at={row.createTime} />,
            }}
            buttons={(row) => [
              isMine(row) && toggle(method.updatePlugin, row),
              isMine(row) &&
                row.disabled &&
                confirm({
                  label: 'Purge',
                  title: `Purge version ${row.version}?`,
                  about: 'Its archive or its secret is gone for good.',
                  method: method.purgePlugin,
                  request: { id: row.id },
                  next: back.href,
                }),
            ]}
          />
        </Block>
      )}
    </Page>
  );
}

function tryTool(plugin: Version, { name, parameters }: Tool) {
  return ask({
    label: 'Try',
    title: `Try ${name}`,
    about: 'It really runs, as you.',
    method: method.tryTool,
    initial: { pid: plugin.pid, tool: name },
    fields: [
      ...fieldsOfSchema('arguments', parameters),
      plugin.settings.length > 0 && {
        heading: 'Settings, for this call',
        parts: settingFields(plugin, 'settings'),
      },
    ],
    submit: 'Run',
    result: ({ result, log }) => (
      <>
        <Json of={result ? toJson(ValueSchema, result) : null} />
        {log.length > 0 && <Verbatim>{log.join('\n')}</Verbatim>}
      </>
    ),
  });
}
