import type { JsonObject } from '@bufbuild/protobuf';
import type { Tool } from '@modelcontextprotocol/server';
import { listPointNames } from '../agents/index.js';
import type { Database } from '../platform/database/database.js';
import type { Toolbox, ToolResult } from '../plugins/index.js';
import { isPermitted } from '../rpc/authorization/authorize.js';
import type { Call } from '../rpc/call.js';
import { type LocalCalls, originOf } from '../rpc/local.js';
import { askApp, describeAsking } from './ask-app.js';

export interface Neighbours {
  readonly db: Database;
  readonly toolbox: Toolbox;
  readonly local: LocalCalls;
}

/** The built-in plugins' tools, by names that say what they do among any other server's. */
const builtIns = new Map([
  ['search_knowledge', { pid: 'mandate.knowledge', tool: 'search', permission: 'files:read' }],
  ['read_knowledge', { pid: 'mandate.knowledge', tool: 'read', permission: 'files:read' }],
  ['publish_signal', { pid: 'mandate.signals', tool: 'publish', permission: 'signals:publish' }],
  ['fetch_signals', { pid: 'mandate.signals', tool: 'read', permission: 'signals:read' }],
  ['list_channels', { pid: 'mandate.signals', tool: 'list_channels', permission: 'signals:read' }],
]);

/** The tools, for one call. Each makes calls of its own, so one that is not offered is refused as those are. */
export class Tools {
  constructor(
    private readonly neighbours: Neighbours,
    private readonly by: Call,
  ) {}

  async list(): Promise<Tool[]> {
    const tools: Tool[] = [];
    for (const [name, { pid, tool, permission }] of builtIns) {
      if (!isPermitted(this.by, permission)) continue;
      const { description, parameters } =
        (await this.#plugin(pid)).tools.find((each) => each.name === tool) ?? {};
      const annotations = {
        readOnlyHint: permission.endsWith(':read'),
        destructiveHint: false,
        openWorldHint: false,
      };
      tools.push({ name, description, inputSchema: { ...parameters, type: 'object' }, annotations });
    }
    if (isPermitted(this.by, 'apps:chat'))
      tools.push(describeAsking(await listPointNames(this.neighbours.db, this.by)));
    return tools;
  }

  /** `undefined` if there is no such tool. */
  async call(name: string, given: Record<string, unknown>): Promise<ToolResult | undefined> {
    const { toolbox, local } = this.neighbours;
    const origin = originOf(this.by);
    if (name === 'ask_app') return askApp(local, origin, given);
    const builtIn = builtIns.get(name);
    if (!builtIn) return undefined;
    let citations = 0;
    // The arguments have come as JSON.
    return toolbox.call(await this.#plugin(builtIn.pid), builtIn.tool, given as JsonObject, {
      origin,
      settings: undefined,
      resourceId: '',
      isConfined: false,
      idempotencyKey: undefined,
      cite: () => ++citations,
    });
  }

  async #plugin(pid: string) {
    const plugin = await this.neighbours.toolbox.find(this.by.caller.organizationId, pid);
    if (!plugin) throw new Error(`${pid} is not built in`);
    return plugin;
  }
}
