import { type CreateRuleRequest, Level, Scope } from '../../../gen/mandate/knowledge/v1/rule_pb.js';
import type { Database } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { lockName } from '../../platform/database/locks.js';
import { ApiError, invalidField, notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { isPermitted, requirePermissionOn } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { requireText } from '../../rpc/update-mask.js';
import { requireMetadataRules } from '../../settings/index.js';
import { getCollection } from '../collections/collections.js';
import { requeueCollection } from '../files/queue.js';
import type { Knowledge } from '../knowledge.js';
import { collectionResource } from '../resources.js';
import { visibleFiles } from '../visibility.js';
import { checkPattern } from './patterns.js';
import {
  countFiles,
  countRules,
  deleteRule,
  insertRule,
  lockRule,
  selectRule,
  updateRule,
} from './queries.js';
import type { RuleRow } from './rule.js';

const maxRules = { collection: 100, organization: 500 } as const;

type Terms = Omit<CreateRuleRequest, '$typeName' | 'collectionId'>;

export function createRule(call: Call, request: CreateRuleRequest): Promise<RuleRow> {
  const { organizationId } = call.caller;
  const { collectionId } = request;
  checkTerms(request);
  return call.commit(describe, async (trx) => {
    await getCollection(trx, call, collectionId);
    await requireMetadataRules(trx, organizationId);
    await lockName(trx, `rules of ${organizationId}`);
    const counts = await countRules(trx, organizationId, collectionId);
    if (counts.collection >= maxRules.collection) throw tooMany('A collection', maxRules.collection);
    if (counts.organization >= maxRules.organization) throw tooMany('An organization', maxRules.organization);
    const ids = { id: newId(), organization_id: organizationId, collection_id: collectionId };
    return insertRule(trx, { ...ids, ...toColumns(request) }).catch(
      onViolation({ rules_organization_id_collection_id_fkey: () => notFound('collection', collectionId) }),
    );
  });
}

export async function changeRule(
  db: Database,
  call: Call,
  id: string,
  changes: Partial<Terms>,
): Promise<RuleRow> {
  const { organization_id } = await getChangeable(db, call, id);
  await requireMetadataRules(db, organization_id);
  checkTerms(changes);
  return call.commit(describe, async (trx) => {
    const rule = await lockRule(trx, organization_id, id);
    if (!rule) throw notFound('rule', id);
    return updateRule(trx, rule, toColumns({ ...termsOf(rule), ...changes }));
  });
}

export async function removeRule(db: Database, call: Call, id: string): Promise<void> {
  const rule = await getChangeable(db, call, id);
  return call.commit(describe(rule), (trx) => deleteRule(trx, rule));
}

/** Gives how many of the queued files the caller may read. */
export async function refreshRules(knowledge: Knowledge, call: Call, collectionId: string): Promise<number> {
  const { db } = knowledge;
  const { organizationId } = call.caller;
  await getCollection(db, call, collectionId);
  await requireMetadataRules(db, organizationId);
  const count = isPermitted(call, 'files:read')
    ? await countFiles(db, { organizationId, collectionId, condition: await visibleFiles(db, call) })
    : 0;
  await call.commit({ resource: `collection/${collectionId}` }, (trx) =>
    requeueCollection(knowledge, trx, call.caller, collectionId),
  );
  return count;
}

async function getChangeable(db: Database, call: Call, id: string): Promise<RuleRow> {
  const rule = await selectRule(db, call.caller.organizationId, id);
  if (!rule) throw notFound('rule', id);
  const collection = await getCollection(db, call, rule.collection_id).catch((error) => {
    // The same answer as for a rule that does not exist, which names no collection.
    throw error instanceof ApiError && error.reason === 'NOT_FOUND' ? notFound('rule', id) : error;
  });
  requirePermissionOn(call, 'files:write', collectionResource(collection));
  return rule;
}

function checkTerms({ fieldName, pattern, queryPattern }: Partial<Terms>): void {
  requireText('field_name', fieldName);
  requireText('pattern', pattern);
  if (fieldName === '__proto__')
    throw invalidField(
      'field_name',
      'cannot be __proto__, which JavaScript clients would lose. Choose another.',
    );
  if (pattern) checkPattern('pattern', pattern);
  if (queryPattern) checkPattern('query_pattern', queryPattern);
}

function toColumns(terms: Terms) {
  return {
    field_name: terms.fieldName,
    pattern: terms.pattern,
    query_pattern: terms.queryPattern,
    scope: Scope[terms.scope || Scope.FULL]?.toLowerCase() ?? 'full',
    level: Level[terms.level || Level.DOCUMENT]?.toLowerCase() ?? 'document',
    priority: terms.priority,
    chunk_boundary: terms.chunkBoundary,
  };
}

export function termsOf(rule: RuleRow): Terms {
  return {
    fieldName: rule.field_name,
    pattern: rule.pattern,
    queryPattern: rule.query_pattern,
    scope: Scope[rule.scope.toUpperCase() as keyof typeof Scope],
    level: Level[rule.level.toUpperCase() as keyof typeof Level],
    priority: rule.priority,
    chunkBoundary: rule.chunk_boundary,
  };
}

function tooMany(holder: string, limit: number): ApiError {
  return new ApiError('CAP_REACHED', `${holder} can have ${limit} rules. Change or delete one.`);
}

function describe({ id, collection_id, field_name }: RuleRow) {
  return { resource: `collection/${collection_id}`, details: { rule_id: id, field_name } };
}
