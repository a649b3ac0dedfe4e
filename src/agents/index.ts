import type { Platform } from '../platform/platform.js';
import type { Endpoint } from '../rpc/endpoint.js';
import type { Agents, Neighbours } from './agents.js';
import { appEndpoints } from './apps/handlers.js';
import { chatEndpoints } from './chat/handlers.js';
import { conversationEndpoints } from './conversations/handlers.js';
import { pointEndpoints } from './points/handlers.js';
import { Pool } from './pool/pool.js';
import { Staff } from './staff.js';

export { listPointNames } from './points/names.js';
export type { Profile, ToolCallToApprove } from './staff.js';
export { cutToFit } from './turn/context.js';
export { Journal } from './turn/journal.js';
export { cleaned } from './turn/messages.js';
export { callsIn, fileIdsIn, withoutLastFailures } from './turn/outcomes.js';
export type { Staff };

export function openAgents(
  platform: Platform,
  neighbours: Neighbours,
): { endpoints: Endpoint[]; staff: Staff; close(): Promise<void> } {
  const agents: Agents = { ...platform, ...neighbours, pool: new Pool(platform, neighbours) };
  return {
    endpoints: [
      ...appEndpoints(agents),
      ...pointEndpoints(agents),
      ...chatEndpoints(agents),
      ...conversationEndpoints(agents),
    ],
    staff: new Staff(agents),
    close: agents.pool.start().close,
  };
}
