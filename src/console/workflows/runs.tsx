import type { MessageInitShape } from '@bufbuild/protobuf';
import {
  type ListRunsRequestSchema,
  RunMode,
  RunService,
  RunStatus,
} from '../../../gen/mandate/workflows/v1/run_pb.js';
import { recipes, users } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { Faint, Name, Status, Time, Titled } from '../ui/cells.js';
import { CatalogueFilter, ChoiceFilter, choicesOf, Filters, useEnumParam, useParam } from '../ui/filters.js';
import { formatDollars, formatMs } from '../ui/format.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { runGoal } from './starting.js';

export default function Runs() {
  const filter = {
    recipeId: useParam('recipe')[0],
    status: useEnumParam('status', RunStatus),
    everyone: useParam('whose')[0] === 'all',
  };
  return (
    <Page title="Runs" about="Each execution of a recipe or a goal." actions={[runGoal]}>
      <Filters>
        <CatalogueFilter param="recipe" label="Recipe" all="Any recipe" from={recipes} />
        <ChoiceFilter param="status" label="Status" all="Any status" choices={choicesOf(RunStatus)} />
        {useSession().has('runs:manage') && (
          <ChoiceFilter
            param="whose"
            label="Whose"
            all="Mine"
            choices={[{ value: 'all', label: "Everyone's" }]}
          />
        )}
      </Filters>
      <RunList filter={filter} />
    </Page>
  );
}

export function RunList({ filter }: { filter: MessageInitShape<typeof ListRunsRequestSchema> }) {
  const list = useList(RunService.method.listRuns, filter, (reply) => reply.runs, {
    pollMs: (runs) => runs.some(({ endTime }) => !endTime) && 2000,
  });
  return (
    <List
      of={list}
      empty="No runs"
      columns={{
        Run: (row) => (
          <Titled href={`/runs/${row.id}`} title={row.name || "Someone else's run"}>
            {row.failure?.message ||
              (row.mode !== RunMode.RECIPE && 'From a goal') ||
              (row.scheduleTime && 'Scheduled')}
          </Titled>
        ),
        For: Boolean(filter.everyone) && ((row) => <Name of={users} id={row.userId} />),
        Status: (row) => <Status is={RunStatus[row.status]} />,
        Score: (row) => row.quality?.score.toFixed(2) ?? <Faint>—</Faint>,
        Time: (row) => formatMs(row.durationMs),
        Cost: (row) => formatDollars(row.usage?.costUsd ?? 0),
        Started: (row) => <Time at={row.createTime} />,
      }}
      figures={['Score', 'Time', 'Cost']}
    />
  );
}
