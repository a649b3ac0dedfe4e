import { SearchService } from '../../../gen/mandate/knowledge/v1/search_pb.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import type { Knowledge } from '../knowledge.js';
import { search } from './search.js';

export function searchEndpoints(knowledge: Knowledge): Endpoint[] {
  return implement(SearchService, { search: (request, call) => search(knowledge, call, request) });
}
