import { useQuery } from '@connectrpc/connect-query';
import { Alert } from '@mantine/core';
import { Link, useParams } from 'wouter';
import { RecipeService } from '../../../gen/mandate/workflows/v1/recipe_pb.js';
import { type Run as Execution, RunService, RunStatus } from '../../../gen/mandate/workflows/v1/run_pb.js';
import { useRefreshOnChange } from '../api/calls.js';
import { useSession } from '../api/session.js';
import { ask, confirm, perform } from '../forms/actions.js';
import type { Actions } from '../ui/actions.js';
import { Faint, Status, Time } from '../ui/cells.js';
import { Facts, Figures } from '../ui/figures.js';
import { formatCount, formatDollars, formatMs } from '../ui/format.js';
import { LoadedPage } from '../ui/loaded-page.js';
import { Markdown } from '../ui/markdown.js';
import { Card, Page } from '../ui/page.js';
import { Failure, Loading } from '../ui/states.js';
import { StepApprovalCard } from './approval.js';
import { Scores, Suggestions } from './quality.js';
import { Stages, Steps } from './steps.js';
import { Timeline } from './timeline.js';
import { useEvents } from './use-events.js';

const { method } = RunService;
const back = { href: '/runs', label: 'Runs' };

export default function Run() {
  const { userId } = useSession();
  // Someone else's run has no events to tell of a change.
  const query = useQuery(
    method.getRun,
    { id: useParams().id },
    {
      refetchInterval: ({ state }) =>
        state.data?.run && state.data.run.userId !== userId && !state.data.run.endTime ? 2000 : false,
    },
  );
  return (
    <LoadedPage from={query} title="Run" back={back}>
      {({ run }) => run && <Details run={run} isOwn={run.userId === userId} />}
    </LoadedPage>
  );
}

function Details({ run, isOwn }: { run: Execution; isOwn: boolean }) {
  const {
    id,
    name,
    status,
    goal,
    inputs = {},
    failure,
    output,
    quality,
    usage,
    recipeId,
    recipeVersion,
    spendLimitUsd,
  } = run;
  const { may } = useSession();
  const approvals = useQuery(
    method.listStepApprovals,
    { runId: id },
    { enabled: may(method.listStepApprovals) },
  ).data?.approvals;
  useRefreshOnChange(!isOwn && run, method.listStepApprovals);
  const given = {
    ...(goal !== name && { Goal: goal }),
    ...Object.fromEntries(
      Object.entries(inputs).map(([key, value]) => [
        key,
        typeof value === 'string' ? value : JSON.stringify(value),
      ]),
    ),
  };
  return (
    <Page
      title={name || "Someone else's run"}
      badge={<Status is={RunStatus[status]} />}
      about={
        <>
          Started <Time at={run.createTime} />
          {recipeId && (
            <>
              , from <Link href={`/recipes/${recipeId}`}>version {recipeVersion} of its recipe</Link>
            </>
          )}
          .
        </>
      }
      back={back}
      actions={actionsFor(run, isOwn)}
    >
      {failure && <Alert color="red">{failure.message || failure.reason}</Alert>}
      {approvals?.map((approval) => (
        <StepApprovalCard key={approval.id} approval={approval} />
      ))}
      <Figures
        of={{
          'Time at work': formatMs(run.durationMs),
          Cost: `${formatDollars(usage?.costUsd ?? 0)}${spendLimitUsd && ` of ${formatDollars(spendLimitUsd)}`}`,
          Tokens: usage && formatCount(usage.inputTokens + usage.outputTokens),
          'Model calls': usage?.modelCalls,
          Score: quality?.score.toFixed(2),
        }}
      />
      {isOwn && <Live run={run} />}
      {output && (
        <Card title="Result">
          <Markdown>{output}</Markdown>
        </Card>
      )}
      <Steps run={run} isOwn={isOwn} />
      <div className="columns">
        {quality && <Scores quality={quality} />}
        <div className="block">
          {recipeId && may(RecipeService.method.getRecipeInsights) && <Suggestions recipeId={recipeId} />}
          {Object.values(given).some(Boolean) && (
            <Card title="It was given">
              <Facts of={given} />
            </Card>
          )}
        </div>
      </div>
      <Stages run={run} />
    </Page>
  );
}

function Live({ run }: { run: Execution }) {
  const { endTime } = run;
  const { events, error, refetch } = useEvents(run);
  return (
    <Card title="Timeline">
      {Boolean(error) && <Failure error={error} refetch={refetch} />}
      {events.length === 0 && !error && (endTime ? <Loading /> : <Faint>It waits for its turn.</Faint>)}
      <Timeline events={events} isLive={!endTime} />
    </Card>
  );
}

function actionsFor({ id, status, endTime, spendLimitUsd }: Execution, isOwn: boolean): Actions {
  const resuming = { label: 'Resume', method: method.resumeRun };
  const resume = spendLimitUsd
    ? ask({
        ...resuming,
        initial: { id, spendLimitUsd },
        fields: [
          {
            name: 'spendLimitUsd',
            label: 'Spend limit in dollars',
            hint: 'For all that it has spent and will.',
          },
        ],
        submit: 'Resume',
      })
    : perform({ ...resuming, request: { id } });
  return [
    isOwn && endTime && status !== RunStatus.COMPLETED && resume,
    endTime
      ? confirm({
          label: 'Delete',
          title: 'Delete this run?',
          about: 'Its steps, outputs and events are gone for good.',
          method: method.deleteRun,
          request: { id },
          next: back.href,
        })
      : confirm({
          label: 'Stop the run',
          title: 'Stop this run?',
          about: 'Its model calls end at once. It can be resumed.',
          method: method.cancelRun,
          request: { id },
        }),
  ];
}
