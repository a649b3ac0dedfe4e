import { McpService } from '../../gen/mandate/mcp/v1/mcp_pb.js';
import { lazily } from '../platform/memo.js';
import { type Endpoint, implement } from '../rpc/endpoint.js';
import type { Neighbours } from './tools.js';

export { mcpRoute } from './route.js';

const loadServer = lazily(() => import('./server.js'));

export function mcpEndpoints(neighbours: Neighbours): Endpoint[] {
  return implement(McpService, {
    converse: async (request, call) => (await loadServer()).converse(neighbours, call, request),
  });
}
