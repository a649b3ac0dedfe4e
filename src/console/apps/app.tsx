import { useQuery } from '@connectrpc/connect-query';
import { Alert } from '@mantine/core';
import { lazy, Suspense } from 'react';
import { useParams } from 'wouter';
import { type App as Agent, AppService, AppStatus, Mode } from '../../../gen/mandate/agents/v1/app_pb.js';
import { useSession } from '../api/session.js';
import { confirm, perform } from '../forms/actions.js';
import { PageForm } from '../forms/page-form.js';
import { Status, Tags } from '../ui/cells.js';
import { Facts } from '../ui/figures.js';
import { inWords } from '../ui/format.js';
import { LoadedPage } from '../ui/loaded-page.js';
import { Card, Page } from '../ui/page.js';
import { Loaded, Loading } from '../ui/states.js';
import { appFields, changedSettings, modes, usePlugins } from './app-form.js';
import { chatWith, frameworks, statusOf } from './apps.js';

const Diagram = lazy(() => import('../ui/graph.js'));

const { method } = AppService;
const back = { href: '/apps', label: 'Apps' };

export default function App() {
  const query = useQuery(method.getApp, { id: useParams().id }, { gcTime: 0 });
  return (
    <LoadedPage from={query} title="App" back={back}>
      {({ app }) => app && <Details app={app} />}
    </LoadedPage>
  );
}

function Details({ app }: { app: Agent }) {
  const { id, name, mode, framework, status, problem, whoami, pluginPids } = app;
  const known = usePlugins();
  return (
    <Page
      title={name}
      badge={<Status is={statusOf(app)} />}
      about={`${inWords(String(Mode[mode]))}, on ${frameworks[framework]}. ${modes[mode]}`}
      back={back}
      actions={[chatWith(app)]}
      more={[
        status === AppStatus.SUSPENDED
          ? perform({ label: 'Resume', method: method.resumeApp, request: { id } })
          : confirm({
              label: 'Suspend',
              title: `Suspend ${name}?`,
              about: 'It refuses chats and steps until it is resumed.',
              method: method.suspendApp,
              request: { id },
            }),
        confirm({
          label: 'Delete',
          title: `Delete ${name}?`,
          about: 'It keeps its settings and conversations, and can be brought back.',
          method: method.deleteApp,
          request: { id },
          next: back.href,
        }),
      ]}
      narrow
    >
      {problem ? <Alert color="red">{problem}</Alert> : <Steps id={id} />}
      {useSession().may(method.updateApp) ? (
        <PageForm
          method={method.updateApp}
          initial={app}
          fields={(typed) => [{ name: 'name', required: true }, ...appFields(mode, typed.pluginPids, known)]}
          prepare={(request, began) => ({
            ...request,
            pluginSettings: changedSettings(began.pluginSettings, request.pluginSettings, request.pluginPids),
          })}
          done="The app is saved."
        />
      ) : (
        <Card>
          <Facts of={{ 'Who it is': whoami, Plugins: <Tags of={pluginPids} max={20} /> }} />
        </Card>
      )}
    </Page>
  );
}

function Steps({ id }: { id: string }) {
  return (
    <Card title="Its steps" about="A dashed way is taken only sometimes.">
      <Suspense fallback={<Loading />}>
        <Loaded from={useQuery(method.getAppGraph, { id })}>
          {({ mermaid }) => <Diagram label="The app's steps" {...readMermaid(mermaid)} />}
        </Loaded>
      </Suspense>
    </Card>
  );
}

/** The server writes one edge to a line, such as `router -.-> planner;`. */
function readMermaid(text: string) {
  const edges = [...text.matchAll(/^\s*(\S+) (-->|-\..*\.?->) (\S+);$/gm)].map(
    ([, from = '', arrow, to = '']) => ({ from, to, isDashed: arrow !== '-->' }),
  );
  const ends: Record<string, string> = { __start__: 'Question', __end__: 'Answer' };
  const ids = new Set(edges.flatMap(({ from, to }) => [from, to]));
  return { edges, nodes: [...ids].map((id) => ({ id, label: ends[id] ?? inWords(id), isEnd: id in ends })) };
}
