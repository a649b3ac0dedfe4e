import { EventType } from '../../../gen/mandate/workflows/v1/event_pb.js';
import type { ToolCallToApprove } from '../../agents/index.js';
import { isPerson } from '../../identity/index.js';
import { newId } from '../../platform/ids.js';
import { outlastOutage } from '../../platform/jobs/jobs.js';
import { type ApprovalRow, insertApproval, selectApprovals } from '../approvals/queries.js';
import { Suspension } from '../engine/failures.js';
import type { Leg } from '../engine/leg.js';
import type { StepRow } from '../runs/run.js';
import { wake } from '../runs/transitions.js';
import { giveUp } from './ending.js';
import { fillResourceId } from './prompt.js';

/** Has a step wait for a person: for the step itself, or for one call of a tool. */
export async function askApproval(leg: Leg, step: StepRow, toolCall?: ToolCallToApprove): Promise<void> {
  const { run, record, workflows } = leg;
  const named = toolCall ? [] : (step.task.approverIds ?? []);
  const own = (await outlastOutage(() => isPerson(workflows.db, run.user_id))) ? [run.user_id] : [];
  const approval = {
    id: newId(),
    organization_id: run.organization_id,
    run_id: run.id,
    step_key: step.key,
    approver_user_ids: named.length > 0 ? [...named] : own,
    resource_id: fillResourceId(record, step),
    tool_call: toolCall && JSON.stringify(toolCall),
    expires_at: new Date(Date.now() + workflows.config.workflows.approvalMs),
  };
  const event = {
    type: EventType.STEP_WAITING,
    stepKey: step.key,
    approvalId: approval.id,
    detail: toolCall?.tool,
  };
  record.alongside((trx) => insertApproval(trx, approval));
  record.change(step, { status: 'waiting', approval_id: approval.id });
  record.emit(event);
  await record.save();
  leg.hasNews = true;
  await workflows.audience.tellOthers(run, named, event);
}

/** The steps of a leg that wait for approval. */
export class Waits {
  #firstExpiry = Number.POSITIVE_INFINITY;
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly leg: Leg) {}

  get steps(): StepRow[] {
    return this.leg.record.steps.filter(({ status }) => status === 'waiting');
  }

  /** Lets the steps go on that have been decided, and fails those that were denied or have waited too long. */
  async takeDecisions(): Promise<void> {
    const { leg } = this;
    if (!leg.hasNews || this.steps.length === 0) return;
    leg.hasNews = false;
    const approvals = await outlastOutage(() => selectApprovals(leg.workflows.db, leg.run, this.#ids));
    const open = approvals.filter((approval) => !this.#take(approval));
    this.#firstExpiry = Math.min(...open.map(({ expires_at }) => expires_at.getTime()));
    const recheck = () => {
      leg.hasNews = true;
      leg.bell.ring();
    };
    clearTimeout(this.#timer);
    this.#timer = setTimeout(recheck, Math.min(this.#firstExpiry - Date.now(), 3_600_000));
  }

  /** Gives up the run's job, so that waiting costs nothing and no timeout runs. It throws a `Suspension`. */
  async park(): Promise<void> {
    const { run, record, workflows } = this.leg;
    if (this.leg.hasNews) return;
    const ids = this.#ids;
    Object.assign(run, { status: 'waiting', job_id: null, wake_at: new Date(this.#firstExpiry) });
    record.emit({ type: EventType.RUN_WAITING });
    record.afterwards(async (trx) => {
      // A decision takes the run's lock, which this write holds: it is seen here, or it finds the run parked.
      const isDecided = (await selectApprovals(trx, run, ids)).some(({ state }) => state !== 'open');
      if (isDecided) await wake(workflows, trx, run);
    });
    await record.save();
    throw new Suspension();
  }

  close(): void {
    clearTimeout(this.#timer);
  }

  get #ids(): string[] {
    return this.steps.map(({ approval_id }) => String(approval_id));
  }

  /** Says whether the wait is over. */
  #take({ step_key, state, tool_call, expires_at }: ApprovalRow): boolean {
    const { record } = this.leg;
    const step = record.stepOf(step_key);
    if (state === 'open' && expires_at.getTime() > Date.now()) return false;
    // Of a tool that is denied, the app is told.
    if (state === 'approved' || (state === 'denied' && tool_call)) {
      record.change(step, { status: 'pending' });
      return true;
    }
    record.change(step, { approval_id: null });
    giveUp(
      record,
      step,
      state === 'denied'
        ? { reason: 'APPROVAL_DENIED', message: 'A person has denied it.' }
        : { reason: 'APPROVAL_EXPIRED', message: 'Nobody has decided on it in time.' },
      step.task.isSkippable,
    );
    return true;
  }
}
