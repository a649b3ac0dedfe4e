import type { MessageInitShape } from '@bufbuild/protobuf';
import { RunMode, type RunSchema, RunStatus, StepStatus } from '../../../gen/mandate/workflows/v1/run_pb.js';
import { type RunUsage, selectRunUsage } from '../../models/index.js';
import type { Database } from '../../platform/database/database.js';
import { toTimestamp } from '../../rpc/times.js';
import { stages } from '../pipeline/registry.js';
import { type RunHead, type StepSummary, selectStepSummaries } from './queries.js';
import type { Failure, RunRow, RunState, StepState } from './run.js';

type RunView = MessageInitShape<typeof RunSchema>;

const upper = <Text extends string>(text: Text) => text.toUpperCase() as Uppercase<Text>;

export function toState(status: RunStatus): RunState | undefined {
  return status ? (String(RunStatus[status]).toLowerCase() as RunState) : undefined;
}

/** What a run shows besides its own row. */
export interface Summary {
  readonly steps: readonly StepSummary[];
  readonly usage: readonly RunUsage[];
}

export async function loadSummary(db: Database, run: RunRow): Promise<Summary> {
  return {
    steps: await selectStepSummaries(db, run),
    usage: await selectRunUsage(db, run.organization_id, [run.id]),
  };
}

/** @param hasTexts false for someone else's */
export function toRunHead(run: RunHead, usage: readonly RunUsage[], hasTexts: boolean) {
  const { goal, settings, options, spendLimitUsd } = run.terms;
  return {
    id: run.id,
    status: RunStatus[upper(run.status)],
    name: hasTexts || (run.recipe_id && !goal) ? run.name : '',
    mode: RunMode[upper(run.mode)],
    goal: hasTexts ? goal : '',
    recipeId: run.recipe_id ?? '',
    recipeVersion: run.recipe_version,
    settings,
    options: { ...options, complexity: run.complexity },
    spendLimitUsd,
    userId: run.user_id,
    consentId: run.consent_id ?? '',
    scheduleTime: toTimestamp(run.scheduled_at),
    failure: showFailure(run.failure, hasTexts),
    usage: toUsage(usage, null),
    durationMs: run.duration_ms,
    quality: run.quality ?? undefined,
    createTime: toTimestamp(run.created_at),
    startTime: toTimestamp(run.started_at),
    endTime: toTimestamp(run.ended_at),
  } satisfies RunView;
}

export function toRun(run: RunRow, { steps, usage }: Summary, hasTexts = true): RunView {
  const { complexity, stages: reached } = run.progress;
  const shown = (status: StepState) =>
    StepStatus[upper(run.ended_at && status === 'running' ? 'cancelled' : status)];
  return {
    ...toRunHead({ ...run, complexity }, usage, hasTexts),
    ...(hasTexts && { inputs: run.inputs, output: run.ended_at ? run.output : '' }),
    stages: stages.flatMap(({ name, number, phase }) => {
      const stage = reached[name];
      if (!stage) return [];
      const detail = hasTexts ? stage.detail : '';
      return [
        {
          ...stage,
          name,
          number,
          phase,
          detail,
          status: shown(stage.status),
          usage: toUsage(usage, `stage/${name}`),
        },
      ];
    }),
    steps: steps.map((step) => toStep(step, usage, hasTexts)),
  };
}

export function toStep(step: StepSummary, usage: readonly RunUsage[], hasTexts = true) {
  return {
    key: step.key,
    appId: step.app_id ?? '',
    status: StepStatus[upper(step.status)],
    dependsOn: [...step.task.after],
    planned: step.task.isPlanned,
    ...(hasTexts && { output: step.output, outputCut: step.is_cut }),
    failure: showFailure(step.failure, hasTexts),
    attemptCount: step.attempt_count,
    durationMs: step.duration_ms,
    usage: toUsage(usage, `step/${step.key}`),
    approvalId: (step.status === 'waiting' && step.approval_id) || '',
    scores: step.scores,
    startTime: toTimestamp(step.started_at),
    endTime: toTimestamp(step.ended_at),
  };
}

function showFailure(failure: Failure | null, hasTexts: boolean) {
  return failure ? { reason: failure.reason, message: hasTexts ? failure.message : '' } : undefined;
}

function toUsage(usage: readonly RunUsage[], part: string | null) {
  const found = usage.find((each) => each.part === part);
  return {
    modelCalls: found?.call_count,
    inputTokens: BigInt(found?.input_tokens ?? 0),
    outputTokens: BigInt(found?.output_tokens ?? 0),
    costUsd: found ? (found.cost ?? '') : '0.000000000',
  };
}
