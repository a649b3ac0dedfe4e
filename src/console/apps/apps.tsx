import { useQuery } from '@connectrpc/connect-query';
import {
  type App,
  AppService,
  AppStatus,
  Framework,
  Mode,
  Tier,
} from '../../../gen/mandate/agents/v1/app_pb.js';
import { ChatService } from '../../../gen/mandate/agents/v1/chat_pb.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { ask, confirm, perform } from '../forms/actions.js';
import { goTo } from '../ui/actions.js';
import { Status, Tags, Titled } from '../ui/cells.js';
import { ChoiceFilter, Filters, useParam } from '../ui/filters.js';
import { inWords } from '../ui/format.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { appFields, modes, usePlugins } from './app-form.js';

const { method } = AppService;

export const frameworks: Readonly<Record<number, string>> = {
  [Framework.LANGGRAPH]: 'LangGraph',
  [Framework.OPENAI_AGENTS]: 'OpenAI Agents',
};

export const statusOf = ({ problem, status }: App) => (problem ? 'BROKEN' : AppStatus[status]);
export const chatWith = ({ id, status }: App) =>
  status === AppStatus.ACTIVE && goTo('Chat', `/chat?app=${id}`, ChatService.method.chat);

export default function Apps() {
  const deleted = useParam('status')[0] === 'deleted';
  const known = usePlugins();
  const supported = useQuery(method.listFrameworks).data?.frameworks;
  const add =
    supported &&
    ask({
      label: 'New app',
      size: 'xl',
      method: method.createApp,
      initial: {
        framework: Framework.LANGGRAPH,
        mode: Mode.SUPERVISOR,
        tier: Tier.DEMAND,
        pluginPids: ['mandate.knowledge'],
      },
      fields: ({ framework, mode, pluginPids }) => [
        { name: 'name' },
        {
          name: 'framework',
          choices: supported.map((each) => ({
            value: `FRAMEWORK_${Framework[each.framework]}`,
            label: String(frameworks[each.framework]),
          })),
          hint: 'It cannot be changed later, and nor can the mode.',
          half: true,
        },
        {
          name: 'mode',
          choices: (supported.find((each) => each.framework === framework)?.modes ?? []).map((each) => ({
            value: `MODE_${Mode[each]}`,
            label: inWords(String(Mode[each])),
          })),
          hint: modes[mode],
          half: true,
        },
        ...appFields(mode, pluginPids, known),
      ],
      submit: 'Create',
      next: ({ app }) => `/apps/${app?.id}`,
    });
  return (
    <Page
      title="Apps"
      about="An app is an agent: a model, the tools of some plugins, and a way of working."
      actions={[add]}
    >
      {useSession().may(method.resumeApp) && (
        <Filters>
          <ChoiceFilter
            param="status"
            label="Status"
            all="Present"
            choices={[{ value: 'deleted', label: 'Deleted' }]}
          />
        </Filters>
      )}
      <List
        of={useList(method.listApps, { deleted }, (reply) => reply.apps)}
        empty={deleted ? 'No deleted apps' : ['No apps yet', 'A default one is made for the first chat.']}
        columns={{
          Name: (row) => (
            <Titled href={deleted ? undefined : `/apps/${row.id}`} title={row.name}>
              {row.problem || row.whoami || (row.isDefault && 'Answers the chats that name no app')}
            </Titled>
          ),
          Mode: (row) => inWords(String(Mode[row.mode])),
          Plugins: (row) => <Tags of={row.pluginPids} max={3} />,
          Status: (row) => <Status is={statusOf(row)} />,
        }}
        buttons={(row) => [
          chatWith(row),
          deleted && perform({ label: 'Bring back', method: method.resumeApp, request: { id: row.id } }),
          deleted &&
            confirm({
              label: 'Purge',
              title: `Purge ${row.name}?`,
              about: 'Its conversations and secret settings are gone for good.',
              method: method.purgeApp,
              request: { id: row.id },
            }),
        ]}
      />
    </Page>
  );
}
