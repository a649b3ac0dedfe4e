import { hash } from 'node:crypto';
import type { JsonValue } from '@bufbuild/protobuf';
import pLimit, { type LimitFunction } from 'p-limit';
import { findReadable } from '../../knowledge/index.js';
import { withDeadline } from '../../platform/deadline.js';
import { ApiError, messageOf, quote } from '../../platform/errors.js';
import type { ToolResult } from '../../plugins/index.js';
import type { Agents } from '../agents.js';
import { pluginSettingsOf } from '../apps/plugin-settings.js';
import { cleaned, type Offer, type ToolCall } from './messages.js';
import type { Outcome } from './outcomes.js';
import type { Cited } from './report.js';
import type { AppTool } from './toolset.js';
import type { Turn } from './turn.js';

const toolsAtOnce = 4;
const maxResultLength = 100_000;

/** The turn must wait for the person. */
export class Pause extends Error {
  override readonly name = 'Pause';

  constructor(
    readonly waiting: {
      readonly pid: string;
      readonly tool: string;
      readonly arguments_json: string;
      readonly call_key: string;
    },
  ) {
    super('A tool needs approval');
  }
}

/** What the person has said of the one call that a turn has waited for. */
export interface Decided {
  readonly id: string;
  readonly callKey: string;
  readonly isApproved: boolean;
  /** Says whether the tool may run: it is true only once. */
  claim(): Promise<boolean>;
  /** Stores the journal, once it has the tool's result. */
  keep?(): Promise<void>;
}

/** Makes a turn's calls of tools the same when it is run again. */
export interface Keeper {
  idempotencyKeyOf(callKey: string): string;
  /** Notes that a call begins. Says whether it is the first time, or its key would still be known for a repeat. */
  begin(callKey: string): boolean;
  /** Stores the journal: before a call, for the reply that has asked for it, and after, for its result. */
  keep(): Promise<void>;
}

const stale: Outcome = {
  text: 'Error: a file of this result can no longer be read.',
  failed: true,
  passages: [],
};

/** Runs the tools that models call in one turn. */
export class Tools {
  /** Each call with its result, for whoever writes the answer. */
  readonly findings: string[] = [];
  /** The calls that the person has approved, and that have been made. */
  readonly deeds: string[] = [];
  readonly #limit: LimitFunction;
  /** So that of several calls, the first is the one that pauses. */
  readonly #inOrder = pLimit(1);
  readonly #running: Promise<unknown>[] = [];

  constructor(
    private readonly agents: Agents,
    private readonly turn: Turn,
  ) {
    this.#limit = pLimit(turn.settings.isParallel ? toolsAtOnce : 1);
  }

  /** Gives what the model is told. It throws only what ends or pauses the turn. */
  use(call: ToolCall, offers: readonly Offer[]): Promise<string> {
    const tool = offers.find((offer): offer is AppTool => offer.name === call.name && 'tool' in offer);
    if (!tool)
      return Promise.resolve(
        `Error: there is no tool ${quote(call.name)}. There are ${offers.map(({ name }) => name).join(', ')}.`,
      );
    const key = this.turn.journal.nextKey(
      `tool ${tool.plugin.pid} ${tool.tool.name} ${hash('sha256', call.argumentsJson)}`,
    );
    const result = this.#limit(() => this.turn.guard(() => this.#use(call, tool, key)));
    this.#running.push(result.catch(() => {}));
    return result;
  }

  /** So that none is at work, or missing from the journal, when the turn is over. */
  async settled(): Promise<void> {
    await Promise.all(this.#running);
  }

  async #use(call: ToolCall, tool: AppTool, key: string): Promise<string> {
    const { journal, report } = this.turn;
    const known = journal.get<Outcome>(key);
    const isStale = known && !(await this.#areReadable(known.passages));
    const { text, failed, passages } = isStale ? stale : (known ?? (await this.#run(call, tool, key)));
    for (const passage of passages) report.cite(passage);
    this.findings.push(`${call.name} ${call.argumentsJson}\n${text}`);
    if (tool.tool.needsApproval && !failed) this.deeds.push(`${tool.tool.name} ${call.argumentsJson}`);
    return text;
  }

  /** Whether the caller may still read the files of passages that were found before a pause. */
  async #areReadable(passages: readonly Cited[]): Promise<boolean> {
    const ids = passages.map(({ fileId }) => fileId);
    const readable = await findReadable(this.agents.db, this.turn.input.origin, ids);
    return ids.every((id) => readable.has(id));
  }

  /** The person is not asked about a call that cannot work. */
  #findProblem({ plugin, tool }: AppTool, args: JsonValue): Promise<string | undefined> {
    const { organization_id } = this.turn.definition.app;
    return this.#inOrder(() => this.agents.toolbox.findProblem(organization_id, plugin, tool.name, args));
  }

  async #run(call: ToolCall, tool: AppTool, key: string): Promise<Outcome> {
    const { journal, report, input } = this.turn;
    const use = {
      id: call.id,
      pid: tool.plugin.pid,
      tool: tool.tool.name,
      argumentsJson: call.argumentsJson,
    };
    const decided = input.decided?.callKey === key ? input.decided : undefined;
    if (!decided) report.emit?.({ toolCall: use });
    let args = parse(call.argumentsJson);
    if (tool.tool.needsApproval && 'value' in args && !decided) {
      const error = await this.#findProblem(tool, args.value);
      if (!error)
        throw new Pause({ pid: use.pid, tool: use.tool, arguments_json: use.argumentsJson, call_key: key });
      args = { error };
    }
    const passages: Cited[] = [];
    const idempotencyKey = input.keeper?.idempotencyKeyOf(key) ?? decided?.id;
    const isSafe = !decided || (input.keeper?.begin(key) ?? true);
    await input.keeper?.keep();
    const result =
      'error' in args
        ? args
        : ((await refusalBy(decided, isSafe)) ??
          (await this.#call(tool, args.value, passages, idempotencyKey)));
    const whole =
      'error' in result
        ? `Error: ${result.error}`
        : typeof result.value === 'string'
          ? result.value
          : JSON.stringify(result.value);
    const text = cleaned(
      whole.length > maxResultLength ? `${whole.slice(0, maxResultLength)}… [cut]` : whole,
    );
    const outcome = journal.set<Outcome>(key, {
      text,
      failed: 'error' in result,
      passages,
      ...(input.keeper && { call: `${use.tool} ${use.argumentsJson}`, isDecided: Boolean(decided) }),
    });
    await (input.keeper ?? decided)?.keep?.();
    await report.emit?.({ toolResult: { ...use, result: text, failed: outcome.failed } });
    return outcome;
  }

  #call(
    { plugin, tool }: AppTool,
    args: JsonValue,
    passages: Cited[],
    idempotencyKey: string | undefined,
  ): Promise<ToolResult> {
    const { definition, settings, report, input } = this.turn;
    const { origin, resourceId } = input;
    return withDeadline(origin.signal, settings.toolTimeoutMs, 'The tool', (signal) =>
      this.agents.toolbox.call(plugin, tool.name, args, {
        origin: { ...origin, signal },
        settings: pluginSettingsOf(definition.app).get(plugin.pid),
        resourceId,
        isConfined: settings.mode === 'grounded',
        idempotencyKey,
        cite(passage) {
          const cited = report.cite(passage);
          passages.push(cited);
          return cited.number;
        },
      }),
    ).catch((error) =>
      error instanceof ApiError && error.reason === 'STEP_TIMED_OUT'
        ? { error: error.message }
        : Promise.reject(error),
    );
  }
}

async function refusalBy(decided: Decided | undefined, isSafe: boolean): Promise<ToolResult | undefined> {
  if (decided && !decided.isApproved)
    return {
      error: 'The person has denied this call. Do not make it again; tell them that it was not done.',
    };
  if (decided && !(isSafe && (await decided.claim())))
    return {
      error:
        'This call was begun and then interrupted, so it may or may not have been done. Do not make it again; tell the person to check.',
    };
  return undefined;
}

function parse(json: string): ToolResult {
  try {
    return { value: JSON.parse(json || '{}') };
  } catch (error) {
    return { error: `the arguments are not JSON: ${messageOf(error)}.` };
  }
}
