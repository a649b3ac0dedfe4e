import type { JsonObject, JsonValue } from '@bufbuild/protobuf';
import { ApiError, quote, shorten } from '../../platform/errors.js';
import { lazily } from '../../platform/memo.js';
import { findJsonProblem } from '../../rpc/json-bounds.js';
import type { Entry } from '../catalogue/entry.js';
import type { Tool } from '../plugin.js';
import type { Plugins } from '../plugins.js';
import { type Invocation, toolFailed } from './invocation.js';

const maxArgumentBytes = 256 * 1024;
const maxResultBytes = 256 * 1024;

export const loadSandboxCalls = lazily(() => import('../sandbox/calling.js'));
export const loadMcpCalls = lazily(() => import('../mcp/calling.js'));

export function requireTool({ pid, tools }: Entry, name: string): Tool {
  const tool = tools.find((each) => each.name === name);
  if (tool) return tool;
  const names = shorten(tools.map((each) => each.name).join(', '), 500);
  throw new ApiError('NOT_FOUND', `${pid} has no tool ${quote(name)}. Its tools are ${names}.`);
}

export function requireArguments(tool: Tool, args: JsonValue): JsonObject {
  if (typeof args !== 'object' || args === null || Array.isArray(args))
    throw invalidArguments(tool, ['arguments must be an object']);
  const problem = findJsonProblem(args, maxArgumentBytes);
  if (problem) throw invalidArguments(tool, [`arguments ${problem.slice(0, -1)}`]);
  return args;
}

export function invalidArguments({ name }: Pick<Tool, 'name'>, problems: readonly string[]): ApiError {
  return new ApiError(
    'TOOL_ARGUMENTS_INVALID',
    `The arguments do not fit the parameters of ${name}: ${problems.join('; ')}.`,
  );
}

/** Runs a tool, and gives a result that can be stored and shown. */
export async function invoke(plugins: Plugins, invocation: Invocation): Promise<JsonValue> {
  const { entry, settings, transcript } = invocation;
  for (const { name, type } of entry.settings)
    if (type === 'secret' && Object.hasOwn(settings, name)) transcript.conceal(String(settings[name]));
  const result = transcript.cleanJson(await dispatch(plugins, invocation));
  const problem = findJsonProblem(result, maxResultBytes);
  if (problem) throw toolFailed(invocation, `gave a result that ${problem}`, 'TOOL_TOO_COSTLY');
  return result;
}

async function dispatch(plugins: Plugins, invocation: Invocation): Promise<JsonValue> {
  const { entry, tool, args, caller, context } = invocation;
  const { runner } = entry;
  if (runner.kind === 'built_in') {
    const run = (await builtInOf(plugins, entry)).bind(tool.name, args);
    return run({
      ...context,
      local: plugins.local,
      runScript: async (script) => (await loadSandboxCalls()).runScript(plugins, invocation, script),
    });
  }
  await checkArguments(plugins, caller.organizationId, invocation);
  return runner.kind === 'mcp'
    ? (await loadMcpCalls()).callServer(plugins, invocation, runner)
    : (await loadSandboxCalls()).callInSandbox(plugins, invocation, runner);
}

async function builtInOf({ catalogue }: Plugins, { pid }: Entry) {
  const builtIn = (await catalogue.builtIns()).get(pid);
  if (!builtIn) throw new Error(`${pid} is not built in`);
  return builtIn;
}

export async function checkArguments(
  plugins: Plugins,
  organizationId: string,
  { entry, tool, args }: Pick<Invocation, 'entry' | 'tool' | 'args'>,
): Promise<void> {
  if (entry.runner.kind === 'built_in') return void (await builtInOf(plugins, entry)).bind(tool.name, args);
  const found = await plugins.validator.findBreach(organizationId, tool.parameters, [args]).catch((error) => {
    // A server's schema may have patterns that RE2 lacks, and the server checks its arguments itself.
    if (entry.runner.kind === 'mcp' && error instanceof ApiError && error.reason === 'SCHEMA_INVALID')
      return undefined;
    throw error;
  });
  if (found)
    throw invalidArguments(
      tool,
      found.breaches.map(({ path, problem }) => `${path.slice(1) || 'arguments'} ${problem}`),
    );
}
