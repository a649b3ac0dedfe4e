import { Decision } from '../../../gen/mandate/agents/v1/conversation_pb.js';
import { EventType } from '../../../gen/mandate/workflows/v1/event_pb.js';
import type { DecideStepApprovalRequest } from '../../../gen/mandate/workflows/v1/run_pb.js';
import { ApiError, notFound } from '../../platform/errors.js';
import { isPermitted, requirePermissionOn } from '../../rpc/authorization/authorize.js';
import type { Resource } from '../../rpc/authorization/resource.js';
import type { Call } from '../../rpc/call.js';
import { toTimestamp } from '../../rpc/times.js';
import { failIfLapsed } from '../engine/lapses.js';
import { runResource } from '../runs/access.js';
import { lockRun, updateRun } from '../runs/queries.js';
import { topicOf } from '../runs/run.js';
import { wake } from '../runs/transitions.js';
import type { Workflows } from '../workflows.js';
import { type ShownApproval, selectShownApproval, setDecision } from './queries.js';

const decisions = { open: Decision.UNSPECIFIED, approved: Decision.APPROVE, denied: Decision.DENY };

export function resourceOf(approval: ShownApproval): Resource {
  return runResource({ ...approval, id: approval.run_id });
}

export function isApprover(call: Call, approval: ShownApproval): boolean {
  const { userId } = call.caller;
  if (approval.approver_user_ids.length > 0) return approval.approver_user_ids.includes(userId);
  return userId !== approval.user_id && isPermitted(call, 'runs:manage', resourceOf(approval));
}

export async function decideApproval(
  workflows: Workflows,
  call: Call,
  { id, decision }: DecideStepApprovalRequest,
): Promise<ShownApproval> {
  const { organizationId } = call.caller;
  const approval = await selectShownApproval(workflows.db, organizationId, id);
  if (!approval || !isApprover(call, approval)) throw notFound('approval', id);
  requirePermissionOn(call, 'runs:approve', resourceOf(approval));
  const { run_id, step_key } = approval;
  await failIfLapsed(workflows, { ...approval, id: run_id });
  const state = decision === Decision.APPROVE ? 'approved' : 'denied';
  return call.commit(
    { resource: `run/${run_id}`, details: { approval_id: id, step_key, state } },
    async (trx, announce) => {
      // A leg holds the same lock while it parks the run, so no decision goes unseen.
      const locked = await lockRun(trx, { organization_id: organizationId, id: run_id });
      if (!locked || !(await setDecision(trx, approval, state)))
        throw new ApiError(
          'APPROVAL_CLOSED',
          'It has been decided already, or its step no longer waits for it.',
        );
      const type = state === 'approved' ? EventType.STEP_APPROVED : EventType.STEP_DENIED;
      const event = { type, stepKey: step_key, approvalId: id };
      const run = await updateRun(trx, locked, {}, event);
      if (run.status === 'waiting') await wake(workflows, trx, run);
      else announce(topicOf(run));
      call.afterCommit(() => workflows.audience.tell(run, [event]));
      return { ...approval, state };
    },
  );
}

export function toApproval(approval: ShownApproval) {
  return {
    id: approval.id,
    runId: approval.run_id,
    runName: approval.name,
    stepKey: approval.step_key,
    userId: approval.user_id,
    prompt: approval.prompt,
    appId: approval.app_id ?? '',
    resourceId: approval.resource_id,
    pid: approval.tool_call?.pid,
    tool: approval.tool_call?.tool,
    argumentsJson: approval.tool_call?.arguments_json,
    decision: decisions[approval.state],
    createTime: toTimestamp(approval.created_at),
    expireTime: toTimestamp(approval.expires_at),
  };
}
