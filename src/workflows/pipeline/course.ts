import type { Progress, RunRow, StageProgress } from '../runs/run.js';
import { stages } from './registry.js';
import type { Stage } from './stage.js';

const isPassed = (stage: StageProgress | undefined) =>
  stage !== undefined && stage.status !== 'pending' && stage.status !== 'running';

/** The stages that a run has, as far as is known by now. */
export function courseOf(run: RunRow): Stage[] {
  return stages.filter((stage) => stage.isChosen(run));
}

export function findNextStage(run: RunRow): Stage | undefined {
  const { stages: reached, failure } = run.progress;
  return courseOf(run).find(
    ({ name, outlastsAbort }) => !isPassed(reached[name]) && (outlastsAbort || !failure?.aborts),
  );
}

/** Has a stage and all after it run anew. @param from by default, the one that was under way */
export function rewind(progress: Progress, from?: string): void {
  const first = stages.findIndex(({ name }) => name === from || progress.stages[name]?.status === 'running');
  for (const { name } of first < 0 ? [] : stages.slice(first)) {
    const stage = progress.stages[name];
    if (stage) Object.assign(stage, { status: 'pending', retryCount: 0 });
  }
  Object.assign(progress, { failure: undefined, phase: undefined });
}
