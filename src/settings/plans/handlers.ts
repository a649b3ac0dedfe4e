import {
  PlanSchema,
  PlanService,
  UpdatePlanRequestSchema,
} from '../../../gen/mandate/settings/v1/plan_pb.js';
import type { Database } from '../../platform/database/database.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { changesOf } from '../../rpc/update-mask.js';
import { changePlan, createPlan, removePlan } from './plans.js';
import { type PlanRow, selectPlans } from './queries.js';

export function planEndpoints(db: Database): Endpoint[] {
  return implement(PlanService, {
    async createPlan(request, call) {
      return { plan: toPlan(await createPlan(call, request)) };
    },
    async listPlans(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: PlanSchema,
        select: (page) => selectPlans(db, page),
        toItem: toPlan,
      });
      return { plans: items, nextPageToken };
    },
    async updatePlan(request, call) {
      return {
        plan: toPlan(await changePlan(call, request.id, changesOf(UpdatePlanRequestSchema, request))),
      };
    },
    deletePlan: ({ id }, call) => removePlan(call, id).then(() => ({})),
  });
}

function toPlan(row: PlanRow) {
  return {
    id: row.id,
    name: row.name,
    maxMembers: row.max_members ?? undefined,
    maxDocuments: row.max_documents ?? undefined,
    maxApps: row.max_apps ?? undefined,
    maxModelConfigs: row.max_model_configs ?? undefined,
    metadataRules: row.metadata_rules,
  };
}
