import type { JsonValue } from '@bufbuild/protobuf';
import type { ContentBlock } from '@modelcontextprotocol/client';
import type { Origin } from '../../rpc/local.js';
import { type Invocation, toolFailed } from '../calling/invocation.js';
import { openSecret } from '../calling/secrets.js';
import type { Entry } from '../catalogue/entry.js';
import type { McpRunner } from '../definition.js';
import type { Plugins } from '../plugins.js';
import { inSession } from './session.js';

export async function callServer(
  plugins: Plugins,
  invocation: Invocation,
  { url, names }: McpRunner,
): Promise<JsonValue> {
  const { entry, tool, args, transcript } = invocation;
  const { origin } = invocation.context;
  const secret = await secretOf(plugins, origin, entry);
  const params = { name: new Map(names).get(tool.name) ?? tool.name, arguments: args };
  const { content, structuredContent, isError } = await inSession(
    plugins,
    { url, secret, origin, transcript },
    (client, options) => client.request({ method: 'tools/call', params }, options),
  );
  const text = content.map(textOf).join('\n');
  if (isError) throw toolFailed(invocation, `has failed: ${text}`);
  return (structuredContent as JsonValue | undefined) ?? text;
}

/** Empty if the server has none. */
export async function secretOf(plugins: Plugins, origin: Origin, entry: Entry): Promise<string> {
  const { credential_id: id, organization_id: owner } = entry.stored ?? {};
  return id ? openSecret(plugins, origin, entry, { id, owner, name: 'secret' }) : '';
}

function textOf(block: ContentBlock): string {
  if (block.type === 'text') return block.text;
  if (block.type === 'resource_link') return `${block.name}: ${block.uri}`;
  if (block.type === 'resource' && 'text' in block.resource) return block.resource.text;
  return `[${block.type}, left out]`;
}
