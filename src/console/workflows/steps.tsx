import { useQuery } from '@connectrpc/connect-query';
import { Alert, Drawer, Stack } from '@mantine/core';
import { type AppScore, type Run, RunService, StepStatus } from '../../../gen/mandate/workflows/v1/run_pb.js';
import { apps } from '../api/catalogues.js';
import { Cited } from '../chat/citations.js';
import { Name, Status, Titled } from '../ui/cells.js';
import { useParam } from '../ui/filters.js';
import { formatCount, formatDollars, formatMs, inWords, withoutMarks } from '../ui/format.js';
import { Block } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Verbatim } from '../ui/verbatim.js';

const scoreParts = ['score', 'skill', 'results', 'load', 'cost'] as const;

export function Steps({ run: { id, steps }, isOwn }: { run: Run; isOwn: boolean }) {
  const [stepKey, setStepKey] = useParam('step');
  if (steps.length === 0) return null;
  return (
    <Block title="Steps">
      <Table
        rows={steps}
        columns={{
          Step: (row) => (
            <Titled href={isOwn ? `/runs/${id}?step=${row.key}` : undefined} title={row.key}>
              {withoutMarks(row.output) || row.failure?.message}
            </Titled>
          ),
          App: (row) => <Name of={apps} id={row.appId} />,
          Status: (row) => <Status is={StepStatus[row.status]} />,
          Attempts: (row) => row.attemptCount,
          Time: (row) => formatMs(row.durationMs),
          Tokens: ({ usage }) => usage && formatCount(usage.inputTokens + usage.outputTokens),
          Cost: (row) => formatDollars(row.usage?.costUsd ?? 0),
        }}
        figures={['Attempts', 'Time', 'Tokens', 'Cost']}
      />
      <Drawer
        opened={stepKey !== ''}
        onClose={() => setStepKey('')}
        position="right"
        size="xl"
        title={`Step ${stepKey}`}
        zIndex={190}
      >
        {stepKey && <Step id={id} stepKey={stepKey} />}
      </Drawer>
    </Block>
  );
}

function Step(request: { id: string; stepKey: string }) {
  return (
    <Loaded from={useQuery(RunService.method.getRunStep, request)}>
      {({ step }) =>
        step && (
          <Stack>
            <Block title="Prompt">
              <Verbatim>{step.prompt}</Verbatim>
            </Block>
            {step.failure && (
              <Alert color="orange" role="status" title="Its last failure">
                {step.failure.message}
              </Alert>
            )}
            {step.output && (
              <Block title="Output">
                <Cited text={step.output} citations={step.citations} />
              </Block>
            )}
            {step.scores.length > 0 && (
              <Block title="Why this app">
                <Table
                  rows={step.scores}
                  columns={{
                    App: (row: AppScore) => <Name of={apps} id={row.appId} />,
                    ...Object.fromEntries(
                      scoreParts.map((part) => [inWords(part), (row: AppScore) => row[part].toFixed(2)]),
                    ),
                  }}
                  figures={scoreParts.map(inWords)}
                />
              </Block>
            )}
          </Stack>
        )
      }
    </Loaded>
  );
}

export function Stages({ run: { stages } }: { run: Run }) {
  if (stages.length === 0) return null;
  return (
    <Block title="Stages">
      <Table
        rows={stages}
        columns={{
          Stage: (row) => <Titled title={inWords(row.name)}>{row.detail}</Titled>,
          Phase: (row) => inWords(row.phase),
          Status: (row) => <Status is={StepStatus[row.status]} />,
          Time: (row) => formatMs(row.durationMs),
          Cost: (row) => formatDollars(row.usage?.costUsd ?? 0),
        }}
        figures={['Time', 'Cost']}
      />
    </Block>
  );
}
