import type { JsonObject, JsonValue } from '@bufbuild/protobuf';
import type { Tool as RemoteTool } from '@modelcontextprotocol/client';
import { ApiError } from '../../platform/errors.js';
import { findJsonProblem } from '../../rpc/json-bounds.js';
import { type Definition, type McpRunner, maxDefinitionBytes, maxTools } from '../definition.js';
import type { Plugins } from '../plugins.js';
import { inSession, type Visit } from './session.js';

/** What an admin has said of a server. */
export type Given = Pick<Definition, 'name' | 'description'> & Pick<McpRunner, 'approvalTools'>;

/** Asks a server what it offers. */
export async function discover(
  plugins: Plugins,
  visit: Visit,
  { name, description, approvalTools }: Given,
): Promise<Definition & { runner: McpRunner }> {
  const { url, transcript } = visit;
  const { server, instructions, offered } = await inSession(plugins, visit, async (client, options) => {
    const offered: RemoteTool[] = [];
    let cursor: string | undefined;
    for (let page = 0; page === 0 || cursor; page++) {
      const reply = await client.request({ method: 'tools/list', params: { cursor } }, options);
      if (page === maxTools || offered.length + reply.tools.length > maxTools)
        throw new Error(`it has more than ${maxTools} tools`);
      offered.push(...reply.tools);
      cursor = reply.nextCursor;
    }
    if (offered.length === 0) throw new Error('it has no tools');
    return { server: client.getServerVersion(), instructions: client.getInstructions(), offered };
  });

  const cut = (text: string | undefined, maxLength: number) =>
    transcript
      .clean(text ?? '')
      .slice(0, maxLength)
      .toWellFormed();
  const named = nameTools(offered);
  const tools = [...named].map(([own, tool]) => ({
    name: own,
    description: cut(tool.description ?? tool.title, 4000),
    parameters: transcript.cleanJson(tool.inputSchema as JsonObject) as JsonObject,
    needsApproval: ['*', own, tool.name].some((each) => approvalTools.includes(each)),
  }));
  const names = [...named].map(([own, tool]): [string, string] => [own, tool.name]);
  const problem = findJsonProblem({ tools, names } satisfies JsonValue, maxDefinitionBytes);
  const { host } = new URL(url);
  if (problem) throw new ApiError('MCP_SERVER_FAILED', `The list of tools at ${host} ${problem}`);
  return {
    name: name || cut(server?.title ?? server?.name, 200) || host,
    description,
    systemPrompt: cut(instructions, 16_000),
    tools,
    settings: [],
    hosts: [host],
    runner: { kind: 'mcp', url, approvalTools, names },
  };
}

/** By names that every model takes. */
function nameTools(offered: readonly RemoteTool[]): Map<string, RemoteTool> {
  const named = new Map<string, RemoteTool>();
  for (const tool of offered) {
    const plain = tool.name.replace(/[^\w-]/g, '_').slice(0, 64) || 'tool';
    let name = plain;
    for (let count = 2; named.has(name); count++) name = `${plain.slice(0, 60)}_${count}`;
    named.set(name, tool);
  }
  return named;
}
