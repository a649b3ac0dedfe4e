import { setImmediate } from 'node:timers/promises';
import {
  type CountValuesRequest,
  Scope,
  type TestRuleRequest,
} from '../../../gen/mandate/knowledge/v1/rule_pb.js';
import type { Database } from '../../platform/database/database.js';
import { formatCount, invalidField } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import { defaultPageSize, readToken, toToken } from '../../rpc/paging.js';
import { requireMetadataRules } from '../../settings/index.js';
import { getCollection } from '../collections/collections.js';
import { visibleFiles } from '../visibility.js';
import { Subject, toValue } from './matches.js';
import { checkPattern } from './patterns.js';
import { selectValueCounts } from './queries.js';

const maxTestedMatches = 100;
/** A test runs on the main thread, where one match must not take long. */
const maxTestSteps = 4_000_000;

/** The values that a pattern finds in a text. */
export async function testRule(db: Database, call: Call, request: TestRuleRequest): Promise<string[]> {
  await requireMetadataRules(db, call.caller.organizationId);
  const pattern = checkPattern('pattern', request.pattern);
  const text = request.text.replace(/\r\n?/g, '\n');
  const maxLength = Math.floor(maxTestSteps / pattern.programSize());
  if (request.scope !== Scope.HEADER && text.length > maxLength)
    throw invalidField(
      'text',
      `has ${formatCount(text.length)} characters; a pattern of this size can be tried on ${formatCount(maxLength)}. Shorten it.`,
    );
  const values: string[] = [];
  let count = 0;
  for (const { value } of subjectOf(request.scope, text).find(pattern)) {
    if (value) values.push(value);
    if (++count === maxTestedMatches) break;
    await setImmediate();
    call.throwIfAborted();
  }
  return values;
}

export async function countValues(db: Database, call: Call, request: CountValuesRequest) {
  const { collectionId, fieldName, pageToken } = request;
  const pageSize = request.pageSize || defaultPageSize;
  const after = pageToken && readToken(pageToken, (key) => key !== '' && toValue(key) === key);
  const condition = await visibleFiles(db, call);
  if (collectionId) await getCollection(db, call, collectionId);
  const rows = await selectValueCounts(
    db,
    { organizationId: call.caller.organizationId, collectionId, condition },
    { fieldName, min: toValue(request.minValue), max: toValue(request.maxValue), after, limit: pageSize + 1 },
  );
  const last = rows.length > pageSize && rows[pageSize - 1];
  return { counts: rows.slice(0, pageSize), nextPageToken: last ? toToken({ page_key: last.value }) : '' };
}

function subjectOf(scope: Scope, text: string): Subject {
  if (scope === Scope.FILENAME) return Subject.ofFilename(text);
  return scope === Scope.HEADER ? Subject.ofHeader(text) : new Subject(text);
}
