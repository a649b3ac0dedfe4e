import type { JsonValue } from '@bufbuild/protobuf';
import { ApiError } from '../../platform/errors.js';
import { toApiError } from '../../rpc/faults.js';
import { type Entry, entryOf } from '../catalogue/entry.js';
import type { ToolContext, ToolResult } from '../plugin.js';
import type { Plugins } from '../plugins.js';
import type { Toolbox } from '../toolbox.js';
import {
  checkArguments,
  invoke,
  loadMcpCalls,
  loadSandboxCalls,
  requireArguments,
  requireTool,
} from './calling.js';
import { dropSettings, openSettings, storeSettings } from './settings.js';
import { Transcript } from './transcript.js';

export function createToolbox(plugins: Plugins): Toolbox {
  return {
    find: (organizationId, pid) => plugins.catalogue.find(organizationId, pid),
    prepare: (plugin) => prepare(plugins, entryOf(plugin)),
    findProblem: (organizationId, plugin, ...rest) =>
      findProblem(plugins, organizationId, entryOf(plugin), ...rest),
    call: (plugin, tool, args, context) => call(plugins, entryOf(plugin), tool, args, context),
    storeSettings: (writing, plugin, ...rest) => storeSettings(plugins, writing, entryOf(plugin), ...rest),
    dropSettings,
  };
}

async function prepare({ archives }: Plugins, entry: Entry): Promise<void> {
  if (entry.runner.kind === 'archive') await Promise.all([archives.open(entry), loadSandboxCalls()]);
  if (entry.runner.kind === 'mcp') await loadMcpCalls();
}

async function findProblem(
  plugins: Plugins,
  organizationId: string,
  entry: Entry,
  name: string,
  given: JsonValue,
): Promise<string | undefined> {
  try {
    const tool = requireTool(entry, name);
    await checkArguments(plugins, organizationId, { entry, tool, args: requireArguments(tool, given) });
    return undefined;
  } catch (error) {
    if (error instanceof ApiError) return error.message;
    throw error;
  }
}

async function call(
  plugins: Plugins,
  entry: Entry,
  name: string,
  given: JsonValue,
  context: ToolContext,
): Promise<ToolResult> {
  const { origin } = context;
  const caller = await origin.credential();
  const subject = {
    request_id: origin.requestId,
    organization_id: caller.organizationId,
    pid: entry.pid,
    tool: name,
  };
  const transcript = new Transcript();
  try {
    const tool = requireTool(entry, name);
    const args = requireArguments(tool, given);
    const settings = await openSettings(plugins, origin, entry, context.settings);
    return { value: await invoke(plugins, { entry, tool, args, settings, caller, context, transcript }) };
  } catch (thrown) {
    origin.signal.throwIfAborted();
    await origin.credential();
    const { reason, message, cause } = toApiError(thrown, origin.requestId);
    // It may have been done, so a model must not be told that it has failed.
    if (reason === 'SERVER_STOPPING') throw thrown;
    if (reason === 'INTERNAL') plugins.log.error({ ...subject, err: cause }, 'A tool could not be run');
    return { error: message };
  } finally {
    if (transcript.lines.length > 0)
      plugins.log.debug({ ...subject, lines: transcript.lines }, 'A tool has logged');
  }
}
