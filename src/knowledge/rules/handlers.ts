import {
  RuleSchema,
  RuleService,
  UpdateRuleRequestSchema,
} from '../../../gen/mandate/knowledge/v1/rule_pb.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { changesOf } from '../../rpc/update-mask.js';
import { getCollection } from '../collections/collections.js';
import type { Knowledge } from '../knowledge.js';
import { selectRulePage } from './queries.js';
import type { RuleRow } from './rule.js';
import { changeRule, createRule, refreshRules, removeRule, termsOf } from './rules.js';
import { countValues, testRule } from './values.js';

export function ruleEndpoints(knowledge: Knowledge): Endpoint[] {
  const { db } = knowledge;
  return implement(RuleService, {
    async createRule(request, call) {
      return { rule: toRule(await createRule(call, request)) };
    },
    async listRules(request, call) {
      const { organization_id, id } = await getCollection(db, call, request.collectionId);
      const { items, nextPageToken } = await listPage(call, request, {
        schema: RuleSchema,
        select: (page) => selectRulePage(db, organization_id, id, page),
        toItem: toRule,
        isSeen: () => true,
      });
      return { rules: items, nextPageToken };
    },
    async updateRule(request, call) {
      const changes = changesOf(UpdateRuleRequestSchema, request);
      return { rule: toRule(await changeRule(db, call, request.id, changes)) };
    },
    deleteRule: ({ id }, call) => removeRule(db, call, id).then(() => ({})),
    async testRule(request, call) {
      return { values: await testRule(db, call, request) };
    },
    async refreshRules({ collectionId }, call) {
      return { queuedCount: await refreshRules(knowledge, call, collectionId) };
    },
    countValues: (request, call) => countValues(db, call, request),
  });
}

function toRule(row: RuleRow) {
  return {
    id: row.id,
    collectionId: row.collection_id,
    ...termsOf(row),
    createTime: toTimestamp(row.created_at),
  };
}
