import { RunSchema, RunService, StepApprovalSchema } from '../../../gen/mandate/workflows/v1/run_pb.js';
import { selectRunUsage } from '../../models/index.js';
import { notFound, quote } from '../../platform/errors.js';
import { isOpenTo, isPermitted, requirePermission } from '../../rpc/authorization/authorize.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { decideApproval, isApprover, resourceOf, toApproval } from '../approvals/approvals.js';
import { selectWaitingApprovals } from '../approvals/queries.js';
import type { Workflows } from '../workflows.js';
import { getRun, isOwn, runResource } from './access.js';
import { cancelRun, removeRun, resumeRun } from './control.js';
import { selectRuns, selectSteps } from './queries.js';
import { startRun } from './starting.js';
import { loadSummary, toRun, toRunHead, toState, toStep } from './views.js';
import { watchRun } from './watching.js';

export function runEndpoints(workflows: Workflows): Endpoint[] {
  const { db } = workflows;
  return implement(RunService, {
    async startRun(request, call) {
      const { run, steps } = await startRun(workflows, call, request);
      return { run: toRun(run, { steps, usage: [] }) };
    },
    async getRun({ id }, call) {
      const run = await getRun(db, call, id, 'runs:read', { isManaged: true });
      return { run: toRun(run, await loadSummary(db, run), isOwn(call, run)) };
    },
    async getRunStep({ id, stepKey }, call) {
      const run = await getRun(db, call, id, 'runs:read');
      const [step] = await selectSteps(db, run, stepKey);
      if (!step) throw notFound('step', quote(stepKey));
      const usage = await selectRunUsage(db, run.organization_id, [id]);
      return {
        step: { ...toStep(step, usage), prompt: step.prompt || step.task.prompt, citations: step.citations },
      };
    },
    async listRuns(request, call) {
      const { organizationId, effectiveUserId, consentId } = call.caller;
      if (request.everyone) requirePermission(call, 'runs:manage', "list everyone's runs");
      const filter = {
        ...(!request.everyone && { user_id: effectiveUserId, consent_id: consentId }),
        recipe_id: request.recipeId || undefined,
        status: toState(request.status),
      };
      const { items, nextPageToken } = await listPage(call, request, {
        schema: RunSchema,
        async select(page) {
          const runs = await selectRuns(db, organizationId, filter, page);
          const usage = await selectRunUsage(
            db,
            organizationId,
            runs.map(({ id }) => id),
          );
          return runs.map((run) => ({
            ...run,
            usage: usage.filter(({ run_id, part }) => run_id === run.id && !part),
          }));
        },
        isSeen: (run) =>
          isOpenTo(call, runResource(run)) &&
          (isOwn(call, run) || isPermitted(call, 'runs:manage', runResource(run))),
        toItem: (run) => toRunHead(run, run.usage, isOwn(call, run)),
        maxBatchRows: 200,
      });
      return { runs: items, nextPageToken };
    },
    watchRun: (request, call, sink) => watchRun(workflows, request, call, sink),
    cancelRun: async ({ id }, call) => ({ run: await cancelRun(workflows, call, id) }),
    resumeRun: async (request, call) => ({ run: await resumeRun(workflows, call, request) }),
    deleteRun: ({ id }, call) => removeRun(workflows, call, id).then(() => ({})),
    async listStepApprovals(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: StepApprovalSchema,
        select: (page) => selectWaitingApprovals(db, call.caller, request.runId || undefined, page),
        isSeen: (approval) => isApprover(call, approval) && isOpenTo(call, resourceOf(approval)),
        toItem: toApproval,
        maxBatchRows: 50,
      });
      return { approvals: items, nextPageToken };
    },
    decideStepApproval: async (request, call) => ({
      approval: toApproval(await decideApproval(workflows, call, request)),
    }),
  });
}
