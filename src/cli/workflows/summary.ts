import {
  type Quality,
  type Run,
  RunStatusSchema,
  type RunUsage,
  StepStatusSchema,
} from '../../../gen/mandate/workflows/v1/run_pb.js';
import { printable } from '../output.js';
import { formatCost, formatDuration, wordOf } from './words.js';

interface Work {
  readonly durationMs: number;
  readonly usage?: RunUsage;
}

const textColumnCount = 2;

/** A table of the steps, the stages that have called a model, and the whole run. */
export function summarize(run: Run): string {
  const table = align([
    ['STEP', 'STATUS', 'ATTEMPTS', 'TIME', 'TOKENS', 'COST'],
    ...run.steps.map((step) =>
      toRow(step.key, wordOf(StepStatusSchema, step.status), step, String(step.attemptCount)),
    ),
    ...run.stages
      .filter(({ usage }) => usage?.modelCalls)
      .map((stage) =>
        toRow(`(${stage.name.replaceAll('_', ' ')})`, wordOf(StepStatusSchema, stage.status), stage),
      ),
    toRow('Total', wordOf(RunStatusSchema, run.status), run),
  ]);
  return run.quality ? `${table}\n${describeQuality(run.quality)}` : table;
}

function toRow(name: string, status: string, { durationMs, usage }: Work, attempts = ''): string[] {
  const tokens = (usage?.inputTokens ?? 0n) + (usage?.outputTokens ?? 0n);
  const cost = usage?.modelCalls ? formatCost(usage.costUsd) || 'unknown' : '';
  return [
    printable(name),
    status,
    attempts,
    formatDuration(durationMs),
    tokens.toLocaleString('en-US'),
    cost,
  ];
}

function align(rows: readonly string[][]): string {
  const pad = (cell: string, column: number) => {
    const width = Math.max(...rows.map((row) => row[column]?.length ?? 0));
    return column < textColumnCount ? cell.padEnd(width) : cell.padStart(width);
  };
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

function describeQuality(quality: Quality): string {
  const scores = (['completeness', 'accuracy', 'efficiency', 'reliability', 'cost'] as const).map(
    (name) => `${name} ${quality[name].toFixed(2)}`,
  );
  return `Quality ${quality.score.toFixed(2)}${quality.belowThreshold ? ', under the threshold' : ''}: ${scores.join(', ')}`;
}
