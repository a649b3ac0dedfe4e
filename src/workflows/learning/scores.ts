import type { RunUsage } from '../../models/index.js';
import type { Leg } from '../engine/leg.js';
import type { Scores, StepRow } from '../runs/run.js';

/** For each step, what scores a half. */
const halfway = { tokens: 50_000, dollars: 1 };

/** By the formulas in docs/workflows.md. */
export function scoreRun({ run, record, terms, activeMs }: Leg, usage: RunUsage | undefined): Scores {
  const sum = (count: (step: StepRow) => number) =>
    record.steps.reduce((total, step) => total + count(step), 0);
  const share = (part: number, whole: number) => (whole > 0 ? part / whole : 0);
  const stepCount = record.liveSteps.length;
  const completed = sum(({ status }) => Number(status === 'completed'));
  // The execution's failures are its steps'.
  const { execution: _, ...stages } = run.progress.stages;
  const stageFailures = Object.values(stages).reduce((total, { failureCount }) => total + failureCount, 0);
  const thrift = (used: number, half: number) => 1 / (1 + used / (half * Math.max(1, stepCount)));
  const tokens = thrift(Number(usage?.input_tokens ?? 0) + Number(usage?.output_tokens ?? 0), halfway.tokens);
  const time = Math.max(0, 1 - activeMs / (1000 * terms.settings.totalTimeoutSeconds));

  const dimensions = {
    completeness: share(completed, stepCount),
    accuracy: share(completed, completed + sum((step) => step.rejected_count)),
    efficiency: (time + tokens) / 2,
    reliability: share(completed, sum((step) => step.attempt_count) + stageFailures),
    cost: usage?.cost === null ? tokens : thrift(Number(usage?.cost ?? 0), halfway.dollars),
  };
  const score = Object.values(dimensions).reduce((total, each) => total + each) / 5;
  return { ...dimensions, score, belowThreshold: score < terms.settings.qualityThreshold };
}
