import { sql } from 'kysely';
import type { SearchRequest } from '../../../gen/mandate/knowledge/v1/search_pb.js';
import { invalidField } from '../../platform/errors.js';
import { checkType } from '../files/types.js';
import type { Condition } from '../readership.js';
import { toValue } from '../rules/matches.js';

/** Where a search looks. */
export interface Scope {
  readonly organizationId: string;
  /** On the table `files`. */
  readonly files: Condition;
  /** On the table `chunks`. */
  readonly chunks?: Condition;
  /** It is likely to leave out most chunks. */
  readonly isNarrow: boolean;
}

export interface FieldFilter {
  readonly fieldName: string;
  readonly values: readonly string[];
  readonly minValue?: string;
  readonly maxValue?: string;
}

export function scopeOf(organizationId: string, visible: Condition, request: SearchRequest): Scope {
  const lists = [
    ['files.collection_id', request.collectionIds],
    ['files.id', request.fileIds],
    ['files.type', request.types.map((type, index) => checkType(type, `types[${index}]`))],
  ] as const;
  const conditions = lists.flatMap(([column, values]) =>
    values.length > 0 ? sql<boolean>`${sql.ref(column)} = any(${values})` : [],
  );
  if (request.withinIds.length > 0) conditions.push(within(request.withinIds));
  const blank = request.metadata.findIndex(
    ({ values, minValue, maxValue }) => values.length === 0 && !minValue && !maxValue,
  );
  if (blank >= 0) throw invalidField(`metadata[${blank}]`, 'needs values, min_value or max_value.');
  return narrow(
    { organizationId, files: allOf([visible, ...conditions]), isNarrow: conditions.length > 0 },
    request.metadata,
  );
}

export function narrow(scope: Scope, filters: readonly FieldFilter[]): Scope {
  if (filters.length === 0) return scope;
  return {
    ...scope,
    chunks: allOf([...(scope.chunks ? [scope.chunks] : []), ...filters.map(matching)]),
    isNarrow: true,
  };
}

/** An upload's origin is a name that its uploader chose, so it does not count. */
function within(ids: readonly string[]) {
  return sql<boolean>`(files.id = any(${ids}) or files.collection_id = any(${ids})
    or (files.origin_type <> 'upload' and files.origin_id = any(${ids})))`;
}

function matching({ fieldName, values, minValue, maxValue }: FieldFilter): Condition {
  const value = sql`(chunks.metadata ->> ${fieldName}::text) collate "C"`;
  const choices = values.map(
    (each) => sql`chunks.metadata @> ${JSON.stringify({ [fieldName]: toValue(each) })}::jsonb`,
  );
  const bounds = [
    minValue && sql<boolean>`${value} >= ${toValue(minValue)}`,
    maxValue && sql<boolean>`${value} <= ${toValue(maxValue)}`,
  ].flatMap((bound) => bound || []);
  // The first half lets the index serve.
  return sql`(chunks.metadata <> '{}' and (${sql.join(bounds.length > 0 ? [...choices, allOf(bounds)] : choices, sql` or `)}))`;
}

function allOf(conditions: readonly Condition[]): Condition {
  return sql`(${sql.join(conditions, sql` and `)})`;
}
