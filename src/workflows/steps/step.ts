import { EventType } from '../../../gen/mandate/workflows/v1/event_pb.js';
import { fileIdsIn, Journal, withoutLastFailures } from '../../agents/index.js';
import { withDeadline } from '../../platform/deadline.js';
import { shorten } from '../../platform/errors.js';
import { selectApprovals } from '../approvals/queries.js';
import { backoffMs } from '../definition/settings.js';
import { isFinal, Suspension } from '../engine/failures.js';
import type { Leg } from '../engine/leg.js';
import { needOfApp } from '../runs/rights.js';
import type { StepRow } from '../runs/run.js';
import { cancel, complete, giveUp } from './ending.js';
import { readOutput } from './output.js';
import { composeMessage, fillPrompt, fillResourceId } from './prompt.js';
import { askApproval } from './waits.js';

/**
 * Takes a step as far as it can go: to its end, or to an approval. It throws only what ends the leg.
 * @param doom aborted once another step has failed the run, so that no retry begins
 */
export async function runStep(leg: Leg, step: StepRow, doom: AbortSignal): Promise<void> {
  const { record } = leg;
  try {
    // What a person has approved is what runs.
    if (!step.approval_id) record.change(step, { prompt: fillPrompt(record, step) });
    if (step.task.approverIds && !step.approval_id) await askApproval(leg, step);
    else await attemptUntilOver(leg, step, doom);
  } catch (thrown) {
    try {
      const failure = leg.toFailure(thrown);
      giveUp(record, step, failure, step.task.isSkippable && !isFinal(failure));
    } catch (ending) {
      if (ending instanceof Suspension && step.status === 'running')
        record.change(step, { status: 'pending' });
      throw ending;
    }
  }
}

async function attemptUntilOver(leg: Leg, step: StepRow, doom: AbortSignal): Promise<void> {
  const { record, terms } = leg;
  /** Also what models have said since the last tool, which a retry need not pay for again. */
  const known = { journal: new Journal(step.journal) };
  for (;;) {
    const attempt = step.attempt_count + 1;
    record.change(step, { status: 'running', started_at: step.started_at ?? new Date() });
    record.emit({
      type: EventType.STEP_STARTED,
      stepKey: step.key,
      attempt,
      detail: step.task.isPlanned ? shorten(step.task.prompt, 200) : '',
    });
    await record.save();
    try {
      return await leg.outlastCongestion(() => attemptOnce(leg, step, known));
    } catch (thrown) {
      const error = leg.toError(thrown);
      record.change(step, { attempt_count: attempt });
      const [isRejected, journal] = [error.reason === 'OUTPUT_INVALID', withoutLastFailures(step.journal)];
      if (isRejected || journal !== step.journal) {
        record.change(step, { journal, rejected_count: step.rejected_count + Number(isRejected) });
        known.journal = new Journal(journal);
      }
      if (isFinal(error) || step.retry_count >= terms.settings.maxRetries) throw error;
      const [failure, retryDelayMs] = [leg.toFailure(error), backoffMs(terms.settings, step.retry_count)];
      record.change(step, { failure, retry_count: step.retry_count + 1 });
      if (doom.aborted) return cancel(record, step);
      record.emit({
        type: EventType.STEP_RETRYING,
        stepKey: step.key,
        attempt,
        reason: failure.reason,
        detail: failure.message,
        retryDelayMs,
      });
      await record.save();
      await leg.wait(retryDelayMs, doom);
      if (doom.aborted) return cancel(record, step);
    }
  }
}

async function attemptOnce(leg: Leg, step: StepRow, known: { journal: Journal }): Promise<void> {
  const { run, record, terms, workflows } = leg;
  const appId = String(step.app_id);
  const origin = leg.originOf(`step/${step.key}`, needOfApp(appId));
  const journal = new Journal(String(known.journal));
  known.journal = journal;
  // What was given to an earlier attempt is in its replies, even if it can no longer be read.
  const earlier = String(journal) === '[]' ? [] : step.context.flatMap(({ fileIds }) => fileIds);
  const began = performance.now();
  const { done, fileIds } = await withDeadline(
    leg.signal,
    1000 * terms.settings.perStepTimeoutSeconds,
    'The attempt',
    async (signal) => {
      const { message, fileIds } = await composeMessage(workflows.db, origin, step);
      const done = await workflows.staff.perform(
        { ...origin, signal },
        {
          id: `${run.id} ${step.key}`,
          appId,
          message,
          resourceId: fillResourceId(record, step),
          journal,
          decided: await findDecided(leg, step),
          keep() {
            record.change(step, { journal: String(journal) });
            return record.save();
          },
        },
      );
      return { done, fileIds };
    },
  ).finally(() =>
    record.change(step, { duration_ms: step.duration_ms + Math.round(performance.now() - began) }),
  );
  if ('waiting' in done) {
    record.change(step, { journal: String(journal) });
    return askApproval(leg, step, done.waiting);
  }
  const output = await readOutput(workflows.validator, step, done);
  record.change(step, { attempt_count: step.attempt_count + 1 });
  complete(record, step, {
    output,
    citations: done.citations,
    file_ids: [...new Set([...earlier, ...fileIds, ...fileIdsIn(String(journal))])],
  });
  record.noteProgress();
}

async function findDecided({ run, workflows }: Leg, { approval_id }: StepRow) {
  const [approval] = approval_id ? await selectApprovals(workflows.db, run, [approval_id]) : [];
  return approval?.tool_call
    ? { callKey: approval.tool_call.call_key, isApproved: approval.state === 'approved' }
    : undefined;
}
