import type { JsonValue } from '@bufbuild/protobuf';
import { type Invocation, toolFailed } from '../calling/invocation.js';
import type { ArchiveRunner } from '../definition.js';
import type { Plugins } from '../plugins.js';
import type { Outcome, Script } from './messages.js';
import { Services } from './services.js';

export interface ScriptResult {
  readonly value: JsonValue;
  readonly log: string;
}

const maxLogLengthInError = 300;

export async function callInSandbox(
  plugins: Plugins,
  invocation: Invocation,
  { main }: ArchiveRunner,
): Promise<JsonValue> {
  const { entry, tool, args, caller, settings, context, transcript } = invocation;
  const { userId, effectiveUserId, consumerId, organizationId, consentId = '' } = caller;
  const given = {
    settings,
    caller: { userId, effectiveUserId, consumerId, organizationId, consentId },
    resourceId: context.resourceId,
    idempotencyKey: context.idempotencyKey ?? '',
  };
  const services = new Services(plugins, invocation);
  const outcome = await plugins.sandbox.run({
    organizationId,
    pid: entry.pid,
    task: {
      modules: await plugins.archives.open(entry),
      order: { main, exported: [tool.name], call: { tool: tool.name, args, context: given } },
    },
    outside: { log: (line) => transcript.log(line), answer: (json, signal) => services.answer(json, signal) },
    signal: context.origin.signal,
  });
  return resultOf(invocation, outcome);
}

/** An error has the end of the log, since the script's writer sees nothing else of a call that fails. */
export async function runScript(
  plugins: Plugins,
  invocation: Invocation,
  script: Script,
): Promise<ScriptResult> {
  const { entry, caller, context, transcript } = invocation;
  const lines: string[] = [];
  const outcome = await plugins.sandbox.run({
    organizationId: caller.organizationId,
    pid: entry.pid,
    task: { script },
    outside: {
      log(line) {
        lines.push(line);
        transcript.log(line);
      },
    },
    signal: context.origin.signal,
  });
  const log = lines.join('\n');
  const told =
    outcome.kind === 'returned' || !log
      ? outcome
      : { ...outcome, problem: `${outcome.problem} Its log ends with: ${log.slice(-maxLogLengthInError)}` };
  return { value: resultOf(invocation, told), log };
}

function resultOf(invocation: Invocation, outcome: Outcome): JsonValue {
  if (outcome.kind !== 'returned')
    throw toolFailed(
      invocation,
      outcome.problem,
      outcome.kind === 'exceeded' ? 'TOOL_TOO_COSTLY' : 'TOOL_FAILED',
    );
  try {
    return JSON.parse(outcome.json);
  } catch {
    throw toolFailed(invocation, 'returned something that is not JSON.');
  }
}
