import { useQuery } from '@connectrpc/connect-query';
import { Alert } from '@mantine/core';
import { useParams } from 'wouter';
import {
  BackoffStrategy,
  ExecutionMode,
  type ExecutionSettings,
  MemoryIsolation,
  OnFailure,
  type Step,
} from '../../../gen/mandate/workflows/v1/definition_pb.js';
import { RecipeService, type Recipe as Saved } from '../../../gen/mandate/workflows/v1/recipe_pb.js';
import { apps, users } from '../api/catalogues.js';
import { useSession } from '../api/session.js';
import { confirm } from '../forms/actions.js';
import { goTo } from '../ui/actions.js';
import { Name, Time, Titled } from '../ui/cells.js';
import { Facts } from '../ui/figures.js';
import { formatList, formatMs, formatSeconds } from '../ui/format.js';
import { LoadedPage } from '../ui/loaded-page.js';
import { Block, Card, Page } from '../ui/page.js';
import { Table } from '../ui/table.js';
import { Suggestions } from './quality.js';
import { RunList } from './runs.js';
import { runRecipe } from './starting.js';

const { method } = RecipeService;
const back = { href: '/recipes', label: 'Recipes' };

export default function Recipe() {
  const query = useQuery(method.getRecipe, { id: useParams().id });
  return (
    <LoadedPage from={query} title="Recipe" back={back}>
      {({ recipe }) => recipe && <Details recipe={recipe} />}
    </LoadedPage>
  );
}

function Details({ recipe }: { recipe: Saved }) {
  const { id, name, description, steps, settings, schedule, scheduleProblem, scheduleUserId, nextRunTime } =
    recipe;
  const remove = confirm({
    label: 'Delete',
    title: `Delete ${name}?`,
    about: 'Its schedule and what was learned of it go too. Its runs stay.',
    method: method.deleteRecipe,
    request: { id },
    next: back.href,
  });
  const scheduled = schedule && (
    <>
      <code>{schedule.cron}</code> in {schedule.timeZone || 'UTC'}, as <Name of={users} id={scheduleUserId} />
      . Next <Time at={nextRunTime} />.
    </>
  );
  return (
    <Page
      title={name}
      about={description}
      back={back}
      actions={[runRecipe(recipe), goTo('Edit', `/recipes/${id}/edit`, method.updateRecipe)]}
      more={[remove]}
    >
      {scheduleProblem && (
        <Alert color="orange" title="Its schedule has started no run">
          {scheduleProblem}
        </Alert>
      )}
      <Table
        rows={steps}
        columns={{
          Step: (row) => <Titled title={row.key}>{notesOn(row)}</Titled>,
          App: (row) => <Name of={apps} id={row.appId} otherwise="The default app" />,
          Prompt: (row) => <span className="lines free">{row.prompt}</span>,
        }}
      />
      <div className="columns">
        <Card title="Execution">
          {settings && <Facts of={{ ...describe(settings), Schedule: scheduled }} />}
        </Card>
        <Suggestions recipeId={id} />
      </div>
      {useSession().has('runs:read') && (
        <Block title="Your runs">
          <RunList filter={{ recipeId: id, pageSize: 10 }} />
        </Block>
      )}
    </Page>
  );
}

function notesOn({ dependsOn, needsApproval, onFailure, outputSchema }: Step): string {
  const notes = [
    dependsOn.length > 0 && `after ${formatList(dependsOn)}`,
    needsApproval && 'needs approval',
    onFailure === OnFailure.SKIP && 'skipped if it fails',
    outputSchema && 'answers in JSON',
  ];
  return notes.filter(Boolean).join(' · ');
}

function describe(settings: ExecutionSettings) {
  const {
    mode,
    parallelLimit,
    maxRetries,
    retryDelayMs = 0,
    backoffStrategy,
    perStepTimeoutSeconds = 0,
    totalTimeoutSeconds = 0,
  } = settings;
  return {
    Steps: mode === ExecutionMode.PARALLEL ? `Side by side, at most ${parallelLimit}` : 'One after another',
    Retries: maxRetries
      ? `${maxRetries}, after ${formatMs(retryDelayMs)}, ${BackoffStrategy[backoffStrategy]?.toLowerCase()}`
      : 'None',
    Timeouts: `${formatSeconds(perStepTimeoutSeconds)} an attempt, ${formatSeconds(totalTimeoutSeconds)} in all`,
    Outputs: settings.memoryIsolation === MemoryIsolation.ISOLATED ? 'Kept apart' : 'Shared between steps',
    Quality: `Notifies under ${settings.qualityThreshold}`,
    Learning: settings.autoLearn ? 'On' : 'Off',
  };
}
