import {
  BudgetPeriod,
  BudgetSchema,
  BudgetScope,
  BudgetService,
  UpdateBudgetRequestSchema,
} from '../../../gen/mandate/models/v1/budget_pb.js';
import { getMember } from '../../identity/index.js';
import type { Database } from '../../platform/database/database.js';
import { isPermitted, requirePermission } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { changesOf } from '../../rpc/update-mask.js';
import { changeBudget, createBudget, getBudget, removeBudget, setBudgetGroup, wholeView } from './budgets.js';
import { type BudgetRow, selectBudgets, type View } from './queries.js';

export function budgetEndpoints(db: Database): Endpoint[] {
  return implement(BudgetService, {
    async createBudget(request, call) {
      return { budget: toBudget(await createBudget(call, request)) };
    },
    async getBudget({ id, userId }, call) {
      const view = viewOf(call);
      if (userId && userId !== view.userId) {
        requirePermission(call, 'budgets:read', "see another user's figures");
        await getMember(db, view.organizationId, userId);
      }
      return { budget: toBudget(await getBudget(db, { ...view, userId: userId || view.userId }, id)) };
    },
    async listBudgets(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: BudgetSchema,
        select: (page) => selectBudgets(db, viewOf(call), page),
        toItem: toBudget,
      });
      return { budgets: items, nextPageToken };
    },
    async updateBudget(request, call) {
      return {
        budget: toBudget(await changeBudget(call, request.id, changesOf(UpdateBudgetRequestSchema, request))),
      };
    },
    deleteBudget: ({ id }, call) => removeBudget(call, id).then(() => ({})),
    setBudgetGroup: (request, call) => setBudgetGroup(call, request).then(() => ({})),
  });
}

function viewOf(call: Call): View {
  return { ...wholeView(call), about: isPermitted(call, 'budgets:read') ? undefined : call.caller };
}

function toBudget(row: BudgetRow) {
  return {
    id: row.id,
    name: row.name,
    scope: BudgetScope[row.scope.toUpperCase() as keyof typeof BudgetScope],
    subjectId: row.subject_id === row.organization_id ? '' : row.subject_id,
    period: BudgetPeriod[row.period.toUpperCase() as keyof typeof BudgetPeriod],
    limitUsd: row.limit_usd,
    spentUsd: row.spent,
    heldUsd: row.held,
    resetTime: toTimestamp(row.resets_at),
    setBySystemAdmin: row.by_system_admin,
    createTime: toTimestamp(row.created_at),
  };
}
