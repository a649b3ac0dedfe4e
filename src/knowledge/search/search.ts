import { toBinary } from '@bufbuild/protobuf';
import {
  type Hit,
  HitSchema,
  SearchMode,
  type SearchRequest,
} from '../../../gen/mandate/knowledge/v1/search_pb.js';
import type { Call } from '../../rpc/call.js';
import { maxReplyBytes } from '../../rpc/paging.js';
import type { Knowledge } from '../knowledge.js';
import { visibleFiles } from '../visibility.js';
import { type Found, findByRules, understand } from './by-rules.js';
import { loadHits } from './hits.js';
import { groupByFile } from './ranking.js';
import { Retrieval } from './retrieval.js';
import { scopeOf } from './scope.js';

const defaultLimit = 10;
const maxHitsPerFile = 3;

export async function search(knowledge: Knowledge, call: Call, request: SearchRequest) {
  const { db } = knowledge;
  const { query, mode, groupByFile: isByFile } = request;
  const scope = scopeOf(call.caller.organizationId, await visibleFiles(db, call), request);
  const retrieval = new Retrieval(knowledge, call, query, scope);
  const classification = mode === SearchMode.UNSPECIFIED ? await understand(db, query, scope) : undefined;
  const understanding = classification?.understanding;
  const limit = request.limit || Math.min(Math.max(understanding?.count ?? 0, defaultLimit), 100);
  const depth = isByFile ? { count: limit * maxHitsPerFile, perFile: maxHitsPerFile } : { count: limit };

  async function findHits(triesLeft: number): Promise<Hit[]> {
    let found: Found[] = classification ? await findByRules(db, retrieval, scope, classification, depth) : [];
    if (understanding) understanding.fellBack = found.length === 0;
    if (found.length === 0) found = await retrieval.find(mode || SearchMode.HYBRID, scope, depth);
    const groups = isByFile
      ? groupByFile(found).map((group) => group.slice(0, maxHitsPerFile))
      : found.map((each) => [each]);
    const loaded = await loadHits(db, scope, groups.slice(0, limit), request.neighbourCount);
    // A file has got new chunks since they were ranked.
    return loaded.length < Math.min(groups.length, limit) && triesLeft > 0 ? findHits(triesLeft - 1) : loaded;
  }

  const hits = await findHits(2);
  if (understanding?.fellBack)
    retrieval.notices.add('What the rules made of the query fits no file, so this is a plain search.');
  const fitting = takeFitting(hits);
  if (fitting.length < hits.length)
    retrieval.notices.add('The last hits are left out, since a reply has 3 MiB. Ask for fewer neighbours.');
  return { hits: fitting, mode: retrieval.mode, understanding, notices: [...retrieval.notices] };
}

function takeFitting(hits: readonly Hit[]): Hit[] {
  let bytes = 0;
  return hits.filter((hit) => {
    bytes += toBinary(HitSchema, hit).length;
    return bytes <= maxReplyBytes;
  });
}
